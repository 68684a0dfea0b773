using System.Globalization;
using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Jetwise.Cards;

/// <summary>Turns the text of a run card into assignments, each of which knows its line.</summary>
internal sealed partial class CardReader
{
    public const int MaxLength = 1 << 18;

    private readonly string name;
    private readonly List<Assignment> assignments = [];
    private readonly Dictionary<string, int> linesOfKeys = [];

    private CardReader(string name) => this.name = name;

    /// <summary>Reads a card in UTF-8, or in whatever its byte-order mark says.</summary>
    public static IReadOnlyList<Assignment> Read(Stream stream, string name)
    {
        using var reader = new StreamReader(stream);
        var text = new char[MaxLength + 1];
        return Read(new string(text, 0, reader.ReadBlock(text)), name);
    }

    public static IReadOnlyList<Assignment> Read(string toml, string name)
    {
        if (toml.Length > MaxLength)
        {
            throw InputException.Of($"{name} is too large for a run card: the limit is {MaxLength / 1024} kB.");
        }

        var reader = new CardReader(name);
        DocumentSyntax document = reader.Parse(toml.TrimStart('\uFEFF').ReplaceLineEndings("\n"));
        foreach (KeyValueSyntax pair in document.KeyValues.OrderBy(pair => !IsVersion(pair)))
        {
            reader.Add(Parts(pair.Key!), pair.Value!);
        }

        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] heading = Parts(table.Name!);
            if (heading is not [string word] || !HasNames(word))
            {
                throw reader.Nested(table, heading, table.Items.FirstOrDefault());
            }

