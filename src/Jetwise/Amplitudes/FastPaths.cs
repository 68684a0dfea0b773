using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>
/// The short cuts that the diagrams of a process allow. They are chosen here and nowhere else, and each gives what
/// <see cref="None"/> does.
/// </summary>
/// <param name="GaugeKernels">Whether the gluon's vertices take their tuned kernels, if the model has the usual ones.</param>
/// <param name="Lines">
/// Whether colour runs in strings from triplets to antitriplets, or else in commutators of octets, and every triplet lies on
/// one line through the diagram. The colour sum is then a Fourier transform, and flavours share their plans.
/// </param>
/// <param name="Rings">
/// The number of rings in which colour flows at leading order, for the estimator in two steps; 0 if diagrams differ in it.
/// </param>
internal readonly record struct FastPaths(bool GaugeKernels, bool Lines, int Rings)
{
    public const int MostRings = 3;

    public static FastPaths None => default;

    /// <summary>Whether the amplitudes of all colour flows may be closed in the middle of their diagrams.</summary>
    public bool Middles { get; init; }

    public static FastPaths Of(Diagrams diagrams, IEnumerable<ParticleKind> externals)
    {
        // The gauge vertices of particles that never occur are listed too.
        bool Occurs(ParticleKind kind) => externals.Contains(kind) || diagrams.Propagators.Contains(Math.Abs(kind.Code));
        bool lines = !diagrams.HasTraces && externals.Any(kind => kind.IsColoured)
            && diagrams.Interactions.All(
                one => KeepsStrings(one) || (one.IsGauge && !one.Legs.Any(leg => leg != Qcd.Gluon && Occurs(leg))));
        int rings = lines && diagrams.Singlets.Count == 1 ? diagrams.Singlets.Single() + 1 : 0;
        // The gluon's kernels hold its vertex of four legs, and take its currents as conserved.
        bool isUsual = !diagrams.Skeleton.Rule.FiltersColour && diagrams.Model[Pdg.Gluon].Propagator is null;
        return new(isUsual, lines, rings <= MostRings ? rings : 0)
        {
            // A line then gets its propagator from either end, which a filter or a model's own propagator could tell apart.
            Middles = lines && diagrams.Skeleton.Rule.Filter.Species is [] && diagrams.Propagators.All(
                code => diagrams.Model[code] is { Propagator: null, Spin: Spin.Scalar or Spin.Fermion or Spin.Vector }),
        };
    }

    private static bool KeepsStrings(Interaction vertex)
    {
        int triplets = vertex.Legs.Count(leg => leg.IsTriplet);
        bool Fits(Monomial<ColourTensor> term) => triplets == 0
            ? term.Tensors is [{ Tensor: ColourTensor.Identity }] || term.Tensors.All(one => one.Tensor == ColourTensor.F)
            : term.Tensors is [{ Tensor: ColourTensor.Identity }]
            || term.Tensors.All(one => one.Tensor is ColourTensor.T or ColourTensor.F);
        return triplets is 0 or 2 && vertex.Legs.All(leg => Math.Abs(leg.Colour) != 6)
            && vertex.Terms.All(term => term.Colour.Terms.All(Fits));
    }
}
