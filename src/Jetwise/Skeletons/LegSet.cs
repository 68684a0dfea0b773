namespace Jetwise.Skeletons;

/// <summary>
/// Some outgoing particles in no order, as their sorted places among those of a model. Each takes a byte, which holds the place
/// plus one. Two halves stand in for a 128-bit integer, whose users .NET cannot compile ahead of time.
/// </summary>
internal readonly record struct LegSet(ulong Low, ulong High)
{
    public const int MostLegs = 16, MostParticles = 255;

    public int Count => High == 0 ? (71 - (int)ulong.LeadingZeroCount(Low)) / 8 : (135 - (int)ulong.LeadingZeroCount(High)) / 8;

    public int this[int leg] => (byte)((leg < 8 ? Low : High) >> (8 * leg)) - 1;

    /// <summary>With a last leg, whose particle must not come before any other.</summary>
    public LegSet Then(int leg, int particle) =>
        leg < 8 ? new(Low | ((ulong)(particle + 1) << (8 * leg)), 0) : new(Low, High | ((ulong)(particle + 1) << (8 * leg)));

    public LegSet With(int particle)
    {
        int place = 0, count = Count;
        while (place < count && this[place] < particle)
        {
            place++;
        }

        // A shift counts its bits modulo 64, so these serve either half.
        ulong below = (1UL << (8 * place)) - 1, own = (ulong)(particle + 1) << (8 * place);
        return place < 8 ? new((Low & below) | own | ((Low & ~below) << 8), (High << 8) | (Low >> 56))
            : new(Low, (High & below) | own | ((High & ~below) << 8));
    }

    /// <summary>Without the particle of one leg.</summary>
    public LegSet Without(int leg)
    {
        ulong below = (1UL << (8 * leg)) - 1;
        return leg < 8 ? new((Low & below) | ((Low >> 8) & ~below) | (High << 56), High >> 8)
            : new(Low, (High & below) | ((High >> 8) & ~below));
    }

    /// <summary>Without some of its legs; null if it lacks one of them.</summary>
    public LegSet? Less(LegSet legs)
    {
        LegSet rest = this;
        for (int leg = 0; leg < legs.Count; leg++)
        {
            if (rest.IndexOf(legs[leg]) is not (>= 0 and int place))
            {
                return null;
            }

            rest = rest.Without(place);
        }

        return rest;
    }

    /// <summary>The first leg that is this particle, or −1.</summary>
    public int IndexOf(int particle)
    {
        int leg = Count - 1;
        while (leg >= 0 && (this[leg] != particle || (leg > 0 && this[leg - 1] == particle)))
        {
            leg--;
        }

        return leg;
    }

    public bool Equals(LegSet other) => Low == other.Low && High == other.High;

    public override int GetHashCode() => (int)(((Low + (31 * High)) * 0x9E3779B97F4A7C15) >> 32);
}
