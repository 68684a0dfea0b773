using System.Runtime.CompilerServices;
using Jetwise.Models;

namespace Jetwise.Clustering;

/// <summary>
/// The diagram that a <see cref="DiagramDraw"/> gave a point. A set of legs has a bit for each, from the beams.
/// </summary>
internal sealed class DrawnDiagram(ClusteringRules rules, int legs)
{
    /// <summary>A particle that is broader than this share of its mass is no resonance.</summary>
    private const double Broadest = 0.1;

    private readonly Flavour[] ofParticles = rules.Flavours(), ofSets = new Flavour[1 << legs];

    // The inner lines by the side that has no beam 2, and the poles by that without any beam.
    private readonly int[] lines = new int[legs];
    private readonly (int Legs, double Offset)[] poles = new (int, double)[legs];
    private readonly int[] resonances = new int[legs];
    private readonly (int One, int Other)[] steps = new (int, int)[legs];
    private int lineCount, poleCount, resonanceCount;

    /// <summary>Its order QCD, as a <see cref="Skeletons.Signature"/> counts it.</summary>
    public int StrongOrder { get; private set; }

    /// <summary>Whether a vertex has more than three legs.</summary>
    public bool HasContacts { get; private set; }

    /// <summary>The products of each s channel that is near its pole.</summary>
    public ReadOnlySpan<int> Resonances => resonances.AsSpan(0, resonanceCount);

    /// <summary>One order in which to merge its legs: the outgoing ones, and then along the t channel from beam 1.</summary>
    public ReadOnlySpan<(int One, int Other)> Steps => steps.AsSpan(0, lineCount);

    private int All => (1 << legs) - 1;

    /// <summary>The line that some legs make. Its colour is 0 if they make none.</summary>
    public Flavour this[int set] => ofSets[set];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsResonance(int set)
    {
        bool found = false;
        foreach (int products in Resonances)
        {
            found |= products == set;
        }

        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int strongOrder, bool hasContacts)
    {
        foreach (int set in lines.AsSpan(0, lineCount))
        {
            ofSets[set] = ofSets[All ^ set] = default;
        }

        (StrongOrder, HasContacts, lineCount, poleCount, resonanceCount) = (strongOrder, hasContacts, 0, 0, 0);
    }

    /// <summary>Adds an inner line with the legs on one side of it, and the particle that they amount to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int set, ParticleKind? kind, double mass, double width, double massSquared)
    {
        ofSets[set] = kind is null ? Flavour.Gathered : ofParticles[rules.Model.IndexOf(kind.Code)];
        ofSets[All ^ set] = kind is null ? Flavour.Gathered : ofParticles[rules.Model.IndexOf(kind.AntiCode)];
        set = (set & 2) == 0 ? set : All ^ set;
        int at = lineCount++;
        for (; at > 0 && Rank(lines[at - 1]) > Rank(set); at--)
        {
            lines[at] = lines[at - 1];
        }

        lines[at] = set;
        if ((set & 1) == 0 && width > 0 && width < Broadest * mass
            && Math.Abs(Math.Sqrt(massSquared) - mass) is var offset && offset < rules.Widths * width)
        {
            poles[poleCount++] = (set, offset);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(ReadOnlySpan<int> codes)
    {
        for (int i = 0; i < lineCount; i++)
        {
            // The largest part so far that holds the line's first leg is one of its two.
            int set = lines[i], one = set & -set;
            foreach (int earlier in lines.AsSpan(0, i))
            {
                one = (earlier & one) != 0 ? earlier : one;
            }

            steps[i] = (one, set ^ one);
            if (poleCount > 0 && Resonates(one, set ^ one, codes))
            {
                resonances[resonanceCount++] = set;
            }
        }
    }

    private static int Rank(int set) => int.PopCount(set) + (32 * (set & 1));

    /// <summary>Of a particle before and after it radiates, only the one nearer its pole is. An outgoing leg always is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Resonates(int one, int other, ReadOnlySpan<int> codes)
    {
        int set = one | other, code = ofSets[set].Code;
        double own = double.PositiveInfinity, rival = double.PositiveInfinity;
        foreach ((int products, double offset) in poles.AsSpan(0, poleCount))
        {
            own = products == set ? offset : own;
            rival = products != set && (products & set) != 0 && ofSets[products].Code == code ? Math.Min(rival, offset) : rival;
        }

        return own < rival && !(int.IsPow2(one) && codes[int.Log2(one)] == code)
            && !(int.IsPow2(other) && codes[int.Log2(other)] == code);
    }
}
