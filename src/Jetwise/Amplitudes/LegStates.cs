using System.Numerics;
using Jetwise.Colour;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// The outgoing momenta, helicities (±1), flavours and masses of the legs of a colour-ordered amplitude, for one thread.
/// </summary>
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

    /// <summary>
    /// With the legs in the order of <see cref="ColourBasis"/>: 1 in the lanes where each quark can end on the antiquark that
    /// <paramref name="ends"/> names, keeping its flavour and, if massless, its helicity; else 0.
    /// </summary>
    public Lanes CanJoin(int[] ends, int legs)
    {
        Lanes possible = Lanes.One;
        for (int line = 0; line < ends.Length; line++)
        {
            int end = legs - ends.Length + ends[line];
            possible &= Vector.Equals<double>(Flavours[line], Flavours[end]);
            if (Masses[line] == 0)
            {
                possible &= Vector.Equals<double>(Helicities[line], -Helicities[end]);
            }
        }

        return possible;
    }

    /// <summary>Copies other states, with each antiquark moved to the line that ends on it.</summary>
    public void Join(LegStates other, int[] ends, int legs)
    {
        for (int leg = 0, firstEnd = legs - ends.Length; leg < legs; leg++)
        {
            int source = leg < firstEnd ? leg : firstEnd + ends[leg - firstEnd];
            Momenta[leg] = other.Momenta[source];
            Helicities[leg] = other.Helicities[source];
            Masses[leg] = other.Masses[leg];
        }
    }
}
