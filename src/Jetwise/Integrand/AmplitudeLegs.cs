using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Channels;
using Jetwise.Colour;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>Hands the legs of trials to the amplitudes, and says which trials can share one.</summary>
internal sealed unsafe class AmplitudeLegs
{
    public const int BitsALeg = 4;

    /// <summary>The sort of a massless quark whose flavour does not matter. Those of heavy particles follow it.</summary>
    private const int AnyLight = 7;

    private readonly int firstHeavy, coloured;

    // With a colourless beam: the coloured legs in their own order, and then such beams. Else null.
    private readonly int[]? colouredFirst;
    private readonly bool isQcd, sharesFlavours, seesBeams;

    // A massless flavour, which in QCD stands for all.
    private readonly int light;

    // By kind of final state and by leg: what the leg puts in the pattern of a ring, or 0 if that is up to its line.
    private readonly int[][] inRing;

    public AmplitudeLegs(Process process, ProcessPlans plans)
    {
        (Plans, firstHeavy, isQcd, sharesFlavours) = (plans, 2 + process.Jets, process.IsQcd, plans.SharesAllFlavours);
        (coloured, int[] beams) = (process.Coloured, process.ColourlessBeams);
        colouredFirst = beams is [] ? null : [.. Enumerable.Range(0, 2 + process.Partons).Except(beams), .. beams];
        seesBeams = process.Diagrams.Skeleton.Rule.Incoming > 0;
        light = plans.Libraries[0].Lines.All.Select(line => line.Triplet).FirstOrDefault(process.Model.IsJet);
        inRing = [.. plans.Finals.Select((final, kind) => Enumerable.Range(-firstHeavy, 2 + process.Partons).Select(heavy =>
        {
            LineTypes lines = plans.Libraries[kind].Lines;
            int code = heavy < 0 ? light : final.Heavy[heavy];
            return heavy >= 0 && final.All[heavy] is not { IsStable: true, Kind.IsTriplet: true, Polarisation.IsSet: false }
                ? lines.Shapes + plans.Marks[kind][heavy]
                : isQcd ? 1 + lines.Between(code, code)?.Shape ?? 0 : 0;
        }).ToArray())];
        HasHeavyOctets = plans.Finals.Any(final => final.Heavy.Any(code => !process.Model[code].IsTriplet));
    }

    public ProcessPlans Plans { get; }

    public bool HasHeavyOctets { get; }

    /// <summary>Null unless a colourless beam is polarised.</summary>
    public BeamHelicities? Polarised { get; init; }

    /// <summary>
    /// A number for each position of a trial's ring, which is 0 for a gluon. Rings with equal numbers share a plan.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong PatternOf(ref Trial trial)
    {
        (int[] own, int bits) = (inRing[trial.Channel.KindOfFinal], Plans.BitsInRing);
        ulong code = 0;
        for (int rest = trial.Ring.Antiquarks; rest != 0; rest &= rest - 1)
        {
            int at = BitOperations.TrailingZeroCount(rest), next = trial.Ring.Next(at);
            (int antiquark, int quark) = (own[trial.Ring[at]], own[trial.Ring[next]]);
            int line = isQcd ? 0 : 1 + LineAt(ref trial, at).Shape;
            code |= ((ulong)(antiquark > 0 ? antiquark : line) << (bits * at))
                | ((ulong)(quark > 0 ? quark : line) << (bits * next));
        }

        for (int at = 0; HasHeavyOctets && at < trial.Ring.Length; at++)
        {
            code |= (ulong)own[trial.Ring[at]] << (bits * at);
        }

        return code;
    }

    /// <summary>
    /// What else sets the plan of a trial apart: its kind, and where the beams stand among some legs if a filter asks.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long KindOf(ref Trial trial, ReadOnlySpan<int> order) =>
        ((long)trial.Channel.KindOfFinal << LegStates.MaxPartons)
            | (uint)(seesBeams ? (1 << order.IndexOf(0)) | (1 << order.IndexOf(1)) : 0);

    /// <summary>The legs of a trial in the order of its ring. A line is numbered by the antiquarks before its own.</summary>
    public Externals InRingOrder(Trial trial)
    {
        ColourRing ring = trial.Ring;
        int[] lines = new int[ring.Length];
        for (int at = 0; at < lines.Length; at++)
        {
            LegKind kind = ring.KindAt(at);
            lines[at] = kind == LegKind.Gluon ? -1
                : int.PopCount(ring.Antiquarks & ((1 << (kind == LegKind.Antiquark ? at : ring.Previous(at))) - 1));
            if (isQcd && ring[at] < firstHeavy)
            {
                trial.Partons[ring[at]] = kind == LegKind.Gluon
                    ? Pdg.Gluon : (kind == LegKind.Quark) == (ring[at] >= 2) ? light : -light;
            }
        }

        return Of(trial, ring.Order.ToArray(), lines);
    }

    /// <summary>The same in the order that <see cref="SortForSum"/> gave. The trial must have its flavours.</summary>
    public Externals InSumOrder(Trial trial, int[] order) => Of(
        trial, order,
        Plans.Paths.Lines
            ? Externals.LinesOfBasis(trial.Channel.Lines, trial.Channel.Gluons) : [.. Enumerable.Repeat(-1, coloured)]);

