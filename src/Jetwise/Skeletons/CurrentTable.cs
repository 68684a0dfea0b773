using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>
/// The currents that some vertices make of each set of legs, with flavours and coupling orders alone. All particles count as
/// outgoing. Shared by all threads.
/// </summary>
internal sealed class CurrentTable
{
    private static readonly Part Nothing = new([], []);

    private readonly List<(Interaction Interaction, int Target)> sides = [];
    private readonly Dictionary<LegSet, (List<int> Sides, bool CanGrow)> byInputs = [];
    private readonly Dictionary<CurrentFacts, Current> currents = [];
    private readonly Dictionary<LegSet, Part> parts = [];
    private readonly HashSet<long> ofParticles, ofMeetings = [];
    private readonly long[] charges;

    // For a massless quark the place of its antiquark, for the gluon its own, and else −1.
    private readonly int[] partners;
    private readonly int gluon;

    private CurrentTable(DiagramRule rule)
    {
        (Model model, Rule) = (rule.Vertices.Model, rule);
        (Model, gluon) = (model, model.IndexOf(Pdg.Gluon));
        Kinds = rule.Incoming == 0 ? model.Particles : [.. model.Particles, .. model.Particles];
        if (Kinds.Length > LegSet.MostParticles)
        {
            throw new InputException($"The model has more than {LegSet.MostParticles} particles and antiparticles, which is the "
                + "limit. With a filter on s channels it is half of that.");
        }

        Interaction[] usable = Array.FindAll(rule.Vertices.Interactions, rule.Uses);
        long[] own = ConservedCharges.Of(model, usable);
        (charges, ofParticles) = ([.. own, .. own], [.. own]);
        Array.ForEach(usable, Index);
        partners = [.. Kinds.Select(
            (kind, leg) => leg < model.Particles.Length && model.IsJet(kind.Code) ? model.IndexOf(kind.AntiCode) : -1)];
        CorePartons = rule.CorePartons(usable);
    }

    public Model Model { get; }

    /// <summary>By the numbers in a <see cref="LegSet"/>. Where incoming legs are told apart, they follow all others.</summary>
    public ParticleKind[] Kinds { get; }

    public DiagramRule Rule { get; }

    /// <summary>
    /// With more massless partons than this, every diagram has a gluon or a quark line that is plain QCD radiation. So its
    /// currents follow from those of fewer legs, and the work does not grow with the number of jets.
    /// </summary>
    public int CorePartons { get; }

    /// <summary>The number of values of <see cref="Junction.Side"/>.</summary>
    public int Sides => sides.Count;

    public Lock Lock { get; } = new();

    public static CurrentTable Of(DiagramRule rule) => rule.Vertices.Remembered(rule.Key, () => new CurrentTable(rule));

    /// <summary>Particles have a diagram only if these numbers add up to zero.</summary>
    public long ChargeOf(int code) => charges[Model.IndexOf(code)];

    public LegSet Set(params ReadOnlySpan<int> codes)
    {
        LegSet set = default;
        foreach (int code in codes)
        {
            set = set.With(Model.IndexOf(code));
        }

        return set;
    }

    /// <summary>The number of a leg in a <see cref="LegSet"/>.</summary>
    public int Leg(int code, bool isIncoming) =>
        Model.IndexOf(code) + (isIncoming && Rule.Incoming > 0 ? Model.Particles.Length : 0);

    /// <summary>The particles that can turn into these.</summary>
    public Current[] CurrentsOf(LegSet legs)
    {
        lock (Lock)
        {
            return PartOf(legs).Currents;
        }
    }

    /// <summary>
    /// Each of those that can be an inner line, and each group of currents of theirs that waits for a further one.
    /// </summary>
    public Meeting[] MeetingsOf(LegSet legs)
    {
        lock (Lock)
        {
            return PartOf(legs).Meetings;
        }
    }

