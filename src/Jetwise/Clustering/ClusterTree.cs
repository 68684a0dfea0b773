using System.Runtime.CompilerServices;

namespace Jetwise.Clustering;

/// <summary>A leg, or what a step has made.</summary>
/// <param name="Flavour">Its particle, counted as outgoing.</param>
/// <param name="Lead">The outgoing leg that stands for it: its quark, or its hardest gluon. It is −1 for a beam.</param>
/// <param name="Partner">The other leg of the pair into which it split, or −1.</param>
/// <param name="IsRadiation">Whether it holds nothing but jets and their branchings.</param>
internal readonly record struct TreeLine(Flavour Flavour, int Lead, int Partner, bool IsRadiation);

/// <summary>A step that joins two lines. The last one joins beam 1 and the one outgoing line to beam 2.</summary>
internal struct TreeStep
{
    public int One, Other, Mother;

    /// <summary>0 or 1 if <see cref="One"/> is that beam's line, and −1 if it goes out.</summary>
    public int Beam;

    /// <summary>Whether it is a QCD branching that gives a jet.</summary>
    public bool GivesJet;

    public double Kt2;

    /// <summary>Of a step on a beam: m_T² of what it takes up, and the share of ŝ that is left.</summary>
    public double Mt2, Z;
}

/// <summary>How far a beam's line runs through the steps. Each is the number of a step, or −1.</summary>
internal struct BeamLine
{
    public int First;

    /// <summary>The step at which it stops being a parton that has only radiated jets.</summary>
    public int Last;

    /// <summary>The step at which it loses its colour, or else the last of all.</summary>
    public int Central;

    /// <summary>Whether it has yet to reach those two.</summary>
    public bool IsParton, IsColoured;
}

/// <summary>
/// The steps of a clustering, and which outgoing partons they show to be QCD radiation. A quark is none if it comes from a decay,
/// has radiated a boson, or leaves the t channel between two vertices that are not radiation. One instance serves one thread.
/// </summary>
internal sealed class ClusterTree(int legs)
{
    private const int Certain = 1;

    private readonly TreeLine[] lines = new TreeLine[2 * legs];
    private readonly TreeStep[] steps = new TreeStep[legs];
    private readonly BeamLine[] beams = new BeamLine[2];
    private readonly double[] hardness = new double[legs];

    // For each leg 0 if it is no jet, Certain if it is, and else the stretch of the t channel from which it came. A new stretch
    // begins at each vertex that is not radiation, and after it.
    private readonly int[] marks = new int[legs];
    private int count, stretch;
    private bool endsStretch;

    /// <summary>The legs, and then the mother of each step.</summary>
    public ReadOnlySpan<TreeLine> Lines => lines;

    public Span<TreeStep> Steps => steps.AsSpan(0, count);

    public ReadOnlySpan<BeamLine> Beams => beams;

    /// <summary>The number of legs that are radiated jets, once the tree is closed.</summary>
    public int Jets { get; private set; }

    public bool IsJet(int line) => line < legs && marks[line] > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetLeg(int leg, Flavour flavour, double ptSquared) =>
        (lines[leg], hardness[leg]) = (new(flavour, leg < 2 ? -1 : leg, -1, flavour.IsJet), ptSquared);

