using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>The memory of one thread for a <see cref="ColourSum"/>.</summary>
internal sealed class ColourWorkspace
{
    public Scratch Currents { get; } = new();

    public Scratch Amplitudes { get; } = new();

    /// <summary>For the amplitudes of a polynomial.</summary>
    public Scratch Expansion { get; } = new();

    /// <summary>For the squares from which helicities and flows are drawn.</summary>
    public Scratch Shares { get; } = new();

    /// <summary>If set, a general sum leaves out all states of its helicities but this one, by its index in each lane.</summary>
    public Lanes? OnlyState { get; set; }

    public LegStates Paired { get; } = new();

    /// <summary>Whether amplitudes leave out the exchange of a gluon's trace part, as they do to choose a colour flow.</summary>
    public bool IsLeading { get; set; }

    /// <summary>
    /// The terms of the last square of several parts, by their power of g_s above that of the first part's square.
    /// </summary>
    public Lanes[] ByPower { get; } = new Lanes[OrderSum.MostPowers];
}

/// <summary>
/// |M|², summed exactly over colour. It is a bilinear form in the parts of the amplitude. Immutable and shared.
/// </summary>
/// <param name="all">The parts, the terms that count, and the couplings.</param>
/// <param name="normalisation">See <see cref="AmplitudeParts.NormalisationOf"/>.</param>
/// <param name="wholeOrder">
/// If one amplitude holds all parts: the power of g_s that it leaves out. It then gives no <see cref="ColourWorkspace.ByPower"/>.
/// </param>
internal abstract unsafe class ColourSum(AmplitudeParts all, double normalisation, int? wholeOrder = null)
{
    /// <summary>A product below this share of the squares of its factors is rounding, as where colour makes it vanish.</summary>
    private const double Rounding = 1e-13;

    private readonly OrderSum orders = all.Orders;
    private readonly bool isComplete = all.Orders.IsComplete;
    private readonly int partCount = wholeOrder is null ? all.Orders.Count : 1;

    /// <summary>Those with which it was made, also in a copy <see cref="At"/> others.</summary>
    public ModelValues Values { get; } = all.Values;

    /// <summary>The number of amplitudes that <see cref="WriteWithDual"/> writes, and of their duals.</summary>
    public int Length => Size * (isComplete ? 1 : orders.Count);

    /// <summary>Those of each of its <see cref="Plans"/>.</summary>
    protected PlanCouplings[] Couplings { get => field ??= CouplingsAt(Values); private set; }

    protected abstract IEnumerable<OrderedPlan> Plans { get; }

    /// <summary>The number of amplitudes of one part, over all helicity states and colour structures.</summary>
    protected abstract int Size { get; }

    /// <summary>The sum of the terms that count, without the lowest power of α_s that a part's square has.</summary>
    public Lanes Evaluate(LegStates states, ColourWorkspace workspace) => Evaluate(states, workspace, null);

    /// <summary>The same sum at other values of the parameters.</summary>
    public Distinct<ColourSum> At(IEnumerable<ModelValues> others) => new(
        others.Select(values =>
        {
            var copy = (ColourSum)MemberwiseClone();
            copy.Couplings = CouplingsAt(values);
            return copy;
        }),
        (one, other) => one.Couplings.Zip(other.Couplings, PlanCouplings.AreEqual).All(equal => equal));

    /// <summary>
    /// Writes the amplitudes x, and after them their dual y, with which the square is Σ Re x* y. Both are linear in the
    /// amplitude, so x of one and y of another give their interference.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteWithDual(LegStates states, ColourWorkspace workspace, ComplexLanes* target)
    {
        ComplexLanes* parts = Separate(states, workspace, out int count), duals = target + Length, dual = parts + (count * Size);
        Lanes factor = Normalised(Lanes.One, states);
        new Span<ComplexLanes>(duals, Length).Clear();
        for (int i = 0, size = Size; i < count; i++)
        {
            ApplyColourMatrix(parts + (i * size), dual);
            for (int j = 0; j < count; j++)
            {
                for (int k = isComplete || orders.Terms[Math.Max(i, j)].Contains(Math.Min(i, j)) ? 0 : size; k < size; k++)
                {
                    duals[(j * size) + k].Add(factor, dual[k]);
                }
            }
        }

        new Span<ComplexLanes>(parts, Length).CopyTo(new(target, Length));
    }

