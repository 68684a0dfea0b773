using System.Text.Json;

namespace Jetwise.Tests;

/// <summary>Finds the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>MadGraph's environment. Without one, the test that asks is skipped.</summary>
    public static string MadGraph => Environment.GetEnvironmentVariable("JETWISE_MADGRAPH") is { Length: > 0 } prefix ? prefix
        : throw new SkipException("JETWISE_MADGRAPH does not name MadGraph's environment; see docs/validation.md.");

    public static string PathOf(params string[] parts) => Path.Combine([Root, .. parts]);

    public static JsonElement Reference(string name) =>
        JsonElement.Parse(File.ReadAllText(PathOf("tests", "Jetwise.Tests", "Reference", name)));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Jetwise.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
