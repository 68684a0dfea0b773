using System.Text;

namespace Jetwise.Pdfs;

/// <summary>The metadata of a set (its <c>.info</c> file) or of a member (its header), which overrides the set's.</summary>
internal sealed class PdfInfo
{
    private readonly Dictionary<string, PdfEntry> entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly PdfInfo? fallback;

    private PdfInfo(string yaml, PdfText file, bool builtIn, PdfInfo? fallback)
    {
        this.fallback = fallback;
        foreach (PdfEntry entry in builtIn ? Split(yaml, file) : PdfYaml.Read(yaml, file))
        {
            entries[entry.Key] = entry;
        }
    }

    /// <summary>Reads an <c>.info</c> file.</summary>
    public static PdfInfo ReadSet(PdfText text, bool builtIn) =>
        new PdfInfo(Yaml(text, isHeader: false), text, builtIn, null) is { entries.Count: > 0 } info
            ? info
            : throw text.Error($"the file is empty. Install the set again.");

    /// <summary>Reads the header of a member, up to and including its <c>---</c>.</summary>
    public static PdfInfo ReadHeader(PdfText text, bool builtIn, PdfInfo? set) =>
        new(Yaml(text, isHeader: true), text, builtIn, set);

    /// <summary>A key with an empty or null value counts as absent.</summary>
    public bool Has(string key) => Find(key) is not null;

    public string? Text(string key) => Find(key)?.Text;

    /// <summary>Of keys that disagree, the one to blame: the first that the member itself sets, or else the first.</summary>
    public string Culprit(params string[] keys) => Array.Find(keys, key => Has(key) && entries.ContainsKey(key)) ?? keys[0];

    /// <summary>A value that is one of a few words, in lower case.</summary>
    public string? Word(string key) => Text(key)?.Trim().ToLowerInvariant();

    public double? Number(string key) => Text(key) is { } text ? Parse(key, text) : null;

    public int? Integer(string key, int least, int most) => Number(key) switch
    {
        null => null,
        double value when double.IsInteger(value) && value >= least && value <= most => (int)value,
        double value => throw Error(key, $"is {value}, but must be a whole number from {least} to {most}."),
    };

    /// <summary>A list, written <c>[1, 2]</c> or with a <c>- 1</c> on each line.</summary>
    public double[]? Numbers(string key)
    {
        if (Text(key) is not { } text)
        {
            return null;
        }

        // In "[1,5, 2,5]" the commas without a blank after them are decimal commas.
        bool commasSeparate = text.Contains('.', StringComparison.Ordinal)
            || !text.Trim('[', ']', ' ').Contains(' ', StringComparison.Ordinal);
        var numbers = new List<double>();
        foreach (string word in text.Split(commasSeparate ? ['[', ']', ' ', '\t', ','] : ['[', ']', ' ', '\t']))
        {
            if (word is not ("" or "-" or ","))
            {
                numbers.Add(Parse(key, word));
            }
        }

        return [.. numbers];
    }

    /// <summary>A complaint about a key that is present, with its file and line.</summary>
    public InputException Error(string key, FormattableString complaint) =>
        new($"{Find(key)?.Place}: {key} {FormattableString.Invariant(complaint)}");

    /// <summary>The lines of metadata, with those that only mark a document left blank.</summary>
    private static string Yaml(PdfText text, bool isHeader)
    {
        var yaml = new StringBuilder();
        bool begun = false;
        while (text.NextRaw(out ReadOnlySpan<char> line))
        {
            // YAML may also open with a separator.
            bool separates = PdfText.IsSeparator(line.Trim());
            if (separates && isHeader && (begun || !text.Peek().Contains(':')))
            {
                return yaml.ToString();
            }

            begun |= !separates && line.Trim() is not ([] or ['#', ..]);
            if (yaml.Append(separates ? [] : line).Append('\n').Length > PdfYaml.MaxLength)
            {
                throw text.Error(
                    $"the metadata go on beyond the limit of {PdfYaml.MaxLength >> 20} MB. This is not an LHAPDF6 file.");
            }
        }

        return isHeader
            ? throw text.Error($"the file ends before the \"---\" that closes its header. It is cut short, or not a grid.")
            : yaml.ToString();
    }

    /// <summary>The built-in sets have one key a line. That spares most runs the start of the YAML library.</summary>
    private static List<PdfEntry> Split(string yaml, PdfText file)
    {
        List<PdfEntry> entries = [];
        foreach (string line in yaml.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] pair = line.Split(':', 2);
            entries.Add(new(pair[0], pair[1].Trim(' ', '"'), file.Place(entries.Count + 1)));
        }

        return entries;
    }

    private PdfEntry? Find(string key) =>
        entries.TryGetValue(key, out PdfEntry? entry) && entry.Text is not null ? entry : fallback?.Find(key);

    private double Parse(string key, string word) =>
        Quantity.TryTabulated(word, out double value)
            ? value
            : throw Error(key, $"holds {Quantity.Quote(word)}, which is not a number.");
}
