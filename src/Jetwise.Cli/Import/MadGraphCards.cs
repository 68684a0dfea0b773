using System.Text.RegularExpressions;
using Jetwise.Ufo;

namespace Jetwise.Cli;

/// <summary>A change to the cards of a run: the words of a <c>set</c>, a whole run card, or a whole parameter card.</summary>
internal sealed record CardEdit(
    string[]? Set = null, Dictionary<string, string>? RunCard = null, ParameterFile? Parameters = null);

/// <summary>One run of MadGraph.</summary>
/// <param name="Commands">Those of the process card, in lower case.</param>
/// <param name="Model">As it is written after <c>import model</c>.</param>
/// <param name="Folder">That of the process card.</param>
/// <param name="Edits">What makes its cards from the default ones, in order.</param>
internal sealed record MadGraphRun(string[] Commands, string Model, string Folder, CardEdit[] Edits);

/// <summary>
/// What MadGraph's process, run, parameter and customize cards say. Each line shows its own kind, so the cards may come in any
/// order, or together in a run's banner.
/// </summary>
internal sealed partial class MadGraphCards
{
    private const int MaxLength = 1 << 20, MostLaunches = 100;

    private readonly List<string> commands = [], foreign = [];
    private readonly List<CardEdit> customized = [], edits = [];
    private readonly List<MadGraphRun> launches = [];
    private readonly Dictionary<string, string> runCard = [];
    private ParameterFile? parameters;
    private string model = "sm", folder = "";
    private bool isLaunching;

    /// <summary>One for each <c>launch</c>. A later one starts from the cards that the one before has left.</summary>
    public MadGraphRun[] Runs
    {
        get
        {
            CardEdit given = new(RunCard: runCard.Count > 0 ? runCard : null, Parameters: parameters);
            return [.. launches.Concat(isLaunching || launches is [] ? [Current] : []).Select(
                run => run with { Commands = [.. run.Commands, .. foreign], Edits = [given, .. run.Edits, .. customized] })];
        }
    }

    private MadGraphRun Current => new([.. commands], model, folder, [.. edits]);

    public void Read(Stream stream, string name)
    {
        int found = CardsIn(stream, name).Sum(card => card.IsScript ? ReadScript(card.Lines, name) : ReadCard(card.Lines, name));
        if (found == 0)
        {
            throw new InputException(
                $"{name} adds nothing from MadGraph. A process card has lines such as \"generate p p > t t~\", "
                + "and a run card lines such as \"6500 = ebeam1\".");
        }
    }

    /// <summary>The one card of a file, or those of a banner, without their comments.</summary>
    private static IEnumerable<(string[] Lines, bool IsScript)> CardsIn(Stream stream, string name)
    {
        using var reader = new StreamReader(stream);
        char[] buffer = new char[MaxLength + 1];
        string text = new string(buffer, 0, reader.ReadBlock(buffer)).ReplaceLineEndings("\n");
        MatchCollection sections = BannerSection().Matches(text);
        return text.Length > MaxLength && sections.Count == 0
            ? throw new InputException($"{name} is too large for a MadGraph card: the limit is 1 MB.")
            : from card in sections.Count == 0 ? [text] : sections.Select(section => section.Groups["card"].Value)
              let lines = card.Replace("\\\n", "").Split('\n').Select(line => line.Split('#')[0].Trim())
              select (lines.ToArray(), ProcessCommand().IsMatch(card));
    }

    private static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static CardEdit SetOf(string[] words) => new(Set: [.. words[1..].Where(word => word != "=")]);

