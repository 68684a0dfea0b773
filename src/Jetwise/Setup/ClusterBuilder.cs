using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Processes;
using Jetwise.Sampling;
using Jetwise.Skeletons;

namespace Jetwise.Setup;

/// <summary>Builds the trees of decays that lead from a propagator to a set of slots.</summary>
internal sealed class ClusterBuilder(Process process, CutBounds bounds, MassWindows windows)
{
    private readonly Model model = process.Model;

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

        List<Origin> origins =
        [
            .. from final in process.Finals
               select new Origin(
                   [.. new int[process.Jets], .. final.Codes], final.Codes[index], final.All[index].DiagramsIn(model).Skeleton),
        ];
        Chain first = process.Finals[0].All[index];
        Cluster decay = Of(products, origins, inner => first.WidthIn(process.Diagrams.Values, inner));
        string name = first.Kind.Name,
        written = $"{name} > {string.Join(' ', first.Products.Select(product => product.Kind.Name))}";
        double lightest = SlotsOf(products).Sum(windows.Least), width = model.Width(code);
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

    public Cluster Of(int set, List<Origin> origins) => Of(set, origins, process.Diagrams.Values.Width);

    private string Species(int code) => model[code].Species;

    /// <summary>The massive particles without a width that can reach their poles among the parts of a cluster.</summary>
    private static IEnumerable<int> BarePoles(Cluster whole, double mass) =>
        from split in whole.Splits
        from parts in new[] { (One: split.First, Other: split.Second), (One: split.Second, Other: split.First) }
        where parts.One.Slot < 0
        let room = Math.Min(parts.One.MostMass, mass - parts.Other.LeastMass)
        from code in parts.One.Poles.Where(pole => pole.Width == 0 && pole.Mass > parts.One.LeastMass && pole.Mass < room)
            .Select(pole => pole.Code).Concat(BarePoles(parts.One, room))
        select code;

    private string RemedyForPole(int code) => model.Width(code) == 0
        ? $"Leave out --width {Species(code)}=0."
        : $"Write the products of each {Species(code)} in its place.";

    private Cluster Of(int set, List<Origin> origins, Func<int, double> width)
    {
        if (int.IsPow2(set))
        {
            return OfSlot(int.TrailingZeroCount(set));
        }

        origins = [.. origins.DistinctBy(
            origin => string.Join(' ', SlotsOf(set).Select(slot => origin.Codes[slot]).Append(origin.Whole)))];
        List<(Cluster First, Cluster Second)> splits = [];
        for (int part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set)
        {
            List<(Origin First, Origin Second)> joins =
            [
                .. from origin in origins
                   from meeting in origin.Skeleton.Junctions(origin.LegsIn(part), origin.LegsIn(set ^ part))
                   where meeting.Junction.Result.Kind.Code == origin.Whole
                   select (origin with { Whole = meeting.First.Kind.Code }, origin with { Whole = meeting.Second.Kind.Code }),
            ];
            if (joins.Count > 0)
            {
                Cluster first = Of(part, joins.ConvertAll(join => join.First), width);
                Cluster second = Of(set ^ part, joins.ConvertAll(join => join.Second), width);

                // Either of two parts may be the one that reaches its pole, and leaves the other what room there is.
                splits.AddRange(first.IsOnShell || second.IsOnShell ? [(second, first)] : [(first, second), (second, first)]);
            }
        }

        double least = splits.Select(split => split.First.LeastMass + split.Second.LeastMass).DefaultIfEmpty().Min();
        return new(set, Math.Max(least, bounds.LeastMass(set)), bounds.MostMass(set))
        {
            Splits = [.. splits],
            Poles = [.. origins.Select(origin => origin.Whole).DistinctBy(Math.Abs)
                .Select(code => new Resonance(code, model.Mass(code), width(code)))],
        };
    }

    /// <summary>The PDG code of each slot in one subprocess, and a particle that can turn into some set of them.</summary>
    public sealed record Origin(int[] Codes, int Whole, Skeleton Skeleton)
    {
        public LegSet LegsIn(int set) => Skeleton.Set([.. SlotsOf(set).Select(slot => Codes[slot])]);
    }
}
