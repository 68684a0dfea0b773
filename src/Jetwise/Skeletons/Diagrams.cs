using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>What occurs in the diagrams of some sets of legs, found by a walk through their <see cref="Skeleton"/>.</summary>
internal sealed class Diagrams
{
    private readonly HashSet<Interaction> used = [];
    private readonly HashSet<(LegSet, Meeting, Interaction?)> seen = [];

    public Diagrams(Skeleton skeleton, IEnumerable<LegSet> processes)
    {
        Skeleton = skeleton;
        foreach (LegSet legs in processes.Distinct())
        {
            // A coloured leg closes the diagram if there is one, so that a colourless current is never all that is coloured. It
            // is an octet only if all are, so that octets which close on themselves lie inside a current.
            int last = Enumerable.Range(0, legs.Count).Reverse()
                .MaxBy(leg => KindOf(legs, leg).Colour switch { 1 => 0, 8 => 1, _ => 2 });
            foreach (Current top in skeleton.LinesBetween(legs.Without(last), default(LegSet).With(legs[last])))
            {
                Orders.Add(top.Orders);
                Singlets.Add(top.Singlets);
                Walk(legs.Without(last), top.Alone, null);
            }
        }

        // Radiation was left out of the walk, and any coloured particle has it.
        Interactions =
            [.. skeleton.Rule.Vertices.Interactions.Where(one => used.Contains(one) || (one.IsGauge && skeleton.Rule.Radiates))];
    }

    public Skeleton Skeleton { get; }

    public Model Model => Skeleton.Model;

    /// <summary>The vertices that occur, and all those of the gluon.</summary>
    public Interaction[] Interactions { get; }

    /// <summary>The orders of whole diagrams.</summary>
    public HashSet<OrderVector> Orders { get; } = [];

    /// <summary>The numbers of colourless lines that a diagram has between coloured legs.</summary>
    public HashSet<int> Singlets { get; } = [];

    /// <summary>
    /// The species of the inner lines, by their positive codes. Those that only radiation gives may be missing.
    /// </summary>
    public HashSet<int> Propagators { get; } = [];

    /// <summary>The particles in s channels, as they go out, if the skeleton tells the incoming legs apart.</summary>
    public HashSet<int> SChannels { get; } = [];

    /// <summary>The inner lines of particles that have a width, with the vertices at their two ends.</summary>
    public HashSet<(ParticleKind Kind, Interaction From, Interaction To)> UnstableLines { get; } = [];

    /// <summary>Whether a colourless line can end on octets alone, whose colour then closes on itself.</summary>
    public bool HasTraces { get; private set; }

    /// <summary>The messages on all that it needs of the model, and that cannot be evaluated.</summary>
    public IEnumerable<string> Faults =>
        Interactions.Where(used.Contains).SelectMany(vertex => vertex.Terms).Select(term => term.Fault)
        .Concat(Propagators.Select(code => Model[code].Propagator?.Fault)).OfType<string>();

    /// <summary>Whether the gluon's own vertices are all that there is, and are those of plain QCD.</summary>
    public bool HasGaugeVerticesOnly => used.All(one => one.IsGauge)
        && Interactions.Where(one => used.Contains(one) || one.Legs.All(leg => Pdg.IsParton(leg.Code))).All(IsPlain);

    /// <summary>The diagrams of a decay; null if it has none.</summary>
    public static Diagrams? OfDecay(Model model, int parent, int[] products, DiagramChoice? choice = null) =>
        DiagramSearch.OfDecay(model, parent, products, choice) is { } skeleton
        && skeleton.Set([model.Anti(parent)], products) is var legs
            ? skeleton.Remembered(legs, () => new Diagrams(skeleton, [legs])) : null;

    /// <summary>A model may count a dipole, an axial coupling or a form factor as QCD alone.</summary>
    private bool IsPlain(Interaction vertex) => vertex.Legs.All(leg => leg.Propagator is null)
        && vertex.Terms.All(term => term.Lorentz.FormFactors is [])
        && (vertex.Legs.Any(leg => leg.IsFermion)
            ? vertex.Terms is [{ Lorentz.Terms: [{ Tensors: [{ Tensor: LorentzTensor.Gamma }] } current] } only]
                && Math.Abs((current.Factor * only.Coupling.Value.At(Model.Inputs(1))).Magnitude - 1) < 1e-12
            : vertex.Terms.SelectMany(term => term.Lorentz.Terms).All(term => term.Tensors.All(
                one => one.Tensor == LorentzTensor.Metric || (one.Tensor == LorentzTensor.P && one.Indices[0] > 0))
                && term.Tensors.Count(one => one.Tensor == LorentzTensor.P) <= 1));

    private ParticleKind KindOf(LegSet legs, int leg) => Skeleton.Table.Kinds[legs[leg]];

    /// <summary>Follows the ways in which some legs make one or more inputs of the vertex <paramref name="next"/>.</summary>
    private void Walk(LegSet legs, Meeting meeting, Interaction? next)
    {
        Current? current = meeting.Currents is [var only] ? only : null;
        if (legs.Count > 1 && next is not null && current is not null)
        {
            Propagators.Add(Math.Abs(current.Kind.Code));
            SChannels.Add(Skeleton.Rule.SChannelOf(current.Kind, current.Facts.Beams));
            HasTraces |= current is { Kind.IsColoured: false, Singlets: > 0 }
                && Enumerable.Range(0, legs.Count).All(leg => KindOf(legs, leg).Colour is 1 or 8);
        }

        bool isUnstable = current is not null && next is not null && Model.Width(current.Kind.Code) > 0;
        if (legs.Count == 1 || !seen.Add((legs, meeting, isUnstable || current is null ? next : null)))
        {
            return;
        }

        if (Skeleton.Table.WithLessRadiation(legs) is { } fewer)
        {
            foreach (LegSet set in fewer)
            {
                foreach (Current less in Skeleton.Table.CurrentsOf(set).Where(less => less.Facts.WithOneGluon == current!.Facts))
                {
                    Walk(set, less.Alone, next);
                }
            }

            return;
        }

        Skeleton.Table.ForEachMeeting(legs, (part, one, rest, others) =>
        {
            Meeting all = others.With(one);
            void Follow(Interaction? vertex)
            {
                Walk(part, one.Alone, vertex);
                Walk(rest, others, vertex);
            }

            if (all == meeting)
            {
                Follow(next);
            }

            foreach (Junction junction in all.Junctions)
            {
                if (junction.Result == current)
                {
                    used.Add(junction.Interaction);
                    UnstableLines.UnionWith(isUnstable ? [(current.Kind, junction.Interaction, next!)] : []);
                    Follow(junction.Interaction);
                }
            }
        });
    }
}
