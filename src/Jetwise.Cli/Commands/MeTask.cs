using System.Buffers;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Jetwise.Cli;

/// <summary>A matrix element as <c>me</c> and Python set it up, and its values at the points of a reader.</summary>
internal sealed class MeTask
{
    /// <summary>The values wait in memory, so that a mistake late in the file leaves no half-written output.</summary>
    public const int MaxPoints = 100_000_000;

    private const int ChunkPoints = 8192;

    private int chunkSize;

    public MeTask(RunPlan plan, double? alphaS, long? samples, int? onlyPower = null)
    {
        Integrator.Check(plan.Options);
        (Plan, AlphaS, Samples) = (plan, alphaS ?? plan.Settings.CardAlphaS ?? 0.118, samples);
        Element = new(plan.Settings with { AlphaS = AlphaS }) { Threads = plan.Options.Threads, OnlyPower = onlyPower };
        chunkSize = (int)Math.Min(ChunkPoints, (long)Element.Threads * Lanes.Count);
    }

    /// <summary>What is to be said of the process and the model, whatever the points.</summary>
    public string[] Warnings => [.. ModelWarnings.OfChoice(Plan.Settings), .. Element.Warnings];

    public RunPlan Plan { get; }

    public double AlphaS { get; }

    /// <summary>The samples of colour and helicity at each point, or null for the exact sum.</summary>
    public long? Samples { get; }

    public MatrixElement Element { get; }

    /// <summary>Whether a setting bears on a matrix element.</summary>
    public static bool Takes(Setting setting) =>
        setting is
        {
            ForElectroweak: true, Group: SettingGroup.Physics,
            Key: not ("leptons" or "resonance-window" or "decay-scheme" or "lepton-masses")
        }
        || setting.Key is "mass" or "seed" or "threads" or "quiet";

    public static long ReadSamples(string text) => (long)Quantity.Whole(text, long.MaxValue) is >= 2 and var count
        ? count
        : throw new InputException("an estimate with an error needs at least 2 samples.");

    public static void CheckLimit(long points)
    {
        if (points > MaxPoints)
        {
            throw new InputException($"there are more than {MaxPoints:N0} points, which is the limit. Split them.");
        }
    }

    /// <summary>Refuses a sum that cannot be done, before any point is read.</summary>
    public void CheckIsFeasible()
    {
        if (Samples is { } samples)
        {
            Element.Estimate([], samples, Plan.Settings.Seed, [], []);
        }
        else
        {
            Element.CheckExactIsFeasible();
        }
    }

    /// <summary>
    /// The next chunk is read while this one is evaluated. Chunks grow while they are quick, so that progress shows.
    /// The list for the values may be used again, since a large new one at each call would cost a full collection.
    /// </summary>
    /// <returns>The values, and their errors if they are estimates.</returns>
    public (List<double> Values, List<double> Errors) Evaluate(
        MomentaReader reader, Action<int> report, Action<string> warn, List<double> values, CancellationToken token)
    {
        int legs = Element.Legs;
        List<double> errors = [];
        values.Clear();
        ArrayPool<FourMomentum> pool = ArrayPool<FourMomentum>.Shared;
        FourMomentum[] chunk = pool.Rent(ChunkPoints * legs), next = pool.Rent(ChunkPoints * legs);
        for (int count = reader.Read(chunk.AsSpan(0, chunkSize * legs)); count > 0; (chunk, next) = (next, chunk))
        {
            CheckLimit(reader.Points);
            report(values.Count);
            long began = Stopwatch.GetTimestamp();
            Memory<FourMomentum> target = next.AsMemory(0, chunkSize * legs);
            Task<int>? reading = reader.Ended ? null : Task.Run(() => reader.Read(target.Span), token);
            ReadOnlySpan<FourMomentum> momenta = chunk.AsSpan(0, count * legs);
            int first = values.Count;
            Array.ForEach(first == 0 ? Element.WarningsAt(momenta) : [], warn);
            if (Samples is { } samples)
            {
                Element.Estimate(momenta, samples, Plan.Settings.Seed, Grow(values, count), Grow(errors, count), first, token);
            }
            else
            {
                Element.Evaluate(momenta, Grow(values, count), token);
            }

            bool quick = 2 * count >= chunkSize && Stopwatch.GetElapsedTime(began).TotalSeconds < 0.5;
            chunkSize = quick ? Math.Min(ChunkPoints, 2 * chunkSize) : chunkSize;
            count = reading?.GetAwaiter().GetResult() ?? 0;
        }

        pool.Return(chunk);
        pool.Return(next);
        if (values.FindIndex(value => !double.IsFinite(value)) is >= 0 and var firstBad)
        {
            warn($"the matrix element is not finite at {values.Count(value => !double.IsFinite(value)):N0} of the points, "
                + $"first at {reader.NameOfPoint(firstBad)}. Are two particles exactly collinear there?");
        }

        return (values, errors);
    }

    private static Span<double> Grow(List<double> list, int more)
    {
        CollectionsMarshal.SetCount(list, list.Count + more);
        return CollectionsMarshal.AsSpan(list)[^more..];
    }
}
