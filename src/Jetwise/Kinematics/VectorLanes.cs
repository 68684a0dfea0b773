using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using static Jetwise.Numerics.Simd;

namespace Jetwise.Kinematics;

/// <summary>A real four-vector in each lane, with upper indices.</summary>
internal unsafe struct VectorLanes(Lanes t, Lanes x, Lanes y, Lanes z)
{
    public const int Size = 4;

    public Lanes T = t, X = x, Y = y, Z = z;

    public readonly Lanes PtSquared => Plus(X * X, Y, Y);

    public readonly Lanes TransverseMassSquared => (T + Z) * (T - Z);

    public readonly Lanes TransverseMass => LaneMath.Sqrt(LaneMath.Max(default, TransverseMassSquared));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLanes operator +(in VectorLanes a, in VectorLanes b) => new(a.T + b.T, a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLanes operator -(in VectorLanes a, in VectorLanes b) => new(a.T - b.T, a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLanes operator *(Lanes a, in VectorLanes b) => new(a * b.T, a * b.X, a * b.Y, a * b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Lanes Dot(in VectorLanes other) => Minus(Minus(Minus(T * other.T, Z, other.Z), X, other.X), Y, other.Y);

    /// <summary>this += a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Lanes a, in VectorLanes b)
    {
        T = Plus(T, a, b.T);
        X = Plus(X, a, b.X);
        Y = Plus(Y, a, b.Y);
        Z = Plus(Z, a, b.Z);
    }

    /// <summary>Puts the momentum of a leg in one lane, reversed if the leg is one of the first two, the incoming ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetOutgoing(int lane, ReadOnlySpan<FourMomentum> momenta, int leg) => Set(lane, momenta[leg], leg < 2 ? -1 : 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, FourMomentum p, double sign = 1)
    {
        Lane(ref T, lane) = sign * p.E;
        Lane(ref X, lane) = sign * p.Px;
        Lane(ref Y, lane) = sign * p.Py;
        Lane(ref Z, lane) = sign * p.Pz;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FourMomentum At(int lane) => new(Lane(ref T, lane), Lane(ref X, lane), Lane(ref Y, lane), Lane(ref Z, lane));

    /// <summary>Puts the same momenta in all lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Repeat(ReadOnlySpan<FourMomentum> momenta, VectorLanes* target)
    {
        foreach (ref readonly FourMomentum p in momenta)
        {
            *target++ = new(new(p.E), new(p.Px), new(p.Py), new(p.Pz));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static VectorLanes If(Lanes mask, in VectorLanes yes, in VectorLanes no) => new(
        LaneMath.If(mask, yes.T, no.T), LaneMath.If(mask, yes.X, no.X), LaneMath.If(mask, yes.Y, no.Y),
        LaneMath.If(mask, yes.Z, no.Z));

    /// <summary>Takes this momentum from the rest frame of <paramref name="frame"/> to where that one is given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly VectorLanes BoostedFrom(in VectorLanes frame, Lanes mass)
    {
        Lanes energy = Plus(Plus(Plus(T * frame.T, X, frame.X), Y, frame.Y), Z, frame.Z) / mass;
        Lanes shift = (T + energy) / (frame.T + mass);
        return new(energy, Plus(X, shift, frame.X), Plus(Y, shift, frame.Y), Plus(Z, shift, frame.Z));
    }

    public readonly VectorLanes BoostedInto(in VectorLanes frame, Lanes mass) =>
        BoostedFrom(new(frame.T, -frame.X, -frame.Y, -frame.Z), mass);
}