    /// <summary>Forgets the steps, and keeps the legs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        (count, stretch, endsStretch) = (0, Certain, false);
        marks.AsSpan().Clear();
        for (int beam = 0; beam < 2; beam++)
        {
            bool isColoured = lines[beam].Flavour.IsColoured;
            beams[beam] = new() { First = -1, Last = -1, Central = -1, IsParton = isColoured, IsColoured = isColoured };
        }
    }

    /// <summary>Adds a step, and returns its mother's line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Add(int beam, int one, int other, Flavour mother, double kt2 = 0, double mt2 = 0, double z = 0)
    {
        (TreeLine a, TreeLine b) = (lines[one], lines[other]);
        bool givesJet = mother.IsColoured && a.Flavour.IsColoured && b.Flavour.IsColoured && (beam >= 0 ? b.Flavour.IsJet
            : (a.Flavour.IsJet && (mother.IsJet || mother == b.Flavour))
            || (b.Flavour.IsJet && (mother.IsJet || mother == a.Flavour)));
        if (beam >= 0)
        {
            lines[legs + count] = new(mother, -1, -1, false);
            PassBeam(ref beams[beam], a.Flavour, b, mother);
        }
        else
        {
            (int lead, int partner) = Leads(a, b, mother);
            lines[legs + count] = new(mother, lead, partner, givesJet && mother.IsJet && a.IsRadiation && b.IsRadiation);
            if (givesJet)
            {
                MarkIfJet(one);
                MarkIfJet(other);
            }
            else if (!(mother.IsColoured && a.Flavour.IsColoured && b.Flavour.IsColoured))
            {
                Unmark(lead, partner, mother);
            }
        }

        steps[count] =
            new()
            {
                One = one,
                Other = other,
                Mother = legs + count,
                Beam = beam,
                GivesJet = givesJet,
                Kt2 = kt2,
                Mt2 = mt2,
                Z = z
            };
        return legs + count++;
    }

    /// <summary>Adds the last step, at which the lines of the two beams make the one outgoing line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(int first, int second, int outgoing, double mt2 = 0)
    {
        PassBeam(ref beams[0], lines[first].Flavour, lines[outgoing], lines[second].Flavour);
        PassBeam(ref beams[1], lines[second].Flavour, lines[outgoing], lines[first].Flavour);
        steps[count++] = new() { One = first, Other = outgoing, Mother = second, Beam = 0, Kt2 = mt2, Z = 1 };

        // A beam that stayed a parton to the end radiated the last stretch.
        int doubtful =
            (beams[0].IsParton, beams[1].IsParton) switch { (true, true) => 0, (false, false) => stretch, _ => stretch - 1 };
        Jets = 0;
        foreach (ref int mark in marks.AsSpan())
        {
            mark = mark > Certain && mark <= doubtful ? 0 : mark;
            Jets += mark > 0 ? 1 : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PassBeam(ref BeamLine beam, Flavour before, in TreeLine taken, Flavour after)
    {
        beam.First = beam.First < 0 ? count : beam.First;
        (beam.Last, beam.IsParton) = beam.IsParton ? (count, taken.IsRadiation && after.IsJet) : (beam.Last, false);
        (beam.Central, beam.IsColoured) = beam.IsColoured ? (count, after.IsColoured) : (beam.Central, false);
        bool isRadiation = taken.IsRadiation && before.IsJet && after.IsJet;
        (stretch, endsStretch) = (stretch + (!isRadiation || endsStretch ? 1 : 0), !isRadiation);
        if (taken.IsRadiation)
        {
            // A gluon is always cut as a jet, since it may be soft.
            marks[taken.Lead] = beam.IsParton || taken.Flavour.IsOctet ? Certain : stretch;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Lead, int Partner) Leads(in TreeLine a, in TreeLine b, Flavour mother)
    {
        if (!mother.IsColoured || mother == Flavour.Gathered)
        {
            return (a.Lead, b.Lead);
        }

        bool bothOctets = a.Flavour.IsOctet && b.Flavour.IsOctet;
        bool takesFirst = a.Flavour.IsColoured != b.Flavour.IsColoured ? a.Flavour.IsColoured
            : a.Flavour == mother != (b.Flavour == mother) ? a.Flavour == mother
            : bothOctets && a.IsRadiation != b.IsRadiation ? a.IsRadiation
            : hardness[a.Lead] > hardness[b.Lead];
        (TreeLine lead, TreeLine other) = takesFirst ? (a, b) : (b, a);
        return (lead.Lead, mother.Colour == 3 ? -1 : lead.Flavour.Colour == 3 ? other.Lead : lead.Partner);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MarkIfJet(int line)
    {
        if (line < legs && lines[line].Flavour.IsJet)
        {
            marks[line] = Certain;
        }
    }

    /// <summary>A line that met a colourless one gives up one jet, and a colourless line both of its quarks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unmark(int lead, int partner, Flavour mother)
    {
        bool losesLead = lines[lead].Flavour.IsOctet ? mother.IsOctet : !mother.IsOctet || partner < 0 || marks[partner] > 0;
        marks[lead] = losesLead ? 0 : marks[lead];
        if (partner >= 0 && !mother.IsOctet && !lines[partner].Flavour.IsOctet)
        {
            marks[partner] = 0;
        }
    }
}
