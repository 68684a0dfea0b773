using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>
/// Finds the subprocesses of one term: every choice for its sums that has a diagram of the orders that it asks for.
/// </summary>
internal sealed class SubprocessSearch
{
    /// <summary>The skeleton's work grows steeply with the partons that are not plain radiation.</summary>
    private const int MostCorePartons = 10;

    private readonly ProcessPattern term;
    private readonly Sums sums;
    private readonly Model model;
    private readonly DiagramSearch search;
    private readonly Dictionary<(CurrentTable, NonJets), List<Subprocess>> known = [];

    /// <param name="term">The term.</param>
    /// <param name="sums">What its labels stand for.</param>
    /// <param name="occasion">What the whole process names, if that is more than this term.</param>
    public SubprocessSearch(ProcessPattern term, Sums sums, Occasion? occasion = null)
    {
        (this.term, this.sums, model) = (term, sums, sums.Model);
        search = new(model, occasion ?? ProcessPattern.OccasionOf([term], sums), term.Choice, term.Legs);
    }

    /// <summary>The diagrams of all orders that the term allows, once it has been <see cref="Run"/>.</summary>
    public Skeleton Skeleton { get; private set; } = null!;

    /// <summary>
    /// The search of one term in a sum. It has the vertices of the whole sum, so that a subprocess of several terms is seen to be
    /// one, unless those would displace its own diagrams, as the Yukawa coupling of another term's b quark would gluon fusion.
    /// </summary>
    public static SubprocessSearch InSum(ProcessPattern term, ProcessPattern[] terms, Sums sums)
    {
        static int? Excess(SubprocessSearch one) =>
            one.TryRun() is [_, ..] found ? one.OrdersOf(found).Signatures.Min(signature => signature.Orders.Excess) : null;
        (var own, var shared) =
            (new SubprocessSearch(term, sums), new SubprocessSearch(term, sums, ProcessPattern.OccasionOf(terms, sums)));
        return own.search.Vertices == shared.search.Vertices || Excess(own) != Excess(shared) ? own : shared;
    }

    /// <exception cref="InputException">The term has no diagram, or cannot have the orders that it asks for.</exception>
    public List<Subprocess> Run() =>
        TryRun() is [_, ..] found ? found : throw ProcessOrders.Unmet(term, sums) ?? Violation.Of(term, sums);

    /// <summary>The same, with none in place of an error.</summary>
    public List<Subprocess> TryRun()
    {
        long[] charges = ConservedCharges.Of(search.Vertices);
        List<(Chain[] Jets, NonJets Final)> finals = term.Finals(sums);
        (Chain[] Jets, NonJets Final)[] possible = [.. finals.DistinctBy(KeyOf)
            .Where(one => Candidates(one.Jets, one.Final, code => charges[model.IndexOf(code)], most: 1).Count > 0)];
        IEnumerable<LegSet> Sets(Skeleton skeleton) =>
            possible.SelectMany(one => Candidates(skeleton, one.Jets, one.Final))
                .Select(subprocess => subprocess.LegsIn(skeleton));
        if (possible is [] || search.Find(Sets) is not { } found)
        {
            return [];
        }

        Skeleton = found;
        Dictionary<string, List<Subprocess>> byHard = possible.ToDictionary(KeyOf, one => In(found, one.Jets, one.Final));
        return [.. finals.SelectMany(
            one => byHard.GetValueOrDefault(KeyOf(one), []).Select(s => s with { NonJets = one.Final }))];

        static string KeyOf((Chain[] Jets, NonJets Final) one) => $"{Chain.KeyOf(one.Jets)}, {one.Final.HardKey}";
    }

    /// <summary>The parts of the amplitude of some of its subprocesses.</summary>
    public OrderSum OrdersOf(IEnumerable<Subprocess> subprocesses) =>
        OrderSum.Of(Skeleton, search, term.Choice, subprocesses.Select(subprocess => subprocess.LegsIn(Skeleton)));

