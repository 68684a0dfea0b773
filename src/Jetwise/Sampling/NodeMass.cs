using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using static Jetwise.Numerics.LaneMath;

namespace Jetwise.Sampling;

/// <summary>
/// The Breit-Wigner maps of a <see cref="TreeNode"/>. They span its whole range, whatever room a split leaves, so one density
/// serves all the splits that it is a part of.
/// </summary>
internal sealed unsafe class NodePeaks
{
    private readonly Resonance[] peaks;
    private readonly Table[] curves;
    private readonly double[] starts, spans;

    public NodePeaks(TreeNode node, ProposalLayout layout)
    {
        double Angle(Resonance peak, double mass) =>
            Math.Atan((mass - peak.Mass) * (mass + peak.Mass) / (peak.Mass * peak.Width));
        (peaks, curves) = (node.Peaks, Array.ConvertAll(node.Peaks, _ => layout.Curve(21, _ => 1)));
        starts = Array.ConvertAll(peaks, peak => Angle(peak, node.LeastMass));
        spans = Array.ConvertAll(peaks, peak => Angle(peak, node.MostMass) - Angle(peak, node.LeastMass));
    }

    /// <summary>A squared mass.</summary>
    public double Draw(int peak, Proposal proposal, RandomStream random, DrawLog log)
    {
        (_, double mass, double width) = peaks[peak];
        return mass * (mass + (width * Math.Tan(starts[peak] + (spans[peak] * proposal.Draw(curves[peak], random, log)))));
    }

    /// <summary>Writes that of each peak, per ds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Densities(Proposal proposal, Lanes s, Lanes* densities)
    {
        for (int i = 0; i < peaks.Length; i++)
        {
            double half = peaks[i].Mass * peaks[i].Width;
            Lanes off = s - (peaks[i].Mass * peaks[i].Mass), t = Clamped((Atan2(off, new(half)) - starts[i]) * (1 / spans[i]));
            densities[i] = proposal.Density(curves[i], default, t) * (half / spans[i]) / ((off * off) + (half * half));
        }
    }
}

/// <summary>
/// Draws the mass of a <see cref="TreeNode"/> from one of its peaks, or from a smooth map of the room that it has.
/// </summary>
internal sealed unsafe class NodeMass
{
    private readonly TreeNode node;
    private readonly NodePeaks peaks;
    private readonly Table choice, curve;
    private readonly double least, softSister;

    /// <param name="node">Any node of its kind.</param>
    /// <param name="peaks">Its peaks.</param>
    /// <param name="softSister">The least energy of a soft boson beside it, which makes a peak at its highest mass.</param>
    /// <param name="layout">Where its tables go.</param>
    public NodeMass(TreeNode node, NodePeaks peaks, double softSister, ProposalLayout layout)
    {
        (this.node, this.peaks, this.softSister, least) = (node, peaks, softSister, node.LeastMass * node.LeastMass);
        if (!node.IsOnShell)
        {
            choice = layout.Choice(
                [.. node.Peaks.Select(peak => peak.Mass > node.LeastMass && peak.Mass < node.MostMass ? 2 : 0.5), 1]);
            curve = TwoPeaks.NewCurve(layout);
        }
    }

    /// <summary>A mass below <paramref name="room"/>, or NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Draw(double room, Proposal proposal, RandomStream random, DrawLog log)
    {
        if (node.IsOnShell || !(room > node.LeastMass))
        {
            return room > node.LeastMass ? node.LeastMass : double.NaN;
        }

        int part = choice.Count > 1 ? proposal.Choose(choice, random, log) : 0;
        double mass = Math.Sqrt(part < node.Peaks.Length ? peaks.Draw(part, proposal, random, log)
            : least + (Smooth(new(room), out Lanes range).At(proposal.Draw(curve, random, log)) * range[0]));
        return mass < room ? mass : double.NaN;
    }

    /// <summary>Per ds/2π, given the <see cref="NodePeaks.Densities"/> at that mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Density(Proposal proposal, Lanes mass, Lanes room, Lanes* ofPeaks)
    {
        if (node.IsOnShell)
        {
            return Lanes.One;
        }

        TwoPeaks smooth = Smooth(room, out Lanes range);
        Lanes inverse = 1 / range,
        density = (range > 0) & (smooth.Density(proposal, curve, ((mass * mass) - least) * inverse) * inverse
            * proposal.Probability(choice, node.Peaks.Length));
        for (int i = 0; i < node.Peaks.Length; i++)
        {
            density += ofPeaks[i] * proposal.Probability(choice, i);
        }

        return density * Math.Tau;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TwoPeaks Smooth(Lanes room, out Lanes range)
    {
        Lanes most = Min(room, new(node.MostMass));
        range = (most * most) - least;
        Lanes inverse = 1 / range;
        return new(inverse * node.Offset, room * (2 * softSister) * inverse);
    }
}
