using System.Text.RegularExpressions;

namespace Jetwise.Cli;

/// <summary>
/// The processes of a MadGraph process card, in Jetwise's words. Lines that differ only in their jets become a range.
/// </summary>
internal sealed partial class MadGraphProcess
{
    private const int MostTerms = 200;
    private static readonly string[] Quarks = ["d", "u", "s", "c", "b"], Leptons = ["e", "mu", "ta"], Neutrinos =
        ["ve", "vm", "vt"];

    private readonly ImportedCard card;
    private readonly Dictionary<string, string[]> labels = new()
    {
        ["l+"] = ["e+", "mu+"],
        ["l-"] = ["e-", "mu-"],
        ["vl"] = Neutrinos,
        ["vl~"] = [.. Neutrinos.Select(name => name + "~")],
    };

    private readonly List<Line> lines = [];
    private string[]? leptonsInSums;

    public MadGraphProcess(IEnumerable<string> commands, MadGraphModel model, ImportedCard card)
    {
        this.card = card;
        List<string> written = [];
        labels["p"] = labels["j"] = Partons(model.CharmMass > 0 ? 3 : 4);
        foreach (string command in commands)
        {
            switch (command.Replace("=", " = ").Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                case ["define", string label, .. var members]:
                    string[] taken = Members(members.TakeWhile(word => word != "/"));
                    labels[label] = [.. taken.Except(Members(members.SkipWhile(word => word != "/")))];
                    if (labels[label].Length == 0)
                    {
                        throw new InputException($"{Quantity.Quote(command)} names no particle. List some after the =.");
                    }

                    break;
                case ["import", "model", ..] when model.BottomMass == 0:
                    // MadGraph passes to five flavours when it loads a model with a massless b.
                    labels["p"] = labels["j"] = Partons(5);
                    break;
                case ["generate", _, ..]:
                    written = [command["generate ".Length..]];
                    break;
                case ["add", "process", _, ..]:
                    written.Add(command["add process ".Length..]);
                    break;
                case ["set", "complex_mass_scheme", "true" or "t"]:
                    card.Set("width-scheme", "complex-mass");
                    break;
                case ["import" or "output" or "set" or "display" or "save" or "history" or "done" or "exit" or "quit", ..]:
                    break;
                default:
                    card.Lose(command, command.StartsWith("decay ", StringComparison.Ordinal)
                        ? "write the decay after a comma in the process."
                        : "Jetwise has no such command.");
                    break;
            }
        }

        if (written.Count is 0 or > MostTerms)
        {
            throw new InputException(written.Count == 0
                ? "the cards name no process. Add the process card, with a line such as \"generate p p > t t~\"."
                : $"the process card has more than {MostTerms} processes, which is the limit.");
        }

        string beam = written[0].Split(' ')[0];
        Flavours = Math.Max(0, Array.FindIndex(
            [0, 1, 2, 3, 4, 5], count => IsSame(labels.GetValueOrDefault(beam, labels["j"]), Partons(count))));
        Flavours = Flavours > 0 ? Flavours : model.BottomMass > 0 ? 4 : 5;
        lines.AddRange(written.Select(ReadLine));
    }

    public int Flavours { get; }

    public int MostJets => lines.Max(line => line.Jets);

    public bool HasJetRange => lines.Any(line => line.Jets != MostJets);

    public bool HasDecays => lines.Any(line => line.Decays.Length > 0);

    public bool IsElectroweak => HasDecays || lines.Any(line => line.Order.Length > 0)
        || lines.SelectMany(line => Members(line.Core)).Any(name => name.TrimEnd('~') is not ("g" or "t") && !IsLight(name))
        || lines.Any(line => Members(line.Core).Count(name => name is "t" or "t~") % 2 == 1);

    public bool IsOnlyJets => !HasDecays && lines.All(line => line.Core.Length == 0);

    /// <summary>Whether a quark or its antiquark is among the final particles by name.</summary>
    public bool Names(string quark) =>
        lines.SelectMany(line => line.Core.Concat(line.Decays)).Any(word => word.TrimEnd('~') == quark);

    public bool Decays(string particle) => lines.Any(line =>
        line.Decays.Zip(line.Decays.Skip(1)).Any(pair => pair.Second == ">" && Members([pair.First])
            .Any(name => name.TrimEnd('+', '-', '~') == particle)));

