using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace Jetwise.Clustering;

/// <summary>A real tensor with two upper Lorentz indices, by its rows. A four-vector is (t, x, y, z) in one register.</summary>
internal readonly struct RealTensor(Four t, Four x, Four y, Four z)
{
    private readonly Four t = t, x = x, y = y, z = z;

    public static RealTensor Metric => Diagonal(1, -1);

    /// <summary>g_μν T^μν.</summary>
    public double Trace => t[0] - x[1] - y[2] - z[3];

    /// <summary>The sum of its diagonal, without the metric.</summary>
    public double Size => t[0] + x[1] + y[2] + z[3];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealTensor operator +(in RealTensor a, in RealTensor b) => new(a.t + b.t, a.x + b.x, a.y + b.y, a.z + b.z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealTensor operator *(double factor, in RealTensor a) =>
        new(factor * a.t, factor * a.x, factor * a.y, factor * a.z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealTensor Diagonal(double time, double space) => new(
        Vector256.Create(time, 0, 0, 0), Vector256.Create(0, space, 0, 0), Vector256.Create(0, 0, space, 0),
        Vector256.Create(0, 0, 0, space));

    /// <summary>The Minkowski product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(Four a, Four b) => Vector256.Sum(a * b * Vector256.Create(1.0, -1, -1, -1));

    /// <summary>a^μ b^ν + c^μ d^ν.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static RealTensor Outer(Four a, Four b, Four c, Four d) =>
        new((a[0] * b) + (c[0] * d), (a[1] * b) + (c[1] * d), (a[2] * b) + (c[2] * d), (a[3] * b) + (c[3] * d));

    /// <summary>v_μ T^μν.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Four Times(in Four v) => (v[0] * t) - (v[1] * x) - ((v[2] * y) + (v[3] * z));

    /// <summary>T^μν U_μν.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Contract(in RealTensor other) => Dot((t * other.t) - (x * other.x) - (y * other.y) - (z * other.z), Four.One);

    /// <summary>Of a symmetric Σ J J*: what it becomes under J → α J + u (v·J).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RealTensor Mapped(double alpha, Four u, Four v)
    {
        Four along = Times(v), other = (alpha * along) + (0.5 * Dot(along, v) * u);
        return (alpha * alpha * this) + Outer(u, other, other, u);
    }
}
