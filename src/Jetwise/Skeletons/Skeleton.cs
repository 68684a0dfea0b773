using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>
/// The currents of a model with flavours and coupling orders alone: no momenta, spins or colours. It answers every question of
/// the form "which diagrams exist?". All particles count as outgoing. Shared by all threads.
/// </summary>
internal sealed class Skeleton
{
    private static readonly Part Nothing = new([], []);

    private readonly List<(Interaction Interaction, int Target, int Excess)> sides = [];
    private readonly Dictionary<LegSet, (List<int> Sides, bool CanGrow)> byInputs = [];
    private readonly Dictionary<Current.Facts, Current> currents = [];
    private readonly Dictionary<LegSet, Part> parts = [];
    private readonly HashSet<long> ofParticles, ofMeetings = [];
    private readonly long[] charges;

    // For a massless quark the place of its antiquark, for the gluon its own, and else −1.
    private readonly int[] partners;
    private readonly int gluon;

    private Skeleton(Model model, DiagramRule rule)
    {
        (Model, Rule, gluon) = (model, rule, model.IndexOf(Pdg.Gluon));
        if (model.Particles.Length > LegSet.MostParticles)
        {
            throw InputException.Of($"The model has more than {LegSet.MostParticles} particles and antiparticles, the limit.");
        }

        (Interaction Vertex, int Excess)[] usable =
        [
            .. model.Interactions.Zip(DiagramRule.Excesses(model)).Where(one => one.Second <= rule.Excess
                && !(one.First.Orders[0] > rule.MostStrong) && (rule.HasGluons || !one.First.Legs.Contains(Qcd.Gluon))),
        ];
        charges = ConservedCharges.Of(model, usable.Select(one => one.Vertex));
        ofParticles = [.. charges];
        Array.ForEach(usable, one => Index(one.Vertex, one.Excess));
        partners = Array.ConvertAll(
            model.Particles, kind => model.IsJet(kind.Code) ? model.IndexOf(kind.AntiCode) : -1);

        // Each vertex other than the gluon's own uses up some of the excess, and holds on to at most its coloured legs.
        double held = usable.Where(one => !one.Vertex.IsGauge)
            .Select(one => one.Excess == 0
                ? LegSet.MostLegs : one.Vertex.Legs.Count(leg => leg.IsColoured) * (double)rule.Excess / one.Excess)
            .DefaultIfEmpty().Max();
        CorePartons = !rule.HasGluons || usable.Any(one => one.Vertex.IsGauge && one.Excess > 0)
            ? LegSet.MostLegs : 3 + (int)held;
    }

    public Model Model { get; }

    public DiagramRule Rule { get; }

    /// <summary>
    /// With more massless partons than this, every diagram has a gluon or a quark line that is plain QCD radiation. So its
    /// currents follow from those of fewer legs, and the work does not grow with the number of jets.
    /// </summary>
    public int CorePartons { get; }

    /// <summary>The number of values of <see cref="Junction.Side"/>.</summary>
    public int Sides => sides.Count;

    public Lock Lock { get; } = new();

    public static Skeleton Of(Model model, DiagramRule rule) => model.Remembered(rule, () => new Skeleton(model, rule));

    /// <summary>That of the leading diagrams of a decay; null if it has none.</summary>
    public static Skeleton? OfDecay(Model model, int parent, IEnumerable<int> products)
    {
        int[] legs = [model.Anti(parent), .. products];
        long[] charges = ConservedCharges.Of(model);
        return legs.Aggregate(0L, (sum, leg) => sum + charges[model.IndexOf(leg)]) != 0 ? null
            : DiagramRule.Rising(model, legs.Length).Select(excess => Of(model, new(excess, HasGluons: false)))
                .FirstOrDefault(skeleton => skeleton.HasDiagram(skeleton.Set(legs)));
    }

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

    /// <summary>The particles that can turn into these.</summary>
    public Current[] CurrentsOf(LegSet legs)
    {
        lock (Lock)
        {
            return PartOf(legs).Currents;
        }
    }

