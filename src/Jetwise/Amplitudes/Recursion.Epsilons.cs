using Jetwise.Colour;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>
/// Joins currents whose colour passes an ε or ε̄. A pair of the two is written as δ's at once, so that the legs of a current
/// alone say how many it holds. Their ends have the numbers that <see cref="ColourEnds"/> gives them.
/// </summary>
internal sealed partial class Recursion
{
    /// <summary>The first of two nodes that stand for the open ends of the new current.</summary>
    private const int Open = ColourEnds.Most;

    private bool hasEpsilons;

    private static InputException TooManyEpsilons() => InputException.Of(
        $"With the colour tensor ε, a process can have up to {ColourEnds.FirstSlot} coloured particles and two junctions.");

    /// <summary>The ends of ε in a picked current, or minus those of ε̄.</summary>
    private int SlotsOf(int input)
    {
        int excess = -ColourEnds.Excess(picked[input].Entry.Current.Kind.Colour);
        for (int rest = picked[input].Subset; rest != 0; rest &= rest - 1)
        {
            excess += ColourEnds.Excess(kinds[int.TrailingZeroCount(rest)].Colour);
        }

        return excess;
    }

    private void JoinEpsilons(int subset, Junction junction, Rule rule, int state, int sign)
    {
        if (!hasEpsilons && Enumerable.Range(0, kinds.Length)
            .Any(leg => Math.Max(ends.Of(leg).First, ends.Of(leg).Second) >= ColourEnds.FirstSlot))
        {
            throw TooManyEpsilons();
        }

        hasEpsilons = true;
        Dictionary<Key, int> factors = [];
        foreach (ColourLines term in subset == top && rule.Flow.IsAbelian
            ? [] : LinesOf(subset, junction, rule.Flow).WithoutEpsilonPairs())
        {
            ColourLines sorted = term.WithSortedEpsilons();
            if (!sorted.HasLoneOctet)
            {
                // A pair of ε and ε̄ can leave the unit matrix in an octet, and the tuned kernel of a trace part has a −1/N in
                // it.
                ushort current = (ushort)(subset == top ? 0 : junction.Result.Id);
                Key key = KeyOf(sorted, rule.Flow.IsAbelian) with { State = state, Current = current };
                int scale = key.IsAbelian && !rule.Flow.IsAbelian && rule.Kind == RuleKind.Annihilation ? -SU3.Colours : 1;
                factors[key] = factors.GetValueOrDefault(key) + (scale * (int)sorted.Factor.Real);
            }
        }

        foreach ((Key key, int factor) in factors)
        {
            for (int times = 0; times < Math.Abs(factor); times++)
            {
                Add(subset, key, junction, rule, sign * Math.Sign(factor), isClosed: true);
            }
        }
    }

    private static Key KeyOf(ColourLines lines, bool isAbelian)
    {
        static bool IsOpen(int node) => node is Open or Open + 1;
        static int Label(int node) => !ColourLines.IsEpsilon(node) ? node
            : ColourEnds.FirstSlot + node - (node < ColourLines.FirstSource ? ColourLines.FirstSink : ColourLines.FirstSource)
                is < ColourEnds.Most and int label ? label : throw TooManyEpsilons();
        (ulong links, int[] open) = (0, [0, 0]);
        foreach ((int from, int to) in lines.Next)
        {
            if (IsOpen(from) && IsOpen(to))
            {
                isAbelian = true;
            }
            else if (IsOpen(from) || IsOpen(to))
            {
                open[(IsOpen(from) ? from : to) - Open] = Label(IsOpen(from) ? to : from);
            }
            else
            {
                links = ColourFlow.With(links, Label(from), Label(to));
            }
        }

        return new(links, 0, 0, Key.EndsOf(open[0], open[1]), isAbelian);
    }

    /// <summary>All colour lines of the inputs and of the vertex. Those of a top current are closed.</summary>
    private ColourLines LinesOf(int subset, Junction junction, VertexFlow flow)
    {
        Dictionary<int, int> next = [];
        List<int> inputEnds = [];
        int taken = SU3.Colours * ((flow.ToEpsilons.Length + SU3.Colours - 1) / SU3.Colours);
        foreach (int input in junction.Inputs)
        {
            ((int own, (Key key, Current current, _, _)), int slots) = (picked[input], SlotsOf(input));
            int Node(int end) => end < ColourEnds.FirstSlot ? end
                : (slots > 0 ? ColourLines.FirstSink : ColourLines.FirstSource) + taken + end - ColourEnds.FirstSlot;
            int[] openTails = key.IsAbelian ? []
                : current.Kind.Colour switch { 3 => [key.First], 6 => [key.First, key.Second], 8 => [key.Second], _ => [] };
            foreach (int tail in ends.Tails.Where(tail => tail < ColourEnds.FirstSlot && (own >> ends.LegOf(tail) & 1) != 0)
                .Concat(Enumerable.Range(ColourEnds.FirstSlot, Math.Max(0, -slots))).Except(openTails))
            {
                next[Node(tail)] = Node(ColourFlow.Next(key.Links, tail));
            }

            inputEnds.AddRange(Node(key.First), Node(key.Second));
            taken += Math.Abs(slots);
        }

        int NodeAt(int end) => ColourLines.IsEpsilon(end) ? end : inputEnds[end];
        foreach ((int tail, int head) in flow.Links.Select(link => (link >> 4, link & 15)).Concat(flow.ToEpsilons))
        {
            next[NodeAt(tail)] = NodeAt(head);
        }

        (int first, int second) = subset == top ? ends.Of(root) : (Open, Open + 1);
        int colour = junction.Result.Kind.Colour;
        foreach ((int end, int outer, bool isTail) in new[] { (flow.First, first, colour is 3 or 6),
            (flow.Second, second, colour is 6 or 8) })
        {
            if (end >= 0)
            {
                next[isTail ? NodeAt(end) : outer] = isTail ? outer : NodeAt(end);
            }
        }

        return new(1, next);
    }
}
