using System.Text;

namespace Jetwise.Pdfs;

/// <summary>The metadata of a set (its <c>.info</c> file) or of a member (its header), which overrides the set's.</summary>
/// <remarks>
/// The format is YAML, but only ever flat <c>Key: value</c> pairs, perhaps running over several lines. Starting a YAML library
/// would take longer than reading the whole grid.
/// </remarks>
internal sealed class PdfInfo
{
    private readonly Dictionary<string, Entry> entries = new(StringComparer.OrdinalIgnoreCase);
    private readonly PdfInfo? fallback;

    private PdfInfo(PdfInfo? fallback) => this.fallback = fallback;

    /// <summary>Reads an <c>.info</c> file.</summary>
    public static PdfInfo ReadSet(PdfText text) => Read(text, null, isHeader: false);

    /// <summary>Reads the header of a member, up to and including its <c>---</c>.</summary>
    public static PdfInfo ReadHeader(PdfText text, PdfInfo? set) => Read(text, set, isHeader: true);

    public bool Has(string key) => Find(key) is not null;

    /// <summary>The value without its quotes or its comment.</summary>
    public string? Text(string key) => Find(key)?.Value.ToString().Trim() switch
    {
        null => null,
        ['"' or '\'', ..] quoted when quoted.LastIndexOf(quoted[0]) is > 0 and int end => quoted[1..end],
        string plain => plain,
    };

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

        if (text.StartsWith('[') != text.EndsWith(']'))
        {
            throw Error(key, $"has an unclosed list. The file may be cut short.");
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

    private static PdfInfo Read(PdfText text, PdfInfo? fallback, bool isHeader)
    {
        var info = new PdfInfo(fallback);
        Entry? last = null;
        char openQuote = default;
        while (text.Next(out ReadOnlySpan<byte> bytes))
        {
            if (PdfText.IsSeparator(bytes))
            {
                // YAML may also open with this line.
                if (isHeader && (last is not null || !text.Peek().Contains((byte)':')))
                {
                    return info;
                }

                continue;
            }

            string line = Encoding.UTF8.GetString(bytes);
            int colon = line.IndexOf(':', StringComparison.Ordinal);
            if (openQuote == default && colon > 0 && line[..colon].Trim().Trim('"', '\'') is var key && IsKey(key))
            {
                line = line[(colon + 1)..].Trim();
                info.entries[key] = last = new(text.Place, new());
                if (line is ['"' or '\'', ..] && line.LastIndexOf(line[0]) == 0)
                {
                    openQuote = line[0];
                }
            }
            else if (last is null)
            {
                throw text.Error($"expected \"Key: value\" but found {PdfText.Quote(line)}. This is not an LHAPDF6 file.");
            }
            else if (openQuote != default && line.Contains(openQuote, StringComparison.Ordinal))
            {
                openQuote = default;
            }

            int comment = line is ['"' or '\'', ..]
                ? -1
                : (" " + line).Replace('\t', ' ').IndexOf(" #", StringComparison.Ordinal);
            last!.Value.Append(' ').Append(comment < 0 ? line : line[..comment]);
        }

        return openQuote != default ? throw new InputException($"{last!.Place}: the quotation mark is never closed.")
            : isHeader ? throw text.Error(
                $"the file ends before the \"---\" that closes its header. It is cut short, or not a grid.")
            : last is null ? throw text.Error($"the file is empty. Install the set again.")
            : info;
    }

    private static bool IsKey(string word) => word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-');

    private Entry? Find(string key) => entries.TryGetValue(key, out Entry? entry) ? entry : fallback?.Find(key);

    private double Parse(string key, string word) =>
        PdfText.TryNumber(word, out double value)
            ? value
            : throw Error(key, $"holds {PdfText.Quote(word)}, which is not a number.");

    private sealed record Entry(string Place, StringBuilder Value);
}
