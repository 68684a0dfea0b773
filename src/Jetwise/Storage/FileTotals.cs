using System.Runtime.InteropServices;
using Jetwise.Numerics;

namespace Jetwise.Storage;

/// <summary>The cross sections that an event file states.</summary>
/// <param name="Result">The whole, and that of each variation.</param>
/// <param name="Processes">That of each process id.</param>
/// <param name="Unit">An event's weight in the file is its relative weight times this many pb.</param>
internal sealed record FileTotals(CrossSection Result, IReadOnlyList<FileProcess> Processes, double Unit)
{
    /// <summary>
    /// Rivet scales every histogram by the stated cross section over the mean weight. In a biased file that mean rests on a few
    /// heavy events, and their noise would spread to the tails. That of an interference is noisy too. So such a file states its
    /// own mean weights.
    /// </summary>
    public static FileTotals Of(CrossSection result, EventSample sample, CancellationToken token)
    {
        var totals = new FileTotals(result, sample.Processes(result), sample.Unit(result));
        return (sample.HasBias && result.Weights.OfParameters > 0) || result.Terms.DefaultIfEmpty(result)
            .Any(term => term.AbsoluteSigma is not null
                || term.Settings is not { Bias: null, Flatten: null, Merging: null or { Enhancement: [] } })
            ? totals.WithMeanWeights(sample, token)
            : totals;
    }

    private FileTotals WithMeanWeights(EventSample sample, CancellationToken token)
    {
        Dictionary<int, WeightSum> byProcess = [];
        var variations = new WeightSum[sample.Variations];
        foreach (EventBlock block in sample.Blocks)
        {
            token.ThrowIfCancellationRequested();
            for (ReadOnlySpan<byte> rest = block.Records.Span; !rest.IsEmpty;)
            {
                var e = new StoredEvent(rest, sample.Variations);
                rest = rest[e.Bytes.Length..];
                CollectionsMarshal.GetValueRefOrAddDefault(byProcess, e.Head.ProcessId, out _).Add(Unit * e.Head.Weight);
                for (int i = 0; i < variations.Length; i++)
                {
                    variations[i].Add(Unit * e.Variations[i]);
                }
            }
        }

        double Mean(WeightSum sum) => sum.Mean(sample.Count);
        double Error(WeightSum sum) =>
            double.Hypot(sum.Error(sample.Count),
                Mean(sum) * (Result.Error == 0 ? 0 : Result.Error / (Result.AbsoluteSigma ?? Result.Sigma)));
        WeightSum all = byProcess.Values.Aggregate(default(WeightSum), (a, b) => a + b);
        return this with
        {
            Result = Result with
            {
                Sigma = Mean(all),
                Error = Error(all),
                Variations =
                    [.. Result.Variations.Zip(variations, (one, sum) => one with { Sigma = Mean(sum), Error = Error(sum) })],
            },
            Processes =
            [
                .. from process in Processes
                   let sum = byProcess.GetValueOrDefault(process.Id)
                   select process with { Sigma = Mean(sum), Error = Error(sum) },
            ],
        };
    }
}