    private int ReadScript(string[] lines, string name)
    {
        folder = Path.GetDirectoryName(name) ?? "";
        foreach (string line in lines.SelectMany(line => line.Split(';')).Select(line => line.Trim()))
        {
            string[] words = Words(line.ToLowerInvariant());
            if (isLaunching && words is ["launch" or "generate" or "output", ..] or ["import", "model", ..])
            {
                launches.Add(launches.Count < MostLaunches ? Current
                    : throw InputException.Of($"{name} launches more than {MostLaunches} runs, which is the limit."));
                isLaunching = false;
            }

            switch (words)
            {
                case [] or ["<![cdata[" or "]]>"]:
                    break;
                case ["launch", ..]:
                    isLaunching = true;
                    break;
                case ["set", ..] when isLaunching:
                    edits.Add(SetOf(words));
                    break;
                case [_, ..] when isLaunching && Answer().IsMatch(string.Concat(words)):
                    break;
                case [string path] when isLaunching && path.AsSpan().ContainsAny('/', '.'):
                    edits.Add(CardAt(line, name));
                    break;
                default:
                    // A new folder has the default cards again.
                    edits.RemoveRange(0, words[0] == "output" ? edits.Count : 0);
                    model = words is ["import", "model", _, ..] ? Words(line)[2] : model;
                    commands.Add(string.Join(' ', words));
                    break;
            }
        }

        return commands.Count;
    }

    /// <summary>A card that a script names in place of the run's own.</summary>
    private CardEdit CardAt(string path, string script)
    {
        string found = Array.Find([path, Path.Combine(folder, path), Path.Combine(folder, Path.GetFileName(path))], File.Exists)
            ?? throw new InputException(
                $"{script} names the card {Quantity.Quote(path)} after launch, and there is none. Put it beside {script}.");
        var named = new MadGraphCards();
        using Stream stream = InputFile.Open(found, "MadGraph card");

        // Of a banner, MadGraph takes the cards and keeps its own process.
        foreach ((string[] lines, _) in CardsIn(stream, found).Where(card => !card.IsScript))
        {
            named.ReadCard(lines, found);
        }

        commands.AddRange(named is { runCard.Count: 0, parameters: null } ? [path] : []);
        return new(RunCard: named.runCard.Count > 0 ? named.runCard : null, Parameters: named.parameters);
    }

    private int ReadCard(string[] lines, string name)
    {
        string[][] words = Array.ConvertAll(lines, line => Words(line.ToLowerInvariant()));
        if (Array.Exists(words, line => line is ["launch", ..]))
        {
            // A card of MadSpin or for reweighting, whose sets are not those of the run.
            string[] decays = [.. words.Where(line => line is ["decay", ..]).Select(line => string.Join(' ', line))];
            foreign.AddRange(decays is [] ? [name] : decays);
            return 1;
        }

        int found = 0;
        List<string> slha = [];
        foreach ((string line, string[] own) in lines.Zip(words))
        {
            Match entry = RunCardLine().Match(line);
            bool isSet = own is ["set", _, ..], isEntry = !isSet && entry.Success && own[0] != "block";
            slha.Add(isSet || isEntry ? "" : line);
            found += isSet || isEntry ? 1 : 0;
            customized.AddRange(isSet ? [SetOf(own)] : []);
            (string key, string value) =
                (entry.Groups["name"].Value.ToLowerInvariant(), entry.Groups["value"].Value.Trim('\'', '"'));
            if (isEntry && !runCard.TryAdd(key, value) && runCard[key] != value)
            {
                throw new InputException(
                    $"{name} gives {key} a second value, {Quantity.Quote(value)}. Import one run card at a time.");
            }
        }

        if (!Array.Exists(words, line => line is ["block", _, ..] or ["decay", _, _]))
        {
            return found;
        }

        var card = new ParameterFile(name, string.Join('\n', slha));
        parameters = parameters is null || parameters.Fingerprint == card.Fingerprint ? card
            : throw new InputException($"{parameters.Path} and {name} are two parameter cards. Import one at a time.");
        return 1;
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

    /// <summary>An answer to the questions of <c>launch</c> that leaves the parton-level events as they are.</summary>
    [GeneratedRegex(@"^(\d+|done|update\w*|(shower|detector|analysis|pythia8?|delphes|pgs)=.*|\w+=off)$")]
    private static partial Regex Answer();
}
