using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Model;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>Hands the legs of points to the amplitudes, and says which points can share one.</summary>
internal sealed unsafe class AmplitudeLegs(Process process)
{
    public const int BitsALeg = 4;

    private const int AnyLight = 7;

    private readonly int firstMassive = 2 + process.Jets;
    private readonly bool[] decays = [.. process.MassiveQuarks.Select((_, i) => process.Finals[0].Decays(i))];

    /// <summary>Whether massless quarks of all flavours share a vector; see <see cref="Externals.HasFlavourLanes"/>.</summary>
    public bool HasFlavourLanes { get; } = !process.Finals.Any(final => Reach.HasSeveralW([.. final.Colourless], process.Orders));

    /// <summary>A number from 1 to 15 that is the same for quarks which can take each other's place in an amplitude.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SortOf(Point point, int leg) => leg < firstMassive ? HasFlavourLanes ? AnyLight : Math.Abs(point.Partons[leg])
        : decays[leg - firstMassive] ? AnyLight + 1 + leg - firstMassive
        : Math.Abs(point.Channel.Class.MassiveQuarks[leg - firstMassive]);

    /// <summary>The legs of a point in the order of its ring. A line is numbered by the bonds before its antiquark.</summary>
    public Externals InRingOrder(Point point)
    {
        int n = point.Ring.Length;
        int LineAt(int at) => point.KindAt(at) == LegKind.Gluon ? -1
            : int.PopCount(point.Bonds & ((1 << (point.IsBond(at) ? at : (at + n - 1) % n)) - 1));
        return Of(point, point.Ring, [.. Enumerable.Range(0, n).Select(LineAt)]);
    }

    /// <summary>The same in the order that <see cref="SortForBasis"/> gave.</summary>
    public Externals InBasisOrder(Point point, int[] order) =>
        Of(point, order, Externals.LinesOfBasis(point.Channel.Lines, point.Channel.Gluons));

    /// <summary>
    /// Puts the coloured legs in the order of <see cref="ColourBasis"/>. Returns a number that is the same for points of one kind
    /// of final state whose amplitudes then are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong SortForBasis(Point point, Span<int> order)
    {
        int legs = point.Ring.Length;
        Span<int> ranks = stackalloc int[legs];
        for (int at = 0; at < legs; at++)
        {
            int leg = point.Ring[at], place = at, rank = point.KindAt(at) switch
            {
                LegKind.Quark => SortOf(point, leg),
                LegKind.Gluon => 1 << BitsALeg,
                _ => (2 << BitsALeg) + SortOf(point, leg),
            };
            for (; place > 0 && ranks[place - 1] > rank; place--)
            {
                (ranks[place], order[place]) = (ranks[place - 1], order[place - 1]);
            }

            (ranks[place], order[place]) = (rank, leg);
        }

        ulong key = 0;
        foreach (int rank in ranks)
        {
            key = (key << BitsALeg) | (uint)(rank % (1 << BitsALeg));
        }

        return key;
    }

    /// <summary>Puts a point with its flavours and helicities in a lane, the coloured legs in the given order.</summary>
    public static void Load(Point point, ReadOnlySpan<int> order, LegStates states, int lane)
    {
        for (int at = 0; at < point.Momenta.Length; at++)
        {
            int leg = at < order.Length ? order[at] : at;
            states.Momenta[at].SetOutgoing(lane, point.Momenta, leg);
            Simd.Lane(ref states.Helicities[at], lane) = point.Helicities[leg];
            Simd.Lane(ref states.Flavours[at], lane) = Math.Abs(point.Partons[leg]);
        }
    }

    private Externals Of(Point point, int[] order, int[] lines)
    {
        NonJets final = point.Channel.Final;
        int[] codes = [.. new int[firstMassive], .. final.Codes];
        int[] parents =
            [.. Enumerable.Repeat(-1, firstMassive), .. final.Parents.Select(parent => parent < 0 ? -1 : firstMassive + parent)];
        foreach ((int at, int leg) in point.Ring.Index().Where(place => place.Item < firstMassive))
        {
            int flavour = HasFlavourLanes ? Parton.AnyQuark : Math.Abs(point.Partons[leg]);
            codes[leg] = point.KindAt(at) switch { LegKind.Gluon => Parton.Gluon, LegKind.Quark => flavour, _ => -flavour };
        }

        int[] sources = [.. order, .. Enumerable.Range(order.Length, codes.Length - order.Length)];
        return Externals.Of(codes, parents, sources, lines, process.Orders);
    }
}
