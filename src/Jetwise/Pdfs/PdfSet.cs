using System.Globalization;

namespace Jetwise.Pdfs;

/// <summary>The files of a set: an <c>.info</c> with its members, on disk or built in, or one loose member.</summary>
internal sealed class PdfSet
{
    public const int MaxMembers = 10_000;

    /// <summary>The built-in set of leading order.</summary>
    public const string LeadingOrder = "NNPDF31_lo_as_0118";

    private readonly string? looseFile;

    private PdfSet(string name, string? folder, string? looseFile = null, int? indexedId = null)
    {
        (Name, Folder, this.looseFile) = (name, folder, looseFile);
        Info = looseFile is null ? PdfInfo.ReadSet(Open($"{name}.info"), builtIn: folder is null) : null;
        MemberCount = Info is null ? 1 : Info.Integer("NumMembers", 1, MaxMembers) ?? CountMemberFiles();

        // As in LHAPDF, pdfsets.index comes first. Sets that have no id yet carry zero, a negative one or a placeholder.
        FirstId = indexedId ?? (Quantity.TryTabulated(Info?.Text("SetIndex"), out double id)
            && double.IsInteger(id) && id > 0 && id < int.MaxValue - MemberCount ? (int)id : null);
    }

    public static string[] BuiltInNames { get; } = ["NNPDF30_nlo_as_0118", LeadingOrder, "MRST99"];

    public string Name { get; }

    /// <summary>Where the files are, or null for a built-in set.</summary>
    public string? Folder { get; }

    public PdfInfo? Info { get; }

    public int MemberCount { get; }

    /// <summary>The LHAPDF id of member 0.</summary>
    public int? FirstId { get; }

    public static PdfSet BuiltIn(string name) => new(name, null);

    public static PdfSet OfInfo(string path, int? indexedId = null) =>
        new(Path.GetFileNameWithoutExtension(path), Path.GetDirectoryName(Path.GetFullPath(path)), indexedId: indexedId);

    public static PdfSet Loose(string name, string path) => new(name, Path.GetDirectoryName(Path.GetFullPath(path)), path);

    /// <summary>The entry of a folder that has this name, in any letter case if not in this one.</summary>
    public static string? FindEntry(string folder, string name) =>
        Path.Exists(Path.Combine(folder, name))
            ? Path.Combine(folder, name)
            : Array.Find(Entries(folder), path => Path.GetFileName(path).Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>What a folder holds, in order; nothing if it is missing or closed to us.</summary>
    public static string[] Entries(string folder)
    {
        try
        {
            string[] entries = Directory.Exists(folder) ? Directory.GetFileSystemEntries(folder) : [];
            Array.Sort(entries, StringComparer.Ordinal);
            return entries;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    /// <summary>Whether both have the same files.</summary>
    public bool IsSame(PdfSet other) => (Name, Folder, looseFile) == (other.Name, other.Folder, other.looseFile);

    public PdfText OpenMember(int member)
    {
        CheckHas(member);
        return looseFile is null ? Open(MemberFile(member)) : PdfText.Open(looseFile);
    }

    public void CheckHas(int member)
    {
        if (member < 0 || member >= MemberCount)
        {
            string members = MemberCount == 1 ? "only member 0" : FormattableString.Invariant($"members 0 to {MemberCount - 1}");
            throw InputException.Of($"The PDF set {Name} has no member {member}: it has {members}.{HowToGetMembers}");
        }
    }

    /// <summary>Advice, with its leading space, for a built-in set that lacks its error members.</summary>
    public string HowToGetMembers => Folder is null && FirstId is not null
        ? $" The built-in copy is the central member alone. For the whole set, run: jetwise pdf install {Name}"
        : "";

    /// <summary>Which copy a member comes from: its file, or the words "built in", and the version of its data.</summary>
    public string Source(int member) =>
        (Folder is null ? "built in" : Path.GetFullPath(looseFile ?? Path.Combine(Folder, MemberFile(member))))
        + (Info?.Text("DataVersion") is { } version && int.TryParse(version, CultureInfo.InvariantCulture, out _)
            ? $", data version {version}"
            : "");

    /// <summary>The file of a member; null if it is built in or missing.</summary>
    public string? PathOf(int member) => Folder is null ? null : looseFile ?? FindEntry(Folder, MemberFile(member));

    public string MemberFile(int member) => string.Create(CultureInfo.InvariantCulture, $"{Name}_{member:D4}.dat");

    private int CountMemberFiles()
    {
        int count = 1;
        while (FindEntry(Folder!, MemberFile(count)) is not null)
        {
            count++;
        }

        return count;
    }

    private PdfText Open(string file)
    {
        if (Folder is not null)
        {
            return PdfText.Open(FindEntry(Folder, file) ?? throw new InputException(
                $"The PDF set {Name} is incomplete: {Path.Combine(Folder, file)} is missing. Install it again."));
        }

        using var resource = new StreamReader(typeof(PdfSet).Assembly.GetManifestResourceStream(file)!, bufferSize: 1 << 16);
        return new(file, resource.ReadToEnd());
    }
}
