using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Model;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// |M|² summed exactly over colour, with the coloured legs in the order of <see cref="ColourBasis"/>. It adds one amplitude of
/// distinct lines for each <see cref="LinePairing"/>. Immutable and shared.
/// </summary>
internal sealed unsafe class ExactColourSum
{
    /// <summary>The work grows as (n − 2)! with the n coloured legs, and beyond this no longer fits in memory.</summary>
    public const int MaxLegs = 10;

    private static readonly ConcurrentDictionary<(int, int), Lazy<(ColourMatrix, GluonRings?)>> Matrices = new();

    private readonly ColourBasis basis;
    private readonly Part[] parts;
    private readonly ColourMatrix matrix;
    private readonly GluonRings? rings;
    private readonly bool[] isRing;
    private readonly HelicityStates helicities;
    private readonly int[] stateNumbers;
    private readonly int helicityStates;
    private readonly double normalisation;

    private ExactColourSum(
        Externals legs, ColourBasis basis, (LinePairing Pairing, OrderedPlan Plan)[] plans, HelicityStates helicities)
    {
        this.basis = basis;
        (matrix, rings) = Matrices.GetOrAdd(
            (basis.Lines, basis.Gluons), _ => new(() => (new(basis), basis.Lines == 0 ? new(basis) : null))).Value;
        isRing = Array.ConvertAll(basis.Pairings, ColourBasis.IsRing);
        normalisation = ColourBasis.Normalisation(legs.StrongOrder) * legs.DecayColours;

        // A plan numbers the helicities of the legs as its pairing has moved them.
        int[][] states = Array.ConvertAll(plans, part => Array.ConvertAll(part.Plan.States, state => part.Pairing.Sources
            .Select((source, leg) =>
                helicities.Of(source).FirstOrDefault(own => own.Helicity == part.Plan.Helicities.Helicity(state, leg)).State)
            .Sum()));
        int[] all = [.. states.SelectMany(own => own).Distinct().Order()];
        (helicityStates, stateNumbers, this.helicities) = (all.Length, all, helicities);
        parts =
        [
            .. plans.Zip(states, (part, own) => new Part(
                part.Pairing,
                part.Plan,
                Array.ConvertAll(own, state => Array.BinarySearch(all, state)),
                Array.ConvertAll(
                    basis.Pairings, flow => Combinatorics.Rank(Array.ConvertAll(flow, line => part.Pairing.Ends[line]))))),
        ];
    }

    /// <summary>False if the process has no tree diagram.</summary>
    public bool HasDiagrams => parts.Length > 0;

    /// <summary>Processes that differ only in the names of their flavours get the same object, and can share a vector.</summary>
    /// <param name="legs">The process.</param>
    /// <param name="model">Its couplings.</param>
    /// <param name="summed">The label of legs whose helicities are summed too, with shared currents.</param>
    public static ExactColourSum Of(Externals legs, StandardModel model, int summed = 0) =>
        PlanLibrary.Remembered(model, $"sum {legs.Name} {summed}", () =>
        {
            var basis = new ColourBasis(legs.Lines, legs.Coloured - (2 * legs.Lines));
            (LinePairing Pairing, OrderedPlan Plan)[] plans =
            [
                .. from pairing in LinePairing.Of(legs, model, summed)
                   let plan = PlanLibrary.AllFlows(pairing.Legs, model, pairing.Summed, basis)
                   where plan.States.Length > 0
                   select (pairing, plan),
            ];
            IEnumerable<string> names =
                plans.Select(part => $"{Combinatorics.Rank(part.Pairing.Ends)} {part.Pairing.Legs.Representative(model).Name}");
            return PlanLibrary.Remembered(
                model, $"parts {string.Join(',', names)} {summed}",
                () => new ExactColourSum(legs, basis, plans, new(legs, model, summed)));
        });

    /// <summary>The full-colour square at g_s = 1.</summary>
    public Lanes Evaluate(LegStates states, Workspace workspace) => Square(Amplitudes(states, workspace, null));

    /// <summary>
    /// The same, divided by Σ |A|² over all rings and all pairings into lines, at the same helicities. It is 0 where
    /// those vanish, which one ring by itself does only up to rounding.
    /// </summary>
    public Lanes RatioToRings(LegStates states, Workspace workspace)
    {
        Lanes ringSum = Lanes.Zero;
        Lanes square = Square(Amplitudes(states, workspace, &ringSum));
        return Where(ringSum, square / ringSum);
    }

