using System.Text.RegularExpressions;
using Jetwise.Ufo;

namespace Jetwise.Cli;

/// <summary>
/// What MadGraph's cards for one sample say. Each line shows its own kind, so the cards may come in any order, or together in a
/// run's banner.
/// </summary>
internal sealed partial class MadGraphCards
{
    private const int MaxLength = 1 << 20, MostLaunches = 100;

    private readonly List<string> commands = [], archives = [];
    private readonly List<CardEdit> customized = [], edits = [];
    private readonly List<MadGraphRun> launches = [];
    private readonly List<(string, string)> losses = [];
    private Dictionary<string, string>? runCard;
    private ParameterFile? parameters;
    private string[]? madSpin;
    private string? reweightCard;
    private string model = "sm", folder = "";
    private bool isLaunching;

    // What a script has said after launch. Null leaves it to the cards that are given.
    private bool? usesMadSpin, reweights;

    /// <summary>One for each <c>launch</c>. A later one starts from the cards that the one before has left.</summary>
    public MadGraphRun[] Runs =>
    [
        .. launches.Concat(isLaunching || launches is [] ? [Current] : []).Select(run => run with
        {
            Edits = [new(RunCard: runCard, Parameters: parameters), .. run.Edits, .. customized],
            MadSpin = run.MadSpin ?? madSpin ?? (usesMadSpin == true ? MadSpinCard.Default : null),
            ReweightCard = reweights == false ? null : run.ReweightCard ?? reweightCard,
            Archives = [.. archives],
            Losses = [.. losses],
            Notes = [.. Notes],
        }),
    ];

    /// <summary>The name of its process card.</summary>
    public string Name { get; private set; } = "";

    public List<(string What, string Remark)> Notes { get; } = [];

    private MadGraphRun Current => new([.. commands], model, folder, [.. edits])
    {
        MadSpin = usesMadSpin == false ? [] : madSpin,
        ReweightCard = reweightCard,
    };

    /// <summary>Whether a file is one of those by which CMS's script changes MadGraph's own code.</summary>
    public static bool IsCode(string name) => Code().IsMatch(name);

    public void Read(string file)
    {
        using Stream stream = InputFile.Open(file, "MadGraph card");
        Read(stream, InputFile.Name(file));
    }

    public void Read(Stream stream, string name)
    {
        (string[] Lines, bool IsScript)[] cards = [.. CardsIn(stream, name)];
        string[] lines = [.. cards.SelectMany(card => card.Lines).Where(line => line != "")];
        if (IsCode(name))
        {
            // A patch to the interface of a batch system changes no event.
            bool isHarmless = lines.Any(line => line.StartsWith("+++ ", StringComparison.Ordinal)) && lines.All(
                line => !line.StartsWith("+++ ", StringComparison.Ordinal)
                    || line.Contains("/cluster.py", StringComparison.Ordinal));
            losses.AddRange(isHarmless ? [] : [(Path.GetFileName(name),
                "this changes MadGraph's own code, which Jetwise cannot read. Say the same with cut or scale in the card.")]);
        }
        else if (Path.GetFileName(name).Contains("extramodels", StringComparison.OrdinalIgnoreCase))
        {
            archives.AddRange(lines);
        }
        else if (lines is [] && (OfOtherTools().IsMatch(name) || name.Contains("customize", StringComparison.OrdinalIgnoreCase)))
        {
            Notes.Add((Path.GetFileName(name), "this card is empty, and so changes nothing."));
        }
        else if (cards.Sum(card => card.IsScript ? ReadScript(card.Lines, name) : ReadCard(card.Lines, name)) == 0)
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
              select (lines.ToArray(), ProcessCommand().IsMatch(card) && !OfOtherTools().IsMatch(name));
    }

    private static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static CardEdit SetOf(string[] words) => new(Set: [.. words[1..].Where(word => word != "=")]);

    /// <summary>The sets that a line of a customize card amounts to.</summary>
    private static CardEdit[] SetsOf(string[] words) => words switch
    {
        ["set", _, ..] => [SetOf(words)],
        ["compute_widths", .. var particles] =>
            [.. particles.Where(word => word[0] != '-').Select(word => new CardEdit(Set: ["decay", word, "auto"]))],
        _ => [],
    };

