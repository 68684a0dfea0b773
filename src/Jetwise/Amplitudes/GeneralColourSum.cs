using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Skeletons;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Amplitudes;

/// <summary>
/// The colour sum for any colours and vertices: an amplitude for each flow that occurs, and the matrix of their overlaps. It
/// takes no short cut, and so reaches only a few legs.
/// </summary>
internal sealed unsafe class GeneralColourSum : ColourSum
{
    /// <summary>The most colour lines in a flow. The matrix grows as the square of their factorial.</summary>
    private const int MostLines = 7;

    private readonly Part[] parts;
    private readonly HelicityStates helicities;
    private readonly int[] allStates;
    private readonly ulong[] flows;

    // The lower triangle, doubled off the diagonal.
    private readonly double[][] overlaps;

    private GeneralColourSum(AmplitudeParts all, Externals legs, int summed, bool isWhole)
        : base(all, all.NormalisationOf(legs), isWhole ? legs.Hard - 2 : null)
    {
        (Model model, Skeleton skeleton) = (all.Values.Model, all.Orders.Skeleton);
        AmplitudePart[] pieces = !isWhole ? all.Parts
            : [new(PlanLibrary.OfWhole(new(skeleton, [legs.SetIn(skeleton)]), all.Parts[0].Library.Paths), 0)];
        CurrentGraph[] graphs = Array.ConvertAll(pieces, part => new CurrentGraph(part.Library, legs, FlowChoice.All, summed));
        int[] colours = [.. legs.Legs[..legs.Hard].Select(leg => model[leg.Code].Colour)];
        Ends = new(colours);

        // Flows that differ in the order of a sextet's two colours have one amplitude, so the first stands for all.
        ulong[][] alike = [.. graphs.SelectMany(graph => graph.Tops).Select(top => top.Key.Links).Distinct().Order()
            .GroupBy(flow => Ends.Epsilons == 0 ? string.Concat(Ends.LegsJoinedBy(flow)) : $"{flow}")
            .Select(same => same.ToArray())];
        flows = Array.ConvertAll(alike, same => same[0]);
        Dictionary<ulong, int> places = flows.Index().ToDictionary(one => one.Item, one => one.Index);
        OrderedPlan[] plans = Array.ConvertAll(graphs, graph => new OrderedPlan(
            graph, graph.Closings(graph.Tops.Where(top => places.ContainsKey(top.Key.Links))), flow => places[flow],
            flows.Length));
        (helicities, allStates) = (plans[0].Helicities, [.. plans.SelectMany(plan => plan.States).Distinct().Order()]);
        parts = [.. plans.Zip(pieces, (plan, part) => new Part(
            plan, Array.ConvertAll(plan.States, state => Array.BinarySearch(allStates, state)), part.Order))];

        // The largest matrix takes 100 MB, so all flavours with the same flows share one.
        overlaps = model.Remembered<double[][]>(
            $"overlaps {string.Join(' ', colours)}: {string.Join(',', alike.Select(same => string.Join(' ', same)))}",
            () => [.. alike.Select((one, i) => alike[..(i + 1)]
                .Select((others, j) => (i == j ? 1 : 2) * one.Length * others.Sum(other => Ends.Overlap(one[0], other)))
                .ToArray())]);
    }

    /// <summary>What the numbers in its flows mean.</summary>
    public ColourEnds Ends { get; }

    protected override int Size => allStates.Length * flows.Length;

    protected override IEnumerable<OrderedPlan> Plans => parts.Select(part => part.Plan);

    /// <param name="all">The vertices and their couplings.</param>
    /// <param name="legs">The process, without lines.</param>
    /// <param name="summed">The label of legs whose helicities are summed too, with shared currents.</param>
    /// <param name="splitsPowers">
    /// Whether <see cref="ColourWorkspace.ByPower"/> is wanted, which costs an amplitude for each part.
    /// </param>
    public static GeneralColourSum Of(AmplitudeParts all, Externals legs, int summed, bool splitsPowers)
    {
        bool isWhole = all.Orders is { Count: > 1, IsComplete: true } && !splitsPowers;
        return all.Remembered($"general {legs.Name} {summed} {isWhole}", () => new GeneralColourSum(all, legs, summed, isWhole));
    }

    /// <summary>Refuses a process whose legs, counted as outgoing, have too many colours.</summary>
    public static void CheckSize(string process, IEnumerable<ParticleKind> legs)
    {
        int Lines(int sign) => legs.Sum(leg => leg.Colour == 8 ? 1 : Math.Max(0, sign * ColourEnds.Excess(leg.Colour)));
        if (Math.Max(Lines(1), Lines(-1)) > MostLines)
        {
            throw new InputException(
                $"The colour of \"{process}\" does not run in strings and rings alone, and the general colour sum is limited "
                + $"to {Quantity.Text(MostLines)} colour lines, where a gluon counts as one. Ask for fewer jets.");
        }
    }

