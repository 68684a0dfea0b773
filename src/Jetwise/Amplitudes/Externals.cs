using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>An external particle, counted as outgoing.</summary>
/// <param name="Code">Its PDG code.</param>
/// <param name="Line">For a triplet of the hard process, a number that it shares with the other end of its line; else −1.</param>
/// <param name="Parent">For a product of a decay chain, the leg that decayed.</param>
internal sealed record External(int Code, int Line = -1, int Parent = -1)
{
    /// <summary>Set only where a filter tells s channels from t channels.</summary>
    public bool IsIncoming { get; init; }

    public Polarisation Polarisation { get; init; }

    /// <summary>The diagrams of its decay.</summary>
    public DiagramChoice Choice { get; init; } = DiagramChoice.Lowest;

    /// <summary>Equal for equal legs.</summary>
    public string Name => $"{Code}:{Line}:{Parent}{(IsIncoming ? "in" : "")}{Polarisation}{Choice.Key}";

    /// <summary>An outgoing particle as it was written.</summary>
    public static External Of(Chain particle, int parent = -1) =>
        new(particle.Code, Parent: parent) { Polarisation = particle.Polarisation, Choice = particle.Choice };

    /// <summary>An incoming particle, by its own code.</summary>
    public static External Incoming(int code, Skeleton skeleton, Polarisation polarisation = default) =>
        new(skeleton.Model.Anti(code)) { IsIncoming = skeleton.Rule.Incoming > 0, Polarisation = polarisation.Reversed };

    /// <summary>The legs of a point, from the codes of its beams and jets, and the particles that follow those.</summary>
    public static External[] Of(ReadOnlySpan<int> partons, NonJets final, Skeleton skeleton)
    {
        int first = partons.Length;
        return
        [
            Incoming(partons[0], skeleton), Incoming(partons[1], skeleton),
            .. partons[2..].ToArray().Select(code => new External(code)),
            .. final.All.Zip(final.Parents, (particle, parent) => Of(particle, parent < 0 ? -1 : first + parent)),
        ];
    }
}

/// <summary>
/// The legs of an amplitude: the coloured ones, of which the last closes the recursion; the colourless ones; then the products of
/// decay chains, each after its parent. Where they are numbered, lines are told apart whatever their flavours.
/// </summary>
/// <param name="Legs">The legs.</param>
/// <param name="Coloured">How many are coloured legs of the hard process.</param>
internal sealed record Externals(External[] Legs, int Coloured)
{
    /// <summary>The number of legs of the hard process.</summary>
    public int Hard => Legs.Count(leg => leg.Parent < 0);

    public int Lines => Legs.Count(leg => leg.Line >= 0) / 2;

    /// <summary>The leg that closes the recursion.</summary>
    public int Root => (Coloured > 0 ? Coloured : Hard) - 1;

    /// <summary>Equal for equal amplitudes.</summary>
    public string Name => string.Join(' ', Legs.Select(leg => leg.Name));

    /// <summary>The legs of a process in another order.</summary>
    /// <param name="legs">Those of the process.</param>
    /// <param name="sources">The leg of the process that comes in each place.</param>
    /// <param name="lines">The line, or −1, at each of the places of the coloured legs.</param>
    public static Externals Of(External[] legs, int[] sources, int[] lines) => new(
        [.. sources.Select(
            (leg, at) =>
                legs[leg] with { Line = at < lines.Length ? lines[at] : -1, Parent = Array.IndexOf(sources, legs[leg].Parent) })],
        lines.Length);

    /// <summary>The lines of legs in the order of <see cref="Colour.ColourBasis"/>.</summary>
    public static int[] LinesOfBasis(int lines, int octets) =>
        [.. Enumerable.Range(0, lines), .. Enumerable.Repeat(-1, octets), .. Enumerable.Range(0, lines)];

    /// <summary>The numbers of the legs of the hard process in a skeleton.</summary>
    public int[] NumbersIn(Skeleton skeleton) =>
        Array.ConvertAll(Legs[..Hard], leg => skeleton.Table.Leg(leg.Code, leg.IsIncoming));

    public LegSet SetIn(Skeleton skeleton) => NumbersIn(skeleton).Aggregate(default(LegSet), (set, leg) => set.With(leg));

    public bool Decays(int leg) => Legs.Any(other => other.Parent == leg);

    public int[] ProductsOf(int leg) => [.. Enumerable.Range(0, Legs.Length).Where(other => Legs[other].Parent == leg)];

    /// <summary>The other end of a triplet's line.</summary>
    public int PartnerOf(int leg) =>
        Enumerable.Range(0, Coloured).First(other => other != leg && Legs[other].Line == Legs[leg].Line);

    /// <summary>The legs at the two ends of a line.</summary>
    public (int Triplet, int Antitriplet) EndsOf(int line, Model model)
    {
        int first = Array.FindIndex(Legs, leg => leg.Line == line), second = PartnerOf(first);
        return model[Legs[first].Code].Colour > 0 ? (first, second) : (second, first);
    }

    /// <summary>The same with other particles at the ends of its lines.</summary>
    public Externals With(IReadOnlyList<LineType> types, Model model) => this with
    {
        Legs = Array.ConvertAll(Legs, leg => leg.Line < 0 ? leg
            : leg with { Code = model[leg.Code].Colour > 0 ? types[leg.Line].Triplet : types[leg.Line].Antitriplet }),
    };
}
