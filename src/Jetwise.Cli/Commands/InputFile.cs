namespace Jetwise.Cli;

/// <summary>Opens a file that the user named; <c>-</c> is standard input.</summary>
internal static class InputFile
{
    public static string Name(string path) => path == "-" ? "standard input" : path;

    public static Stream Open(string path, string kind)
    {
        if (path == "-")
        {
            return Console.OpenStandardInput();
        }

        if (!File.Exists(path))
        {
            throw new InputException(Directory.Exists(path)
                ? $"\"{path}\" is a folder, not a {kind}."
                : $"there is no {kind} \"{path}\".{Spelling.Suggest(Path.GetFileName(path), Neighbours(path))}");
        }

        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
    }

    private static IEnumerable<string> Neighbours(string path)
    {
        string? folder = Path.GetDirectoryName(Path.Combine(".", path));
        return Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(1000).Select(file => Path.GetFileName(file))
            : [];
    }
}
