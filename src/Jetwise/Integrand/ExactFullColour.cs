namespace Jetwise;

/// <summary>Shares the exact colour sum among the rings in proportion to their |A|². The ratio to leading colour varies little.</summary>
internal sealed class ExactFullColour(int legs) : IFullColour
{
    private readonly ExactColourSum.Workspace workspace = new();
    private readonly LegStates states = new();
    private readonly List<Point> alike = [];

    public void Correct(IReadOnlyList<Point> survivors, RandomStream random, CancellationToken token)
    {
        Span<int> places = stackalloc int[legs];
        for (int lines = 0; 2 * lines <= legs; lines++)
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

                int summed = Leg.SummedSpins(states.Masses.AsSpan(0, legs));
                Lanes ratio = ExactColourSum.Of(lines, legs - (2 * lines), summed).RatioToRings(states, workspace);
                for (int lane = 0; lane < Math.Min(Lanes.Count, alike.Count - first); lane++)
                {
                    Point point = alike[first + lane];
                    point.Full = point.Leading / point.Channel.RingColour * ratio[lane];
                }
            }
        }
    }
}
