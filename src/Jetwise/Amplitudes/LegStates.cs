namespace Jetwise;

/// <summary>The outgoing momenta, helicities (±1), flavours and masses of the legs of a colour-ordered amplitude, for one thread.</summary>
internal sealed unsafe class LegStates
{
    public const int MaxLegs = 14;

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

    public double[] Masses { get; } = new double[MaxLegs];
}