    /// <summary>
    /// The same as the first, and adds the squares of all rings of all parts, with their relative couplings, to a sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected Lanes Evaluate(LegStates states, ColourWorkspace workspace, Lanes* ringSum)
    {
        if (partCount == 1)
        {
            ComplexLanes* own = workspace.Amplitudes.Take<ComplexLanes>(2 * Size);
            return Normalised(SquareOfOnlyPart(states, workspace, own, ringSum), states);
        }

        ComplexLanes* parts = Scaled(states, workspace, ringSum), work = parts + (orders.Count * Size);
        Span<Lanes> squares = stackalloc Lanes[orders.Count];
        Lanes total = default;
        Array.Clear(workspace.ByPower);
        for (int i = 0; i < orders.Count; i++)
        {
            ComplexLanes* one = parts + (i * Size);
            new Span<ComplexLanes>(one, Size).CopyTo(new(work, Size));
            squares[i] = Square(work);
            foreach (int j in orders.Terms[i])
            {
                Lanes term =
                    normalisation * (j == i ? squares[i] : Interference(one, squares[i], parts + (j * Size), squares[j], work));
                workspace.ByPower[orders.Strong[i] + orders.Strong[j] - (2 * orders.Strong[0])] += term;
                total += term;
            }
        }

        return total;
    }

    /// <summary>
    /// The amplitudes whose squares give the shares of helicities and colours: the whole if every term counts, or else each part.
    /// </summary>
    protected ComplexLanes* Separate(LegStates states, ColourWorkspace workspace, out int count)
    {
        ComplexLanes* parts = Scaled(states, workspace, null);
        count = isComplete ? 1 : orders.Count;
        for (int i = Size; isComplete && i < partCount * Size; i++)
        {
            parts[i % Size] += parts[i];
        }

        return parts;
    }

    protected virtual Lanes SquareOfOnlyPart(LegStates states, ColourWorkspace workspace, ComplexLanes* room, Lanes* ringSum) =>
        Fill(0, states, workspace, room, ringSum) ? Square(room) : default;

    /// <summary>Writes the amplitudes of one part, and may use as much room after them. False if it has none.</summary>
    protected abstract bool Fill(
        int order, LegStates states, ColourWorkspace workspace, ComplexLanes* amplitudes, Lanes* ringSum);

    /// <summary>The sum over colours and helicities. It may overwrite the amplitudes, and as much room after them.</summary>
    protected abstract Lanes Square(ComplexLanes* amplitudes);

    /// <summary>
    /// Writes C A, for the colour matrix C. It may turn the amplitudes of the part into another basis, in place.
    /// </summary>
    protected abstract void ApplyColourMatrix(ComplexLanes* amplitudes, ComplexLanes* dual);

    private PlanCouplings[] CouplingsAt(ModelValues values) => [.. Plans.Select(plan => plan.CouplingsAt(values))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Normalised(Lanes square, LegStates states) => wholeOrder is { } power
        ? square * normalisation * states.RelativeCoupling(2 * (power - orders.Strong[0])) : square * normalisation;

    /// <summary>The amplitudes of each part, with its couplings relative to the first. Room for two more follows them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected ComplexLanes* Scaled(LegStates states, ColourWorkspace workspace, Lanes* ringSum)
    {
        ComplexLanes* parts = workspace.Amplitudes.Take<ComplexLanes>((partCount + 2) * Size);

        // The plans have g_s = √2.
        Lanes coupling = Vector.SquareRoot(states.AlphaS * Math.Tau), factor = Lanes.One;
        for (int order = 0, power = orders.Strong[0]; order < partCount; order++)
        {
            for (; power < orders.Strong[order]; power++)
            {
                factor *= coupling;
            }

            ComplexLanes* own = parts + (order * Size);
            Lanes rings = default;
            bool exists = Fill(order, states, workspace, own, ringSum == null ? null : &rings);
            for (int i = 0, size = Size; i < size; i++)
            {
                own[i] = exists ? factor * own[i] : default;
            }

            if (ringSum != null)
            {
                *ringSum += rings * factor * factor;
            }
        }

        return parts;
    }

    /// <summary>
    /// 2 Re a* b = (|a + λb|² − 2|a|²)/λ, with λ = |a|/|b|. So it keeps its digits however small one of them is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Interference(ComplexLanes* a, Lanes aSquared, ComplexLanes* b, Lanes bSquared, ComplexLanes* work)
    {
        Lanes both = (aSquared > 0) & (bSquared > 0), ratio = both & Vector.SquareRoot(aSquared / bSquared);
        if (Vector.AsVectorInt64(both) == default)
        {
            return default;
        }

        for (int i = 0, size = Size; i < size; i++)
        {
            work[i] = a[i] + (ratio * b[i]);
        }

        Lanes excess = Square(work) - (aSquared * 2);
        return both & (Vector.Abs(excess) - (aSquared * Rounding) > 0) & (excess / ratio);
    }
}
