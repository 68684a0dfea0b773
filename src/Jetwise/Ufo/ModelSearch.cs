namespace Jetwise.Ufo;

/// <summary>Finds the model that a user names as PATH or PATH-RESTRICTION.</summary>
internal static class ModelSearch
{
    public const string Variable = "JETWISE_MODEL_PATH";

    private static readonly string[] Endings = ["", ".zip", ".tar.gz", ".tgz"];

    /// <summary>The folder or archive, and the restriction if one is named. A path may itself have hyphens.</summary>
    /// <param name="typed">What the user gave.</param>
    /// <param name="searchPath">The value of <see cref="Variable"/>, in whose folders a bare name is looked for.</param>
    public static (string Path, string? Restriction) Find(string typed, string? searchPath)
    {
        typed = Path.TrimEndingDirectorySeparator(typed);
        string name = Path.GetFileName(typed);
        string[] folders = name == typed
            ? (searchPath ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries) : [];
        for (int end = typed.Length; end > typed.Length - name.Length; end = typed.LastIndexOf('-', end - 1))
        {
            string[] found = [.. from folder in folders.Prepend("")
                                 from ending in Endings
                                 let path = Path.Combine(folder, typed[..end] + ending)
                                 where Path.Exists(path)
                                 select path];

            // A run's folder may have the name of its model, and must not hide that.
            if (found.OrderBy(path => Directory.Exists(path) && !File.Exists(Path.Combine(path, "particles.py"))).FirstOrDefault()
                is { } first)
            {
                return (first, end < typed.Length ? typed[(end + 1)..] : null);
            }
        }

        IEnumerable<string> known = folders.Where(Directory.Exists)
            .SelectMany(folder => Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions()))
            .Select(path => Path.GetFileName(path));
        throw new InputException(
            $"There is no model \"{typed}\"{(folders is [] ? "" : $", here or in {Variable}")}.{Spelling.Suggest(typed, known)} "
            + $"Give the path of a UFO folder or of its archive"
            + $"{(folders is [] ? $", or list folders of models in {Variable}" : "")}."
            + (typed == "sm" ? " For the built-in Standard Model, leave out --model." : ""));
    }

    /// <summary>Whether there is a model at a path, with or without the name of a restriction after it.</summary>
    public static bool Exists(string path)
    {
        try
        {
            return Find(path, null).Path is var found && (File.Exists(found) || File.Exists(Path.Combine(found, "particles.py")));
        }
        catch (InputException)
        {
            return false;
        }
    }
}
