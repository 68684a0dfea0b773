using Jetwise.Channels;
using Jetwise.Kinematics;
using Jetwise.Numerics;

namespace Jetwise.Guides;

/// <summary>Chooses a point's colour ring, and with it which jets are quarks. One instance serves one thread.</summary>
internal unsafe interface IRingChoice
{
    /// <summary>Whether the links of the channel have exponents that the warm-up can fit.</summary>
    bool CanLearn { get; }

    /// <summary>The sum over all rings, which is a rough square of the amplitude.</summary>
    ref Lanes Total { get; }

    void SetChannel(Channel channel, double[] ownExponents);

    /// <summary>Sums the rings of a point in each lane.</summary>
    void SetPoints(VectorLanes* momenta);

    /// <summary>
    /// Draws a ring for the point of one lane, and returns one over its probability, or 0 if it has no room for the quarks. A
    /// score that is not empty gets the logarithms of its links, less those of a second ring drawn in the same way.
    /// </summary>
    double Choose(ref ColourRing chosen, int lane, RandomStream random, Span<double> score);
}
