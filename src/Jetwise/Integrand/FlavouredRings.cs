using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Integrand;

/// <summary>
/// The rings that fit the flavours of a point, whichever channel they belong to, each with the product of its untrained
/// <see cref="RingLinks"/>. They share out a full-colour square, and guide the choice of colours. One instance serves one thread.
/// </summary>
internal sealed unsafe class FlavouredRings
{
    private readonly Scratch memory = new();
    private readonly RingLinks links;
    private readonly Func<Point, int, int, bool> mayBeLine;
    private readonly double[] exponents;
    private readonly int legs;

    // For each link, 1 in the lanes where it is a quark line, and −1 where it is a line of colour.
    private readonly Lanes* roles;
    private RingSum? fitting;

    /// <param name="job">The job.</param>
    /// <param name="mayBeLine">Whether an antiquark and a quark of a point, given as legs, can be the ends of one line.</param>
    public FlavouredRings(Job job, Func<Point, int, int, bool> mayBeLine)
    {
        (this.mayBeLine, legs, links, exponents, All) =
            (mayBeLine, job.Legs, new(job), RingLinks.Prior(null, job), new(job.Legs));
        roles = memory.Take<Lanes>(legs * legs);
    }

    public RingSum All { get; }

    /// <summary>Sums the rings of up to one point for each lane. The last point fills the other lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetPoints(ReadOnlySpan<Point> points)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Point point = points[Math.Min(lane, points.Length - 1)];
            for (int i = 0; i < legs; i++)
            {
                for (int j = 0; j < legs; j++)
                {
                    (int from, int to) = (point.Ring[i], point.Ring[j]);
                    bool opens = point.IsBond(i), closes = point.KindAt(j) == LegKind.Quark;
                    Simd.Lane(ref roles[(from * legs) + to], lane) =
                        i == j || opens != closes ? 0 : !opens ? -1 : mayBeLine(point, from, to) ? 1 : 0;
                }
            }
        }

        links.SetPoints(points, isPlain: false);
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