    /// <summary>
    /// Puts the coloured legs in the order of their colour sum: that of <see cref="ColourBasis"/>, or without lines their own,
    /// with the partons by flavour. Returns a number that is the same for trials of one kind of final state whose amplitudes then
    /// are.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong SortForSum(ref Trial trial, Span<int> order)
    {
        int legs = trial.Ring.Length, lines = trial.Channel.Lines;
        colouredFirst?.CopyTo(order);
        if (!Plans.Paths.Lines)
        {
            return colouredFirst is null ? SortJets(trial.Partons, order) : KeyOfPartons(trial.Partons, order);
        }

        // Lines of like shapes stand alike, so that trials which differ only in their couplings find one colour sum.
        Span<long> ranks = stackalloc long[legs];
        int line = 0, octet = lines;
        for (int at = 0; at < legs; at++)
        {
            long leg = trial.Ring[at];
            if (trial.Ring.IsAntiquark(at))
            {
                int quark = trial.Ring[trial.Ring.Next(at)], shape = sharesFlavours ? 0 : LineAt(ref trial, at).Shape;
                Insert(ranks[..++line], ((long)shape << 16) | (SortOf(ref trial, quark) << 12)
                    | (SortOf(ref trial, (int)leg) << 8) | ((long)quark << 4) | leg);
            }
            else if (!trial.Ring.IsAntiquark(trial.Ring.Previous(at)))
            {
                Insert(ranks[lines..++octet], (leg < firstHeavy ? 0 : SortOf(ref trial, (int)leg) << 8) | ((long)at << 4) | leg);
            }
        }

        ulong key = 0;
        for (int at = 0; at < octet; at++)
        {
            long rank = ranks[at];
            order[at < lines ? octet + at : at] = (int)rank & 15;
            order[at] = at < lines ? (int)rank >> 4 & 15 : order[at];
            key = (key << (at < lines ? 8 : 4)) | (ulong)(rank >> 8 & 255);
        }

        return (key << BitsALeg) | (uint)lines;
    }

    /// <summary>Puts a trial with its flavours and helicities in a lane, the coloured legs in the given order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Load(ref Trial trial, ReadOnlySpan<int> order, LegStates states, int lane)
    {
        trial.LoadMomenta(order, states.Momenta, lane);
        Simd.Lane(ref states.AlphaS, lane) = trial.Points.AlphaS[trial.Row];
        Span<sbyte> helicities = trial.Helicities;
        Span<int> partons = trial.Partons;
        for (int at = 0; at < partons.Length; at++)
        {
            int leg = at < order.Length ? order[at] : at;
            Simd.Lane(ref states.Helicities[at], lane) = helicities[leg];
            Simd.Lane(ref states.Flavours[at], lane) = Math.Abs(partons[leg]);
        }
    }

    /// <summary>Puts a value in the last place of some sorted ones, and moves it to where it belongs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(Span<long> sorted, long value)
    {
        int to = sorted.Length - 1;
        for (; to > 0 && sorted[to - 1] > value; to--)
        {
            sorted[to] = sorted[to - 1];
        }

        sorted[to] = value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static LineType LineAt(ref Trial trial, int antiquark) => trial.Channel.Library.Lines.Between(
        trial.Partons[trial.Ring[trial.Ring.Next(antiquark)]], trial.Partons[trial.Ring[antiquark]])!;

    /// <summary>A number from 1 to 15 that is the same for particles which can take each other's place in a colour sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long SortOf(ref Trial trial, int leg) =>
        leg >= firstHeavy ? AnyLight + Plans.Marks[trial.Channel.KindOfFinal][leg - firstHeavy]
        : sharesFlavours ? AnyLight : Math.Abs(trial.Partons[leg]);

    private ulong SortJets(ReadOnlySpan<int> partons, Span<int> order)
    {
        Span<long> ranks = stackalloc long[firstHeavy];
        for (int leg = 0; leg < firstHeavy; leg++)
        {
            // The beams are sorted in, as outgoing partons, so that all crossings of a process share its amplitude.
            long sort = AnyLight + (partons[leg] == Pdg.Gluon ? 0 : leg < 2 ? -partons[leg] : partons[leg]);
            Insert(ranks[..(leg + 1)], (sort << BitsALeg) + leg);
        }

        ulong key = 0;
        for (int at = 0; at < order.Length; at++)
        {
            order[at] = at < firstHeavy ? (int)ranks[at] & 15 : at;
            key = at < firstHeavy ? (key << BitsALeg) | (ulong)(ranks[at] >> BitsALeg) : key;
        }

        return key;
    }

    /// <summary>For jets that are in the order of their subprocess already.</summary>
    private ulong KeyOfPartons(ReadOnlySpan<int> partons, ReadOnlySpan<int> order)
    {
        ulong key = 0;
        for (int at = 0; at < coloured && order[at] < firstHeavy; at++)
        {
            key = (key << BitsALeg) | (uint)(AnyLight + (partons[order[at]] == Pdg.Gluon ? 0 : partons[order[at]]));
        }

        return key;
    }

    private Externals Of(Trial trial, int[] order, int[] lines)
    {
        External[] legs =
            External.Of(trial.Partons[..firstHeavy], Plans.Finals[trial.Channel.KindOfFinal], trial.Channel.Library.Skeleton);
        return Externals.Of(legs, [.. order, .. Enumerable.Range(order.Length, legs.Length - order.Length)], lines);
    }
}
