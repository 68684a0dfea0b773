using System.Runtime.CompilerServices;
using Jetwise.Channels;

namespace Jetwise.Integrand;

/// <summary>How the <see cref="Contribution"/> of a trial changes with α_s.</summary>
/// <param name="own">The run's own beams.</param>
/// <param name="hasParts">Whether the amplitude is a sum of orders.</param>
internal sealed class VariedCoupling(BeamSetup own, bool hasParts)
{
    private double logMuR2, ownNodes;

    /// <summary>Turns to a trial, and returns its ln μ_R².</summary>
    public double Begin(ref Trial trial)
    {
        logMuR2 = 2 * Math.Log(trial.Points.MuR[trial.Row]);
        ownNodes = Nodes(ref trial, own, trial.Points.AlphaS[trial.Row], 0);
        return logMuR2;
    }

    /// <param name="trial">The trial.</param>
    /// <param name="contribution">Its contribution.</param>
    /// <param name="beams">Those whose α_s applies.</param>
    /// <param name="shift">The change in ln μ_R².</param>
    /// <param name="nodeShift">
    /// That in ln kT² of the steps of a clustering. They move with a factor on μ_R, as in MadGraph.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Contribution At(ref Trial trial, Contribution contribution, BeamSetup beams, double shift, double nodeShift)
    {
        double alphaS = beams.AlphaS(logMuR2 + shift), ratio = alphaS / trial.Points.AlphaS[trial.Row];
        double factor = Nodes(ref trial, beams, alphaS, nodeShift) / ownNodes, drawn = contribution.DrawnFlavours;
        for (int power = 0; power < trial.Channel.StrongOrder; power++)
        {
            factor *= ratio;
        }

        if (hasParts && drawn != 0 && contribution.Whole != 0)
        {
            // The whole square, over the power of α_s that the channel's part has.
            double root = Math.Sqrt(ratio), sum = 0;
            for (int power = trial.Powers.Length - 1; power >= 0; power--)
            {
                sum = (sum * root) + trial.Powers[power];
            }

            for (int power = trial.Channel.LeastStrongOrder; power < trial.Channel.StrongOrder; power++)
            {
                sum /= ratio;
            }

            drawn += (sum - 1) * contribution.Whole;
        }

        return new(factor * contribution.AllFlavours, factor * drawn);
    }

    /// <summary>Each step of a clustering has α_s at its own scale in place of one at μ_R.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Nodes(ref Trial trial, BeamSetup beams, double alphaS, double shift)
    {
        double factor = 1;
        foreach (double logKt2 in trial.Points.HistoryOf(trial.Row) is { } history ? history.LogNodes : [])
        {
            factor *= beams.AlphaS(logKt2 + shift) / alphaS;
        }

        return factor;
    }
}
