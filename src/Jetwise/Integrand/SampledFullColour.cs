using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Channels;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// Shares an estimate of the colour sum among the rings in proportion to their |A|², so that the ratio to leading colour varies
/// little.
/// </summary>
/// <remarks>
/// The sum of |A|² over all rings is estimated too, as the mean of |A|²/q over the trial's own ring and some others, drawn with
/// the probabilities q. Since the own ring is one of them, the shares add up to one on average, however few the others are.
/// That needs their number to be the same for every ring, so it must not grow with the trial's weight.
/// </remarks>
internal sealed class SampledFullColour : IFullColour
{
    /// <summary>A point of large weight takes as many estimates as the points that it outweighs, up to this.</summary>
    private const int MostEstimates = 64;

    private const int RingsARound = 16;

    private readonly Process process;
    private readonly ProcessPlans plans;
    private readonly LeadingColour leading;
    private readonly FlavouredRings rings;
    private readonly ColourSampler colours;
    private readonly TrialList others = new();

    /// <summary>The noise is headroom that every unweighted event pays for, so those take several estimates.</summary>
    private readonly int fewestEstimates;

    public SampledFullColour(Process process, AmplitudeLegs legs, LeadingColour leading, bool unweights)
    {
        (this.process, this.leading, rings, fewestEstimates) = (process, leading, new(process, MayBeLine), unweights ? 12 : 1);
        (plans, colours) = (legs.Plans, new(process, legs, rings));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(
        TrialList survivors, ReadOnlySpan<double> importances, Span<double> squares, RandomStream random, CancellationToken token)
    {
        for (int i = 0; i < survivors.Count; i++)
        {
            ref Trial trial = ref survivors[i];
            trial.SetHelicities(trial.Spins.State, 1);
            rings.SetTrials(survivors, [i]);
            double own = rings.All.Share(trial.Ring.Legs, 0);
            squares[i] = own > 0 ? Estimate(ref trial, importances[i], own, random, token) : 0;

            // The sampled helicities stand for their mirror image too.
            trial.SetHelicities(trial.Spins.State, process.IsQcd && random.Next() < 0.5 ? -1 : 1);
        }
    }

    /// <summary>The share of the colour sum for the trial's ring, which has the probability <paramref name="own"/>.</summary>
    private double Estimate(ref Trial trial, double importance, double own, RandomStream random, CancellationToken token)
    {
        double allRings = trial.Square / own, allColours = 0;
        for (int round = 0; round < fewestEstimates; round++)
        {
            allRings += OtherRings(ref trial, random);
        }

        int estimates = (int)Math.Clamp(importance * fewestEstimates, fewestEstimates, MostEstimates);
        int spins = trial.Spins.Plan.States.Length;
        for (int i = 0; i < estimates; i++)
        {
            token.ThrowIfCancellationRequested();
            trial.SetHelicities(random.Next(spins), 1);
            allColours += colours.Estimate(ref trial, random) * spins / estimates;
        }

        return allColours * trial.Square * (1 + (fewestEstimates * RingsARound)) / allRings;
    }

    /// <summary>Σ |A|²/q over some rings, at the trial's flavours and sampled helicities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double OtherRings(ref Trial trial, RandomStream random)
    {
        int antiquarks = 0;
        for (int at = 0; at < trial.Ring.Length; at++)
        {
            antiquarks |= trial.Ring.IsAntiquark(at) ? 1 << trial.Ring[at] : 0;
        }

        others.Clear();
        for (int i = 0; i < RingsARound; i++)
        {
            ref ColourRing ring = ref others.Add(ref trial).Ring;
            rings.All.Draw(ring.Legs, 0, random);
            ring.Antiquarks = 0;
            for (int at = 0; at < ring.Length; at++)
            {
                ring.Antiquarks |= (antiquarks >> ring[at] & 1) << at;
            }
        }

        leading.WeighAtTheirHelicities(others);
        double sum = 0;
        for (int i = 0; i < others.Count; i++)
        {
            sum += others[i].Square / rings.All.Share(others[i].Ring.Legs, 0);
        }

        return sum;
    }

    /// <summary>False only if no ring with this line has an amplitude.</summary>
    private bool MayBeLine(ref Trial trial, int antiquark, int quark) =>
        trial.Channel.Library.Lines.Between(trial.Partons[quark], trial.Partons[antiquark]) is { } line
        && (!line.KeepsHelicity || trial.Helicities[antiquark] != trial.Helicities[quark])
        && (trial.Helicities[quark] < 0 || !plans.CouplingsOf(trial.Channel.KindOfFinal, line).IsLeftHanded);
}