            foreach (KeyValueSyntax pair in table.Items)
            {
                reader.Add([.. heading, .. Parts(pair.Key!)], pair.Value!);
            }
        }

        return [.. reader.assignments.Select(given => given with { Folder = Path.GetDirectoryName(name) ?? "" })];
    }

    /// <summary>Whether a key may be a table of names with their values.</summary>
    private static bool HasNames(string key) => SettingTable.Find(key)?.Key is "mass" or "width" or "set";

    private DocumentSyntax Parse(string toml)
    {
        string[] lines = toml.Split('\n');
        DocumentSyntax document = Syntax(toml);
        if (document.HasErrors)
        {
            if (MadGraphLine().IsMatch(toml))
            {
                throw new InputException(
                    $"{name} is a MadGraph card. Make a run card from it with: jetwise import proc_card.dat run_card.dat");
            }

            // People leave the quotes off 14 TeV, 1%, 1.0D-3 and 0,4, and word processors curl them. The meaning is still plain.
            toml = toml.Replace('“', '"').Replace('”', '"').Replace('‘', '\'').Replace('’', '\'').Replace('\u00A0', ' ');
            toml = BareValue().Replace(toml.Replace('\uFFFD', '?').TrimEnd('\x1A'), "${key}'${value}'");
            document = Syntax(toml);
        }

        if (document.Diagnostics.FirstOrDefault(message => message.Kind == DiagnosticMessageKind.Error) is { } error)
        {
            int line = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
            throw InputException.Of(
                $"{name}, line {line + 1}: {Quantity.Quote(lines[line].Trim())} is not TOML. {Advice(lines[line])}");
        }

        return document;
    }

    private DocumentSyntax Syntax(string toml)
    {
        try
        {
            return SyntaxParser.Parse(toml, name, validate: false);
        }
        catch (TomlException)
        {
            // Only brackets nested too deeply end the parse at once.
            throw new InputException($"{name} is not a run card: its tables or lists are nested too deeply. "
                + "Write one key = value a line.");
        }
    }

    private InputException Nested(SyntaxNode place, string[] table, KeyValueSyntax? first) =>
        Nested(place, table, first is null ? null : Parts(first.Key!)[^1]);

    private InputException Nested(SyntaxNode place, string[] table, string? key) => new(
        $"{Place(place)}: a run card has no section {Quantity.Quote(string.Join('.', table))}. "
        + (SettingTable.Find(table[0])?.Key == "mass" ? "Give each mass one number, as in mass = { b = 4.75 }."
            : HasNames(table[0]) ? $"Give each name one number, as in {table[0]} = {{ NAME = 1.5 }}."
            : "Write every key at the top level, with no heading"
                + (key is not null && SettingTable.Find(key) is { } setting ? $", as in {setting.Key} = ..." : ".")));

    private static string Advice(string line) =>
        line.Contains('\0') ? "Save the card as UTF-8 text."
        : line.Contains('\\') ? "Put text with a backslash in single quotes."
        : "Write one key = value a line, text in \"quotes\", a list as [\"a\", \"b\"], and comments after #.";

    private void Add(string[] key, ValueSyntax value)
    {
        string place = Place(value);
        if (key is [string word] && Spelling.Fold(word) == "version")
        {
            if (!(double.TryParse(Scalar(value), CultureInfo.InvariantCulture, out double version)
                && version is >= 1 and <= RunCard.Version && double.IsInteger(version)))
            {
                throw new InputException($"{place}: this Jetwise reads run cards up to version {Setting.Text(RunCard.Version)}, "
                    + $"not {Quantity.Quote(Scalar(value))}. A newer card needs a newer Jetwise.");
            }

            assignments.AddRange(version == 1 ? CardVersion1.Defaults(name) : []);
            return;
        }

        bool hasNames = HasNames(key[0]);
        if (key.Length > (hasNames ? 2 : 1))
        {
            throw Nested(value, key[..^1], key[^1]);
        }

        if (value is InlineTableSyntax inner && !(hasNames && key.Length == 1))
        {
            throw Nested(value, key, inner.Items.FirstOrDefault()?.KeyValue);
        }

        Setting setting = SettingTable.Find(key[0]) ?? throw new InputException($"{place}: unknown key {Quantity.Quote(key[0])}."
            + (ForeignNames.Advice(key[0], asFlag: false)
                ?? Spelling.Suggest(key[0].Replace('_', '-'), SettingTable.All.Select(known => known.Key)))
            + " \"jetwise run --help\" lists all settings.");
        string whole = key.Length == 1
            ? setting.Key : $"{setting.Key}.{(setting.Key == "set" ? key[1] : key[1].ToLowerInvariant())}";
        if (!linesOfKeys.TryAdd(whole, value.Span.Start.Line + 1))
        {
            string list = setting.Repeatable ? $" For several, write a list: {setting.Key} = [\"...\", \"...\"]." : " Keep one.";
            throw InputException.Of($"{place}: {whole} is already set on line {linesOfKeys[whole]}.{list}");
        }

        string origin = $"{place}, {setting.Key}";
        switch (value)
        {
            case InlineTableSyntax table:
                foreach (KeyValueSyntax pair in table.Items.Select(item => item.KeyValue!))
                {
                    Add([.. key, .. Parts(pair.Key!)], pair.Value!);
                }

                break;
            case ArraySyntax array when key.Length == 2:
                assignments.Add(
                    new(setting, $"{key[1]}=[{string.Join(',', array.Items.Select(item => Scalar(item.Value!)))}]", origin));
                break;
            case ArraySyntax array when whole == "energy":
                assignments.Add(new(setting, EnergyList.Join(array.Items.Select(item => Scalar(item.Value!))), origin));
                break;
            case ArraySyntax array when setting.Repeatable && key.Length == 1:
                assignments.AddRange(array.Items.Select(item => new Assignment(setting, Scalar(item.Value!), origin)));
                break;
            case ArraySyntax array when setting.Key is "beam-energies" or "photon-isolation" or "enhance":
                assignments.Add(new(setting, string.Join(',', array.Items.Select(item => Scalar(item.Value!))), origin));
                break;
            case ArraySyntax { Items: var items } when setting.Group == SettingGroup.Cuts && items.FirstOrDefault() is { } first:
                throw new InputException($"{origin}: this is a list. {ForeignValues.OneValue(setting, Scalar(first.Value!))}");
            default:
                assignments.Add(new(setting, key.Length == 1 ? Scalar(value) : $"{key[1]}={Scalar(value)}", origin));
                break;
        }
    }

    private string Scalar(ValueSyntax value) => value switch
    {
        StringValueSyntax text => text.Value ?? "",
        IntegerValueSyntax whole when whole.Token!.Text!.Any(char.IsLetter) => whole.Value.ToString(CultureInfo.InvariantCulture),
        IntegerValueSyntax whole => whole.Token!.Text!.Replace("_", ""),
        FloatValueSyntax number => number.Token!.Text!,
        BooleanValueSyntax truth => Setting.Text(truth.Value),
        DateTimeValueSyntax time => time.Token!.Text!,
        _ => throw new InputException($"{Place(value)}: a single value is needed here, not a list or a table."),
    };

    private string Place(SyntaxNode node) => FormattableString.Invariant($"{name}, line {node.Span.Start.Line + 1}");

    private static bool IsVersion(KeyValueSyntax pair) => Spelling.Fold(Parts(pair.Key!)[0]) == "version";

    private static string[] Parts(KeySyntax key) =>
    [
        .. key.DotKeys.Select(item => item.Key).Prepend(key.Key)
            .Select(part => (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? ""),
    ];

    [GeneratedRegex("""^(?<key>[ \t]*[\w.-]+[ \t]*=[ \t]*)(?<value>[^\s"'#\[{](?:[^\n"'#]*[^\s"'#])?)""", RegexOptions.Multiline)]
    private static partial Regex BareValue();

    /// <summary>A run_card.dat has the value before the name, and a process card has commands.</summary>
    [GeneratedRegex(
        @"^[ \t]*([^\s#=]+[ \t]*=[ \t]*(nevents|ebeam1|lpp1|iseed|ptj|etaj|drjj|pdlabel|run_tag)[ \t]*(!|$)|import model )",
        RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex MadGraphLine();
}