    /// <summary>
    /// For each of the first lanes, draws the helicities of the summed legs by their full-colour square, and then a colour flow
    /// by the square of its own amplitude.
    /// </summary>
    public void Draw(LegStates states, Workspace workspace, RandomStream random, Span<ulong> flows)
    {
        ComplexLanes* amplitudes = Amplitudes(states, workspace, null);
        var squares = new Lanes[helicityStates];
        for (int state = 0; state < helicityStates; state++)
        {
            squares[state] = matrix.Sum(amplitudes + (state * basis.Count), amplitudes + (helicityStates * basis.Count));
        }

        int[][] orders = [.. Combinatorics.Permutations(basis.Permuted)];
        double[] weights = new double[Math.Max(helicityStates, basis.Count)];
        int Choose(int count) => random.Choose(weights.AsSpan(0, count), weights.Take(count).Sum());
        for (int lane = 0; lane < flows.Length; lane++)
        {
            for (int i = 0; i < helicityStates; i++)
            {
                weights[i] = squares[i][lane];
            }

            int state = Choose(helicityStates);
            for (int i = 0; i < basis.Count; i++)
            {
                weights[i] = amplitudes[(state * basis.Count) + i].Norm[lane];
            }

            (int layout, int order) = Math.DivRem(Choose(basis.Count), basis.Orders);
            flows[lane] = basis.Flow(layout, orders[order]);
            for (int leg = 0; leg < helicities.Legs; leg++)
            {
                Simd.Lane(ref states.Helicities[leg], lane) = helicities.Helicity(stateNumbers[state], leg);
            }
        }
    }

    private Lanes Square(ComplexLanes* amplitudes)
    {
        Lanes sum = Lanes.Zero;
        for (int state = 0; amplitudes != null && state < helicityStates; state++)
        {
            sum += matrix.Sum(amplitudes + (state * basis.Count), amplitudes + (helicityStates * basis.Count));
        }

        return sum * normalisation;
    }

    /// <summary>The amplitudes of every state and structure, followed by as much free room; null if they all vanish.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexLanes* Amplitudes(LegStates states, Workspace workspace, Lanes* ringSum)
    {
        int count = helicityStates * basis.Count;
        ComplexLanes* amplitudes = workspace.Amplitudes.Take<ComplexLanes>(2 * count), spare = amplitudes + count;
        bool any = false;
        foreach (Part part in parts)
        {
            Lanes possible = part.Pairing.IsPossible(states);
            if (possible == Lanes.Zero)
            {
                continue;
            }

            workspace.Paired.CopyFrom(states, part.Pairing.Sources);
            ComplexLanes* own = basis.Lines <= 1 ? amplitudes : spare;
            new Span<ComplexLanes>(own, part.Plan.HasEveryAmplitude ? 0 : count).Clear();
            part.Plan.Evaluate(workspace.Paired, workspace.Currents, own);
            if (ringSum != null)
            {
                *ringSum += Where(possible, rings?.Sum(own, workspace.Currents) ?? SumOfRings(own, part.States.Length));
            }

            if (basis.Lines > 1)
            {
                new Span<ComplexLanes>(amplitudes, any ? 0 : count).Clear();
                Add(part, possible * part.Pairing.Sign, spare, amplitudes);
            }

            any = true;
        }

        return any ? amplitudes : null;
    }

    private static Lanes Where(Lanes possible, Lanes value) => Vector.AndNot(value, Vector.Equals<double>(possible, Lanes.Zero));

    private Lanes SumOfRings(ComplexLanes* amplitudes, int states)
    {
        Lanes sum = Lanes.Zero;
        for (int layout = 0; layout < states * basis.Layouts; layout++)
        {
            for (int order = 0; isRing[layout % isRing.Length] && order < basis.Orders; order++)
            {
                sum += amplitudes[(layout * basis.Orders) + order].Norm;
            }
        }

        return sum;
    }

    private void Add(Part part, Lanes factor, ComplexLanes* source, ComplexLanes* sum)
    {
        foreach (int state in part.States)
        {
            for (int layout = 0; layout < basis.Layouts; layout++)
            {
                int flow = layout % part.Flows.Length;
                ComplexLanes* target = sum + (state * basis.Count) + ((layout - flow + part.Flows[flow]) * basis.Orders);
                for (int order = 0; order < basis.Orders; order++)
                {
                    target[order].Add(factor, *source++);
                }
            }
        }
    }

    /// <summary>The memory of one thread.</summary>
    public sealed class Workspace
    {
        public Scratch Currents { get; } = new();

        public Scratch Amplitudes { get; } = new();

        public LegStates Paired { get; } = new();
    }

    /// <summary>
    /// A pairing with its amplitudes, and where its states and its pairings of colour stand among those of the process.
    /// </summary>
    private sealed record Part(LinePairing Pairing, OrderedPlan Plan, int[] States, int[] Flows);
}