    /// <summary>The most particles of a kind in one process: in the hard process, and from decays.</summary>
    /// <param name="kind">j, b, a, l or v, as the language of observables has them.</param>
    public (int Hard, int FromDecays) Count(char kind)
    {
        int In(IEnumerable<string> words) => words.Count(word => Members([word]).Any(name => KindOf(name) == kind)
            && (kind == 'j' || !IsJet(word)));
        return (lines.Max(line => In(line.Core) + (kind == 'j' ? line.Jets : 0)), lines.Max(line => In(line.Decays)));
    }

    /// <summary>Sets the process.</summary>
    /// <param name="fewestJets">Below this number the cuts leave no event.</param>
    public void Import(int fewestJets)
    {
        List<string> terms = [], lowest = [];
        IEnumerable<Line> kept = lines.Where(line => line.Jets >= Math.Min(fewestJets, MostJets));
        foreach (IGrouping<string, Line> family in kept.GroupBy(line => line.Text("")))
        {
            int[] counts = [.. family.Select(line => line.Jets).Distinct().Order()];
            bool isRange = counts.Length > 1 && counts[^1] - counts[0] == counts.Length - 1;
            foreach (Line choice in Choices(family.MinBy(line => line.Jets)!))
            {
                lowest.AddRange((isRange ? counts[..1] : counts).Select(count => choice.Text(JetsText(count))));
                terms.AddRange(
                    isRange ? [choice.Text($"{counts[0]}..{counts[^1]}j")] : counts.Select(JetsText).Select(choice.Text));
            }
        }

        bool canAdd = terms.Count == 1 || IsValid(string.Join(" + ", lowest));
        card.Set("process", canAdd ? string.Join(" + ", terms) : terms.ToArray());
        if (!canAdd)
        {
            card.Lose("add process", "these processes are run one by one. Sum their folders with jetwise merge --add.");
        }

        if (leptonsInSums is not null)
        {
            card.Set("leptons", string.Join(',', leptonsInSums));
        }
    }

    private static string[] Partons(int flavours) => ["g", .. Quarks[..flavours].SelectMany(name => new[] { name, name + "~" })];

    private static bool IsSame(string[] a, IEnumerable<string> b) => a.ToHashSet().SetEquals(b);

    private static bool IsLight(string name) => name == "g" || Quarks.Contains(name.TrimEnd('~'));

    private static string JetsText(int count) => count switch { 0 => "", 1 => "j", _ => $"{count}j" };

