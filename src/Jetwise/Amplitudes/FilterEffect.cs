using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>Measures how badly the filter of a process breaks gauge invariance, at some of its points.</summary>
/// <param name="diagrams">Those of the process.</param>
/// <param name="incoming">The number of its incoming legs.</param>
internal sealed class FilterEffect(ProcessDiagrams diagrams, int incoming)
{
    /// <summary>With more coloured legs, the sums over all helicities would take longer than a short run.</summary>
    public const int MostColoured = 6;

    private const double Rounding = 1e-6, AlphaS = 0.118;

    /// <summary>
    /// A boost in no special direction. It adds a multiple of its momentum to the polarisation of a gluon or photon.
    /// </summary>
    private static readonly FourMomentum Moving = new(1, 0.4, 0.3, 0.2);

    private readonly List<double> byGauge = [], byFilter = [];

    /// <summary>Whether there is a filter that can break any.</summary>
    public bool MayMatter => diagrams.All.Any(some => some.Skeleton.Rule.Filter.Species is not []);

    /// <summary>Adds some points of one subprocess, in the frame of its amplitude.</summary>
    public void Add(External[] legs, IEnumerable<FourMomentum[]> points)
    {
        (Model model, OrderSum orders) = (diagrams.Values.Model, diagrams.Orders);
        legs = Array.ConvertAll(legs, leg => leg with { Polarisation = default });
        LegSet set = new Externals(Array.FindAll(legs, leg => leg.Parent < 0), 0).SetIn(orders.Skeleton);
        bool hasMassless =
            diagrams.NeedsFrame && legs.Any(leg => model[leg.Code].Spin == Spin.Vector && model.Mass(leg.Code) == 0);
        bool isTied = orders.Skeleton.Rule.Filter.Species is not []
            && new Diagrams(orders.Unfiltered.Skeleton, [set]).Interactions.Any(vertex =>
                vertex.Legs.Count(leg => leg.Spin == Spin.Vector) > 2 && vertex.Legs.Any(leg => model.Mass(leg.Code) > 0));
        if (!hasMassless && !isTied)
        {
            return;
        }

        ExactSquare Of(OrderSum parts) => new(new(parts, diagrams.Values, legs, incoming));
        static double At(ExactSquare square, FourMomentum[] point) => square.Evaluate(point, AlphaS, CancellationToken.None)[0];
        ExactSquare own = Of(orders), whole = isTied ? Of(orders.Unfiltered) : own;
        foreach (FourMomentum[] point in points)
        {
            double square = At(own, point);
            void Note(List<double> changes, double other) =>
                changes.AddRange(square == 0 ? [] : [Math.Abs((other / square) - 1)]);
            Note(byGauge, hasMassless ? At(own, Array.ConvertAll(point, p => p.BoostedFrom(Moving))) : square);
            Note(byFilter, isTied ? At(whole, point) : square);
        }
    }

    /// <summary>One warning, or none if the points show no effect.</summary>
    public string[] Warnings(string process) => byGauge.Exists(change => change > Rounding)
        ? [$"The filter of \"{process}\" breaks gauge invariance. In another gauge for its gluons and photons, |M|² changes by "
            + $"{Sizes(byGauge)}."]
        : byFilter.Exists(change => change > Rounding)
            ? [$"The filter of \"{process}\" breaks electroweak gauge invariance, which ties the diagrams that it leaves "
                + "out to those "
                + $"that it keeps. With them, |M|² changes by {Sizes(byFilter)}."]
            : [];

    private static string Sizes(List<double> changes)
    {
        static string Size(double change) => FormattableString.Invariant(change switch
        {
            < 0.01 => $"{100 * change:0.####}%",
            < 10 => $"{100 * change:0}%",
            _ => (FormattableString)$"a factor of {change:#,0}",
        });
        changes.Sort();
        return changes is [double only] ? $"{Size(only)} at this point"
            : $"{Size(changes[changes.Count / 2])} at a typical point, and by up to {Size(changes[^1])} among "
                + $"{Quantity.Text(changes.Count)}";
    }
}
