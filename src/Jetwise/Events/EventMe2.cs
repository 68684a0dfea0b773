using System.Runtime.InteropServices;
using Jetwise.Amplitudes;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;
using Jetwise.Setup;

namespace Jetwise.Events;

/// <summary>
/// Gives events their |M|², with the averages and the symmetry factor of <c>jetwise me</c>. Events of the same flavours share a
/// vector, and all flavours share their working memory. One instance serves one thread.
/// </summary>
internal sealed class EventMe2(Job job)
{
    private readonly Process process = job.Process;
    private readonly ColourWorkspace workspace = new();
    private readonly Dictionary<string, Element> elements = [];

    /// <summary>What the square of an event's legs needs. The jets are sorted, since their order does not matter.</summary>
    public static Point PointOf(Process process, Particle[] legs, NonJets final)
    {
        int[] codes = Array.ConvertAll(legs, leg => leg.Pdg);
        FourMomentum[] momenta = Array.ConvertAll(legs, leg => leg.Momentum);
        process.Frame?.Enter(momenta);
        Array.Sort(codes, momenta, 2, process.Jets);
        return new(codes, final, momenta);
    }

    /// <summary>Returns the events with their squares, given the point of each.</summary>
    public Event[] AddTo(List<Event> events, List<Point> points, CancellationToken token)
    {
        Event[] all = [.. events];
        Span<double> couplings = stackalloc double[Lanes.Count];
        foreach (IGrouping<Element, int> same in Enumerable.Range(0, all.Length).GroupBy(i => ElementOf(points[i])))
        {
            foreach (int[] vector in same.Chunk(Lanes.Count))
            {
                for (int lane = 0; lane < Lanes.Count; lane++)
                {
                    couplings[lane] = all[vector[Math.Min(lane, vector.Length - 1)]].AlphaS;
                }

                var alphaS = new Lanes(couplings);
                Lanes squares = same.Key.Square.Evaluate([.. vector.SelectMany(i => points[i].Momenta)], alphaS, token)
                    * same.Key.Average * StrongCoupling.Power(alphaS, same.Key.StrongOrder);
                foreach ((int lane, int i) in vector.Index())
                {
                    all[i] = all[i] with { Me2 = squares[lane] };
                }
            }
        }

        return all;
    }

    private Element ElementOf(Point point) =>
        CollectionsMarshal.GetValueRefOrAddDefault(elements, $"{string.Join(' ', point.Codes)} {point.Final.Key}", out _)
            ??= NewElement(point.Codes, point.Final);

    private Element NewElement(int[] codes, NonJets final)
    {
        (Model model, ProcessDiagrams diagrams) = (process.Model, process.Diagrams);
        var definite = new DefiniteProcess(
            diagrams.Orders, diagrams.ValuesOfMe2.At(model.Central),
            External.Of(codes.AsSpan(0, 2 + process.Jets), final, diagrams.Skeleton), incoming: 2);
        double symmetry = final.Symmetry * Combinatorics.Symmetry<int>(codes.AsSpan(2, process.Jets));
        return new(
            new(definite, shared: workspace), 1 / (model.States(codes[0]) * model.States(codes[1]) * symmetry),
            diagrams.Orders.Strong[0] + final.Decays.Sum(diagrams.StrongOrderOf));
    }

    public sealed record Point(int[] Codes, NonJets Final, FourMomentum[] Momenta);

    private sealed record Element(ExactSquare Square, double Average, int StrongOrder);
}