    /// <summary>
    /// For each of the first lanes, draws the helicities of the summed legs by their full-colour square, and then a colour flow
    /// by its own square at leading colour, where that is not zero. Where only some terms count, the squares of the parts take
    /// the place of their sum's.
    /// </summary>
    /// <param name="mixture">
    /// This sum at one or more values of the parameters. Their squares are added, each with its factor.
    /// </param>
    /// <param name="states">The legs, which get the helicities.</param>
    /// <param name="workspace">The memory of this thread.</param>
    /// <param name="random">The batch's stream.</param>
    /// <param name="drawn">Gets the flows.</param>
    /// <returns>The index of each lane's state, and one over its probability.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Lanes State, Lanes Weight) Draw(
        ReadOnlySpan<(GeneralColourSum Sum, Lanes Factor)> mixture, LegStates states, ColourWorkspace workspace,
        RandomStream random, Span<ulong> drawn)
    {
        Lanes* full = workspace.Shares.TakeZeroed<Lanes>((2 * Size) + allStates.Length), leading = full + Size;
        Lanes* squares = leading + Size;
        foreach ((GeneralColourSum sum, Lanes factor) in mixture)
        {
            sum.AddSquares(factor, states, workspace, full, squares);
            workspace.IsLeading = true;
            sum.AddSquares(factor, states, workspace, leading, null);
            workspace.IsLeading = false;
        }

        (Lanes chosen, Lanes weight) = (default, default);
        for (int lane = 0; lane < drawn.Length; lane++)
        {
            int state = Math.Max(0, Choose(squares, allStates.Length, lane, random, out Simd.Lane(ref weight, lane)));
            int flow = Choose(leading + (state * flows.Length), flows.Length, lane, random, out _);
            flow = flow >= 0 ? flow : Choose(full + (state * flows.Length), flows.Length, lane, random, out _);
            (drawn[lane], Simd.Lane(ref chosen, lane)) = (flows[Math.Max(0, flow)], state);
            for (int leg = 0; leg < helicities.Legs; leg++)
            {
                Simd.Lane(ref states.Helicities[leg], lane) = helicities.Helicity(allStates[state], leg);
            }
        }

        return (chosen, weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Fill(int order, LegStates states, ColourWorkspace workspace, ComplexLanes* amplitudes, Lanes* ringSum)
    {
        int index = Array.FindIndex(parts, one => one.Order == order);
        if (index < 0 || parts[index] is not { States: [_, ..] } part)
        {
            return false;
        }

        ComplexLanes* own = part.States.Length == allStates.Length ? amplitudes : amplitudes + Size;
        new Span<ComplexLanes>(amplitudes, own == amplitudes ? 0 : Size).Clear();
        part.Plan.Evaluate(states, Couplings[index], workspace.Currents, own, workspace.IsLeading);
        for (int state = 0; state < part.States.Length && own != amplitudes; state++)
        {
            new Span<ComplexLanes>(own + (state * flows.Length), flows.Length)
                .CopyTo(new(amplitudes + (part.States[state] * flows.Length), flows.Length));
        }

        for (int i = 0; workspace.OnlyState is { } only && i < Size; i++)
        {
            Lanes keeps = Is(only, i / flows.Length);
            amplitudes[i] = new(keeps & amplitudes[i].Re, keeps & amplitudes[i].Im);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void ApplyColourMatrix(ComplexLanes* amplitudes, ComplexLanes* dual)
    {
        new Span<ComplexLanes>(dual, Size).Clear();
        for (int start = 0; start < Size; start += flows.Length)
        {
            for (int i = 0; i < flows.Length; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    var half = new Lanes(overlaps[i][j] / 2);
                    dual[start + i].Add(half, amplitudes[start + j]);
                    dual[start + j].Add(half, amplitudes[start + i]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Lanes Square(ComplexLanes* amplitudes)
    {
        Lanes sum = Lanes.Zero;
        for (int state = 0; state < allStates.Length; state++)
        {
            sum += OfState(amplitudes + (state * flows.Length));
        }

        return sum;
    }

    /// <summary>One of some weights in a lane, and one over its probability; −1 and 0 if they all vanish.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Choose(Lanes* weights, int count, int lane, RandomStream random, out double inverse)
    {
        Span<double> own = stackalloc double[count];
        double total = 0;
        for (int i = 0; i < count; i++)
        {
            total += own[i] = Math.Max(0, Simd.Lane(ref weights[i], lane));
        }

        int chosen = total > 0 ? random.Choose(own, total) : -1;
        inverse = chosen < 0 ? 0 : total / own[chosen];
        return chosen;
    }

    /// <summary>Adds the square of each flow in each state, and if wanted the full-colour square of each state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSquares(Lanes factor, LegStates states, ColourWorkspace workspace, Lanes* ofFlows, Lanes* ofStates)
    {
        ComplexLanes* amplitudes = Separate(states, workspace, out int count);
        for (int row = 0; row < count * allStates.Length; row++, amplitudes += flows.Length)
        {
            int state = row % allStates.Length;
            for (int i = 0; i < flows.Length; i++)
            {
                ofFlows[(state * flows.Length) + i] += (factor > 0) & (factor * amplitudes[i].Norm * overlaps[i][i]);
            }

            if (ofStates != null)
            {
                ofStates[state] += (factor > 0) & (factor * OfState(amplitudes));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes OfState(ComplexLanes* amplitudes)
    {
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < flows.Length; i++)
        {
            ComplexLanes row = default;
            for (int j = 0; j <= i; j++)
            {
                row.Add(new Lanes(overlaps[i][j]), amplitudes[j]);
            }

            sum = Simd.Plus(Simd.Plus(sum, row.Re, amplitudes[i].Re), row.Im, amplitudes[i].Im);
        }

        return sum;
    }

    /// <summary>The plan of one part, and where its helicity states stand among all.</summary>
    private sealed record Part(OrderedPlan Plan, int[] States, int Order);
}
