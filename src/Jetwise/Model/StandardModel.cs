using System.Collections.Concurrent;
using System.Numerics;
using static Jetwise.Model.ParticleTable;

namespace Jetwise.Model;

/// <summary>
/// The masses, widths and couplings of one process. A species that is on its shell in the process has no width in any of its
/// propagators, since gauge invariance ties those to the external leg.
/// </summary>
internal sealed class StandardModel
{
    /// <summary>A scan over masses makes many models, and each keeps its compiled amplitudes alive.</summary>
    private const int MostRemembered = 16;

    private static readonly ConcurrentDictionary<(QuarkMasses, Electroweak, int), StandardModel> Known = new();

    private readonly int onShell;

    private StandardModel(QuarkMasses quarks, Electroweak electroweak, int onShell) =>
        (Quarks, Parameters, this.onShell) = (quarks, electroweak, onShell);

    public QuarkMasses Quarks { get; }

    public Electroweak Parameters { get; }

    public VertexTable Vertices => field ??= new(this);

    public bool MixesQuarks => Parameters.Ckm is not { S12: 0, S23: 0, S13: 0 };

    public static StandardModel Of(QuarkMasses quarks, Electroweak electroweak, IEnumerable<int> onShell)
    {
        if (Known.Count > MostRemembered)
        {
            Known.Clear();
        }

        int species =
            onShell.Select(Math.Abs).Where(code => code is Top or Z or W or Higgs).Aggregate(0, (all, c) => all | (1 << c));
        return Known.GetOrAdd((quarks, electroweak, species), _ => new(quarks, electroweak, species));
    }

    /// <summary>The same parameters for a process in which these particles are on their shells.</summary>
    public StandardModel WithOnShell(IEnumerable<int> codes) => Of(Quarks, Parameters, codes);

    /// <summary>The same with the scheme that <see cref="WidthScheme.Auto"/> stands for.</summary>
    public StandardModel WithScheme(bool isFixedInvariant) => Parameters.WidthScheme != WidthScheme.Auto ? this : Of(
        Quarks, Parameters with { WidthScheme = isFixedInvariant ? WidthScheme.Fixed : WidthScheme.ComplexMass },
        Enumerable.Range(0, Higgs + 1).Where(code => (onShell >> code & 1) != 0));

    /// <summary>Leptons are massless in the amplitudes.</summary>
    public double Mass(int pdg) => Math.Abs(pdg) switch
    {
        Z => Parameters.ZMass,
        W => Parameters.WMass,
        Higgs => Parameters.HiggsMass,
        _ => Quarks.Of(pdg),
    };

    /// <summary>The width in an inner propagator.</summary>
    public double Width(int pdg) => Math.Abs(pdg) <= Higgs && (onShell >> Math.Abs(pdg) & 1) != 0 ? 0 : DecayWidth(pdg);

    /// <summary>
    /// The width in an inner propagator of one decay. A decay is gauge invariant by itself, so only its own particles count.
    /// </summary>
    public double WidthInDecay(int pdg, IEnumerable<int> parentAndProducts) =>
        parentAndProducts.Any(code => Math.Abs(code) == Math.Abs(pdg)) ? Width(pdg) : DecayWidth(pdg);

    /// <summary>The width in the propagator that starts a decay of a chain.</summary>
    public double DecayWidth(int pdg) => Math.Abs(pdg) switch
    {
        Z => Parameters.ZWidth,
        W => Parameters.WWidth,
        Higgs => Parameters.HiggsWidth,
        Top => Parameters.TopWidth,
        _ => 0,
    };

    /// <summary>The mass as it stands in couplings and in the numerators of propagators.</summary>
    public Complex NumeratorMass(int pdg) => Parameters.WidthScheme == WidthScheme.ComplexMass && Width(pdg) > 0
        ? Complex.Sqrt(new(Mass(pdg) * Mass(pdg), -Mass(pdg) * Width(pdg)))
        : Mass(pdg);

    /// <summary>The CKM element of an up-type and a down-type quark, in either order.</summary>
    public Complex Mixing(int quark, int other) => Math.Abs(quark) % 2 == 0
        ? Parameters.Ckm.Element(ParticleTable.Of(quark).Generation, ParticleTable.Of(other).Generation)
        : Mixing(other, quark);

    /// <summary>Whether W bosons, however many, can turn one of these quarks into the other. Signs do not matter.</summary>
    public bool MayJoin(int quark, int other) => MixesQuarks || !IsQuark(quark) || !IsQuark(other)
        || ParticleTable.Of(quark).Generation == ParticleTable.Of(other).Generation;

    /// <summary>The lightest flavour with the same couplings: without mixing, massless c and s couple as u and d.</summary>
    public int Alike(int flavour) => flavour is 3 or Charm && !MixesQuarks && Mass(Charm) == 0 ? flavour - 2 : flavour;

    /// <summary>The number of helicities.</summary>
    public int Helicities(int pdg) => ParticleTable.Of(pdg).Spin switch
    {
        Spin.Scalar => 1,
        Spin.Vector when Mass(pdg) > 0 => 3,
        _ => 2,
    };
}
