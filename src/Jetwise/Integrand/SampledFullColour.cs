using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Model;
using Jetwise.Numerics;
using Jetwise.Processes;
using static Jetwise.Integrand.RingAntenna;

namespace Jetwise.Integrand;

/// <summary>
/// Estimates the colour sum from random assignments of colours, and shares it among the rings by their antennae. The
/// colours are those of a ring drawn by its antenna, so the large ones come up often. This costs 3ⁿ with a small
/// coefficient, and reaches 12 jets.
/// </summary>
internal sealed class SampledFullColour(Job job) : IFullColour
{
    /// <summary>
    /// With quarks, colours that fit no single ring contribute too, at order 1/N². This share is drawn without regard to rings.
    /// </summary>
    private const double UnguidedShare = 0.1;

    /// <summary>A point of large weight takes as many colour assignments as the points that it outweighs, up to this.</summary>
    private const int MostSamples = 256;

    private readonly int legs = job.Legs;
    private readonly RingAntenna antenna = new(job);
    private readonly DefiniteColours amplitude = new(job.Process.Model);
    private readonly LegStates states = new();

    // By leg.
    private readonly LegKind[] kinds = new LegKind[job.Legs];
    private readonly (int Head, int Tail)[] colours = new (int, int)[job.Legs];

    /// <summary>The noise of the estimate is headroom that every event pays for, so events take several samples.</summary>
    private int FewestSamples => job.MakesEvents && !job.Settings.Weighted ? 24 : 1;

    public void Correct(IReadOnlyList<Point> survivors, RandomStream random, CancellationToken token)
    {
        foreach (Point point in survivors)
        {
            int samples = (int)Math.Clamp(point.Importance * FewestSamples, FewestSamples, MostSamples);
            point.Full = 0;
            for (int sample = 0; sample < samples; sample++)
            {
                token.ThrowIfCancellationRequested();
                point.Full += Estimate(point, random) / samples;
            }

            // The sampled helicities stand for their mirror image too.
            point.SetHelicities(point.Spins.State, job.Process.IsQcd && random.Next() < 0.5 ? -1 : 1);
        }
    }

    private double Estimate(Point point, RandomStream random)
    {
        int spins = point.Spins.Plan.States.Length;
        point.SetHelicities(random.Next(spins), 1);
        for (int at = 0; at < legs; at++)
        {
            kinds[point.Ring[at]] = point.KindAt(at);
        }

        antenna.SetMomenta(point.Momenta);
        double allRings = antenna.Sum(Tabulate(legs, (from, to) => LinkOf(point, from, to))), share = antenna.Share(point.Ring);
        if (!(share > 0))
        {
            return 0;
        }

        double unguided = point.Channel.Lines > 0 ? UnguidedShare : 0;
        int[] tails = DrawColours(random.Next() < unguided, random);
        double fittingRings = antenna.Sum(Tabulate(legs, (from, to) => LinkOf(point, from, to) switch
        {
            Link.Colour when colours[from].Tail != colours[to].Head => Link.None,
            var link => link,
        }));
        double byRings = (1 - unguided) * fittingRings / allRings;
        double byShuffling = unguided * Combinatorics.Symmetry(tails) / Combinatorics.Factorial(tails.Length);
        double probability = Math.Pow(SU3.Colours, -tails.Length) * (byRings + byShuffling);

        int[] order = new int[legs];
        job.AmplitudeLegs.SortForBasis(point, order);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            AmplitudeLegs.Load(point, order, states, lane);
        }

        Externals inBasisOrder = job.AmplitudeLegs.InBasisOrder(point, order);
        return spins * share / probability * amplitude.Square(inBasisOrder, states, Array.ConvertAll(order, leg => colours[leg]));
    }

    /// <summary>
    /// Gives each colour line a colour at random, and returns them. The lines follow a ring of the last antenna sum, or any flow.
    /// </summary>
    private int[] DrawColours(bool unguided, RandomStream random)
    {
        int[] ring = new int[legs];
        antenna.Draw(ring, random);
        int[] places = [.. Enumerable.Range(0, legs).Where(at => kinds[ring[at]] != LegKind.Antiquark)];
        int[] heads = Array.ConvertAll(places, at => ring[(at + 1) % legs]);
        int[] drawn = Array.ConvertAll(places, _ => random.Next(SU3.Colours));
        if (unguided)
        {
            random.Shuffle(heads.AsSpan());
        }

        for (int line = 0; line < places.Length; line++)
        {
            colours[ring[places[line]]].Tail = colours[heads[line]].Head = drawn[line];
        }

        return drawn;
    }

    private Link LinkOf(Point point, int from, int to)
    {
        bool opens = kinds[from] == LegKind.Antiquark, closes = kinds[to] == LegKind.Quark;
        return !opens && !closes ? Link.Colour : opens && closes && MayBeLine(point, from, to) ? Link.Bond : Link.None;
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
