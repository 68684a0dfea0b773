using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// |M|² summed exactly over colour, with the coloured legs in the order of <see cref="ColourBasis"/>. It adds one amplitude of
/// distinct lines for each <see cref="LinePairing"/>. Immutable and shared.
/// </summary>
internal sealed unsafe class ExactColourSum : ColourSum
{
    /// <summary>The work grows as (n − 2)! with the n coloured legs, and beyond this no longer fits in memory.</summary>
    public const int MaxLegs = 10;

    private static readonly ConcurrentDictionary<(int, int), Lazy<ColourMatrix>> Matrices = new();

    private readonly ColourBasis basis;
    private readonly Part[] parts;
    private readonly ColourMatrix matrix;
    private readonly int helicityStates;

    private ExactColourSum(
        AmplitudeParts all, ColourBasis basis,
        (AmplitudePart Of, LinePairing Pairing, OrderedPlan Plan)[] plans, HelicityStates helicities)
        : base(all, plans is [var first, ..] ? all.NormalisationOf(first.Pairing.Legs) : 0)
    {
        this.basis = basis;
        matrix = Matrices.GetOrAdd((basis.Lines, basis.Gluons), _ => new(() => new(basis))).Value;

        // A plan numbers the helicities of the legs as its pairing has moved them.
        int[][] states = Array.ConvertAll(plans, part => Array.ConvertAll(part.Plan.States, state => part.Pairing.Sources
            .Select((source, leg) =>
                helicities.Of(source).FirstOrDefault(own => own.Helicity == part.Plan.Helicities.Helicity(state, leg)).State)
            .Sum()));
        int[] numbers = [.. states.SelectMany(own => own).Distinct().Order()];
        helicityStates = numbers.Length;
        parts =
        [
            .. plans.Zip(states, (part, own) => new Part(
                part.Pairing, part.Plan,
                Array.ConvertAll(own, state => Array.BinarySearch(numbers, state)),
                Array.ConvertAll(
                    basis.Pairings, flow => Combinatorics.Rank(Array.ConvertAll(flow, line => part.Pairing.Ends[line]))),
                part.Of.Order,
                Array.ConvertAll(basis.Pairings, pairing => ColourBasis.RingsOf(pairing) == part.Of.Library.Paths.Rings))),
        ];
    }

    /// <summary>Processes that differ only in the couplings of their lines get the same object, and can share a vector.</summary>
    /// <param name="all">The vertices and their couplings.</param>
    /// <param name="legs">The process.</param>
    /// <param name="summed">The label of legs whose helicities are summed too, with shared currents.</param>
    /// <param name="anyFlavour">Whether a lane may have any massless quark in place of one of these.</param>
    public static ExactColourSum Of(AmplitudeParts all, Externals legs, int summed, bool anyFlavour)
    {
        var basis = new ColourBasis(legs.Lines, legs.Coloured - (2 * legs.Lines));
        (AmplitudePart Of, LinePairing Pairing, OrderedPlan Plan)[] plans =
        [
            .. from part in all.Parts
               from pairing in LinePairing.Of(legs, part.Library, summed, anyFlavour)
               let plan = part.Library.AllFlows(pairing.Legs, pairing.Summed, basis)
               where plan.States.Length > 0
               select (part, pairing, plan),
        ];
        IEnumerable<string> names = plans.Select(
            part => $"{Array.IndexOf(all.Parts, part.Of)} {Combinatorics.Rank(part.Pairing.Ends)} {part.Pairing.Legs.Name}");
        return all.Remembered(
            $"sum {string.Join(',', names)} {summed}", () =>
                new ExactColourSum(all, basis, plans, new(legs, all.Values.Model, summed)));
    }

    protected override int Size => helicityStates * basis.Count;

    protected override IEnumerable<OrderedPlan> Plans => parts.Select(part => part.Plan);

    /// <summary>The denominator of <see cref="RatioToRings"/> alone.</summary>
    public Lanes SumOfRings(LegStates states, ColourWorkspace workspace)
    {
        Lanes ringSum = Lanes.Zero;
        Scaled(states, workspace, &ringSum);
        return ringSum;
    }

    /// <summary>
    /// The full-colour square, divided by Σ |A|² over all rings and all pairings into lines, at the same helicities. It is 0
    /// where those vanish, which one ring by itself does only up to rounding.
    /// </summary>
    public Lanes RatioToRings(LegStates states, ColourWorkspace workspace)
    {
        Lanes ringSum = Lanes.Zero;
        Lanes square = Evaluate(states, workspace, &ringSum);
        return Where(ringSum, square / ringSum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Lanes Square(ComplexLanes* amplitudes)
    {
        Lanes sum = Lanes.Zero;
        for (int state = 0; state < helicityStates; state++)
        {
            sum += matrix.Sum(amplitudes + (state * basis.Count), amplitudes + (helicityStates * basis.Count));
        }

        return sum;
    }

    /// <summary>For octets alone, one transform serves both sums.</summary>
    protected override Lanes SquareOfOnlyPart(LegStates states, ColourWorkspace workspace, ComplexLanes* room, Lanes* ringSum) =>
        basis.Lines > 0 || Size != basis.Count ? base.SquareOfOnlyPart(states, workspace, room, ringSum)
        : Fill(0, states, workspace, room, null) ? matrix.Sum(room, room + Size, ringSum) : default;

    protected override void ApplyColourMatrix(ComplexLanes* amplitudes, ComplexLanes* dual)
    {
        for (int start = 0; start < Size; start += basis.Count)
        {
            matrix.Apply(amplitudes + start, dual + start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool Fill(int order, LegStates states, ColourWorkspace workspace, ComplexLanes* amplitudes, Lanes* ringSum)
    {
        int count = Size;
        ComplexLanes* spare = amplitudes + count;
        bool any = false;
        for (int index = 0; index < parts.Length; index++)
        {
            Part part = parts[index];
            Lanes possible = part.Order == order ? part.Pairing.IsPossible(states) : default;
            if (possible == Lanes.Zero)
            {
                continue;
            }

            workspace.Paired.CopyFrom(states, part.Pairing.Sources);
            bool isAlone = parts.Length == 1 && basis.Lines <= 1;
            ComplexLanes* own = isAlone ? amplitudes : spare;
            part.Plan.Evaluate(workspace.Paired, Couplings[index], workspace.Currents, own);
            if (ringSum != null)
            {
                *ringSum += Where(possible,
                    basis.Lines == 0 ? RingsOfOctets(own, workspace.Currents) : SumOfRings(own, part.States.Length, part.IsRing));
            }

            if (!isAlone)
            {
                new Span<ComplexLanes>(amplitudes, any ? 0 : count).Clear();
                Add(part, possible * part.Pairing.Sign, spare, amplitudes);
            }

            any = true;
        }

        return any;
    }

    private static Lanes Where(Lanes possible, Lanes value) => Vector.AndNot(value, Vector.Equals<double>(possible, Lanes.Zero));

    private Lanes RingsOfOctets(ComplexLanes* amplitudes, Scratch scratch)
    {
        ComplexLanes* copy = scratch.Take<ComplexLanes>(2 * basis.Count);
        new Span<ComplexLanes>(amplitudes, basis.Count).CopyTo(new(copy, basis.Count));
        Lanes rings = default;
        matrix.Sum(copy, copy + basis.Count, &rings);
        return rings;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes SumOfRings(ComplexLanes* amplitudes, int states, bool[] isRing)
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
    private sealed record Part(
        LinePairing Pairing, OrderedPlan Plan, int[] States, int[] Flows, int Order, bool[] IsRing);
}
