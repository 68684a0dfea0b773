namespace Jetwise.Cli.Tests;

/// <summary>
/// Compares text with a file of the checkout. With JETWISE_UPDATE=1 the file is written first, for review as a diff.
/// </summary>
internal static class Expected
{
    /// <summary>The whole output is that in Expected/NAME.txt.</summary>
    public static void Output(string name, string actual) =>
        File(Repository.PathOf("tests", "Jetwise.Cli.Tests", "Expected", name + ".txt"), actual);

    public static void File(string path, string actual)
    {
        if (Environment.GetEnvironmentVariable("JETWISE_UPDATE") == "1")
        {
            System.IO.File.WriteAllText(path, actual);
        }

        Assert.Equal(System.IO.File.ReadAllText(path), actual);
    }
}
