using System.Globalization;

namespace Jetwise.Pdfs;

/// <summary>LHAPDF's <c>pdfsets.index</c>: on each line, the id of a set's member 0 and the set's name.</summary>
internal sealed class PdfIndex
{
    private readonly Dictionary<string, int> firstIds = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Reads the first index in these folders, as LHAPDF does. There need not be one.</summary>
    public PdfIndex(IEnumerable<string> folders)
    {
        if (folders.Select(folder => Path.Combine(folder, "pdfsets.index")).FirstOrDefault(File.Exists) is not { } path)
        {
            return;
        }

        var text = PdfText.Open(path);
        while (text.Next(out ReadOnlySpan<char> line))
        {
            if (int.TryParse(PdfText.TakeWord(ref line), NumberStyles.None, CultureInfo.InvariantCulture, out int id)
                && !line.IsEmpty)
            {
                firstIds.TryAdd(PdfText.TakeWord(ref line).ToString(), id);
            }
        }
    }

    public IEnumerable<string> Names => firstIds.Keys;

    public int? FirstId(string name) => firstIds.TryGetValue(name, out int id) ? id : null;

    /// <summary>The set that an id belongs to: the last that starts at or below it.</summary>
    public (string Name, int FirstId)? SetOf(int id) =>
        firstIds.Where(set => set.Value <= id).OrderByDescending(set => set.Value).FirstOrDefault() is ({ } name, int first)
            ? (name, first)
            : null;
}
