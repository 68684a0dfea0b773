using System.Numerics;
using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Numerics;
using static Jetwise.Integrand.RingAntenna;

namespace Jetwise.Integrand;

/// <summary>
/// Estimates the colour sum from random assignments of colours, and shares it among the rings by their antennae. The
/// colours are those of a ring drawn by its antenna, so the large ones come up often. This costs 3ⁿ with a small
/// coefficient, and reaches 12 jets.
/// </summary>
internal sealed unsafe class SampledFullColour(int legs, int jets) : IFullColour
{
    /// <summary>
    /// With quarks, colours that fit no single ring contribute too, at order 1/N². This share is drawn without regard to rings.
    /// </summary>
    private const double UnguidedShare = 0.1;

    /// <summary>A point of large weight takes as many colour assignments as the points that it outweighs, up to this.</summary>
    private const int MostSamples = 256;

    private readonly RingAntenna antenna = new(legs, jets);
    private readonly DefiniteColours amplitude = new();
    private readonly LegStates states = new();

    // By leg.
    private readonly LegKind[] kinds = new LegKind[legs];
    private readonly int[] helicities = new int[legs];
    private readonly (int Head, int Tail)[] colours = new (int, int)[legs];

    public void Correct(IReadOnlyList<Point> survivors, RandomStream random, CancellationToken token)
    {
        foreach (Point point in survivors)
        {
            int samples = (int)Math.Clamp(point.Importance, 1, MostSamples);
            point.Full = 0;
            for (int sample = 0; sample < samples; sample++)
            {
                token.ThrowIfCancellationRequested();
                point.Full += Estimate(point, random) / samples;
            }
        }
    }

    private double Estimate(Point point, RandomStream random)
    {
        for (int at = 0; at < legs; at++)
        {
            (kinds[point.Ring[at]], helicities[point.Ring[at]]) = (point.KindAt(at), point.HelicityAt(at));
        }

        antenna.SetMomenta(point.Momenta);
        double allRings = antenna.Sum(Tabulate(legs, (from, to) => LinkOf(point, from, to))), share = antenna.Share(point.Ring);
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

        int[] places = new int[legs];
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            IFullColour.Load(point, states, lane, places);
        }

        for (int summed = Leg.SummedSpins(states.Masses.AsSpan(0, legs)); summed != 0; summed &= summed - 1, probability /= 2)
        {
            states.Helicities[BitOperations.TrailingZeroCount(summed)] = new Lanes((2 * random.Next(2)) - 1);
        }

        (int, int)[] inBasisOrder = Array.ConvertAll(places, at => colours[point.Ring[at]]);
        return share / probability * amplitude.Square(states, point.Channel.Lines, inBasisOrder);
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
        bool isLine = opens && closes && Math.Abs(point.Partons[from]) == Math.Abs(point.Partons[to])
            && (from >= 2 + jets || helicities[from] != helicities[to]);
        return !opens && !closes ? Link.Colour : isLine ? Link.Bond : Link.None;
    }
}
