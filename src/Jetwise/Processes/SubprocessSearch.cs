using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>
/// Finds the subprocesses of one term: every choice for its sums that has a diagram, at the lowest order with any.
/// </summary>
internal sealed class SubprocessSearch(ProcessPattern term, Sums sums)
{
    /// <summary>The skeleton's work grows steeply with the partons that are not plain radiation.</summary>
    private const int MostCorePartons = 10;

    private readonly Model model = sums.Model;
    private readonly int[] partons = sums.Members(Labels.Jet.Code);
    private readonly int[] named =
        [.. term.Particles.Where(one => sums.IsJet(one.Kind)).Select(one => one.Code).Where(Labels.IsDefinite)];
    private readonly int quarks = term.Outgoing.AsSpan().Count(Labels.Quark.Code),
    antiquarks = term.Outgoing.AsSpan().Count(-Labels.Quark.Code);
    private readonly int open = term.Particles.Count(one => sums.IsJet(one.Kind) && !Labels.IsDefinite(one.Code));

    /// <exception cref="InputException">The term has no diagram, or cannot have the orders that it asks for.</exception>
    public (Skeleton Skeleton, List<Subprocess> Found) Run()
    {
        long[] charges = ConservedCharges.Of(model);
        List<NonJets> finals = term.NonJets(sums);
        bool IsPossible(NonJets final) => Candidates(final, code => charges[model.IndexOf(code)], most: 1).Count > 0;
        ILookup<string, NonJets> byHard = finals.ToLookup(final => final.HardKey);
        NonJets[] possible = [.. byHard.Select(same => same.First()).Where(IsPossible)];
        foreach (int excess in possible is [] ? [] : DiagramRule.Rising(model, 2 + term.Outgoing.Length))
        {
            var skeleton = Skeleton.Of(model, new(excess, term.Orders.Strong));
            if (Math.Min(2 + named.Length + open, skeleton.CorePartons + 1) > MostCorePartons)
            {
                throw InputException.Of(
                    $"\"{term}\" has too many partons; with so many weak couplings the limit is {MostCorePartons - 2} jets.");
            }

            Dictionary<string, List<Subprocess>> found =
                possible.ToDictionary(final => final.HardKey, final => In(skeleton, final));
            if (found.Values.Any(some => some.Count > 0))
            {
                return (skeleton,
                    [.. finals.SelectMany(
                        final => found.GetValueOrDefault(final.HardKey, []).Select(s => s with { NonJets = final }))]);
            }
        }

        throw Violation.Of(term, sums);
    }

    /// <summary>Those with some other particles. The ones that change the fewest and lightest flavours come first.</summary>
    public List<Subprocess> In(Skeleton skeleton, NonJets final)
    {
        (int[] first, int[] second) = (sums.Members(term.A), sums.Members(term.B));
        return
        [
            .. from subprocess in Candidates(final, skeleton.ChargeOf, int.MaxValue)
               where skeleton.HasDiagram(subprocess.LegsIn(skeleton))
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

    /// <summary>The choices whose conserved numbers add up.</summary>
    private List<Subprocess> Candidates(NonJets final, Func<int, long> chargeOf, int most)
    {
        long ofNamed = final.Hard.Select(one => one.Code).Concat(named).Aggregate(0L, (sum, code) => sum + chargeOf(code));
        ILookup<long, (int A, int B)> beams = sums.Members(term.A).SelectMany(a => sums.Members(term.B).Select(b => (a, b)))
            .ToLookup(pair => chargeOf(pair.a) + chargeOf(pair.b) - ofNamed);
        (long[] charges, int[] chosen) = (Array.ConvertAll(partons, parton => chargeOf(parton)), new int[open]);
        List<Subprocess> found = [];
        Choose(0, 0, 0);
        return found;

        void Choose(int slot, int first, long charge)
        {
            for (int i = first; i < partons.Length && slot < open && found.Count < most; i++)
            {
                chosen[slot] = partons[i];
                Choose(slot + 1, i, charge + charges[i]);
            }

            if (slot == open && beams.Contains(charge) && chosen.Count(code => code is > 0 and not Pdg.Gluon) >= quarks
                && chosen.Count(code => code < 0) >= antiquarks)
            {
                int[] outgoing = [.. chosen, .. named, .. final.Heavy];
                Array.Sort(Array.ConvertAll(outgoing, code => code == Pdg.Gluon ? 0 : (2L * Math.Abs(code)) + (code < 0 ? 1 : 0)),
                    outgoing);
                found.AddRange(beams[charge].Select(pair => new Subprocess(pair.A, pair.B, outgoing, final)));
            }
        }
    }
}
