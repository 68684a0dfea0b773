using Jetwise.Cards;
using Jetwise.Files;
using Jetwise.Integration;
using Jetwise.Setup;
using Jetwise.Storage;

namespace Jetwise.Runs;

/// <summary>
/// The file of <c>--warm-up</c>, which is only read. A tuning changes the error and never the mean, so it serves any seed and any
/// number of events. If the file also holds sums, a short run states their cross section, and all such runs then state the same.
/// </summary>
internal sealed class GivenWarmUp
{
    /// <summary>How well σ is measured by default: to this error, or as far as so many events take it.</summary>
    private const double Precision = 0.001, MostEvents = 20_000;

    private readonly string file;
    private readonly bool hasSameSums = true;

    /// <param name="path">A warm-up or a checkpoint, or the folder of one.</param>
    /// <param name="job">What is to be run.</param>
    /// <exception cref="InputException">It cannot be read, or was made for other settings.</exception>
    public GivenWarmUp(string path, Job job)
    {
        file = ((string[])[path, RunFolder.WarmUpIn(path), RunFolder.CheckpointIn(path)]).FirstOrDefault(File.Exists)
            ?? throw new InputException(
                $"there is no warm-up at {path}. Make one with \"jetwise warm-up card.toml --out DIR\", and give DIR/warm-up.");
        Checkpoint = Checkpoint.Load(file);
        string fingerprint = SavedRun.FingerprintOf(job);
        if (fingerprint == Checkpoint.PdfFingerprint && Essence(Checkpoint.Card).SequenceEqual(
            Essence(RunCard.Stored(job.Settings, new() { Events = job.MakesEvents ? 1 : null }))))
        {
            return;
        }

        // A PDF is known by its numbers, whatever it is called. Extra weights and histograms change nothing in a tuning.
        var saved = SavedRun.Load(file);
        bool hasSamePdf = fingerprint.Split('+')[0] == Checkpoint.PdfFingerprint.Split('+')[0];
        Settings then = saved.Settings,
        now = job.Settings with { Seed = then.Seed, Pdf = hasSamePdf ? then.Pdf : job.Settings.Pdf };
        hasSameSums = saved.Difference(now, job.MakesEvents, fingerprint, "", "") is null;
        now = now with
        {
            ScalePairs = then.ScalePairs,
            OtherScales = then.OtherScales,
            PdfVariations = then.PdfVariations,
            OtherPdfs = then.OtherPdfs,
            Histograms = then.Histograms,
            Me2 = then.Me2,
        };
        if (saved.Difference(
            now, job.MakesEvents, hasSamePdf ? Checkpoint.PdfFingerprint : fingerprint, "there", "now") is { } gap)
        {
            throw new InputException(
                $"the warm-up {file} was made for other settings: {gap}. Repeat its settings, or make a new warm-up"
                + (job.MakesEvents && !saved.MakesEvents ? " with -n." : "."));
        }
    }

    public Checkpoint Checkpoint { get; }

    /// <summary>What an event file says of it. The card alone would warm up afresh, and so give other events.</summary>
    public string Origin => FormattableString.Invariant(
        $"Made with --warm-up, from the tuning {Crc32C.Of(StoredParts.Encode(Checkpoint.Tuning.Write)):x8}.");

    /// <summary>A warm-up with the sums of a run that keeps no events, as far as the precision, points or time ask.</summary>
    public static Checkpoint Measure(
        Job job, Tuning tuning, RunOptions options, IProgress<RunProgress>? progress, CancellationToken token)
    {
        var tally = new Tally(job);
        bool hasLimit = options is not { Precision: null, Points: null };
        RunOptions limits = options with { Events = null, Precision = hasLimit ? options.Precision : Precision };
        _ = Integrator.Run(job, tuning, tally, limits, System.Diagnostics.Stopwatch.StartNew(), progress, token)
            .Any(_ => !hasLimit && tally.Events >= MostEvents);
        return SavedRun.Fresh(job, options, tuning) with { Tally = tally.Store() };
    }

    public Tuning TuningOf(Job job) => Checkpoint.Decode(file, () => Tuning.Restore(Checkpoint.Tuning, job))
        ?? throw new InputException(
            $"the warm-up {file} is from a release with other samplers. Make it again with \"jetwise warm-up\".");

    /// <summary>The result of the file's own sums; null if it has none, or none of this job's weights and histograms.</summary>
    public CrossSection? Measured(Job job) => hasSameSums && Checkpoint.FirstCardVersion > 1
        && Checkpoint.Decode(file, () => Tally.Restore(Checkpoint.Tally, job)) is { Points: > 0 } tally ? tally.Result() : null;

    /// <summary>
    /// What a run that makes events states: the cross sections of the file if more points stand behind them. Its own few would
    /// scatter from run to run, and be biased by its stopping at a number of events.
    /// </summary>
    public CrossSection Stated(Job job, CrossSection own, Action<string>? notify)
    {
        if (!job.MakesEvents || own.NonFinitePoints > 0 || Measured(job) is not { } measured || measured.Points <= own.Points)
        {
            return own;
        }

        notify?.Invoke(FormattableString.Invariant($"The cross section is that of the {measured.Points:N0} points in {file}."));
        return measured with { Histograms = own.Histograms };
    }

    /// <summary>
    /// The lines of a stored card that a warm-up depends on. Where they are equal as text, neither the card nor its model has to
    /// be read a second time.
    /// </summary>
    private static IEnumerable<string> Essence(string card)
    {
        HashSet<string> keys =
            [.. SettingTable.All.Where(setting => setting.Group < SettingGroup.Running).Select(one => one.Key)];
        return from line in card.Split('\n')
               let key = line.Split(' ')[0]
               where key is "version" or "events" || (key != "seed" && keys.Contains(key))
               select key == "events" ? key : line;
    }
}
