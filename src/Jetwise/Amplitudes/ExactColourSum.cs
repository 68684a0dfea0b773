using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// |M|² summed exactly over colour, with the coloured legs in the order of <see cref="ColourBasis"/>. It adds one amplitude of
/// distinct lines for each <see cref="LinePairing"/>. Immutable and shared.
/// </summary>
internal sealed unsafe class ExactColourSum : IColourSum
{
    /// <summary>The work grows as (n − 2)! with the n coloured legs, and beyond this no longer fits in memory.</summary>
    public const int MaxLegs = 10;

    private static readonly ConcurrentDictionary<(int, int), Lazy<(ColourMatrix, GluonRings?)>> Matrices = new();

    private readonly ColourBasis basis;
    private readonly Part[] parts;
    private readonly ColourMatrix matrix;
    private readonly GluonRings? rings;
    private readonly bool[] isRing;
    private readonly int helicityStates;
    private readonly double normalisation;

    private ExactColourSum(
        PlanLibrary library, ModelValues values, ColourBasis basis,
        (LinePairing Pairing, OrderedPlan Plan)[] plans, HelicityStates helicities)
    {
        this.basis = basis;
        (matrix, rings) = Matrices.GetOrAdd(
            (basis.Lines, basis.Gluons), _ => new(() => (new(basis), basis.Lines == 0 ? new(basis) : null))).Value;
        isRing = Array.ConvertAll(basis.Pairings, pairing => ColourBasis.RingsOf(pairing) == library.Paths.Rings);
        normalisation = plans is [var first, ..] ? library.NormalisationOf(first.Pairing.Legs) : 0;

        // A plan numbers the helicities of the legs as its pairing has moved them.
        int[][] states = Array.ConvertAll(plans, part => Array.ConvertAll(part.Plan.States, state => part.Pairing.Sources
            .Select((source, leg) =>
                helicities.Of(source).FirstOrDefault(own => own.Helicity == part.Plan.Helicities.Helicity(state, leg)).State)
            .Sum()));
        int[] all = [.. states.SelectMany(own => own).Distinct().Order()];
        helicityStates = all.Length;
        Dictionary<OrderedPlan, PlanCouplings> couplings = plans.Select(part => part.Plan).Distinct()
            .ToDictionary(plan => plan, plan => plan.CouplingsAt(values));
        parts =
        [
            .. plans.Zip(states, (part, own) => new Part(
                part.Pairing, part.Plan, couplings[part.Plan],
                Array.ConvertAll(own, state => Array.BinarySearch(all, state)),
                Array.ConvertAll(
                    basis.Pairings, flow => Combinatorics.Rank(Array.ConvertAll(flow, line => part.Pairing.Ends[line]))))),
        ];
    }

    /// <summary>Processes that differ only in the couplings of their lines get the same object, and can share a vector.</summary>
    /// <param name="library">The vertices.</param>
    /// <param name="values">Their couplings.</param>
    /// <param name="legs">The process.</param>
    /// <param name="summed">The label of legs whose helicities are summed too, with shared currents.</param>
    /// <param name="anyFlavour">Whether a lane may have any massless quark in place of one of these.</param>
    public static ExactColourSum Of(PlanLibrary library, ModelValues values, Externals legs, int summed, bool anyFlavour)
    {
        var basis = new ColourBasis(legs.Lines, legs.Coloured - (2 * legs.Lines));
        (LinePairing Pairing, OrderedPlan Plan)[] plans =
        [
            .. from pairing in LinePairing.Of(legs, library, summed, anyFlavour)
               let plan = library.AllFlows(pairing.Legs, pairing.Summed, basis)
               where plan.States.Length > 0
               select (pairing, plan),
        ];
        IEnumerable<string> names = plans.Select(part => $"{Combinatorics.Rank(part.Pairing.Ends)} {part.Pairing.Legs.Name}");
        return library.Remembered(
            (values, $"sum {string.Join(',', names)} {summed}"),
            () => new ExactColourSum(library, values, basis, plans, new(legs, library.Model, summed)));
    }

    /// <summary>The full-colour square at g_s = 1.</summary>
    public Lanes Evaluate(LegStates states, ColourWorkspace workspace) => Square(Amplitudes(states, workspace, null));

    /// <summary>
    /// The same, divided by Σ |A|² over all rings and all pairings into lines, at the same helicities. It is 0 where
    /// those vanish, which one ring by itself does only up to rounding.
    /// </summary>
    public Lanes RatioToRings(LegStates states, ColourWorkspace workspace)
    {
        Lanes ringSum = Lanes.Zero;
        Lanes square = Square(Amplitudes(states, workspace, &ringSum));
        return Where(ringSum, square / ringSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
    private ComplexLanes* Amplitudes(LegStates states, ColourWorkspace workspace, Lanes* ringSum)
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
            bool isAlone = parts.Length == 1 && basis.Lines <= 1;
            ComplexLanes* own = isAlone ? amplitudes : spare;
            new Span<ComplexLanes>(own, part.Plan.HasEveryAmplitude ? 0 : count).Clear();
            part.Plan.Evaluate(workspace.Paired, part.Couplings, workspace.Currents, own);
            if (ringSum != null)
            {
                *ringSum += Where(possible, rings?.Sum(own, workspace.Currents) ?? SumOfRings(own, part.States.Length));
            }

            if (!isAlone)
            {
                new Span<ComplexLanes>(amplitudes, any ? 0 : count).Clear();
                Add(part, possible * part.Pairing.Sign, spare, amplitudes);
            }

            any = true;
        }

        return any ? amplitudes : null;
    }

    private static Lanes Where(Lanes possible, Lanes value) => Vector.AndNot(value, Vector.Equals<double>(possible, Lanes.Zero));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    /// <summary>
    /// A pairing with its amplitudes, and where its states and its pairings of colour stand among those of the process.
    /// </summary>
    private sealed record Part(LinePairing Pairing, OrderedPlan Plan, PlanCouplings Couplings, int[] States, int[] Flows);
}
