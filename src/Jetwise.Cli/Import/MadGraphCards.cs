using System.Text.RegularExpressions;

namespace Jetwise.Cli;

/// <summary>
/// What MadGraph's process, run and parameter cards say. Each line shows its own kind, so the cards may come in any order, or
/// together in a run's banner.
/// </summary>
internal sealed partial class MadGraphCards
{
    private const int MaxLength = 1 << 20;

    /// <summary>The names under which a script's <c>set</c> reaches the parameter card.</summary>
    private static readonly Dictionary<string, string> ParameterNames = new()
    {
        ["mc"] = "mass 4",
        ["mb"] = "mass 5",
        ["mt"] = "mass 6",
        ["mz"] = "mass 23",
        ["mh"] = "mass 25",
        ["wt"] = "decay 6",
        ["wz"] = "decay 23",
        ["ww"] = "decay 24",
        ["wh"] = "decay 25",
        ["aewm1"] = "sminputs 1",
        ["gf"] = "sminputs 2",
    };

    private readonly Dictionary<string, string> inCards = [], inScript = [];
    private bool launched;

    /// <summary>The commands of the process card before <c>launch</c>, in lower case.</summary>
    public List<string> Commands { get; } = [];

    public bool HasRunCard { get; private set; }

    /// <summary>
    /// The entries of the run card by their names, and those of the parameter card as "mass 6". A script's <c>set</c> wins.
    /// </summary>
    public Dictionary<string, string> Values => new(inScript.UnionBy(inCards, entry => entry.Key));

    public void Read(Stream stream, string name)
    {
        using var reader = new StreamReader(stream);
        char[] buffer = new char[MaxLength + 1];
        string text = new string(buffer, 0, reader.ReadBlock(buffer)).ReplaceLineEndings("\n");
        MatchCollection sections = BannerSection().Matches(text);
        if (text.Length > MaxLength && sections.Count == 0)
        {
            throw new InputException($"{name} is too large for a MadGraph card: the limit is 1 MB.");
        }

        int before = inCards.Count + Commands.Count;
        foreach (string card in sections.Count == 0 ? [text] : sections.Select(section => section.Groups["card"].Value))
        {
            ReadCard(card, name);
        }

        if (inCards.Count + Commands.Count == before)
        {
            throw new InputException(
                $"{name} adds nothing from MadGraph. A process card has lines such as \"generate p p > t t~\", "
                + "and a run card lines such as \"6500 = ebeam1\".");
        }
    }

    private void ReadCard(string text, string name)
    {
        string block = "";
        bool isScript = ProcessCommand().IsMatch(text);
        IEnumerable<string> lines = text.Replace("\\\n", "").Split('\n').Select(line => line.Split('#')[0]);
        foreach (string line in lines.SelectMany(line => isScript ? line.Split(';') : [line]).Select(line => line.Trim()))
        {
            string[] words = line.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            switch (words)
            {
                case [] or ["<![cdata[" or "]]>"]:
                    break;
                case ["launch", ..]:
                    launched = true;
                    break;
                case ["set", .. var rest] when launched || !isScript:
                    Override([.. rest.Where(word => word is not ("run_card" or "param_card" or "="))]);
                    break;
                case [_, ..] when isScript:
                    Commands.AddRange(launched && !line.Contains('=') && words[0] != "decay" ? [] : [string.Join(' ', words)]);
                    break;
                case ["block", string named, ..]:
                    block = named;
                    break;
                case ["decay", string code, string width]:
                    (inCards[$"decay {code}"], block) = (width, "");
                    break;
                case [string index, string value] when block is "mass" or "sminputs" or "wolfenstein" && !line.Contains('='):
                    inCards[$"{block} {index}"] = value;
                    break;
                case [_, ..] when RunCardLine().Match(line) is { Success: true } entry:
                    Enter(entry.Groups["name"].Value.ToLowerInvariant(), entry.Groups["value"].Value.Trim('\'', '"'), name);
                    break;
            }
        }
    }

    private void Enter(string key, string value, string name)
    {
        HasRunCard = true;
        if (!inCards.TryAdd(key, value) && inCards[key] != value)
        {
            throw new InputException(
                $"{name} gives {key} a second value, {Quantity.Quote(value)}. Import one run card at a time.");
        }
    }

    private void Override(string[] words)
    {
        (string key, string value) = words switch
        {
            ["mass" or "sminputs" or "wolfenstein" or "decay", _, string number] => ($"{words[0]} {words[1]}", number),
            ["width", string code, string number] => ($"decay {code}", number),
            [string first, .. var rest] => (ParameterNames.GetValueOrDefault(first, first), string.Join(' ', rest)),
            [] => ("set", ""),
        };
        foreach (string one in key is "ebeam" or "lpp" ? [key + "1", key + "2"] : (string[])[key])
        {
            inScript[one] = value.Trim('\'', '"');
        }
    }

    [GeneratedRegex(
        @"<(?<tag>MG5ProcCard|MGRunCard|slha)>(?<card>.*?)</(MG5ProcCard|MGRunCard|slha)>",
        RegexOptions.Singleline | RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex BannerSection();

    [GeneratedRegex(@"^([^#!\n]*;)?[^\S\n]*(generate|add\s+process|import\s+model)\s",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex ProcessCommand();

    [GeneratedRegex(@"^(?<value>[^!]*?)\s*=\s*(?<name>[A-Za-z]\w*)\s*(!.*)?$", RegexOptions.NonBacktracking)]
    private static partial Regex RunCardLine();
}