    /// <summary>
    /// Those with some jets and other particles. The ones that change the fewest and lightest flavours come first.
    /// </summary>
    public List<Subprocess> In(Skeleton skeleton, Chain[] jets, NonJets final)
    {
        (int[] first, int[] second) = (sums.Members(term.A), sums.Members(term.B));
        return
        [
            .. from subprocess in Candidates(skeleton, jets, final)
               where OrderSum.HasTerm(skeleton, search, term.Choice, subprocess.LegsIn(skeleton))
               orderby FlavourChange(subprocess), Array.IndexOf(first, subprocess.A), Array.IndexOf(second, subprocess.B),
                   subprocess.Outgoing.AsSpan().Count(Pdg.Gluon) descending
               select subprocess,
        ];
    }

    /// <summary>
    /// A number that is 0 if every flavour of quark is conserved, and rises with how many are not and how heavy they are.
    /// </summary>
    private static long FlavourChange(Subprocess subprocess)
    {
        long count = 0, flavours = 0;
        for (int flavour = Pdg.Top; flavour > 0; flavour--)
        {
            int Net(int code) => code == flavour ? 1 : code == -flavour ? -1 : 0;
            int net = Math.Abs(subprocess.Outgoing.Sum(Net) - Net(subprocess.A) - Net(subprocess.B));
            (count, flavours) = (count + net, (16 * flavours) + net);
        }

        return (count << 32) + flavours;
    }

    private List<Subprocess> Candidates(Skeleton skeleton, Chain[] jets, NonJets final)
    {
        if (Math.Min(2 + jets.Length, skeleton.Table.CorePartons + 1) > MostCorePartons)
        {
            throw new InputException(
                $"\"{term}\" has too many partons; with such diagrams the limit is {MostCorePartons - 2} jets."
                + (term.Choice.FreesOrders ? " Bound more of its orders, since those that are not typed are free." : ""));
        }

        return known.TryGetValue((skeleton.Table, final), out List<Subprocess>? found) ? found
            : known[(skeleton.Table, final)] = Candidates(jets, final, skeleton.Table.ChargeOf, int.MaxValue);
    }

    /// <summary>The choices whose conserved numbers add up.</summary>
    private List<Subprocess> Candidates(Chain[] jets, NonJets final, Func<int, long> chargeOf, int most)
    {
        int[] named = [.. jets.Select(jet => jet.Code).Where(Labels.IsDefinite)];
        int[][] open =
            [.. from jet in jets where !Labels.IsDefinite(jet.Code) select sums.Members(jet.Code).Where(model.IsJet).ToArray()];
        int[] partons =
            [.. sums.Members(Labels.Jet.Code).Concat(open.SelectMany(members => members)).Distinct().Where(model.IsJet)];
        int[][] narrow = Array.FindAll(open, members => members.Length < partons.Length);
        long ofNamed = final.Hard.Select(one => one.Code).Concat(named).Aggregate(0L, (sum, code) => sum + chargeOf(code));
        ILookup<long, (int A, int B)> beams = sums.Members(term.A).SelectMany(a => sums.Members(term.B).Select(b => (a, b)))
            .ToLookup(pair => chargeOf(pair.a) + (pair.b == 0 ? 0 : chargeOf(pair.b)) - ofNamed);
        (long[] charges, int[] chosen) = (Array.ConvertAll(partons, parton => chargeOf(parton)), new int[open.Length]);
        List<Subprocess> found = [];
        Choose(0, 0, 0);
        return found;

        void Choose(int slot, int first, long charge)
        {
            for (int i = first; i < partons.Length && slot < open.Length && found.Count < most; i++)
            {
                chosen[slot] = partons[i];
                Choose(slot + 1, i, charge + charges[i]);
            }

            if (slot == open.Length && beams.Contains(charge)
                && Combinatorics.CanMatch(narrow.Length, chosen.Length, (label, jet) => narrow[label].Contains(chosen[jet])))
            {
                int[] outgoing = [.. chosen, .. named, .. final.Heavy];
                Array.Sort(Array.ConvertAll(outgoing, code => code == Pdg.Gluon ? 0 : (2L * Math.Abs(code)) + (code < 0 ? 1 : 0)),
                    outgoing);
                found.AddRange(beams[charge].Select(pair => new Subprocess(pair.A, pair.B, outgoing, final)));
            }
        }
    }
}
