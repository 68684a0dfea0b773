using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Model;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>Hands the legs of trials to the amplitudes, and says which trials can share one.</summary>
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
    public int SortOf(ref Trial trial, int leg) =>
        leg < firstMassive ? HasFlavourLanes ? AnyLight : Math.Abs(trial.Partons[leg])
        : decays[leg - firstMassive] ? AnyLight + 1 + leg - firstMassive
        : Math.Abs(trial.Channel.Class.MassiveQuarks[leg - firstMassive]);

    /// <summary>The legs of a trial in the order of its ring. A line is numbered by the antiquarks before its own.</summary>
    public Externals InRingOrder(Trial trial)
    {
        int n = trial.Ring.Length;
        int LineAt(int at) => trial.Ring.KindAt(at) == LegKind.Gluon ? -1
            : int.PopCount(trial.Ring.Antiquarks & ((1 << (trial.Ring.IsAntiquark(at) ? at : (at + n - 1) % n)) - 1));
        return Of(trial, trial.Ring.Legs.ToArray(), [.. Enumerable.Range(0, n).Select(LineAt)]);
    }

    /// <summary>The same in the order that <see cref="SortForBasis"/> gave.</summary>
    public Externals InBasisOrder(Trial trial, int[] order) =>
        Of(trial, order, Externals.LinesOfBasis(trial.Channel.Lines, trial.Channel.Gluons));

    /// <summary>
    /// Puts the coloured legs in the order of <see cref="ColourBasis"/>. Returns a number that is the same for trials of one kind
    /// of final state whose amplitudes then are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong SortForBasis(ref Trial trial, Span<int> order)
    {
        int legs = trial.Ring.Length;
        Span<int> ranks = stackalloc int[legs];
        for (int at = 0; at < legs; at++)
        {
            int leg = trial.Ring[at], to = at, rank = trial.Ring.KindAt(at) switch
            {
                LegKind.Quark => SortOf(ref trial, leg),
                LegKind.Gluon => 1 << BitsALeg,
                _ => (2 << BitsALeg) + SortOf(ref trial, leg),
            };
            for (; to > 0 && ranks[to - 1] > rank; to--)
            {
                (ranks[to], order[to]) = (ranks[to - 1], order[to - 1]);
            }

            (ranks[to], order[to]) = (rank, leg);
        }

        ulong key = 0;
        foreach (int rank in ranks)
        {
            key = (key << BitsALeg) | (uint)(rank % (1 << BitsALeg));
        }

        return key;
    }

    /// <summary>Puts a trial with its flavours and helicities in a lane, the coloured legs in the given order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Load(ref Trial trial, ReadOnlySpan<int> order, LegStates states, int lane)
    {
        trial.LoadMomenta(order, states.Momenta, lane);
        Span<sbyte> helicities = trial.Helicities;
        Span<int> partons = trial.Partons;
        for (int at = 0; at < partons.Length; at++)
        {
            int leg = at < order.Length ? order[at] : at;
            Simd.Lane(ref states.Helicities[at], lane) = helicities[leg];
            Simd.Lane(ref states.Flavours[at], lane) = Math.Abs(partons[leg]);
        }
    }

    private Externals Of(Trial trial, int[] order, int[] lines)
    {
        NonJets final = trial.Channel.Final;
        int[] codes = [.. new int[firstMassive], .. final.Codes];
        int[] parents =
            [.. Enumerable.Repeat(-1, firstMassive), .. final.Parents.Select(parent => parent < 0 ? -1 : firstMassive + parent)];
        foreach ((int at, int leg) in trial.Ring.Legs.ToArray().Index().Where(entry => entry.Item < firstMassive))
        {
            int flavour = HasFlavourLanes ? Parton.AnyQuark : Math.Abs(trial.Partons[leg]);
            codes[leg] = trial.Ring.KindAt(at) switch { LegKind.Gluon => Parton.Gluon, LegKind.Quark => flavour, _ => -flavour };
        }

        int[] sources = [.. order, .. Enumerable.Range(order.Length, codes.Length - order.Length)];
        return Externals.Of(codes, parents, sources, lines, process.Orders);
    }
}
