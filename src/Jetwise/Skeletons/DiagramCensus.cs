using System.Runtime.InteropServices;

namespace Jetwise.Skeletons;

/// <summary>A leg of a diagram, counted as outgoing.</summary>
/// <param name="Code">Its particle.</param>
/// <param name="IsIncoming">Whether its antiparticle comes in.</param>
/// <param name="Ends">What may stand for it: itself, or each diagram of its decay.</param>
internal sealed record DiagramLeg(int Code, bool IsIncoming, IEnumerable<Subtree> Ends);

/// <summary>
/// Counts the diagrams of skeletons, and lists them one by one. The count is the recursion of the amplitudes with a number in
/// place of each current, so it lists nothing. For one thread.
/// </summary>
internal sealed class DiagramCensus(ZeroCouplings theory, CancellationToken token)
{
    private readonly DiagramVertices vertices = new(theory.Model, theory.StandIns);
    private readonly Dictionary<(CurrentTable, LegSet), Dictionary<Meeting, OrderCounts>> known = [];

    /// <summary>The numbers of diagrams by their orders. Equal particles are told apart.</summary>
    /// <param name="skeleton">The diagrams that count.</param>
    /// <param name="first">The first incoming particle.</param>
    /// <param name="others">All other legs.</param>
    public OrderCounts Count(Skeleton skeleton, int first, DiagramLeg[] others)
    {
        LegSet legs = SetOf(skeleton.Table, others);
        var total = new OrderCounts();
        foreach (Current top in Tops(skeleton, first, legs))
        {
            total.Add(WaysOf(skeleton.Table, legs)[top.Alone]);
        }

        return total;
    }

    /// <summary>The same diagrams, the lowest orders first. Each is made when it is asked for.</summary>
    public IEnumerable<Subtree> List(Skeleton skeleton, int first, DiagramLeg[] others)
    {
        CurrentTable table = skeleton.Table;
        DiagramLeg[] sorted = [.. others.OrderBy(leg => table.Leg(leg.Code, leg.IsIncoming))];
        return Tops(skeleton, first, SetOf(table, sorted)).OrderBy(top => top.Orders.Excess)
            .SelectMany(top => Groups(table, sorted, top.Alone)).Select(group => group[0]);
    }

    private static LegSet SetOf(CurrentTable table, DiagramLeg[] legs) =>
        legs.Aggregate(default(LegSet), (set, leg) => set.With(table.Leg(leg.Code, leg.IsIncoming)));

    private static Current[] Tops(Skeleton skeleton, int first, LegSet others) =>
        skeleton.LinesBetween(others, skeleton.Set([skeleton.Model.Anti(first)], []));

    /// <summary>In how many ways some legs make each current, and each group of currents that waits for a further one.</summary>
    private Dictionary<Meeting, OrderCounts> WaysOf(CurrentTable table, LegSet legs)
    {
        if (known.TryGetValue((table, legs), out Dictionary<Meeting, OrderCounts>? ways))
        {
            return ways;
        }

        token.ThrowIfCancellationRequested();
        (int count, ways) = (legs.Count, []);
        if (count == 1)
        {
            ways[table.CurrentsOf(legs)[0].Alone] = vertices.None;
        }

        Split(1, default(LegSet).With(legs[0]), default, 1);
        return known[(table, legs)] = ways;

        // The first leg is in the part. Of n further legs of one particle, k can join it in C(n, k) ways.
        void Split(int leg, LegSet part, LegSet rest, long choices)
        {
            if (leg == count)
            {
                Join(part, rest, choices);
                return;
            }

            int n = Enumerable.Range(leg, count - leg).Count(other => legs[other] == legs[leg]);
            for (int k = 0; k <= n; choices = choices * (n - k) / (k + 1), k++)
            {
                Split(leg + n, With(part, k), With(rest, n - k), choices);
            }

            LegSet With(LegSet set, int more) => more == 0 ? set : With(set.With(legs[leg]), more - 1);
        }

        void Join(LegSet part, LegSet rest, long choices)
        {
            foreach ((Current one, Meeting others, Meeting all) in Meetings(table, part, rest))
            {
                OrderCounts inputs = WaysOf(table, part)[one.Alone].Times(WaysOf(table, rest)[others]);
                foreach (Junction junction in all.Junctions)
                {
                    Of(junction.Result.Alone).Add(inputs.Times(vertices.Of(junction.Interaction, table).Counts), choices);
                }

                if (all.CanGrow)
                {
                    Of(all).Add(inputs, choices);
                }
            }
        }

        OrderCounts Of(Meeting meeting) => CollectionsMarshal.GetValueRefOrAddDefault(ways, meeting, out _) ??= new();
    }

    /// <summary>Each current of a part with each current or group of the rest, if a vertex takes them together.</summary>
    private IEnumerable<(Current One, Meeting Others, Meeting All)> Meetings(CurrentTable table, LegSet part, LegSet rest) =>
        rest.Count == 0 || table.CurrentsOf(part) is not [_, ..] currents ? [] :
        from one in currents
        from others in WaysOf(table, rest).Keys
        let all = others.With(one)
        where all.CanGrow || all.Junctions.Length > 0
        select (one, others, all);

    /// <summary>Each way in which some sorted legs make the currents of a meeting.</summary>
    private IEnumerable<Subtree[]> Groups(CurrentTable table, DiagramLeg[] legs, Meeting wanted)
    {
        if (legs is [var leg])
        {
            return leg.Ends.Select(end => new[] { end });
        }

        DiagramLeg[] Chosen(int bits) => [.. legs.Where((_, i) => (bits >> i & 1) != 0)];

        // A group that waits for a further current has no vertex yet.
        DiagramVertex?[] VerticesOf(Meeting all) => all == wanted ? [null] :
            [.. all.Junctions.Where(one => one.Result.Alone == wanted)
                .SelectMany(one => vertices.Of(one.Interaction, table).Vertices)];
        return
            from half in Enumerable.Range(0, (1 << (legs.Length - 1)) - 1)
            let part = Chosen((2 * half) + 1)
            let rest = Chosen(~((2 * half) + 1))
            from meeting in Meetings(table, SetOf(table, part), SetOf(table, rest))
            from vertex in VerticesOf(meeting.All)
            from one in Groups(table, part, meeting.One.Alone)
            from others in Groups(table, rest, meeting.Others)
            let inputs = (Subtree[])[.. others, .. one]
            select vertex is null ? inputs : [new(wanted.Currents[0].Kind, vertex, inputs)];
    }
}
