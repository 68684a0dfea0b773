namespace Jetwise.Colour;

/// <summary>
/// Numbers the colours and anticolours of some outgoing legs, for a <see cref="ColourFlow"/> among them. Each has the number of
/// its leg, and the second one of a sextet has a number after those of all legs.
/// </summary>
/// <param name="colours">The representation of each leg.</param>
internal sealed class ColourEnds(int[] colours)
{
    /// <summary>The most numbers that a flow has room for.</summary>
    public const int Most = 16;

    /// <summary>The numbers of all colours.</summary>
    public int[] Tails { get; } = [.. Enumerable.Range(0, colours.Length).SelectMany(
        leg => colours[leg] switch { 3 or 8 => [leg], 6 => [leg, Second(colours, leg)], _ => Array.Empty<int>() })];

    public int[] Colours => colours;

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
    public double Overlap(ulong one, ulong other)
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

    private int LegOf(int end) =>
        end < colours.Length ? end : Enumerable.Range(0, colours.Length).First(leg => Of(leg).Second == end);

    private static int Second(int[] colours, int leg) =>
        colours.Length + colours.Take(leg).Count(colour => Math.Abs(colour) == 6);
}
