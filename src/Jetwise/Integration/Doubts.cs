using Jetwise.Numerics;
using static System.FormattableString;

namespace Jetwise.Integration;

/// <summary>What makes a result doubtful.</summary>
internal static class Doubts
{
    /// <summary>In errors. Ordinary runs stay below 0.4, and pulls are a fifth too wide at about 0.8.</summary>
    private const double MostUnseen = 0.7, MostUnseenToStop = 0.5;

    public static IEnumerable<string> Of(CrossSection result)
    {
        if (result.NonFinitePoints > 0)
        {
            yield return Invariant($"{result.NonFinitePoints:N0} of {result.Points:N0} points had a non-finite weight, ")
                + "and were left out.\n"
                + "The result is suspect. Very loose cuts, or scales outside the PDF's range, can cause this.";
        }

        if (result.PassedPoints == 0)
        {
            yield return Invariant($"No point passed the cuts, of {result.Points:N0} drawn. ")
                + "That does not make σ zero: draw more, or loosen the cuts.";
        }

        foreach (MultiplicityResult part in result.Multiplicities.Where(part => part is { HasFewEntries: true, Error: 0 }))
        {
            yield return Invariant($"No point with {part.Jets} jets passed the cuts. That does not prove its σ to be zero.");
        }

        if (result is { Sigma: 0, Error: 0, BiasedSigma: 0, PassedPoints: > 0, NonFinitePoints: 0 })
        {
            yield return Invariant($"σ is zero: none of the {result.PassedPoints:N0} points that passed the cuts has a weight. ")
                + (result.Settings.Beams == Beams.Named ? "The process cannot happen with these helicities of the beams."
                    : "The PDF set has no positive density where they probe it. Loosen them, or choose another --pdf.");
        }

        if (result.AbsoluteSigma is { } absolute && Math.Abs(result.Sigma) < Tally.LeastShare * absolute)
        {
            yield return Invariant(
                $"The interference nearly cancels: σ is {100 * result.Sigma / absolute:0.0#}% of ∫ |dσ| = {absolute:G4} pb. ")
                + Invariant($"Its error is true, and --precision is relative to {100 * Tally.LeastShare}% of that integral.");
        }

        if (result is { Sigma: < 0, AbsoluteSigma: null })
        {
            yield return result.Settings.NegativePdfs == NegativePdfs.Keep
                ? "σ is negative. Unless its error is as large, the PDF set is negative where these cuts probe it. "
                    + "With --negative-pdfs zero, such a density counts as zero."
                : "σ is negative, since a few corrections to full colour outweigh all else. Draw more points.";
        }
    }

    /// <summary>An error comes from the weights that were seen, and is too small if larger ones are still to come.</summary>
    public static IEnumerable<string> OfWeights(WeightSum total, LargestWeights largest, Settings settings)
    {
        string remedy = settings.PhaseSpace != PhaseSpace.Antenna ? "Leave out --phase-space, or draw far more points."
            : settings.Method == Method.Paper ? "Leave out --method, or draw far more points."
            : settings.Bias is not null ? "Draw more points, or weaken --bias, which keeps them from where most of σ lies."
            : "Draw more points, and compare a few seeds.";
        if (OfTail(total, largest, MostUnseen) is { } cause)
        {
            yield return $"The error may be too small, and σ too low: {cause}.\n{remedy}";
        }
    }

    /// <summary>
    /// Whether a run had better go on past its precision. This asks for more than the warning does, or a run would stop at the
    /// first moment at which its tail happens to look short, and not warn.
    /// </summary>
    public static bool ForbidStopping(WeightSum total, LargestWeights largest) =>
        OfTail(total, largest, MostUnseenToStop) is not null;

    /// <summary>Why the error of some weights may be too small, or null.</summary>
    private static string? OfTail(WeightSum total, LargestWeights largest, double mostUnseen)
    {
        double share = largest.Sizes.Sum() / Math.Abs(total.Sum);
        return total.SumOfSquares == 0 ? null
            : total.EffectivePoints < WeightSum.LeastEffectivePoints
            ? Invariant($"it rests on only {Math.Max(1, Math.Floor(total.EffectivePoints))} effective points")
            : largest.Unseen() > mostUnseen * Math.Sqrt(total.SumOfSquares)
            ? Invariant($"the weights have a long tail, and the {LargestWeights.Kept} largest hold {100 * share:G3}% of σ")
            : null;
    }

    /// <summary>The result, with what its limits kept it from.</summary>
    /// <param name="result">That of a run, a shard or a join.</param>
    /// <param name="options">Its limits.</param>
    /// <param name="tuning">Its warm-up; null for a join, whose parts have each met the precision only on average.</param>
    public static CrossSection WithShortfalls(CrossSection result, RunOptions options, Tuning? tuning)
    {
        List<string> warnings = [.. result.Warnings];
        if (tuning?.CutShortBy is not null)
        {
            warnings.Add("--time cut the warm-up short. That biases nothing, but the run is less efficient, and its digits "
                + "cannot be repeated. Allow more time.");
        }

        double reached = Math.Max(result.Precision, result.AbsoluteSigma is null ? result.Error / Math.Abs(result.Sigma) : 0)
            / Math.Sqrt(options.Shard.Count);
        if (options is { Events: null, Precision: { } wanted } && reached > wanted * (tuning is null ? 1.1 : 1))
        {
            double times = Math.Pow(reached / wanted, 2);
            times = times < 10 ? Math.Ceiling(10 * times) / 10 : Math.Round(times);
            warnings.Add(Invariant($"The run stopped at a precision of {100 * reached:G3}%, short of the {100 * wanted:G3}% ")
                + Invariant($"asked for. That takes about {times:#,0.#} times as many points: raise --points or --time."));
        }

        return result with { Warnings = warnings };
    }
}
