using System.Globalization;

namespace Jetwise.Pdfs;

/// <summary>A set that can be used by name.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Folder">Where it is installed, or null if it is built in.</param>
/// <param name="Members">How many members it has.</param>
/// <param name="LhapdfId">The LHAPDF id of member 0, if it has one.</param>
/// <param name="Description">What it says of itself, or why it cannot be read.</param>
internal sealed record PdfListing(string Name, string? Folder, int Members, int? LhapdfId, string Description);

/// <summary>Finds sets as LHAPDF does. An installed set comes before a built-in one of the same name.</summary>
internal sealed class PdfCatalogue(Func<string, string?> environment)
{
    /// <summary>The sets that this process's environment leads to.</summary>
    public static PdfCatalogue Default { get; } = new(Environment.GetEnvironmentVariable);

    /// <summary>Where <c>jetwise pdf install</c> puts sets: in the user's data folder, if there is one.</summary>
    public string? UserFolder =>
        environment("XDG_DATA_HOME") is { } data && Path.IsPathRooted(data) ? Path.Combine(data, "LHAPDF")
        : (environment("HOME") ?? environment("USERPROFILE")) is { Length: > 0 } home
            ? Path.Combine(home, ".local", "share", "LHAPDF")
            : null;

    /// <summary>The folders that hold sets, in the order searched.</summary>
    public List<string> SearchPath()
    {
        string listed = environment("LHAPDF_DATA_PATH") ?? environment("LHAPATH") ?? "";
        var folders = new List<string>(listed.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries));
        if (listed.EndsWith("::", StringComparison.Ordinal))
        {
            return folders;
        }

        // LHAPDF would now look under its own prefix. That is the one with lhapdf-config on the PATH, or one of the usual ones.
        var prefixes = new List<string?> { environment("CONDA_PREFIX") };
        foreach (string bin in (environment("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries))
        {
            prefixes.Add(File.Exists(Path.Combine(bin, "lhapdf-config")) ? Path.GetFullPath(Path.Combine(bin, "..")) : null);
        }

        int userPlace = folders.Count + prefixes.Count(prefix => !string.IsNullOrEmpty(prefix));
        prefixes.Add(environment("HOME") is { Length: > 0 } home ? Path.Combine(home, ".local") : null);
        prefixes.AddRange(["/usr/local", "/usr", "/opt/homebrew"]);
        foreach (string? prefix in prefixes)
        {
            if (!string.IsNullOrEmpty(prefix))
            {
                folders.Add(Path.Combine(prefix, "share", "LHAPDF"));
            }
        }

        if (UserFolder is { } user && !folders.Contains(user))
        {
            folders.Insert(userPlace, user);
        }

        return folders;
    }

    /// <summary>Every set that has a name, installed ones first.</summary>
    public IReadOnlyList<PdfListing> List()
    {
        PdfIndex index = Index();
        return [.. Named().Select(set => Describe(set.Name, set.Info, index))];
    }

    /// <summary>Resolves <c>NAME</c>, <c>NAME/MEMBER</c>, an LHAPDF id, or the path of a set or a member.</summary>
    public (PdfSet Set, int Member) Find(string spec) => FindMembers(spec) is var (set, member) ? (set, member ?? 0) : default;

    /// <summary>The same, with no member if the text names a whole set, as the id of member 0 does.</summary>
    public (PdfSet Set, int? Member) FindMembers(string spec)
    {
        spec = spec.Trim();
        if (spec.Length is 0 or > 4096 || spec.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"{Quantity.Quote(spec)} cannot name a PDF. Give NAME, NAME/MEMBER or a path.");
        }

        if (spec.StartsWith("~/", StringComparison.Ordinal) && environment("HOME") is { } home)
        {
            spec = Path.Combine(home, spec[2..]);
        }

        if ((ByName(spec) ?? ByFolder(spec)) is { } whole)
        {
            return (whole, null);
        }

        if (File.Exists(spec))
        {
            return ByFile(spec);
        }

        int slash = spec.LastIndexOf('/');
        bool numbered = int.TryParse(spec.AsSpan(slash + 1), NumberStyles.Integer, CultureInfo.InvariantCulture, out int number);
        string name = numbered && slash > 0 ? spec[..slash].Trim() : spec;
        if (numbered && slash > 0 && (ByName(name) ?? ByFolder(name)) is { } set)
        {
            return (set, number);
        }

        if (numbered && slash > 0 && int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int id))
        {
            return ById(id) is var (owner, first) ? (owner, first + number) : default;
        }

        (PdfSet found, int member) = numbered && slash < 0 ? ById(number) : throw NotFound(name);
        return (found, member == 0 ? null : member);
    }

    private static PdfListing Describe(string name, string? info, PdfIndex index)
    {
        try
        {
            PdfSet set = info is null ? PdfSet.BuiltIn(name) : PdfSet.OfInfo(info, index.FirstId(name));
            return new(name, set.Folder, set.MemberCount, set.FirstId, set.Info!.Text("SetDesc") ?? "");
        }
        catch (InputException e)
        {
            return new(name, Path.GetDirectoryName(info), 0, null, e.Message);
        }
    }

    private static bool IsInfo(string path) => path.EndsWith(".info", StringComparison.OrdinalIgnoreCase);

    private static string? InfoOf(string folder) => PdfSet.FindEntry(folder, Path.GetFileName(folder) + ".info");

