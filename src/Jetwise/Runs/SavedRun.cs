using Jetwise.Cards;
using Jetwise.Integration;
using Jetwise.Setup;
using Jetwise.Storage;

namespace Jetwise.Runs;

/// <summary>A checkpoint as found on the disk, with its card read.</summary>
internal sealed record SavedRun(string File, Checkpoint Checkpoint, Settings Settings, RunOptions Options)
{
    public string Folder => Path.GetDirectoryName(File)!;

    public bool MakesEvents => Options.Events is not null;

    /// <summary>The random stream, which no two parts of a join may share.</summary>
    public (ulong Seed, int Index) Stream => (Settings.Seed, Options.Shard.Index);

    public static SavedRun? Find(string file) => System.IO.File.Exists(file) ? Load(file) : null;

    public static SavedRun Load(string file)
    {
        Checkpoint checkpoint = Checkpoint.Load(file);
        string folder = Path.GetDirectoryName(file)!;
        if (CardReader.Read(checkpoint.Card, file).Where(ModelCopies.Chooses).Select(given => given.Text)
            .FirstOrDefault(
                name => Path.GetExtension(name) is ".zip" or ".dat" && !Path.Exists(Path.Combine(folder, name))) is { } lost)
        {
            throw Checkpoint.Damaged(folder, $"it lacks {lost}, which its run was made with");
        }

        (Settings settings, RunOptions options) = RunCard.ReadOne(checkpoint.Card, file);
        Settings named = ModelCopies.Named(settings);
        return (named.Model != settings.Model
            ? settings.Model : named.ParameterCard != settings.ParameterCard ? settings.ParameterCard : null)
            is { } altered
            ? throw Checkpoint.Damaged(Path.Combine(folder, altered), "it has been altered since its run began")
            : new(file, checkpoint, settings, options);
    }

    /// <summary>A run as it starts: the tuning, and nothing summed yet.</summary>
    public static Checkpoint Fresh(Job job, RunOptions options, Tuning tuning) =>
        new(RunCard.Stored(job.Settings, options), FingerprintOf(job), tuning.Store(), new Tally(job).Store());

    /// <summary>That of the job's own PDF, and after a plus each that of another set with a weight, and its size.</summary>
    public static string FingerprintOf(Job job) => job.Pdf?.Fingerprint + string.Concat(
        job.Members.References.Zip(job.BeamVariations.Sets).Where(one => one.First != job.Pdf)
            .Select(one => FormattableString.Invariant($"+{one.First.Fingerprint}/{one.Second.Count}")));

    /// <summary>Whether it has finished, and at these very limits.</summary>
    public bool Meets(RunOptions limits) =>
        Checkpoint.Finished && Options with { Shard = limits.Shard, Threads = limits.Threads } == limits;

    /// <summary>Refuses to go on from this checkpoint with other physics.</summary>
    public void CheckIs(Job job)
    {
        if (Difference(job.Settings, job.MakesEvents, FingerprintOf(job), "there", "now") is { } difference)
        {
            throw new InputException(
                $"{Folder} holds a different run: {difference}. Repeat its settings, or choose another --out.");
        }
    }

    /// <summary>What sets another run apart from this one, in words, or null if nothing does.</summary>
    public string? Difference(Settings settings, bool makesEvents, string fingerprint, string here, string there)
    {
        if (makesEvents != MakesEvents)
        {
            return $"events are made {(MakesEvents ? here : there)} but not {(MakesEvents ? there : here)}";
        }

        ILookup<string, string> ours = Describe(Settings), theirs = Describe(settings);
        string[] differences =
        [
            .. from key in ours.Concat(theirs).Select(setting => setting.Key).Distinct()
               where !ours[key].SequenceEqual(theirs[key]) && (key == "model" || ours["model"].SequenceEqual(theirs["model"]))
               select key switch
               {
                   "model" => $"the model is {NameOfModel(Settings)} {here} and {NameOfModel(settings)} {there}",
                   "parameters" when Settings.ParameterCard is not null && settings.ParameterCard is not null =>
                       $"the parameter card has other numbers {there} than {here}",
                   _ => $"{key} is {Show(ours[key])} {here} and {Show(theirs[key])} {there}",
               },
        ];
        return differences.Length > 0 ? string.Join("; ", differences)
            : fingerprint == Checkpoint.PdfFingerprint ? null
            : (fingerprint.Split('+')[0] == Checkpoint.PdfFingerprint.Split('+')[0]
                ? "a set of --vary-pdf" : $"the PDF set {Settings.Pdf}") + $" has other numbers {there} than {here}";
    }

    /// <summary>
    /// The stored warm-up, or a new one in its place if the samplers or the channels have changed since, or if it was cut short
    /// and there is now much more time.
    /// </summary>
    public Tuning ReadTuning(Job job, RunRequest request, IProgress<RunProgress>? progress, CancellationToken token) =>
        Checkpoint.Decode(File, () =>
        {
            if (Tuning.Restore(Checkpoint.Tuning, job) is { } tuning)
            {
                return tuning.CutShortBy is not { } then || request.Options.Time < 2 * then
                    ? tuning
                    : Tuning.WarmUp(job, request.Options, progress, token, Checkpoint.Spool.Bytes > 0 ? Checkpoint.Tuning : null);
            }

            request.Notify?.Invoke($"Warming up again, since another release made the warm-up in {Folder}. Nothing is lost.");
            return Tuning.WarmUpAgain(Checkpoint.Tuning, job, request.Options, progress, token);
        });

    public Tally ReadTally(Job job) => Checkpoint.Decode(File, () => Tally.Restore(
        CheckpointFormat2.WithoutEmptyClasses(CheckpointFormat1.WithNamedSums(Checkpoint.Tally, job), job), job));

    private static string NameOfModel(Settings settings) => settings.ModelChoice.Loaded is { } model
        ? $"{model.Files.Name} (restriction {model.RestrictionName}, fingerprint {ModelCopies.ModelDigest(settings)})"
        : "the built-in one";

    private static ILookup<string, string> Describe(Settings settings) =>
        RunCard.Describe(settings).ToLookup(setting => setting.Key, setting => setting.Value);

    private static string Show(IEnumerable<string> values) =>
        string.Join(", ", values) is { Length: > 0 } text ? text : "not set";
}
