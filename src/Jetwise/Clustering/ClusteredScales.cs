using System.Runtime.CompilerServices;
using Jetwise.Models;
using Jetwise.Observables;

namespace Jetwise.Clustering;

/// <summary>The scales, the cut and the weights that follow from a <see cref="ClusterTree"/>. For one thread.</summary>
internal sealed class ClusteredScales(ClusteringRules rules, int legs)
{
    /// <summary>In GeV: no coupling is taken below it.</summary>
    private const double LeastMuR = 1;

    private readonly bool[] isParton = new bool[2 * legs];

    public double MuR { get; private set; }

    /// <summary>The larger of the two beams'. The <see cref="History"/> moves each density to its own.</summary>
    public double MuF { get; private set; }

    public MlmHistory History { get; } = new(legs);

    /// <summary>
    /// If both beams stay partons until they make a coloured pair, as in the s channel of top pairs, the core has the product of
    /// its two transverse masses. That is 0 unless the latest step was between outgoing legs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void TakePair(ClusterTree tree, double product)
    {
        Span<TreeStep> steps = tree.Steps;
        if (product > CoreScale.Least * CoreScale.Least && tree.Beams[0].Last == steps.Length - 1
            && tree.Beams[1].Last == steps.Length - 1 && AllColoured(tree, steps[^2]))
        {
            steps[^1].Mt2 = product;
        }
    }

    /// <summary>False if a jet is closer than xqcut to what it is merged with, or if μ_F is too low for the PDFs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Take(ClusterTree tree)
    {
        Span<TreeStep> steps = tree.Steps;
        foreach (BeamLine beam in tree.Beams)
        {
            if (beam.Central >= 0 && steps[beam.Central].Mt2 > 0)
            {
                steps[beam.Central].Kt2 = steps[beam.Central].Mt2;
            }
        }

        foreach (ref TreeStep step in rules.Mlm is null ? [] : steps[..^1])
        {
            if (step.Kt2 < rules.Mlm!.Scale * rules.Mlm.Scale && (tree.IsJet(step.One) || tree.IsJet(step.Other)))
            {
                return false;
            }
        }

        foreach (BeamLine beam in tree.Beams)
        {
            if (beam.Last >= 0)
            {
                steps[beam.Last].Kt2 = Math.Max(steps[beam.Last].Kt2, steps[beam.First].Kt2);
            }
        }

        // A parton has the geometric mean of the steps at which it stops radiating and at which it loses its colour.
        (BeamLine a, BeamLine b) = (tree.Beams[0], tree.Beams[1]);
        bool hasParton = a.Last >= 0 || b.Last >= 0;
        double one = a.Last >= 0 ? Math.Sqrt(steps[a.Last].Kt2 * steps[a.Central].Kt2) : steps[hasParton ? a.First : ^1].Kt2;
        double other = b.Last >= 0 ? Math.Sqrt(steps[b.Last].Kt2 * steps[b.Central].Kt2) : steps[hasParton ? b.First : ^1].Kt2;
        MuR = Math.Max(LeastMuR, Math.Sqrt(a.Last < 0 ? other : b.Last < 0 ? one : Math.Sqrt(one * other)));
        double larger = Math.Max(one, other);
        (one, other) = a.Central == b.Central ? (larger, larger) : (one, other);
        MuF = Math.Sqrt(larger);
        double least = rules.MuFFactor is { } factor ? CoreScale.Least * CoreScale.Least / (factor * factor) : 0;
        if (!(larger > 0) || (rules.HasDensity.First && one < least) || (rules.HasDensity.Second && other < least))
        {
            return false;
        }

        History.Clear();
        if (rules.MuFFactor is not null && one != other)
        {
            History.LowerMuF(one < other ? 0 : 1, Math.Min(one, other) / larger);
        }

        if (rules.Mlm is { } mlm)
        {
            AddNodes(tree, mlm.AlphaSFactor);
            for (int beam = 0; beam < 2 && mlm.ReweightPdfs; beam++)
            {
                AddDensities(tree, beam, beam == 0 ? one : other);
            }

            if (rules.Energy is { } energy)
            {
                AddTags(tree, energy);
            }
        }

        return true;
    }

    private static bool AllColoured(ClusterTree tree, in TreeStep step) => tree.Lines[step.One].Flavour.IsColoured
        && tree.Lines[step.Other].Flavour.IsColoured && tree.Lines[step.Mother].Flavour.IsColoured;

    /// <summary>A step takes its own α_s on a beam if all its lines are radiation, and elsewhere if one of them is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNodes(ClusterTree tree, double factor)
    {
        ReadOnlySpan<TreeLine> lines = tree.Lines;
        for (int leg = 0; leg < legs; leg++)
        {
            isParton[leg] = lines[leg].Flavour.IsParton && (leg < 2 || !lines[leg].Flavour.IsJet || tree.IsJet(leg));
        }

        foreach (ref TreeStep step in tree.Steps[..^1])
        {
            isParton[step.Mother] = lines[step.Mother].Flavour.IsParton && isParton[step.One] && isParton[step.Other];
            if (step.Beam >= 0 ? isParton[step.Mother] : (isParton[step.One] || isParton[step.Other]) && AllColoured(tree, step))
            {
                History.AddNode(factor * factor * step.Kt2);
            }
        }
    }

    /// <summary>As in MadGraph, the parton that enters a step has the x that is left after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDensities(ClusterTree tree, int beam, double muF2)
    {
        (BeamLine own, int line, double z) = (tree.Beams[beam], beam, 1);
        if (own.First == own.Last && (rules.MuFFactor is not null || own.Last == own.Central))
        {
            // A beam that radiates no jet starts at a step of the core, which moves with μ_F.
            History.LowerMuF(beam, rules.MuFFactor is null ? 1 : Math.Min(1, tree.Steps[own.Last].Kt2 / muF2));
            return;
        }

        for (int n = own.First; n <= own.Last; n++)
        {
            ref TreeStep step = ref tree.Steps[n];
            if (step.Beam == beam || n == own.Last)
            {
                z *= step.Z is > 0 and < 1 ? step.Z : 1;
                History.AddBeamStep(beam, Pdg.AntiParton(tree.Lines[line].Flavour.Code), z, step.Kt2, n == own.Last);
                line = step.Mother;
            }
        }
    }

    /// <summary>A jet has the largest kT of the branchings of its line. What meets another vertex first has √s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTags(ClusterTree tree, double energy)
    {
        Span<double> tags = History.StartTags();
        foreach (ref TreeStep step in tree.Steps)
        {
            foreach (int daughter in (ReadOnlySpan<int>)[step.One, step.Other])
            {
                (_, int lead, int partner, bool isRadiation) = tree.Lines[daughter];
                foreach (int leg in (ReadOnlySpan<int>)[lead, partner])
                {
                    if (leg >= 0)
                    {
                        isRadiation &= tree.IsJet(leg);
                        tags[leg] = step.GivesJet && isRadiation ? Math.Max(tags[leg], Math.Sqrt(step.Kt2))
                            : tags[leg] > 0 ? tags[leg] : energy;
                    }
                }
            }
        }
    }
}
