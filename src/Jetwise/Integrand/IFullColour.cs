using System.Numerics;
using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>The second step: full colour, for the few points that survive the first. One instance serves one thread.</summary>
internal unsafe interface IFullColour
{
    /// <summary>
    /// Sets each point's <see cref="Point.Full"/>. Summed over the rings that fit a point's flavours and helicities, its mean is
    /// the square of the amplitude summed over colour.
    /// </summary>
    void Correct(IReadOnlyList<Point> survivors, RandomStream random, CancellationToken token);

    /// <summary>
    /// Puts a point in a lane with its legs in the order of <see cref="ColourBasis"/>, massive lines last so that every lane has
    /// them in the same places. <paramref name="places"/> receives the place in the ring of each leg.
    /// </summary>
    static void Load(Point point, LegStates states, int lane, Span<int> places)
    {
        int legs = point.Ring.Length, lines = point.Channel.Lines;
        QuarkMasses masses = point.Channel.Class.Masses;
        double MassAt(int at) => masses.Of(point.Partons[point.Ring[at]]);
        for (int line = 0, rest = point.Bonds; line < lines; line++)
        {
            int lightest = -1;
            for (int others = rest; others != 0; others &= others - 1)
            {
                int at = BitOperations.TrailingZeroCount(others);
                lightest = lightest < 0 || MassAt(at) < MassAt(lightest) ? at : lightest;
            }

            (places[line], places[legs - lines + line], rest) = ((lightest + 1) % legs, lightest, rest ^ (1 << lightest));
        }

        for (int at = 0, gluon = lines; at < legs; at++)
        {
            if (point.KindAt(at) == LegKind.Gluon)
            {
                places[gluon++] = at;
            }
        }

        for (int leg = 0; leg < legs; leg++)
        {
            int source = point.Ring[places[leg]];
            states.Momenta[leg].SetOutgoing(lane, point.Momenta, source);
            Simd.Lane(ref states.Helicities[leg], lane) = point.HelicityAt(places[leg]);
            Simd.Lane(ref states.Flavours[leg], lane) = Math.Abs(point.Partons[source]);
            states.Masses[leg] = masses.Of(point.Partons[source]);
        }
    }
}
