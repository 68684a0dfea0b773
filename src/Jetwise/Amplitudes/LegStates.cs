using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// The outgoing momenta, helicities and flavours (PDG codes without sign) of the legs of an amplitude, for one thread.
/// </summary>
internal sealed unsafe class LegStates
{
    /// <summary>The most coloured legs, incoming ones included.</summary>
    public const int MaxPartons = 14;

    /// <summary>The most legs of any kind, the products of decays included.</summary>
    public const int MaxLegs = 26;

    private readonly Scratch memory = new();

    public LegStates()
    {
        Momenta = memory.TakeZeroed<VectorLanes>(2 * MaxLegs);
        Helicities = (Lanes*)(Momenta + MaxLegs);
        Flavours = Helicities + MaxLegs;
    }

    public VectorLanes* Momenta { get; }

    public Lanes* Helicities { get; }

    public Lanes* Flavours { get; }

    /// <summary>It matters only where the parts of an amplitude differ in their power of it.</summary>
    public ref Lanes AlphaS => ref Flavours[MaxLegs];

    /// <summary>A power of g_s over its value in the plans, which is √2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes RelativeCoupling(int power)
    {
        Lanes ratio = System.Numerics.Vector.SquareRoot(AlphaS * Math.Tau), product = Lanes.One;
        for (int i = 0; i < Math.Abs(power); i++)
        {
            product *= ratio;
        }

        return power < 0 ? Lanes.One / product : product;
    }

    /// <summary>Copies other states, with each leg taken from the one that <paramref name="sources"/> names.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyFrom(LegStates other, int[] sources)
    {
        for (int leg = 0; leg < sources.Length; leg++)
        {
            Momenta[leg] = other.Momenta[sources[leg]];
            Helicities[leg] = other.Helicities[sources[leg]];
            Flavours[leg] = other.Flavours[sources[leg]];
        }
    }
}
