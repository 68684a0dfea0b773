using Jetwise.Colour;
using Jetwise.Model;
using Jetwise.Processes;

namespace Jetwise.Amplitudes;

/// <summary>An external particle, counted as outgoing.</summary>
/// <param name="Code">Its PDG code, or ±<see cref="Parton.AnyQuark"/> for a massless quark whose flavour differs by lane.</param>
/// <param name="Line">For a quark of the hard process, a number that it shares with the other end of its line.</param>
/// <param name="Parent">For a product of a decay chain, the leg that decayed.</param>
internal readonly record struct External(int Code, int Line = -1, int Parent = -1);

/// <summary>
/// The legs of an amplitude: the coloured ones, of which the last closes the recursion; the colourless ones; then the products of
/// decay chains, each after its parent. Every quark line is told apart from the others, whatever its flavour.
/// </summary>
/// <param name="Legs">The legs.</param>
/// <param name="Coloured">How many are coloured legs of the hard process.</param>
/// <param name="Exchanges">How many times two quark lines exchange an electroweak boson in place of a gluon.</param>
/// <param name="IsEffective">Whether the Higgs boson couples to gluons, and to nothing else.</param>
internal sealed record Externals(External[] Legs, int Coloured, int Exchanges = 0, bool IsEffective = false)
{
    /// <summary>The number of legs of the hard process.</summary>
    public int Hard => Legs.Count(leg => leg.Parent < 0);

    public int Lines => Legs.Count(leg => leg.Line >= 0) / 2;

    /// <summary>
    /// Whether the flavours of quarks, and so their couplings, are taken from the lanes. That works while at most one W meets the
    /// quark lines, since every quark propagator then has the flavour of one end of its line.
    /// </summary>
    public bool HasFlavourLanes => Legs.Any(leg => Math.Abs(leg.Code) == Parton.AnyQuark);

    /// <summary>The power of g_s in the amplitude, but for the two in the effective vertex.</summary>
    public int StrongOrder => Coloured - 2 - (2 * Exchanges);

    /// <summary>The colour sum of the decays: 3 for each colourless particle that decays to quarks.</summary>
    public int DecayColours =>
        (int)Math.Pow(SU3.Colours, Legs.Where(leg => leg.Parent >= 0 && ParticleTable.IsQuark(leg.Code))
            .CountBy(leg => leg.Parent).Sum(products => products.Value / 2));

    /// <summary>Equal for equal amplitudes.</summary>
    public string Name =>
        $"{string.Join(' ', Legs.Select(leg => $"{leg.Code}:{leg.Line}:{leg.Parent}"))} {Coloured} {Exchanges} {IsEffective}";

    /// <summary>The legs of a process in another order.</summary>
    /// <param name="codes">The code of each leg of the process, counted as outgoing.</param>
    /// <param name="parents">The leg that decayed to it, or −1.</param>
    /// <param name="sources">The leg of the process that comes in each place.</param>
    /// <param name="lines">The line, or −1, at each of the places of the coloured legs.</param>
    /// <param name="orders">Which diagrams there are.</param>
    public static Externals Of(int[] codes, int[] parents, int[] sources, int[] lines, CouplingOrders orders) => new(
        [.. sources.Select(
            (leg, at) => new External(codes[leg], at < lines.Length ? lines[at] : -1, Array.IndexOf(sources, parents[leg])))],
        lines.Length, orders.Exchanges, orders.IsEffective);

    /// <summary>The lines of legs in the order of <see cref="ColourBasis"/>.</summary>
    public static int[] LinesOfBasis(int lines, int gluons) =>
        [.. Enumerable.Range(0, lines), .. Enumerable.Repeat(-1, gluons), .. Enumerable.Range(0, lines)];

    /// <summary>Whether a leg is a Higgs boson that decays to a fermion and its antiparticle.</summary>
    public bool IsYukawaDecay(int leg) => Legs[leg].Code == ParticleTable.Higgs
        && Array.FindAll(Legs, other => other.Parent == leg) is [{ Code: var first }, { Code: var second }]
        && first == -second && ParticleTable.Of(first).Spin == Spin.Fermion;

    public LegKind KindOf(int leg) => Leg.KindOf(Legs[leg].Code, incoming: false);

    public bool Decays(int leg) => Legs.Any(other => other.Parent == leg);

    /// <summary>The other end of a quark's line.</summary>
    public int PartnerOf(int leg) =>
        Enumerable.Range(0, Coloured).First(other => other != leg && Legs[other].Line == Legs[leg].Line);

    /// <summary>
    /// The same amplitude with as few different flavours as can stand for these. Leptons of all generations couple alike, and
    /// without mixing so do massless quarks of the first two.
    /// </summary>
    public Externals Representative(StandardModel model)
    {
        List<int> generations = [.. Legs.Where(leg => ParticleTable.IsLepton(leg.Code)).Select(GenerationOf).Distinct()];
        int Lowered(External leg) => leg.Parent >= 0 && IsYukawaDecay(leg.Parent) ? Math.Abs(leg.Code)
            : ParticleTable.IsLepton(leg.Code)
            ? Math.Abs(leg.Code) - (2 * (GenerationOf(leg) - 1 - generations.IndexOf(GenerationOf(leg))))
            : model.Alike(Math.Abs(leg.Code));
        return this with { Legs = Array.ConvertAll(Legs, leg => leg with { Code = Math.Sign(leg.Code) * Lowered(leg) }) };

        static int GenerationOf(External leg) => ParticleTable.Of(leg.Code).Generation;
    }
}
