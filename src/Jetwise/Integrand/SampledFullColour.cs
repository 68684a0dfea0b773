using Jetwise.Model;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// Shares an estimate of the colour sum among the rings in proportion to their |A|², so that the ratio to leading colour varies
/// little.
/// </summary>
/// <remarks>
/// The sum of |A|² over all rings is estimated too, as the mean of |A|²/q over the point's own ring and some others, drawn with
/// the probabilities q. Since the own ring is one of them, the shares add up to one on average, however few the others are.
/// That needs their number to be the same for every ring, so it must not grow with the point's weight.
/// </remarks>
internal sealed class SampledFullColour : IFullColour
{
    /// <summary>A point of large weight takes as many estimates as the points that it outweighs, up to this.</summary>
    private const int MostEstimates = 64;

    private const int RingsARound = 16;

    private readonly Job job;
    private readonly LeadingColour leading;
    private readonly FlavouredRings rings;
    private readonly ColourSampler colours;
    private readonly List<Point> others = [];

    public SampledFullColour(Job job, LeadingColour leading)
    {
        (this.job, this.leading, rings) = (job, leading, new(job, MayBeLine));
        colours = new(job, rings);
        others.AddRange(Enumerable.Range(0, RingsARound).Select(_ => new Point(job.Process)));
    }

    /// <summary>The noise is headroom that every event pays for, so events take several estimates.</summary>
    private int FewestEstimates => job.MakesEvents && !job.Settings.Weighted ? 12 : 1;

    public void Correct(IReadOnlyList<Point> survivors, RandomStream random, CancellationToken token)
    {
        foreach (Point point in survivors)
        {
            point.SetHelicities(point.Spins.State, 1);
            rings.SetPoints([point]);
            double own = rings.All.Share(point.Ring, 0);
            point.Full = own > 0 ? Estimate(point, own, random, token) : 0;

            // The sampled helicities stand for their mirror image too.
            point.SetHelicities(point.Spins.State, job.Process.IsQcd && random.Next() < 0.5 ? -1 : 1);
        }
    }

    /// <summary>The share of the colour sum for the point's ring, which has the probability <paramref name="own"/>.</summary>
    private double Estimate(Point point, double own, RandomStream random, CancellationToken token)
    {
        double allRings = point.Leading / own, allColours = 0;
        for (int round = 0; round < FewestEstimates; round++)
        {
            allRings += OtherRings(point, random);
        }

        int estimates = (int)Math.Clamp(point.Importance * FewestEstimates, FewestEstimates, MostEstimates);
        int spins = point.Spins.Plan.States.Length;
        for (int i = 0; i < estimates; i++)
        {
            token.ThrowIfCancellationRequested();
            point.SetHelicities(random.Next(spins), 1);
            allColours += colours.Estimate(point, random) * spins / estimates;
        }

        return allColours * point.Leading * (1 + (FewestEstimates * RingsARound)) / allRings;
    }

    /// <summary>Σ |A|²/q over some rings, at the point's flavours and sampled helicities.</summary>
    private double OtherRings(Point point, RandomStream random)
    {
        int antiquarks = Enumerable.Range(0, job.Legs).Sum(at => point.IsBond(at) ? 1 << point.Ring[at] : 0);
        foreach (Point other in others)
        {
            other.CopyFrom(point);
            point.Partons.CopyTo(other.Partons, 0);
            point.Helicities.CopyTo(other.Helicities, 0);
            rings.All.Draw(other.Ring, 0, random);
            other.Bonds = other.Ring.Select((leg, at) => (antiquarks >> leg & 1) << at).Sum();
        }

        leading.WeighAtTheirHelicities(others);
        return others.Sum(other => other.Leading / rings.All.Share(other.Ring, 0));
    }

    /// <summary>
    /// Whether a ring with this line has an amplitude. Only such rings come here, so only they may have a share.
    /// </summary>
    private bool MayBeLine(Point point, int antiquark, int quark)
    {
        StandardModel model = job.Process.Model;
        int first = Math.Abs(point.Partons[antiquark]), second = Math.Abs(point.Partons[quark]);
        bool isMassless = model.Mass(first) + model.Mass(second) == 0;
        if (first == second)
        {
            return !isMassless || point.Helicities[antiquark] != point.Helicities[quark];
        }

        int charge = FlavourChange.Charge([.. point.Channel.Final.Colourless]);
        return charge != 0 && model.Vertices.OnQuarks(second, first, charge * ParticleTable.W) is not null
            && (!isMassless || point.Helicities[antiquark] > point.Helicities[quark]);
    }
}