    /// <summary>A folder that has been renamed is still a set if it holds just one <c>.info</c>.</summary>
    private static PdfSet? ByFolder(string path)
    {
        string folder = Path.TrimEndingDirectorySeparator(path);
        string[] infos = Array.FindAll(PdfSet.Entries(folder), file => IsInfo(file) && !Path.GetFileName(file).StartsWith('.'));
        return (InfoOf(folder) ?? (infos is [string only] ? only : null)) is { } info ? PdfSet.OfInfo(info) : null;
    }

    private static (PdfSet Set, int? Member) ByFile(string path)
    {
        if (IsInfo(path))
        {
            return (PdfSet.OfInfo(path), null);
        }

        if (Path.GetExtension(path).ToLowerInvariant() is ".gz" or ".tgz" or ".zip" or ".tar")
        {
            throw new InputException($"{path} is an archive. Unpack it, and give the path of the set's folder or member file.");
        }

        string name = Path.GetFileNameWithoutExtension(path);
        if (name is not [_, .., '_', _, _, _, _]
            || !int.TryParse(name.AsSpan(^4), NumberStyles.None, CultureInfo.InvariantCulture, out int member))
        {
            return (PdfSet.Loose(name, path), 0);
        }

        return path.EndsWith(".dat", StringComparison.OrdinalIgnoreCase)
            && PdfSet.FindEntry(Path.GetDirectoryName(Path.GetFullPath(path))!, name[..^5] + ".info") is { } info
            ? (PdfSet.OfInfo(info), member)
            : (PdfSet.Loose(member == 0 ? name[..^5] : name, path), 0);
    }

    /// <summary>An id belongs to the set that starts closest below it, whether listed in the index or found here.</summary>
    private (PdfSet Set, int Member) ById(int id)
    {
        PdfIndex index = Index();
        PdfListing? found = List().Where(set => id >= set.LhapdfId && id - set.LhapdfId < set.Members)
            .MaxBy(set => (set.LhapdfId, index.FirstId(set.Name) is not null));
        if ((PdfNumbers.SetOf(id) ?? index.SetOf(id)) is (string name, int first)
            && !(found?.LhapdfId >= first) && id - first < PdfSet.MaxMembers)
        {
            return (ByName(name) ?? throw InputException.Of(
                $"The LHAPDF id {id} is member {id - first} of the PDF set {name}, which is not installed.{Remedy(name)}"),
                id - first);
        }

        return found is not null ? (ByName(found.Name)!, id - found.LhapdfId!.Value) : throw InputException.Of(
            $"No PDF set found has the LHAPDF id {id}; \"jetwise pdf\" lists them.{Remedy(Quantity.Text(id))}");
    }

    private PdfIndex Index() => new(SearchPath());

    private string Remedy(string name) =>
        $"\nThe folders searched are {string.Join(", ", SearchPath().DefaultIfEmpty("none"))}.\n"
        + $"Fetch a set with \"jetwise pdf install {name}\", give its path, "
        + "or name the folder that holds it in LHAPDF_DATA_PATH.";

    private PdfSet? ByName(string name)
    {
        if (name.AsSpan().ContainsAny('/', Path.DirectorySeparatorChar))
        {
            return null;
        }

        foreach (string folder in SearchPath())
        {
            if (PdfSet.FindEntry(folder, name) is { } entry && InfoOf(entry) is { } info)
            {
                return PdfSet.OfInfo(info, Index().FirstId(name));
            }
        }

        string? builtIn = Array.Find(PdfSet.BuiltInNames, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        return builtIn is null ? null : PdfSet.BuiltIn(builtIn);
    }

    private IEnumerable<(string Name, string? Info)> Named() => SearchPath()
        .SelectMany(PdfSet.Entries)
        .Select(folder => (Name: Path.GetFileName(folder), Info: InfoOf(folder)))
        .Where(set => set.Info is not null)
        .Concat(PdfSet.BuiltInNames.Select(name => (Name: name, Info: (string?)null)))
        .DistinctBy(set => set.Name, StringComparer.OrdinalIgnoreCase);

    private InputException NotFound(string name)
    {
        const int Shown = 20;
        IEnumerable<string> installed = SearchPath().Select(root => PdfSet.FindEntry(root, name)).OfType<string>();
        if (installed.Prepend(name).FirstOrDefault(Directory.Exists) is { } folder)
        {
            return new($"The folder {folder} is not a PDF set, which holds one NAME.info beside NAME_0000.dat. Give the path of "
                + "such a folder, or of one .dat file.");
        }

        string[] names = [.. Named().Select(set => set.Name)];
        string found = string.Join(", ", names.Take(Shown)) + (names.Length > Shown ? " and more (see \"jetwise pdf\")" : "");
        string suggestion = Spelling.Suggest(name, names) is { Length: > 0 } close ? close
            : names.FirstOrDefault(known => known.StartsWith(name, StringComparison.OrdinalIgnoreCase)) is { } longer
                ? $" Did you mean \"{longer}\"?"
                : "";
        string? published = Index().Names.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        string wanted = published ?? (suggestion.Length == 0 && PdfInstaller.IsName(name) ? name : "NAME");
        return new($"There is no PDF set or file \"{name}\".{(published is null ? suggestion : "")} The sets found are {found}."
            + Remedy(wanted));
    }
}
