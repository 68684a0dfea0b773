using System.Text;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Jetwise.Pdfs;

/// <summary>A key of a set's metadata. Its text is null if it has no value, and a list's is its items with commas.</summary>
internal sealed record PdfEntry(string Key, string? Text, string Place);

/// <summary>Reads the YAML of an <c>.info</c> file or of a member's header.</summary>
internal static partial class PdfYaml
{
    /// <summary>Some hundred times the longest published metadata.</summary>
    public const int MaxLength = 1 << 20;

    private const int MaxDepth = 20;

    /// <summary>Takes the text of a file from its first line on.</summary>
    public static List<PdfEntry> Read(string yaml, PdfText file)
    {
        yaml = yaml.Replace('\t', ' ').Replace('\u00A0', ' ').Replace('\x1A', ' ');
        if (Parse(yaml, file, out long line) is { } entries)
        {
            return entries;
        }

        if (Parse(Statement().Replace(yaml, Mend), file, out line) is { } understood)
        {
            return understood;
        }

        string found = yaml.Split('\n').ElementAtOrDefault((int)line - 1) ?? "";
        throw new InputException($"{file.Place(line)}: expected YAML's \"Key: value\", with each quotation mark and bracket "
            + $"closed, but found {Quantity.Quote(found.Trim())}. This is damaged, or not an LHAPDF6 file.");
    }

    /// <summary>People indent keys and not what continues them, drop the blank after a colon, and quote carelessly.</summary>
    private static string Mend(Match statement)
    {
        string key = statement.Groups["key"].Value;
        string text = statement.Groups["text"].Value.Replace("'", "''").Replace("\n", "\n ");
        return key.Length == 0 ? " " + statement.Value : statement.Groups["text"].Success ? $"{key}: '{text}'" : $"{key}: ";
    }

    /// <summary>Null, with the line of the key at fault, unless the text is a mapping.</summary>
    private static List<PdfEntry>? Parse(string yaml, PdfText file, out long line)
    {
        var parser = new Parser(new StringReader(yaml));
        List<PdfEntry> entries = [];
        Dictionary<AnchorName, string?> anchors = [];
        string[] lines = yaml.Split('\n');
        line = 1 + Array.FindIndex(lines, text => text.Trim() is not ([] or ['#', ..]));
        try
        {
            parser.Consume<StreamStart>();
            if (parser.TryConsume<DocumentStart>(out _))
            {
                parser.Consume<MappingStart>();
                while (!parser.TryConsume<MappingEnd>(out _))
                {
                    Scalar key = parser.Consume<Scalar>();
                    line = key.Start.Line;
                    AnchorName anchor = parser.Accept<NodeEvent>(out var node) ? node.Anchor : default;
                    entries.Add(new(key.Value, anchors[anchor] = Value(parser, anchors), file.Place(line)));
                }

                parser.Consume<DocumentEnd>();
            }

            parser.Consume<StreamEnd>();
            return entries;
        }
        catch (Exception problem) when (problem is YamlException or InvalidOperationException or ArgumentException)
        {
            // An unclosed list is noticed only further on, so its key is the better place.
            bool unclosed = lines.ElementAtOrDefault((int)line - 1) is { } text && text.Contains('[') && !text.Contains(']');
            line = problem is YamlException { Start.Line: > 0 and var at } && entries.Count > 0 && !unclosed ? at : line;
            return null;
        }
    }

    private static string? Value(Parser parser, Dictionary<AnchorName, string?> anchors)
    {
        if (parser.TryConsume<Scalar>(out var scalar))
        {
            return scalar is { Value: "" } or { Style: ScalarStyle.Plain, Value: "~" or "null" or "Null" or "NULL" }
                ? null
                : scalar.Value.Trim();
        }

        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return anchors.GetValueOrDefault(alias.Value);
        }

        // The blanks between items are kept, since they tell a decimal comma from one that separates.
        var items = new StringBuilder();
        (int depth, long end) = (0, 0);
        do
        {
            ParsingEvent next = parser.Consume<ParsingEvent>();
            if ((depth += next.NestingIncrease) > MaxDepth)
            {
                throw new YamlException(next.Start, next.End, "Nested too deeply.");
            }

            if (next is Scalar item)
            {
                items.Append(items.Length == 0 ? "" : item.Start.Index == end + 1 ? "," : ", ").Append(item.Value);
                end = item.End.Index;
            }
        }
        while (depth > 0);
        return items.ToString();
    }

    /// <summary>A key, with its value if that is quoted or has a colon; or else the start of a line that has no key.</summary>
    [GeneratedRegex(
        """
        ^\ *(?<key>[\w-]+)\ *:\ *
            ( (?<quote>["'])(?<text>.*|(?s:.*?))\k<quote> | (?<text>[^\s"'\[{|>\#][^\n\#]*:(\ .*)?)$ )?
        | ^.
        """,
        RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Statement();
}
