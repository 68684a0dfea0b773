using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>The first step: a square for every point that has a ring. One instance serves one thread.</summary>
internal interface ILeadingSquare
{
    /// <summary>Sets each point's <see cref="Point.Leading"/> and <see cref="Point.HelicityWeight"/>.</summary>
    void Weigh(List<Point> points, RandomStream random);

    /// <summary>Makes a point ready for the second step.</summary>
    void Survive(Point point, RandomStream random);
}

/// <summary>The second step: full colour, for the few points that survive the first. One instance serves one thread.</summary>
internal interface IFullColour
{
    /// <summary>
    /// Sets each point's <see cref="Point.Full"/>. Summed over the rings that fit a point's flavours and helicities, its mean is
    /// the square of the amplitude summed over colour.
    /// </summary>
    void Correct(IReadOnlyList<Point> survivors, RandomStream random, CancellationToken token);
}
