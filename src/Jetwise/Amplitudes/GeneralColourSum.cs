using Jetwise.Colour;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>|M|² at g_s = 1, summed exactly over colour. Immutable and shared.</summary>
internal interface IColourSum
{
    Lanes Evaluate(LegStates states, ColourWorkspace workspace);
}

/// <summary>The memory of one thread for an <see cref="IColourSum"/>.</summary>
internal sealed class ColourWorkspace
{
    public Scratch Currents { get; } = new();

    public Scratch Amplitudes { get; } = new();

    public LegStates Paired { get; } = new();
}

/// <summary>
/// The colour sum for any colours and vertices: an amplitude for each flow that occurs, and the matrix of their overlaps. It
/// takes no short cut, and so reaches only a few legs.
/// </summary>
internal sealed unsafe class GeneralColourSum : IColourSum
{
    /// <summary>The most colour lines in a flow. The matrix grows as the square of their factorial.</summary>
    private const int MostLines = 6;

    private readonly OrderedPlan plan;
    private readonly PlanCouplings couplings;
    private readonly ulong[] flows;

    // The lower triangle, doubled off the diagonal.
    private readonly double[][] overlaps;

    private GeneralColourSum(PlanLibrary library, ModelValues values, Externals legs, int summed)
    {
        var graph = new CurrentGraph(library, legs, FlowChoice.All, summed);
        flows = [.. graph.Tops.Select(top => top.Key.Links).Distinct()];
        plan = new(graph, [.. graph.Tops.Select(top => (top, Array.IndexOf(flows, top.Key.Links)))], flows.Length);
        (couplings, Ends) =
            (plan.CouplingsAt(values), new([.. legs.Legs[..legs.Hard].Select(leg => library.Model[leg.Code].Colour)]));
        double factor = library.NormalisationOf(legs);
        overlaps = [.. flows.Select(
            (one, i) => flows[..(i + 1)].Select((other, j) => (i == j ? 1 : 2) * factor * Ends.Overlap(one, other)).ToArray())];
    }

    /// <summary>What the numbers in its flows mean.</summary>
    public ColourEnds Ends { get; }

    /// <param name="library">The vertices.</param>
    /// <param name="values">Their couplings.</param>
    /// <param name="legs">The process, without lines.</param>
    /// <param name="summed">The label of legs whose helicities are summed too, with shared currents.</param>
    public static GeneralColourSum Of(PlanLibrary library, ModelValues values, Externals legs, int summed) =>
        library.Remembered((values, $"general {legs.Name} {summed}"), () => new GeneralColourSum(library, values, legs, summed));

    /// <summary>Refuses a process whose legs, counted as outgoing, have too many colours.</summary>
    public static void CheckSize(string process, IEnumerable<ParticleKind> legs)
    {
        if (legs.Sum(leg => leg.Colour switch { 3 or 8 => 1, 6 => 2, _ => 0 }) > MostLines)
        {
            throw new InputException(
                $"The colour of \"{process}\" does not run in strings and rings alone, and the general colour sum is limited "
                + $"to {Quantity.Text(MostLines)} colour lines, where a gluon counts as one. Ask for fewer jets.");
        }
    }

    public Lanes Evaluate(LegStates states, ColourWorkspace workspace)
    {
        ComplexLanes* amplitudes = Amplitudes(states, workspace);
        Lanes sum = Lanes.Zero;
        for (int state = 0; state < plan.States.Length; state++)
        {
            sum += Square(amplitudes + (state * flows.Length));
        }

        return sum;
    }

    /// <summary>
    /// For each of the first lanes, draws the helicities of the summed legs by their full-colour square, and then a colour flow
    /// by its own square.
    /// </summary>
    public void Draw(LegStates states, ColourWorkspace workspace, RandomStream random, Span<ulong> drawn)
    {
        ComplexLanes* amplitudes = Amplitudes(states, workspace);
        Lanes[] squares =
            [.. Enumerable.Range(0, plan.States.Length).Select(state => Square(amplitudes + (state * flows.Length)))];
        int Choose(double[] weights) => random.Choose(weights, weights.Sum());
        for (int lane = 0; lane < drawn.Length; lane++)
        {
            int state = Choose(Array.ConvertAll(squares, square => square[lane]));
            drawn[lane] =
                flows[Choose([.. overlaps.Select((row, i) => row[i] * amplitudes[(state * flows.Length) + i].Norm[lane])])];
            for (int leg = 0; leg < plan.Helicities.Legs; leg++)
            {
                Simd.Lane(ref states.Helicities[leg], lane) = plan.Helicities.Helicity(plan.States[state], leg);
            }
        }
    }

    private ComplexLanes* Amplitudes(LegStates states, ColourWorkspace workspace)
    {
        ComplexLanes* amplitudes = workspace.Amplitudes.TakeZeroed<ComplexLanes>(plan.States.Length * flows.Length);
        plan.Evaluate(states, couplings, workspace.Currents, amplitudes);
        return amplitudes;
    }

    private Lanes Square(ComplexLanes* amplitudes)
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
}
