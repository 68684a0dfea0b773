using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Guides;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using Jetwise.Processes;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Integrand;

/// <summary>
/// The rings that fit the flavours of a trial, whichever channel they belong to, each with the product of its untrained
/// <see cref="RingLinks"/>. They share out a full-colour square, and guide the choice of colours. One instance serves one thread.
/// </summary>
internal sealed unsafe class FlavouredRings
{
    private readonly Scratch memory = new(), momentaMemory = new();
    private readonly RingLinks links;
    private readonly LineTest mayBeLine;
    private readonly double[] exponents;
    private readonly int legs;

    // For each link, 1 in the lanes where it is a quark line, and −1 where it is a line of colour.
    private readonly Lanes* roles;
    private RingSum? fitting;

    public FlavouredRings(Process process, LineTest mayBeLine)
    {
        (this.mayBeLine, legs, links, exponents) = (mayBeLine, 2 + process.Partons, new(process), RingLinks.Prior(null, process));
        All = new(legs);
        roles = memory.Take<Lanes>(legs * legs);
    }

    /// <summary>Whether an antiquark and a quark of a trial, given as legs, can be the ends of one line.</summary>
    public delegate bool LineTest(ref Trial trial, int antiquark, int quark);

    public RingSum All { get; }

    /// <summary>Sums the rings of up to one trial for each lane, given by its index. The last fills the other lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetTrials(TrialList trials, ReadOnlySpan<int> lanes)
    {
        VectorLanes* momenta = momentaMemory.Take<VectorLanes>(trials[lanes[0]].Points.Legs);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            ref Trial trial = ref trials[lanes[Math.Min(lane, lanes.Length - 1)]];
            ReadOnlySpan<FourMomentum> own = trial.Points.MomentaOf(trial.Row);
            for (int leg = 0; leg < own.Length; leg++)
            {
                momenta[leg].Set(lane, own[leg]);
            }

            Span<int> ring = trial.Ring.Legs;
            for (int j = 0; j < legs; j++)
            {
                bool closes = trial.Ring.KindAt(j) == LegKind.Quark;
                for (int i = 0; i < legs; i++)
                {
                    bool opens = trial.Ring.IsAntiquark(i);
                    Simd.Lane(ref roles[(ring[i] * legs) + ring[j]], lane) =
                        i == j || opens != closes ? 0 : !opens ? -1 : mayBeLine(ref trial, ring[i], ring[j]) ? 1 : 0;
                }
            }
        }

        links.SetPoints(momenta, isPlain: false);
        for (int from = 0; from < legs; from++)
        {
            for (int to = 0; to < legs; to++)
            {
                Lanes role = roles[(from * legs) + to], isLine = role > 0;
                All.Link(from, to) = from == to ? default : ((role < 0) & links.Plain(from, to))
                    + (Vector.GreaterThanAny(role, default) ? isLine & links.AnyLine(from, to, exponents) : default);
            }
        }

        All.Run();
    }

    /// <summary>The share of the rings in which the colour of each leg is the anticolour of the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes ShareFitting(ReadOnlySpan<Lanes> colours, ReadOnlySpan<Lanes> anticolours)
    {
        fitting ??= new(legs);
        for (int from = 0; from < legs; from++)
        {
            for (int to = 0; to < legs; to++)
            {
                fitting.Link(from, to) = All.Link(from, to)
                    & ((roles[(from * legs) + to] > 0) | Vector.Equals<double>(colours[from], anticolours[to]));
            }
        }

        fitting.Run();
        return fitting.Total / All.Total;
    }
}