    /// <summary>Each vertex at which the currents of two sets of legs can meet.</summary>
    public IEnumerable<(Current First, Current Second, Junction Junction)> Junctions(LegSet first, LegSet second) =>
        from one in CurrentsOf(first)
        from other in CurrentsOf(second)
        from junction in one.Alone.With(other).Junctions
        select (one, other, junction);

    /// <summary>
    /// The sets with one parton of radiation less; null if there are so few partons that not all diagrams have one.
    /// </summary>
    public List<LegSet>? WithLessRadiation(LegSet legs)
    {
        int partons = 0, count = legs.Count;
        for (int leg = 0; leg < count; leg++)
        {
            partons += partners[legs[leg]] >= 0 ? 1 : 0;
        }

        List<LegSet>? fewer = partons > CorePartons ? [] : null;
        for (int leg = 0; leg < count && fewer is not null; leg++)
        {
            int particle = legs[leg];
            if (partners[particle] >= particle && (leg == 0 || legs[leg - 1] != particle)
                && legs.IndexOf(partners[particle]) is >= 0 and int other)
            {
                fewer.Add(particle == gluon ? legs.Without(leg) : legs.Without(other).Without(leg).With(gluon));
            }
        }

        return fewer;
    }

    /// <summary>
    /// Calls a function for each way in which the current of a part of some legs meets what the rest of them give.
    /// </summary>
    public void ForEachMeeting(LegSet legs, Action<LegSet, Current, LegSet, Meeting> visit)
    {
        int count = legs.Count;
        lock (Lock)
        {
            Split(1, default(LegSet).With(legs[0]), 1, default, charges[legs[0]], canTake: true);
        }

        // The first leg is in the part. Of equal particles, those in the part come first.
        void Split(int leg, LegSet part, int taken, LegSet rest, long charge, bool canTake)
        {
            if (leg < count)
            {
                int particle = legs[leg];
                if (canTake || particle != legs[leg - 1])
                {
                    Split(leg + 1, part.Then(taken, particle), taken + 1, rest, charge + charges[particle], true);
                }

                Split(leg + 1, part, taken, rest.Then(leg - taken, particle), charge, false);
            }
            else if (taken < count && ofParticles.Contains(charge))
            {
                foreach (Current current in PartOf(part).Currents)
                {
                    foreach (Meeting others in current.EndsDiagram ? [] : PartOf(rest).Meetings)
                    {
                        visit(part, current, rest, others);
                    }
                }
            }
        }
    }

    /// <summary>What the vertices make of some currents. <see cref="Meeting.With"/> remembers it.</summary>
    public Meeting Meet(Current[] inputs)
    {
        OrderVector orders = inputs.Aggregate(Rule.Vertices.NoOrders, (sum, input) => sum + input.Orders);
        if (!Rule.Allows(orders) || Array.Exists(inputs, input => input.EndsDiagram)
            || !byInputs.TryGetValue(
                Set(Array.ConvertAll(inputs, input => input.Kind.Code)), out (List<int> Sides, bool CanGrow) known))
        {
            return Meeting.None;
        }

        int beams = inputs.Sum(input => input.Facts.Beams);
        int through =
            inputs.Aggregate(0, (all, input) => all | input.Facts.Through | (input.Facts.IsLeg ? 0 : Rule.Requires(input)));
        List<Junction> junctions = [];
        foreach (int side in known.Sides)
        {
            (Interaction vertex, int target) = sides[side];
            List<int> places = [];
            foreach (ParticleKind leg in vertex.Legs.Where((_, leg) => leg != target))
            {
                places.Add(Enumerable.Range(0, inputs.Length).First(i => inputs[i].Kind.Code == leg.Code && !places.Contains(i)));
            }

            ParticleKind result = Model[vertex.Legs[target].AntiCode];
            bool MustBeLeg(int leg) =>
                leg >= vertex.Legs.Length - vertex.Vertex.NamedLegs && !Rule.Filter.IsRequired(vertex.Legs[leg].Code);
            bool ends = MustBeLeg(target) || Rule.Forbids(result, beams);
            int singlets =
                inputs.Sum(input => input.Singlets) + (!result.IsColoured && inputs.Any(input => input.Kind.IsColoured) ? 1 : 0);
            if (places.Index().All(one => inputs[one.Item].Facts.IsLeg || !MustBeLeg(one.Index + (one.Index < target ? 0 : 1)))
                && Find(new(result, orders + vertex.Orders, singlets, ends, beams, through)) is { } current)
            {
                junctions.Add(new(vertex, target, [.. places], current, side));
            }
        }

        return new(this, inputs) { Junctions = [.. junctions], CanGrow = known.CanGrow };
    }

