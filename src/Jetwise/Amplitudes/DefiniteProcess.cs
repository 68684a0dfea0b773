using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>A process of definite particles, with its legs put in the order that the amplitudes need.</summary>
internal sealed class DefiniteProcess
{
    /// <param name="skeleton">Its diagrams.</param>
    /// <param name="values">Its couplings.</param>
    /// <param name="codes">The PDG code of each leg, counted as outgoing.</param>
    /// <param name="parents">For each leg, the one that decayed to it, or −1.</param>
    /// <param name="paths">The short cuts to take; all that are possible by default.</param>
    public DefiniteProcess(Skeleton skeleton, ModelValues values, int[] codes, int[] parents, FastPaths? paths = null)
    {
        Model model = skeleton.Model;
        int[] hard = [.. Enumerable.Range(0, codes.Length).Where(leg => parents[leg] < 0)];
        ParticleKind[] kinds = Array.ConvertAll(hard, leg => model[codes[leg]]);
        var diagrams = new Diagrams(skeleton, [skeleton.Set(Array.ConvertAll(kinds, kind => kind.Code))]);
        (Values, Library) = (values, PlanLibrary.Of(diagrams, paths ?? FastPaths.Of(diagrams, kinds), kinds));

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
        Legs = Externals.Of(codes, parents, Sources, Externals.LinesOfBasis(lines, coloured - (2 * lines)));
        ConservesParity = Library.Paths.GaugeKernels && diagrams.HasGaugeVerticesOnly && hard.Length == codes.Length;
    }

    public PlanLibrary Library { get; }

    public ModelValues Values { get; }

    /// <summary>In the order of <see cref="Colour.ColourBasis"/>.</summary>
    public Externals Legs { get; }

    /// <summary>The leg, as given, that each of those is.</summary>
    public int[] Sources { get; }

    public bool ConservesParity { get; }
}
