using Jetwise.Ufo;

namespace Jetwise.Cli;

/// <summary>A run card in the making, with the list of what could not be carried over into it.</summary>
/// <param name="path">Where it is to be written.</param>
internal sealed class ImportedCard(string path)
{
    private readonly Dictionary<string, object?> values = [];
    private readonly List<string> losses = [], notes = [];

    /// <summary>Each way in which its sample would not be MadGraph's. Any is a reason to refuse the cards.</summary>
    public IEnumerable<string> Losses => losses.Distinct();

    /// <summary>What the user should know, although the sample is MadGraph's.</summary>
    public IEnumerable<string> Notes => notes.Distinct();

    /// <summary>What would stop a run of it.</summary>
    public List<string> Obstacles { get; } = [];

    public string Path => path;

    /// <summary>The branching ratios that MadGraph's parameter card lists, by the PDG code of the parent.</summary>
    public Dictionary<int, List<SlhaDecay>> DecayTables { get; set; } = [];

    /// <summary>What it says so far, for any process.</summary>
    public Settings Settings => RunPlan.Resolve(
        CardReader.Read(Text(), path), [new(SettingTable.Find("process")!, "p p > j j", "the process")])[0].Settings;

    /// <summary>The entries of a setting that is a list.</summary>
    public string[] this[string key] => values.GetValueOrDefault(key) as string[] ?? [];

    /// <summary>Names a file by its way from the card, if it lies beside or below that.</summary>
    public void SetPath(string key, string file)
    {
        string whole = System.IO.Path.GetFullPath(file);
        string relative =
            System.IO.Path.GetRelativePath(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(path))!, whole);
        Set(key, relative.StartsWith('.') ? whole : relative);
    }

    public void Set(string key, object? value) => values[key] = value;

    /// <summary>Adds to a setting that is a list.</summary>
    public void Add(string key, FormattableString item) =>
        values[key] = (string[])[.. this[key], FormattableString.Invariant(item)];

    /// <summary>Takes out a setting such as <c>ckm</c>, or one particle's entry such as <c>width z</c>.</summary>
    public void Remove(string parameter)
    {
        string[] words = parameter.Split(' ');
        string[] left = words is [string key, string particle] && values.GetValueOrDefault(key) is string[] entries
            ? Array.FindAll(entries, entry => !entry.StartsWith(particle + "=", StringComparison.Ordinal))
            : [];
        values.Remove(words[0]);
        if (left.Length > 0)
        {
            values[words[0]] = left;
        }
    }

    public void Lose(string what, string instead) => losses.Add($"{Quantity.Quote(what)}: {instead}");

    public void Note(string what, string remark) => notes.Add($"{Quantity.Quote(what)}: {remark}");

    public string Text()
    {
        string[] order = [.. SettingTable.All.Select(setting => setting.Key)];
        IEnumerable<string> comments = Losses.Select(loss => $"# Not carried over: {loss.ReplaceLineEndings(" ")}\n");
        return "# A Jetwise run card, made from MadGraph's cards by jetwise import.\n" + string.Concat(comments)
            + RunCard.Line("version", RunCard.Version)
            + string.Concat(values.OrderBy(one => Array.IndexOf(order, one.Key)).Select(one => RunCard.Line(one.Key, one.Value)));
    }
}
