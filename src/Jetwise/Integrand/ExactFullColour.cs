using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>
/// Shares the exact colour sum among the rings in proportion to their |A|². The ratio to leading colour varies little.
/// </summary>
internal sealed class ExactFullColour(Job job) : IFullColour
{
    // All are built now, so that the memory of building them is free again before that of using them is taken.
    private readonly (int Lines, ExactColourSum Sum)[] sums =
        [.. job.Channels.DistinctBy(channel => channel.Lines).Select(channel => (channel.Lines, SumOf(channel)))];

    private readonly ExactColourSum.Workspace workspace = new();
    private readonly LegStates states = new();
    private readonly List<Point> alike = [];

    public void Correct(IReadOnlyList<Point> survivors, RandomStream random, CancellationToken token)
    {
        Span<int> places = stackalloc int[job.Legs];
        foreach ((int lines, ExactColourSum sum) in sums)
        {
            alike.Clear();
            alike.AddRange(survivors.Where(point => point.Channel.Lines == lines));
            for (int first = 0; first < alike.Count; first += Lanes.Count)
            {
                token.ThrowIfCancellationRequested();
                for (int lane = 0; lane < Lanes.Count; lane++)
                {
                    IFullColour.Load(alike[Math.Min(first + lane, alike.Count - 1)], states, lane, places);
                }

                Lanes ratio = sum.RatioToRings(states, workspace);
                for (int lane = 0; lane < Math.Min(Lanes.Count, alike.Count - first); lane++)
                {
                    Point point = alike[first + lane];
                    point.Full = point.Leading / point.Channel.RingColour * ratio[lane];
                }
            }
        }
    }

    /// <summary>For the legs in the order of <see cref="IFullColour.Load"/>.</summary>
    private static ExactColourSum SumOf(Channel channel)
    {
        double[] massive = [.. channel.Class.MassiveQuarks.Where(quark => quark > 0).Select(channel.Class.Masses.Of).Order()];
        double[] lines = [.. new double[channel.Lines - massive.Length], .. massive];
        int summed = Leg.SummedSpins([.. lines, .. new double[channel.Gluons], .. lines]);
        return ExactColourSum.Of(channel.Lines, channel.Gluons, summed);
    }
}
