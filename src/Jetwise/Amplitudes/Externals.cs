using Jetwise.Models;

namespace Jetwise.Amplitudes;

/// <summary>An external particle, counted as outgoing.</summary>
/// <param name="Code">Its PDG code.</param>
/// <param name="Line">For a triplet of the hard process, a number that it shares with the other end of its line; else −1.</param>
/// <param name="Parent">For a product of a decay chain, the leg that decayed.</param>
internal readonly record struct External(int Code, int Line = -1, int Parent = -1);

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
    public string Name => string.Join(' ', Legs.Select(leg => $"{leg.Code}:{leg.Line}:{leg.Parent}"));

    /// <summary>The legs of a process in another order.</summary>
    /// <param name="codes">The code of each leg of the process, counted as outgoing.</param>
    /// <param name="parents">The leg that decayed to it, or −1.</param>
    /// <param name="sources">The leg of the process that comes in each place.</param>
    /// <param name="lines">The line, or −1, at each of the places of the coloured legs.</param>
    public static Externals Of(int[] codes, int[] parents, int[] sources, int[] lines) => new(
        [.. sources.Select(
            (leg, at) => new External(codes[leg], at < lines.Length ? lines[at] : -1, Array.IndexOf(sources, parents[leg])))],
        lines.Length);

    /// <summary>The lines of legs in the order of <see cref="Colour.ColourBasis"/>.</summary>
    public static int[] LinesOfBasis(int lines, int octets) =>
        [.. Enumerable.Range(0, lines), .. Enumerable.Repeat(-1, octets), .. Enumerable.Range(0, lines)];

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