    public bool HasDiagram(LegSet legs) => LinesBetween(legs.Without(0), default(LegSet).With(legs[0])).Length > 0;

    /// <summary>The currents of some legs that are a line of a whole diagram, whose other legs are the rest.</summary>
    public Current[] LinesBetween(LegSet legs, LegSet rest)
    {
        Current[] own = CurrentsOf(legs), others = own is [] ? [] : CurrentsOf(rest);
        return others is [] ? [] : Array.FindAll(own, one => Array.Exists(others, other => Close(one, other)
            && (!one.EndsDiagram || rest.Count == 1) && (!other.EndsDiagram || legs.Count == 1)));
    }

    /// <summary>Each vertex at which the currents of two sets of legs can meet.</summary>
    public IEnumerable<(Current First, Current Second, Junction Junction)> Junctions(LegSet first, LegSet second) =>
        from one in CurrentsOf(first)
        from other in CurrentsOf(second)
        from junction in one.Alone.With(other).Junctions
        select (one, other, junction);

    /// <summary>Whether two currents are the two sides of one line, in a diagram that counts.</summary>
    public bool Close(Current one, Current other) => one.Kind.AntiCode == other.Kind.Code
        && one.Excess + other.Excess == Rule.Excess && !(one.Orders[0] + other.Orders[0] > Rule.MostStrong);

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
        int excess = inputs.Sum(input => input.Excess);
        if (excess > Rule.Excess || Array.Exists(inputs, input => input.EndsDiagram)
            || !byInputs.TryGetValue(
                Set(Array.ConvertAll(inputs, input => input.Kind.Code)), out (List<int> Sides, bool CanGrow) known))
        {
            return Meeting.None;
        }

        OrderVector orders = inputs.Aggregate(Model.NoOrders, (sum, input) => sum + input.Orders);
        List<Junction> junctions = [];
        foreach (int side in known.Sides)
        {
            (Interaction vertex, int target, int own) = sides[side];
            List<int> places = [];
            foreach (ParticleKind leg in vertex.Legs.Where((_, leg) => leg != target))
            {
                places.Add(Enumerable.Range(0, inputs.Length).First(i => inputs[i].Kind.Code == leg.Code && !places.Contains(i)));
            }

            ParticleKind result = Model[vertex.Legs[target].AntiCode];
            bool ends = vertex.EndsOnNamedParticle && target == inputs.Length;
            int singlets =
                inputs.Sum(input => input.Singlets) + (!result.IsColoured && inputs.Any(input => input.Kind.IsColoured) ? 1 : 0);
            if ((ends || !vertex.EndsOnNamedParticle || inputs[places[^1]].Orders.Equals(Model.NoOrders))
                && Find(new(result, orders + vertex.Orders, excess + own, singlets, ends)) is { } current)
            {
                junctions.Add(new(vertex, target, [.. places], current, side));
            }
        }

        return new(this, inputs) { Junctions = [.. junctions], CanGrow = known.CanGrow };
    }

    private void Index(Interaction vertex, int excess)
    {
        int[] codes = Array.ConvertAll(vertex.Legs, leg => leg.Code);
        foreach (int target in codes.Distinct().Select(code => Array.LastIndexOf(codes, code)))
        {
            LegSet inputs = Set(codes);
            inputs = inputs.Without(inputs.IndexOf(Model.IndexOf(codes[target])));
            Note(inputs, canGrow: false).Add(sides.Count);
            sides.Add((vertex, target, excess));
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

    private Current? Find(Current.Facts facts) => facts.Excess > Rule.Excess || facts.Orders[0] > Rule.MostStrong ? null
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
            Add(Find(new(Model.Particles[legs[0]], Model.NoOrders, 0, 0, false)));
        }
        else if (WithLessRadiation(legs) is { } fewer)
        {
            foreach (Current one in fewer.SelectMany(set => PartOf(set).Currents))
            {
                Add(Find(new(one.Kind, one.Orders + Model.OneGluon, one.Excess, one.Singlets, one.EndsDiagram)));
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
