namespace Jetwise.Observables;

/// <summary>
/// The objects of one expression in one process, and every way to choose distinct slots for those without a rank.
/// </summary>
internal sealed class ObjectChoices
{
    public const int MaxChoices = 2000;

    private readonly Expression expression;
    private readonly ObjectKinds kinds;
    private readonly string[] kindsUsed;
    private readonly ObjectWord[][] sums;

    public ObjectChoices(Expression expression, ObjectKinds kinds)
    {
        (this.expression, this.kinds) = (expression, kinds);
        sums = [.. expression.Nodes.OfType<MeasureNode>().SelectMany(node => node.Arguments)];
        ObjectWord[] words = [.. sums.SelectMany(sum => sum).DistinctBy(word => word.Key)];
        Words = [.. words, .. expression.Nodes.OfType<TotalNode>().Select(node => node.Kind)];
        kindsUsed = [.. Words.Select(word => word.Kind)];
        Ranked = Array.FindAll(words, word => word.Rank > 0);
        Free = Array.FindAll(words, word => word.Rank == 0);
        Lacking =
            Array.Find(kinds.MayLackJets ? words : Words, word => MembersOf(word).Length < Math.Max(word.Rank, word.Repeat + 1));
        if (Lacking is null)
        {
            int visits = 0;
            Choose([], Array.ConvertAll(Free, Candidates), Array.ConvertAll(Free, Role), ref visits);
        }
    }

    public ObjectWord[] Words { get; }

    public ObjectWord[] Ranked { get; }

    /// <summary>The words that stand for each object of their kind.</summary>
    public ObjectWord[] Free { get; }

    /// <summary>A word of which the process has too few.</summary>
    public ObjectWord? Lacking { get; }

    /// <summary>For each choice, the slot of each of <see cref="Free"/>.</summary>
    public List<KindMember[]> All { get; } = [];

    public KindMember[] MembersOf(ObjectWord word) => kinds.Members(word.Kind, quarkOnly: kindsUsed.Contains(word.Kind + "~"));

    public KindMember Chosen(KindMember[] choice, ObjectWord word) => choice[Array.FindIndex(Free, free => free.Key == word.Key)];

    /// <summary>Refuses an expression that names what the process lacks.</summary>
    public ObjectChoices Checked()
    {
        if (Lacking is { } word)
        {
            int has = MembersOf(word).Length, needs = Math.Max(word.Rank, word.Repeat + 1);
            string one = word.Kind switch
            {
                "j" => "jet",
                "l" => "charged lepton",
                "v" => "neutrino",
                "invisible" => kinds.Names.New is [] ? "neutrino" : "neutral particle that leaves the detector",
                "a" => "photon",
                "heavy" => "massive quark",
                _ => "",
            };
            string what = (needs > 1 ? $"{Quantity.Text(needs)} " : one == "" ? "" : "a ")
                + (one == "" ? $"\"{word.Kind}\"" : needs > 1 ? one + "s" : one);
            string advice = word.Kind switch
            {
                "j" when kinds.Members("j").Length < (kinds with { CutDecays = true }).Members("j").Length =>
                    " The products of a decay are jets only with --cut-decays.",
                "invisible" when kinds.Names.New is [string name, ..] =>
                    $" A new particle counts only if it flies 10 m or more. Else name it, as in pt({name}).",
                "j" when kinds.Members("heavy").Length > 0 => " Massive quarks are not jets: name them, as in pt(t) or pt(b).",
                "u" or "d" or "s" or "c" or "b" or "g" when has == 0 && kinds.Members("j").Length > 0 =>
                    " A flavour is told from the other jets only if the process names it, as in \"p p > b b~ j\".",
                _ => "",
            };
            throw expression.Fault(word.At, $"this needs {what}, but the process has "
                + $"{(has == 0 ? "none" : Quantity.Text(has))}. Its objects are {kinds.Present()}.{advice}");
        }

        return All.Count > 0 ? this : throw expression.Fault(
            Free[^1].At, "the objects of an expression must all be different, and the process has too few for that.");
    }

    /// <summary>A slot is no choice if ranks take up all of its kind, as j1 and j2 do with two jets.</summary>
    private KindMember[] Candidates(ObjectWord word) => Array.FindAll(MembersOf(word), member => !Ranked.Any(ranked =>
        MembersOf(ranked) is var taken && taken.Length == Ranked.Count(other => other.Kind == ranked.Kind)
        && taken.Any(other => other.Slot == member.Slot)));

    /// <summary>Words of one kind that stand in the same sums can be swapped, so their slots are taken in rising order.</summary>
    private string Role(ObjectWord word) =>
        word.Kind + string.Concat(sums.Select(sum => sum.Any(other => other.Key == word.Key) ? '1' : '0'));

    private void Choose(KindMember[] chosen, KindMember[][] members, string[] roles, ref int visits)
    {
        if (All.Count > MaxChoices || visits++ > 100 * MaxChoices)
        {
            throw expression.Fault(Free[^1].At, FormattableString.Invariant(
                $"there are over {MaxChoices:N0} ways to choose these objects, which is the limit. Rank some, as in j1."));
        }

        int next = chosen.Length;
        if (next == Free.Length)
        {
            All.Add(chosen);
            return;
        }

        int twin = roles.AsSpan(0, next).LastIndexOf(roles[next]);
        foreach (KindMember member in members[next])
        {
            if ((twin < 0 || member.Slot > chosen[twin].Slot) && !Array.Exists(chosen, other => other.Slot == member.Slot))
            {
                Choose([.. chosen, member], members, roles, ref visits);
            }
        }
    }
}