    private int ReadScript(string[] lines, string name)
    {
        (folder, Name) = (Path.GetDirectoryName(name) ?? "", Path.GetFileName(name));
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
                case ["set" or "compute_widths", ..] when isLaunching:
                    edits.AddRange(SetsOf(words));
                    break;
                case [_, ..] when isLaunching && string.Concat(words).Split('=') is ["madspin", "on" or "off"] answer:
                    usesMadSpin = answer[1] == "on";
                    break;
                case [_, ..] when isLaunching && string.Concat(words).Split('=') is ["reweight", "on" or "off"] answer:
                    reweights = answer[1] == "on";
                    break;
                case ["decay", string parent, ..] when isLaunching && (usesMadSpin ?? madSpin is not null):
                    // It replaces the particle's decay in MadSpin's card, unless it has --add.
                    string[] decay = Array.FindAll(words, word => word is not ("--add" or "-add"));
                    madSpin = [string.Join(' ', decay), .. (madSpin ?? MadSpinCard.Default)
                        .Where(
                            one => decay.Length < words.Length || !one.StartsWith($"decay {parent} ", StringComparison.Ordinal))];
                    break;
                case [_, ..] when isLaunching && Answer().IsMatch(string.Concat(words)):
                    break;
                case [string path] when isLaunching && path.AsSpan().ContainsAny('/', '.'):
                    edits.Add(CardAt(line, name));
                    break;
                default:
                    // A new folder has the default cards again.
                    edits.RemoveRange(0, words[0] == "output" ? edits.Count : 0);
                    // MadGraph guesses that a lone name is that of a model.
                    string[] named = Array.FindAll(Words(line), word => !word.StartsWith('-'));
                    bool isModel = words[0] == "import" && (named is [_, _] || (named.Length > 2 && words[1] == "model"));
                    model = isModel ? named[Math.Min(2, named.Length - 1)] : model;
                    commands.Add(isModel ? "import model" : string.Join(' ', words));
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

        losses.AddRange(named is { runCard: null, parameters: null, madSpin: null, reweightCard: null }
            ? [(path, "this is no card that Jetwise knows.")] : []);
        (madSpin, reweightCard) = (named.madSpin ?? madSpin, named.reweightCard ?? reweightCard);
        return new(RunCard: named.runCard, Parameters: named.parameters);
    }

    private int ReadCard(string[] lines, string name)
    {
        string[][] words = Array.ConvertAll(lines, line => Words(line.ToLowerInvariant()));
        string tool = OfOtherTools().Match(name).Groups[1].Value.ToLowerInvariant();
        if (tool == "madspin" || Array.Exists(words, line => line is ["decay", ..] && line.Any(word => word.Contains('>'))))
        {
            madSpin = madSpin is null ? [.. words.Where(line => line is not []).Select(line => string.Join(' ', line))]
                : throw new InputException($"{name} is a second card for MadSpin. Import one at a time.");
            return 1;
        }

        if (tool == "reweight" || Array.Exists(words, line => line is ["launch" or "change", ..]))
        {
            reweightCard = reweightCard is null ? name
                : throw new InputException($"{reweightCard} and {name} are two cards for reweighting. Import one at a time.");
            return 1;
        }

        List<string> slha = [];
        Dictionary<string, string> entries = [];
        int setsBefore = customized.Count;
        foreach ((string line, string[] own) in lines.Zip(words))
        {
            Match entry = RunCardLine().Match(line);
            CardEdit[] sets = SetsOf(own);
            bool isEntry = sets is [] && entry.Success && own[0] != "block";
            slha.Add(sets is not [] || isEntry ? "" : line);
            customized.AddRange(sets);
            (string key, string value) =
                (entry.Groups["name"].Value.ToLowerInvariant(), entry.Groups["value"].Value.Trim('\'', '"'));
            if (isEntry && !entries.TryAdd(key, value) && entries[key] != value)
            {
                Notes.Add((key, $"{Path.GetFileName(name)} gives it twice. As in MadGraph, the last value holds: {value}."));
                entries[key] = value;
            }
        }

        AddRunCard(entries, name);
        if (Array.Exists(words, line => line is ["block", _, ..] or ["decay", _, _]))
        {
            var card = new ParameterFile(name, string.Join('\n', slha));
            parameters = parameters is null || parameters.Fingerprint == card.Fingerprint ? card
                : throw new InputException($"{parameters.Path} and {name} are two parameter cards. Import one at a time.");
            return 1;
        }

        // MadGraph passes over what it cannot read in a run card, but a line among sets was meant to do something.
        losses.AddRange(from line in entries.Count == 0 && customized.Count > setsBefore ? slha : []
                        where line != "" && !Answer().IsMatch(string.Concat(Words(line.ToLowerInvariant())))
                        select (line, "a customize card may have set and compute_widths, and no other command."));
        return entries.Count + customized.Count - setsBefore;
    }

    private void AddRunCard(Dictionary<string, string> entries, string name)
    {
        foreach ((string key, string value) in entries)
        {
            if (!(runCard ??= []).TryAdd(key, value) && runCard[key] != value)
            {
                throw new InputException(
                    $"{name} gives {key} a second value, {Quantity.Quote(value)}. Import one run card at a time.");
            }
        }
    }

    [GeneratedRegex(@"(\.f|\.patch|patch_me\.sh|externaltarball\.dat)$", RegexOptions.IgnoreCase)]
    private static partial Regex Code();

    [GeneratedRegex(@"(madspin|reweight)_card\.dat$", RegexOptions.IgnoreCase)]
    private static partial Regex OfOtherTools();

    [GeneratedRegex(
        @"<(MG5ProcCard|MGRunCard|slha|madspin)>(?<card>.*?)</(MG5ProcCard|MGRunCard|slha|madspin)>",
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