    private static bool IsValid(string process)
    {
        try
        {
            return Process.Parse(process, new(Vocabulary.BuiltIn)) is not null;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private char KindOf(string name) =>
        name.TrimEnd('~') == "b" && Flavours < 5 ? 'b'
        : IsLight(name) ? 'j'
        : name == "a" ? 'a'
        : Leptons.Contains(name.TrimEnd('+', '-')) ? 'l'
        : Neutrinos.Contains(name.TrimEnd('~')) ? 'v'
        : ' ';

    private string[] Members(IEnumerable<string> words) =>
        [.. words.Where(word => word is not ("=" or "/")).SelectMany(word => labels.GetValueOrDefault(word, [word])).Distinct()];

    private bool IsJet(string word) => IsSame(Members([word]), Partons(Flavours));

    private Line ReadLine(string written)
    {
        string text = Tag().Replace(written, " ");
        MatchCollection orders = CouplingOrder().Matches(text.Split(',')[0].Split('[')[0]);
        text = Extra().Replace(CouplingOrder().Replace(text, " "), extra =>
        {
            card.Lose(extra.Value.Trim(), extra.Value[0] switch
            {
                '[' => "Jetwise works at leading order.",
                '{' => "Jetwise sums over all polarisations.",
                _ => "Jetwise keeps every diagram of the order.",
            });
            return extra.Value[0] == '>' ? ">" : " ";
        });
        string[] words = Sign().Replace(text, " $0 ").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] hard = [.. words.TakeWhile(word => word != ",")];
        if (hard is not [_, _, ">", _, ..])
        {
            throw new InputException($"{Quantity.Quote(written)} is not a collision of two particles, such as p p > t t~.");
        }

        // QCD= chooses among the orders only if it leaves fewer strong couplings than the partons can have.
        int partons = hard[3..].Count(word => Members([word]).All(name => IsLight(name) || name is "t" or "t~"));
        var line = new Line(
            hard[..2], [.. hard[3..].Where(word => !IsJet(word))], hard[3..].Count(IsJet), "", words[hard.Length..]);
        foreach (Match order in orders)
        {
            (string name, int power) = (order.Groups["name"].Value, (int)Quantity.Number(order.Groups["power"].Value));
            int weak = hard.Length - 3 - partons + (2 * line.Decays.Count(word => word == ">"));
            bool fewerStrong = orders.Any(other =>
                other.Groups["name"].Value == "qcd" && Quantity.Number(other.Groups["power"].Value) < partons);
            if (name == "qcd" && power < partons)
            {
                line = line with { Order = $"QCD={power}" };
            }
            else if (name == "qed" ? power > weak + 1 && !fewerStrong : name is not ("qcd" or "hig" or "hiw"))
            {
                card.Lose(order.Value.ToUpperInvariant(), "a run has the one order with the fewest electroweak couplings.");
            }
        }

        return line;
    }

    /// <summary>
    /// The line in Jetwise's words. A label that it has no sum for becomes one term for each member that can occur.
    /// </summary>
    private Line[] Choices(Line line)
    {
        string[] words = [.. line.Beams, .. line.Core, .. line.Decays];
        bool hasChargedSum = words.Any(word => Members([word]) is [_, _, ..] members && members.All(name => KindOf(name) == 'l'));
        string[][] options = [.. words.Select((word, place) => Spellings(word, place < 2, hasChargedSum))];
        if (options.Aggregate(1.0, (count, option) => count * option.Length) > 50 * MostTerms)
        {
            throw new InputException($"the labels of {Quantity.Quote(line.Text(""))} stand for too many processes. Name fewer.");
        }

        int decays = 2 + line.Core.Length;
        Line[] all =
        [
            .. options.Aggregate(
                (IEnumerable<string[]>)[[]], (made, option) => made.SelectMany(_ => option, (a, b) => (string[])[.. a, b]))
                .Select(made => line with { Beams = made[..2], Core = made[2..decays], Decays = made[decays..] })
                .DistinctBy(choice => (choice with { Core = [.. choice.Core.Order(StringComparer.Ordinal)] }).Text("")),
        ];
        return all.Length > 1 && Array.FindAll(all, choice => IsValid(choice.Text(JetsText(line.Jets)))) is [_, ..] valid
            ? valid
            : all[..1];
    }

    private string[] Spellings(string word, bool isBeam, bool hasChargedSum)
    {
        string[] members = Members([word]);
        if (members.Length < 2 || IsJet(word))
        {
            return members.Length < 2 ? [members.FirstOrDefault(word)] : [isBeam ? "p" : "j"];
        }

        foreach ((string sum, string[] names) in new[] { ("l+", Leptons), ("l-", Leptons), ("vl", Neutrinos),
            ("vl~", Neutrinos) })
        {
            string ending = sum[(names == Leptons ? 1 : 2)..];
            string[] families = [.. Leptons.Where((_, i) => members.Contains(names[i] + ending))];

            // Beside a sum of charged leptons, lepton number picks the neutrinos.
            bool follows = names == Neutrinos && hasChargedSum && (leptonsInSums ?? []).All(families.Contains);
            if (families.Length == members.Length && (follows || IsSame(leptonsInSums ??= families, families)))
            {
                return [sum];
            }
        }

        return members;
    }

    [GeneratedRegex(@"@\s*\d+|--\S+")]
    private static partial Regex Tag();

    [GeneratedRegex(@"\b(?<name>[a-z]\w*(\^2)?)\s*[<=]?=\s*(?<power>\d{1,3})\b", RegexOptions.NonBacktracking)]
    private static partial Regex CouplingOrder();

    /// <summary>Loops, a polarisation, forbidden particles, or a required s-channel between two arrows.</summary>
    [GeneratedRegex(@"\[[^\]]*\]|\{[^}]*\}|[/$][^,()\[]*|>[^>,]*>", RegexOptions.NonBacktracking)]
    private static partial Regex Extra();

    [GeneratedRegex("[>,()]")]
    private static partial Regex Sign();

    /// <summary>One process of the card. Its decays are the words from the first comma on, signs included.</summary>
    private sealed record Line(string[] Beams, string[] Core, int Jets, string Order, string[] Decays)
    {
        public string Text(string jets) =>
            string.Join(' ', ((string[])[.. Beams, ">", .. Core, jets, Order, .. Decays]).Where(word => word.Length > 0))
                .Replace(" ,", ",").Replace("( ", "(").Replace(" )", ")");
    }
}
