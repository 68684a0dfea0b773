using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>A momentum with E ± p_z in place of E and p_z. Both keep their digits however near it is to a beam.</summary>
internal readonly record struct LightCone(double Plus, double Minus, double X, double Y)
{
    public double PtSquared => (X * X) + (Y * Y);

    public static LightCone OnShell(double plus, double x, double y, double mass) =>
        new(plus, ((mass * mass) + (x * x) + (y * y)) / plus, x, y);

    public static LightCone OnShell(double energy, double x, double y, double z, double mass)
    {
        LightCone forward = OnShell(energy + Math.Abs(z), x, y, mass);
        return z >= 0 ? forward : new(forward.Minus, forward.Plus, x, y);
    }

    /// <summary>After a boost along the beams by the rapidity ln <paramref name="boost"/>.</summary>
    public FourMomentum Boosted(double boost) =>
        new(((Plus * boost) + (Minus / boost)) / 2, X, Y, ((Plus * boost) - (Minus / boost)) / 2);
}

/// <summary>
/// Two particles in their common rest frame, whose direction is u = (1 + cos θ)/2 of the first about some axis. The measure is
/// |p| du / (4π M). The methods that build momenta take the first lane.
/// </summary>
internal readonly struct TwoBody
{
    private readonly Lanes mass, first, second, size, firstEnergy, secondEnergy;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TwoBody(Lanes mass, Lanes first, Lanes second)
    {
        (this.mass, this.first, this.second) = (mass, first, second);
        Lanes half = 0.5 / mass, shift = (first - second) * (first + second) * half;
        size = Sqrt((mass - first - second) * (mass + first + second) * (mass - first + second) * (mass + first - second)) * half;
        (firstEnergy, secondEnergy) = ((mass * 0.5) + shift, (mass * 0.5) - shift);
    }

    /// <summary>One over the measure.</summary>
    public Lanes FlatDensity => mass * (4 * Math.PI) / size;

    /// <summary>E − |p| of each.</summary>
    private Lanes FirstBackwards => first * first / (firstEnergy + size);

    private Lanes SecondBackwards => second * second / (secondEnergy + size);

    /// <summary>The peak 1/(m² − t) of an exchange, in the u of the second particle against beam 2.</summary>
    /// <param name="split">The exchange.</param>
    /// <param name="incoming">The square of the momentum that meets beam 2 to make both.</param>
    /// <param name="beam">The squared mass of beam 2.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TwoPeaks Exchange(TreeSplit split, Lanes incoming, double beam)
    {
        Lanes s = mass * mass, one = first * first, other = second * second, energy = (s + beam - incoming) / (mass * 2);
        Lanes momentum = Sqrt(Max(default, (energy * energy) - beam)), range = size * momentum * 4;

        // The least −t is a difference of large numbers, but its product with the largest is not.
        Lanes most = (((secondEnergy * energy) + (size * momentum)) * 2) - other - beam;
        Lanes product = ((incoming - one) * (beam - other))
            + ((incoming - beam - one + other) * ((incoming * other) - (one * beam)) / s);
        Lanes least = If(most > range * 0.5, product / most, most - range);
        return new(
            (Max(least + (split.Exchanged * split.Exchanged), new(split.Floor)) / range) + split.AngleFloor, TwoPeaks.None);
    }

    /// <summary>
    /// That u, from the plus momenta and the transverse momenta of the two. Near 0 only the latter have the digits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes AgainstBeam(in VectorLanes one, in VectorLanes other)
    {
        Lanes inverse = 1 / (one.T + other.T), rough = ((other.T * inverse * mass) - SecondBackwards) / (size * 2);
        Lanes x = ((one.T * other.X) - (other.T * one.X)) * inverse, y = ((one.T * other.Y) - (other.T * one.Y)) * inverse;
        return If(rough < 0.5, ((x * x) + (y * y)) / (size * size * 4 * (1 - rough)), rough);
    }

    /// <summary>
    /// The two momenta at that u. A boost that keeps the direction of beam 2 takes them out of their rest frame.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (LightCone First, LightCone Second) AlongBeams(in LightCone whole, double u, double azimuth)
    {
        (double one, double other, double across) = Fractions(1 - u, u);
        (double sin, double cos) = Math.SinCos(azimuth);
        return (
            LightCone.OnShell(one * whole.Plus, (one * whole.X) + (across * cos), (one * whole.Y) + (across * sin), first[0]),
            LightCone.OnShell(
                other * whole.Plus, (other * whole.X) - (across * cos), (other * whole.Y) - (across * sin), second[0]));
    }

    /// <summary>
    /// The peaks 1/E of those of the two that can be soft, in the u of the first along the flight of the whole.
    /// </summary>
    /// <param name="split">The decay.</param>
    /// <param name="energy">That of the whole.</param>
    /// <param name="momentum">Its |p|.</param>
    /// <param name="least">The first has the energy least + u × range.</param>
    /// <param name="range">See there.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TwoPeaks Decay(TreeSplit split, Lanes energy, Lanes momentum, out Lanes least, out Lanes range)
    {
        Lanes inverse = 1 / mass, common = size * mass / (energy + momentum), floor = inverse * inverse * split.Floor;
        (least, range) = ((FirstBackwards * energy * inverse) + common, size * momentum * inverse * 2);
        Lanes otherLeast = (SecondBackwards * energy * inverse) + common, perRange = 1 / range;
        return new(
            ((least + split.First.SoftEnergy) * perRange) + floor, ((otherLeast + split.Second.SoftEnergy) * perRange) + floor);
    }

    /// <summary>The two momenta at that u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (LightCone First, LightCone Second) AlongFlight(in FourMomentum whole, double momentum, double u, double azimuth)
    {
        (double one, double other, double across) = Fractions(u, 1 - u);
        (double sin, double cos) = Math.SinCos(azimuth);
        (double x, double y, double z, double forward) =
            (whole.Px / momentum, whole.Py / momentum, whole.Pz / momentum, whole.E + momentum);

        // The reflection that takes ±z to the flight, whichever is nearer, keeps the angle to it.
        double along = across * ((x * cos) + (y * sin)), bend = along / (1 + Math.Abs(z));
        (double kx, double ky, double kz) = ((across * cos) - (bend * x), (across * sin) - (bend * y), z < 0 ? along : -along);
        LightCone Part(double fraction, double own, double sign)
        {
            double plus = fraction * forward, minus = ((own * own) + (across * across)) / plus, p = (plus - minus) / 2;
            return LightCone.OnShell(
                (plus + minus) / 2, (p * x) + (sign * kx), (p * y) + (sign * ky), (p * z) + (sign * kz), own);
        }

        return (Part(one, first[0], 1), Part(other, second[0], -1));
    }

    /// <summary>The share of each in E + p along the axis, from its own u, and their momentum across it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double First, double Second, double Across) Fractions(double u, double rest)
    {
        double twice = 2 * size[0];
        return ((FirstBackwards[0] + (twice * u)) / mass[0],
            (SecondBackwards[0] + (twice * rest)) / mass[0], twice * Math.Sqrt(u * rest));
    }
}
