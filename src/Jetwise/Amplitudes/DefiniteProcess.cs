using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>A process of definite particles, with its legs put in the order that the amplitudes need.</summary>
internal sealed class DefiniteProcess
{
    /// <param name="orders">Its diagrams.</param>
    /// <param name="values">Its couplings.</param>
    /// <param name="legs">Its legs.</param>
    /// <param name="incoming">How many of the first come in.</param>
    /// <param name="paths">The short cuts to take; all that are possible by default.</param>
    public DefiniteProcess(OrderSum orders, ModelValues values, External[] legs, int incoming, FastPaths? paths = null)
    {
        (Model model, Incoming) = (values.Model, incoming);
        (int[] codes, int[] parents) = (Array.ConvertAll(legs, leg => leg.Code), Array.ConvertAll(legs, leg => leg.Parent));
        int[] hard = [.. Enumerable.Range(0, codes.Length).Where(leg => parents[leg] < 0)];
        ParticleKind[] kinds = Array.ConvertAll(hard, leg => model[codes[leg]]);
        LegSet set = new Externals(Array.ConvertAll(hard, leg => legs[leg]), 0).SetIn(orders.Skeleton);
        var diagrams = new Diagrams(orders.Skeleton, [set]);
        FastPaths taken = paths ?? FastPaths.Of(diagrams, kinds);
        Parts = AmplitudeParts.Of(orders, values, [.. Enumerable.Range(0, orders.Count)
            .Where(order => orders.SkeletonOf(order).HasDiagram(set))
            .Select(order => new AmplitudePart(
                PlanLibrary.Of(orders.Count == 1 ? diagrams : new(orders.SkeletonOf(order), [set]), taken, kinds, codes),
                order))]);

        // Triplets, other coloured particles, antitriplets, colourless particles, and the products of each in turn.
        List<int> sources = [.. hard.OrderBy(leg => model[codes[leg]].Colour switch { 3 => 0, -3 => 2, 1 => 3, _ => 1 })
            .ThenBy(leg => model[codes[leg]].IsColoured ? Math.Abs(codes[leg]) : 0)];
        for (int at = 0; at < sources.Count; at++)
        {
            sources.AddRange(Enumerable.Range(0, codes.Length).Where(leg => parents[leg] == sources[at]).ToArray());
        }

        Sources = [.. sources];
        (int coloured, int lines) =
            (kinds.Count(kind => kind.IsColoured), Library.Paths.Lines ? kinds.Count(kind => kind.Colour == 3) : 0);
        Legs = Externals.Of(legs, Sources, Externals.LinesOfBasis(lines, coloured - (2 * lines)));
        ConservesParity = Library.Paths.GaugeKernels && diagrams.HasGaugeVerticesOnly && hard.Length == codes.Length
            && !legs.Any(leg => leg.Polarisation.IsSet);
    }

    public AmplitudeParts Parts { get; }

    /// <summary>That of the first part. All take the same short cuts.</summary>
    public PlanLibrary Library => Parts.Parts[0].Library;

    public int Incoming { get; }

    /// <summary>In the order of <see cref="Colour.ColourBasis"/>.</summary>
    public Externals Legs { get; }

    /// <summary>The leg, as given, that each of those is.</summary>
    public int[] Sources { get; }

    public bool ConservesParity { get; }
}