    private void Index(Interaction vertex)
    {
        int[] codes = Array.ConvertAll(vertex.Legs, leg => leg.Code);
        foreach (int target in codes.Distinct().Select(code => Array.LastIndexOf(codes, code)))
        {
            LegSet inputs = Set(codes);
            inputs = inputs.Without(inputs.IndexOf(Model.IndexOf(codes[target])));
            Note(inputs, canGrow: false).Add(sides.Count);
            sides.Add((vertex, target));
        }

        List<int> Note(LegSet inputs, bool canGrow)
        {
            bool isNew = !byInputs.TryGetValue(inputs, out (List<int> Sides, bool CanGrow) known);
            byInputs[inputs] = known = (known.Sides ?? [], known.CanGrow || canGrow);
            if (canGrow)
            {
                ofMeetings.Add(Charge(inputs));
            }

            for (int leg = 0; isNew && inputs.Count > 2 && leg < inputs.Count; leg++)
            {
                Note(inputs.Without(leg), canGrow: true);
            }

            return known.Sides;
        }
    }

    private long Charge(LegSet legs)
    {
        long sum = 0;
        for (int leg = legs.Count - 1; leg >= 0; leg--)
        {
            sum += charges[legs[leg]];
        }

        return sum;
    }

    private Current? Find(CurrentFacts facts) => !Rule.Allows(facts.Orders) ? null
        : currents.TryGetValue(facts, out Current? known) ? known : currents[facts] = new(this, currents.Count, facts);

    private Part PartOf(LegSet legs) => parts.TryGetValue(legs, out Part? known) ? known
        : Charge(legs) is var charge && !ofParticles.Contains(charge) && !ofMeetings.Contains(charge) ? Nothing
        : parts[legs] = Build(legs);

    private Part Build(LegSet legs)
    {
        List<Current> found = [];
        List<Meeting> unfinished = [];
        void Add(Current? current)
        {
            if (current is not null && !found.Contains(current))
            {
                found.Add(current);
            }
        }

        if (legs.Count == 1)
        {
            Add(Find(new(Kinds[legs[0]], Rule.Vertices.NoOrders, Singlets: 0,
                EndsDiagram: false, legs[0] / Model.Particles.Length, IsLeg: true)));
        }
        else if (WithLessRadiation(legs) is { } fewer)
        {
            foreach (Current one in fewer.SelectMany(set => PartOf(set).Currents))
            {
                Add(Find(one.Facts.WithOneGluon));
            }
        }
        else
        {
            ForEachMeeting(legs, (_, current, _, others) =>
            {
                Meeting all = others.With(current);
                foreach (Junction junction in all.Junctions)
                {
                    Add(junction.Result);
                }

                if (all.CanGrow && !unfinished.Contains(all))
                {
                    unfinished.Add(all);
                }
            });
        }

        return found.Count + unfinished.Count == 0 ? Nothing
            : new([.. found], [.. found.Where(current => !current.EndsDiagram).Select(current => current.Alone), .. unfinished]);
    }

    /// <summary>What some legs can make: currents, and groups of one or more of them that wait for a further one.</summary>
    private sealed record Part(Current[] Currents, Meeting[] Meetings);
}
