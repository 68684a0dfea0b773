using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>
/// Both steps for quark lines that exchange an electroweak boson. Their colour need not flow in one ring, so every point gets the
/// exact sum over colours and helicities. Its ring only says which jets are quarks, and takes its antenna's share of that sum.
/// </summary>
internal sealed unsafe class WholeSquare(Job job) : ILeadingSquare, IFullColour
{
    private readonly ColourSumQueue queue = new(job, sumsHelicities: true);
    private readonly FlavouredRings rings =
        new(job, (point, antiquark, quark) => job.Process.Model.MayJoin(point.Partons[antiquark], point.Partons[quark]));

    public void Weigh(List<Point> points, RandomStream random) => queue.Run(points, Weigh, CancellationToken.None);

    public void Survive(Point point, RandomStream random) => point.Full = point.Leading;

    public void Correct(IReadOnlyList<Point> survivors, RandomStream random, CancellationToken token) =>
        queue.Run(job.MakesEvents ? survivors : [], (sum, points) => DrawSpinsAndFlows(sum, points, random), token);

    private void Weigh(ExactColourSum sum, ReadOnlySpan<Point> points)
    {
        Lanes square = sum.Evaluate(queue.States, queue.Workspace);
        rings.SetPoints(points);
        for (int lane = 0; lane < points.Length; lane++)
        {
            (points[lane].Leading, points[lane].HelicityWeight) = (square[lane] * rings.All.Share(points[lane].Ring, lane), 1);
        }
    }

    private void DrawSpinsAndFlows(ExactColourSum sum, ReadOnlySpan<Point> points, RandomStream random)
    {
        Span<ulong> flows = stackalloc ulong[points.Length];
        sum.Draw(queue.States, queue.Workspace, random, flows);
        for (int lane = 0; lane < points.Length; lane++)
        {
            Point point = points[lane];
            int[] order = point.BasisOrder;
            for (int at = 0; at < point.Helicities.Length; at++)
            {
                point.Helicities[at < order.Length ? order[at] : at] = (int)queue.States.Helicities[at][lane];
            }

            for (int at = 0; at < order.Length; at++)
            {
                point.Flow[order[at]] = at < order.Length - point.Channel.Lines ? order[ColourFlow.Next(flows[lane], at)] : -1;
            }
        }
    }
}
