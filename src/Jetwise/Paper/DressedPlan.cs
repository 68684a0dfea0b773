using System.Numerics;
using Jetwise.Colour;
using Jetwise.Kernels;
using Jetwise.Kinematics;

namespace Jetwise.Paper;

/// <summary>
/// Which subsets of legs carry a current in the paper's recursion, and where each is kept. A subset is a binary label,
/// one bit a leg. The last leg closes the amplitude; it is an antiquark if there is one, which keeps as many gluon
/// currents as possible real.
/// </summary>
internal sealed class DressedPlan
{
    /// <summary>
    /// Lanes in the 8 adjoint components of a real gluon current. An <see cref="ExternalGluon"/> fits there too.
    /// </summary>
    public const int AdjointSize = SU3.Gluons * GluonField.Size;

    /// <summary>Lanes in one complex entry of a gluon's 3 × 3 colour matrix.</summary>
    public const int EntrySize = 2 * VectorLanes.Size;

    public const int MatrixSize = SU3.Colours * SU3.Colours * EntrySize;

    /// <summary>Lanes in the 3 colours of a quark current.</summary>
    public const int TripletSize = SU3.Colours * Spinor.Size;

    /// <summary>The flavour of quarks that carry a flavour vector.</summary>
    public const int MixedFlavour = -1;

    public DressedPlan(Leg[] legs)
    {
        int root = Math.Max(0, Array.FindLastIndex(legs, leg => leg.Kind == LegKind.Antiquark));
        Order = [.. Enumerable.Range(0, legs.Length).Where(leg => leg != root), root];
        Legs = [.. Order.Select(leg => legs[leg])];
        Fermions = Label(leg => leg.Kind != LegKind.Gluon);
        (int Flavour, int Quarks, int Antiquarks)[] flavours =
        [
            .. legs.Where(leg => leg.Kind == LegKind.Quark).Select(leg => leg.Flavour).Distinct().Select(flavour => (
                flavour,
                Label(leg => leg.Kind == LegKind.Quark && leg.Flavour == flavour),
                Label(leg => leg.Kind == LegKind.Antiquark && leg.Flavour == flavour))),
        ];
        Currents = new Current[1 << (legs.Length - 1)];
        for (int label = 1; label < Currents.Length; label++)
        {
            Current current = Currents[label] = Classify(label, flavours);
            Size += !current.Exists ? 0
                : current.Kind != LegKind.Gluon ? TripletSize * current.Components
                : (current.IsComplex ? 2 * AdjointSize : AdjointSize) + (Fermions != 0 ? MatrixSize : 0);
        }
    }

    /// <summary>The legs in the order of their bits.</summary>
    public Leg[] Legs { get; }

    /// <summary>For each bit, the caller's number of that leg.</summary>
    public int[] Order { get; }

    public int Fermions { get; }

    /// <summary>By label.</summary>
    public Current[] Currents { get; }

    /// <summary>Lanes in all currents together.</summary>
    public int Size { get; }

    /// <summary>
    /// The paper's sign function: the parity of sorting the fermions of <paramref name="left"/>, then <paramref name="right"/>.
    /// </summary>
    public int FermiSign(int left, int right)
    {
        int swaps = 0;
        for (int rest = left & Fermions; rest != 0; rest &= rest - 1)
        {
            swaps += BitOperations.PopCount((uint)(right & Fermions & ((rest & -rest) - 1)));
        }

        return 1 - (2 * (swaps & 1));
    }

    private int Label(Func<Leg, bool> included) =>
        Enumerable.Range(0, Legs.Length).Where(bit => included(Legs[bit])).Sum(bit => 1 << bit);

    /// <summary>
    /// A subset is a gluon if every flavour balances, a quark or antiquark if just one is left over, and otherwise nothing.
    /// </summary>
    private Current Classify(int label, (int Flavour, int Quarks, int Antiquarks)[] flavours)
    {
        var current = new Current(true, LegKind.Gluon, Size, IsComplex: (label & Fermions) != 0);
        foreach ((int flavour, int quarks, int antiquarks) in flavours)
        {
            int net = BitOperations.PopCount((uint)(label & quarks)) - BitOperations.PopCount((uint)(label & antiquarks));
            if (net == 0)
            {
                continue;
            }

            if (Math.Abs(net) > 1 || current.Kind != LegKind.Gluon)
            {
                return default;
            }

            int ends = label & (net > 0 ? quarks : antiquarks);
            current = current with
            {
                Kind = net > 0 ? LegKind.Quark : LegKind.Antiquark,
                Mass = Legs[BitOperations.TrailingZeroCount(ends)].Mass,
                OpenEnds = flavour == MixedFlavour ? ends : 0,
            };
        }

        return current;
    }

    /// <param name="Exists">False for a subset with no particle's quantum numbers.</param>
    /// <param name="Kind">The particle.</param>
    /// <param name="Offset">Where it starts, in lanes.</param>
    /// <param name="IsComplex">Whether a gluon current holds quarks; without any it is real.</param>
    /// <param name="Mass">The mass in the propagator.</param>
    /// <param name="OpenEnds">
    /// A flavour vector never changes along its line, so a current needs just one component for each of these legs, those at
    /// which its open line can end. None for a definite flavour, which has a single component.
    /// </param>
    public readonly record struct Current(
        bool Exists, LegKind Kind, int Offset, bool IsComplex, double Mass = 0, int OpenEnds = 0)
    {
        public int Components => Math.Max(1, BitOperations.PopCount((uint)OpenEnds));

        public int MatrixOffset => Offset + (IsComplex ? 2 * AdjointSize : AdjointSize);

        /// <summary>Where the component starts whose line ends at the leg with this bit.</summary>
        public int OffsetOf(int end) => Offset + (TripletSize * BitOperations.PopCount((uint)(OpenEnds & (end - 1))));
    }
}
