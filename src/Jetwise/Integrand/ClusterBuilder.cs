using Jetwise.Kinematics;
using Jetwise.Model;
using Jetwise.Observables;
using Jetwise.Processes;
using Jetwise.Sampling;

namespace Jetwise.Integrand;

/// <summary>Builds the trees of decays that lead from a propagator to a set of slots.</summary>
internal sealed class ClusterBuilder(Process process, CutBounds bounds, MassWindows windows)
{
    private readonly StandardModel model = process.Model;
    private readonly Currents inChains = new(process.Model, int.MaxValue);

    public Currents InHardProcess { get; } = new(process.Model, process.Orders.Exchanges);

    public static IEnumerable<int> SlotsOf(int set) => Enumerable.Range(0, 32).Where(slot => (set >> slot & 1) != 0);

    /// <summary>One slot, with its decay chain if it has one.</summary>
    public Cluster OfSlot(int slot)
    {
        double mass = process.Slots[slot].Mass;
        int index = slot - process.Jets, code = process.Slots[slot].Codes[0];
        int products =
            process.Finals[0].Parents.Select((parent, i) => index >= 0 && parent == index ? 1 << (process.Jets + i) : 0).Sum();
        if (products == 0)
        {
            return new(1 << slot, mass, mass);
        }

        List<Way> ways =
            [.. process.Finals.Select(final => new Way([.. new int[process.Jets], .. final.Codes], final.Codes[index]))];
        int[] outer = [code, .. SlotsOf(products).Select(i => ways[0].Codes[i])];
        Cluster decay = Of(products, ways, inChains, inner => model.WidthInDecay(inner, outer), isChain: true);
        string name = Parton.Name(code), written = $"{name} > {string.Join(' ', outer[1..].Select(Parton.Name))}";
        double lightest = SlotsOf(products).Sum(windows.Least), width = model.DecayWidth(code);
        string remedy = SlotsOf(products).Any(i => process.Slots[i].Role == SlotRole.DecayedProduct && windows.Least(i) > 0)
            ? "Give --resonance-window more widths, or write other products."
            : "Let a W or Z among them decay too, so that it can be off its shell, or write other products.";
        FormattableString? fault = decay switch
        {
            _ when lightest >= mass =>
                $"The decay {written} is closed: {name} has {mass} GeV, and its products at least {lightest:G6}. {remedy}",
            { Splits: [] } => $"The decay {written} has no tree diagram, or the cuts leave it no room. Write other products.",
            _ when width == 0 => $"{name} decays, so it needs a width. Leave out --width {Species(code)}=0.",
            _ when BarePoles(decay, Math.Min(decay.MostMass, windows.Most(slot))).ToArray() is [int inner, ..] =>
                $"The decay {written} diverges at a resonance {Species(inner)} without a width. {RemedyForPole(inner)}",
            _ => (FormattableString?)null,
        };
        return fault is not null ? throw InputException.Of(fault)
            : process.Slots[slot].IsOnShell
                ? new(1 << slot, mass, mass) { Splits = decay.Splits, OnShellFactor = mass * width / 2 }
            : decay with
            {
                Slots = 1 << slot,
                LeastMass = Math.Max(Math.Max(decay.LeastMass, bounds.LeastMass(1 << slot)), windows.Least(slot)),
                MostMass = Math.Min(Math.Min(decay.MostMass, bounds.MostMass(1 << slot)), windows.Most(slot)),
                Poles = [new(code, mass, width)],
            };
    }

    public Cluster Of(int set, List<Way> ways) => Of(set, ways, InHardProcess, model.Width, isChain: false);

    private static string Species(int code) => Parton.Name(code).TrimEnd('~', '+', '-');

    /// <summary>The massive particles without a width that can reach their poles among the parts of a cluster.</summary>
    private static IEnumerable<int> BarePoles(Cluster whole, double mass) =>
        from split in whole.Splits
        from parts in new[] { (One: split.First, Other: split.Second), (One: split.Second, Other: split.First) }
        where parts.One.Slot < 0
        let room = Math.Min(parts.One.MostMass, mass - parts.Other.LeastMass)
        from code in parts.One.Poles.Where(pole => pole.Width == 0 && pole.Mass > parts.One.LeastMass && pole.Mass < room)
            .Select(pole => pole.Code).Concat(BarePoles(parts.One, room))
        select code;

    private string RemedyForPole(int code) => model.DecayWidth(code) == 0
        ? $"Leave out --width {Species(code)}=0."
        : $"Write the products of each {Species(code)} in its place.";

    private Cluster Of(int set, List<Way> ways, Currents currents, Func<int, double> width, bool isChain)
    {
        if (int.IsPow2(set))
        {
            return OfSlot(int.TrailingZeroCount(set));
        }

        ways = [.. ways.DistinctBy(way => string.Join(' ', way.CodesIn(set).Append(way.Whole)))];
        List<(Cluster First, Cluster Second)> splits = [];
        for (int part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set)
        {
            var joins = (from way in ways
                         from vertex in currents.Joins(way.CodesIn(part), way.CodesIn(set ^ part))
                         where vertex.Whole.Code == way.Whole
                         select (First: way with { Whole = vertex.First.Code }, Second: way with { Whole = vertex.Second.Code }))
                             .ToList();

            // The Higgs boson of a chain also decays to fermions that are otherwise massless.
            if (joins.Count > 0 || (isChain && int.PopCount(set) == 2 && ways[0].Whole == ParticleTable.Higgs
                && ParticleTable.NeglectedMass(ways[0].CodesIn(part).First()) > 0))
            {
                Cluster first = Of(part, joins.ConvertAll(vertex => vertex.First), currents, width, isChain: false);
                Cluster second = Of(set ^ part, joins.ConvertAll(vertex => vertex.Second), currents, width, isChain: false);

                // Either of two parts may be the one that reaches its pole, and leaves the other what room there is.
                splits.AddRange(first.IsOnShell || second.IsOnShell ? [(second, first)] : [(first, second), (second, first)]);
            }
        }

        double least = splits.Select(split => split.First.LeastMass + split.Second.LeastMass).DefaultIfEmpty().Min();
        return new(set, Math.Max(least, bounds.LeastMass(set)), bounds.MostMass(set))
        {
            Splits = [.. splits],
            Poles = [.. ways.Select(way => way.Whole).DistinctBy(Math.Abs)
                .Select(code => new Resonance(code, model.Mass(code), width(code)))],
        };
    }

    /// <summary>The PDG code of each slot in one subprocess, and a particle that can turn into some set of them.</summary>
    public sealed record Way(int[] Codes, int Whole)
    {
        public IEnumerable<int> CodesIn(int set) => SlotsOf(set).Select(slot => Codes[slot]);
    }
}
