using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Clustering;

/// <summary>
/// All diagrams of some legs, as a recursion in which each line is made from two others. The last leg closes them. Vertices of
/// more than three legs count only if it is asked for, and then gather their inputs two at a time. Shared by all threads.
/// </summary>
internal sealed class DiagramPlan
{
    private readonly Skeleton skeleton;
    private readonly ModelValues values;
    private readonly (Current[] Currents, Meeting[] Meetings)[] ofSet;
    private readonly Dictionary<(int Set, Meeting Meeting), int> places = [];
    private readonly List<Line> lines = [];
    private readonly List<Join> joins = [];

    /// <param name="skeleton">The diagrams.</param>
    /// <param name="values">The couplings and the widths.</param>
    /// <param name="legs">The number of each leg in the skeleton's table.</param>
    /// <param name="hasContacts">Whether to take the larger vertices.</param>
    public DiagramPlan(Skeleton skeleton, ModelValues values, int[] legs, bool hasContacts)
    {
        (this.skeleton, this.values, HasContacts) = (skeleton, values, hasContacts);
        CurrentTable table = skeleton.Table;
        var sets = new LegSet[1 << (legs.Length - 1)];
        ofSet = new (Current[], Meeting[])[sets.Length];
        for (int set = 1; set < sets.Length; set++)
        {
            sets[set] = sets[set & (set - 1)].With(legs[int.TrailingZeroCount(set)]);
            ofSet[set] = (table.CurrentsOf(sets[set]), table.MeetingsOf(sets[set]));
        }

        foreach (int leg in legs)
        {
            lines.Add(LineOf(table.Kinds[leg], 0, 0));
        }

        Current last = table.CurrentsOf(default(LegSet).With(legs[^1]))[0];
        List<Join> tops = [];
        List<int> orders = [];
        foreach (Current top in ofSet[^1].Currents)
        {
            if (skeleton.Whole(top, last, legs.Length) is { } whole)
            {
                tops.AddRange(JoinsOf(sets.Length - 1, top.Alone));
                orders.AddRange(Enumerable.Repeat(whole.Orders[0], tops.Count - orders.Count));
            }
        }

        Top = lines[legs.Length - 1] with { First = joins.Count, End = joins.Count + tops.Count };
        (Lines, Joins, StrongOrders) = ([.. lines], [.. joins, .. tops], [.. orders]);
    }

    public bool HasContacts { get; }

    /// <summary>The legs, and then the inner lines, each after those that make it.</summary>
    public Line[] Lines { get; }

    public Join[] Joins { get; }

    /// <summary>The last leg, with the ways in which all others make it.</summary>
    public Line Top { get; }

    /// <summary>For each of those ways, the order QCD as a <see cref="Signature"/> counts it.</summary>
    public int[] StrongOrders { get; }

    /// <summary>The table gathers the inputs of a vertex in an order of its own.</summary>
    private static bool AreAlike(Meeting one, Meeting other) => one.Currents.Length > 1 && other.Currents.Length > 1
        && one.Currents.OrderBy(current => current.Id).SequenceEqual(other.Currents.OrderBy(current => current.Id));

    private Line LineOf(ParticleKind? kind, int first, int end) => kind is null ? new(null, Spin.Scalar, 0, 0, first, end)
        : new(kind, kind.Spin, skeleton.Model.Mass(kind.Code), first == end ? 0 : values.Width(kind.Code), first, end);

    /// <summary>The place of a line among all, or −1 if no diagram makes it.</summary>
    private int PlaceOf(int set, Meeting meeting)
    {
        if (int.IsPow2(set))
        {
            return int.TrailingZeroCount(set);
        }

        if (!places.TryGetValue((set, meeting), out int place))
        {
            List<Join> own = JoinsOf(set, meeting);
            places[(set, meeting)] = place = own.Count == 0 ? -1 : lines.Count;
            if (place >= 0)
            {
                lines.Add(LineOf(meeting.Currents is [var only] ? only.Kind : null, joins.Count, joins.Count + own.Count));
                joins.AddRange(own);
            }
        }

        return place;
    }

    /// <summary>The part that has the set's first leg is one current. The rest may be several inputs of the vertex.</summary>
    private List<Join> JoinsOf(int set, Meeting wanted)
    {
        List<Join> found = [];
        for (int others = set & (set - 1), rest = others; rest != 0; rest = (rest - 1) & others)
        {
            foreach (Current one in ofSet[set ^ rest].Currents)
            {
                foreach (Meeting other in ofSet[rest].Meetings)
                {
                    Meeting all = HasContacts || other.Currents.Length == 1 ? other.With(one) : Meeting.None;
                    if (AreAlike(all, wanted))
                    {
                        Add(null, PlaceOf(set ^ rest, one.Alone), PlaceOf(rest, other));
                    }

                    foreach (Junction junction in all.Junctions)
                    {
                        if (junction.Result.Alone == wanted)
                        {
                            Add(junction, PlaceOf(set ^ rest, one.Alone), PlaceOf(rest, other));
                        }
                    }
                }
            }
        }

        return found;

        void Add(Junction? junction, int one, int other)
        {
            if (one >= 0 && other >= 0)
            {
                found.Add(new(one, other, junction is { Inputs.Length: 2 }
                    ? skeleton.Remembered((values, junction), () => WaysThrough(junction))
                    : WaysThrough(junction, lines[one].Spin, lines[other].Spin)));
            }
        }
    }

    private Ways WaysThrough(Junction junction)
    {
        // The meeting holds the rest first.
        int[] legs = [.. Enumerable.Range(0, 3).Where(leg => leg != junction.Target)];
        (int one, int other) = junction.Inputs[0] == 1 ? (legs[0], legs[1]) : (legs[1], legs[0]);
        SquaredVertex From(int first, int second) => new(junction.Interaction, first, second, values);
        return new(From(one, other), From(other, junction.Target), From(one, junction.Target));
    }

    private Ways WaysThrough(Junction? junction, Spin one, Spin other)
    {
        Spin result = junction?.Result.Kind.Spin ?? Spin.Scalar;
        double strength = junction is null ? 1 : SquaredVertex.StrengthOf(junction.Interaction, values);
        return new(new(one, other, result, strength), new(other, result, one, strength), new(one, result, other, strength));
    }

    /// <summary>A leg or an inner line, with the range of the joins that make it.</summary>
    /// <param name="Kind">The outgoing particle that its legs amount to; null for inputs gathered for a larger vertex.</param>
    /// <param name="Spin">Its spin.</param>
    /// <param name="Mass">Its mass.</param>
    /// <param name="Width">The width in its propagator.</param>
    /// <param name="First">Its first join.</param>
    /// <param name="End">The one after its last.</param>
    internal sealed record Line(ParticleKind? Kind, Spin Spin, double Mass, double Width, int First, int End);

    /// <summary>Two lines, by their places, and the vertex at which they meet.</summary>
    internal readonly record struct Join(int One, int Other, Ways Vertex);

    /// <summary>
    /// A vertex from its two inputs, and towards each of them from the other input and the rest of the diagram.
    /// </summary>
    internal sealed record Ways(SquaredVertex Onward, SquaredVertex ToOne, SquaredVertex ToOther);
}
