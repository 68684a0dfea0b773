using Jetwise.Numerics;

namespace Jetwise.Colour;

/// <summary>
/// Numbers the colours and anticolours of some outgoing legs, for a <see cref="ColourFlow"/> among them. Each has the number of
/// its leg, and the second one of a sextet has a number after those of all legs. Colours that outnumber the anticolours end,
/// three by three, on an ε, and spare anticolours start at an ε̄. Each of those has three numbers from <see cref="FirstSlot"/>
/// on.
/// </summary>
/// <param name="colours">The representation of each leg.</param>
internal sealed class ColourEnds(int[] colours)
{
    /// <summary>The most numbers that a flow has room for.</summary>
    public const int Most = 16;

    /// <summary>The first number of an ε or ε̄. So a flow has room for two, beside ten other ends.</summary>
    public const int FirstSlot = 10;

    /// <summary>The numbers of all colours, those of an ε̄ included.</summary>
    public int[] Tails { get; } =
    [
        .. Enumerable.Range(0, colours.Length).SelectMany(
            leg => colours[leg] switch { 3 or 8 => [leg], 6 => [leg, Second(colours, leg)], _ => Array.Empty<int>() }),
        .. Enumerable.Range(FirstSlot, Math.Max(0, -colours.Sum(Excess))),
    ];

    /// <summary>The number of ε, or minus that of ε̄.</summary>
    public int Epsilons { get; } = colours.Sum(Excess) / SU3.Colours;

    public int[] Colours => colours;

    /// <summary>The colours of a representation, less its anticolours.</summary>
    public static int Excess(int colour) => colour is 1 or 8 ? 0 : colour / 3;

    /// <summary>Whether a number in a whole flow is one of an ε or ε̄.</summary>
    public bool IsSlot(int end) => Epsilons != 0 && end >= FirstSlot;

    /// <summary>The leg that has an end. One of an ε or ε̄ keeps its number.</summary>
    public int LegOf(int end) => end < colours.Length || IsSlot(end) ? end
        : Enumerable.Range(0, colours.Length).First(leg => Of(leg).Second == end);

    /// <summary>The two ends of a leg, as a <see cref="VertexFlow"/> orders them. One that it lacks is 0.</summary>
    public (int First, int Second) Of(int leg) => Math.Abs(colours[leg]) switch
    {
        1 => (0, 0),
        3 => (leg, 0),
        6 => (leg, Second(colours, leg)),
        _ => (leg, leg),
    };

    /// <summary>The legs at the two ends of each line of a flow, sorted.</summary>
    public IEnumerable<(int From, int To)> LegsJoinedBy(ulong flow) =>
        Tails.Select(tail => (LegOf(tail), LegOf(ColourFlow.Next(flow, tail)))).Order();

    /// <summary>The sum over all colours of the product of two flows, in which every octet is traceless.</summary>
    public double Overlap(ulong one, ulong other) => Overlap(one, other, Math.Abs(Epsilons));

    /// <summary>An ε of the one flow and its conjugate in the other are the determinant of their δ's.</summary>
    private double Overlap(ulong one, ulong other, int epsilons) => epsilons == 0 ? OfLines(one, other)
        : Combinatorics.Permutations(SU3.Colours).Sum(order =>
        {
            int first = FirstSlot + (SU3.Colours * (epsilons - 1));
            int Moved(int end) => end >= first && end < first + SU3.Colours ? first + order[end - first] : end;
            ulong moved =
                Tails.Aggregate(0UL, (flow, tail) => ColourFlow.With(flow, Moved(tail), Moved(ColourFlow.Next(other, tail))));
            return Combinatorics.Sign(order) * Overlap(one, moved, epsilons - 1);
        });

    private double OfLines(ulong one, ulong other)
    {
        Span<int> back = stackalloc int[Most];
        int octets = 0, all = 0;
        foreach (int tail in Tails)
        {
            back[ColourFlow.Next(other, tail)] = tail;
            (octets, all) = (octets | (tail < colours.Length && colours[tail] == 8 ? 1 << tail : 0), all | (1 << tail));
        }

        // A loop runs along the one flow and back along the other. At the octets that take the Fierz term −1/N it keeps its way.
        double sum = 0;
        for (int passed = octets, left = 1 << int.PopCount(octets); left > 0; passed = (passed - 1) & octets, left--)
        {
            double term = 1;
            for (int unseen = all | (all << Most); unseen != 0; term *= SU3.Colours)
            {
                for (int at = int.TrailingZeroCount(unseen); (unseen >> at & 1) != 0;)
                {
                    unseen ^= 1 << at;
                    int next = at < Most ? ColourFlow.Next(one, at) : at - Most;
                    at = at < Most ? (passed >> next & 1) != 0 ? next : Most + back[next]
                        : (passed >> next & 1) != 0 ? Most + back[next] : next;
                }
            }

            sum += term * Math.Pow(-SU3.Colours, -int.PopCount(passed));
        }

        return sum;
    }

    private static int Second(int[] colours, int leg) =>
        colours.Length + colours.Take(leg).Count(colour => Math.Abs(colour) == 6);
}
