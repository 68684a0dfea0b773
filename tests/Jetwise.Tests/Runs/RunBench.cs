namespace Jetwise.Tests;

/// <summary>A temporary folder, and short runs in it. They share one warm-up, which is most of a short run's time.</summary>
internal sealed class RunBench : IDisposable
{
    private static readonly Lazy<byte[]> WarmUp = new(MakeWarmUp);

    private readonly string root = Directory.CreateTempSubdirectory("jetwise-runs-").FullName;

    /// <summary>Weighted events need less warm-up, and try the normalisation harder.</summary>
    public static Settings Dijets { get; } =
        new("g g > g g") { Histograms = [new("pt1", 5, 30, 130)], ScaleVariations = true, Weighted = true, Seed = 1 };

    public List<string> Notes { get; } = [];

    public string PathOf(params string[] parts) => Path.Combine([root, .. parts]);

    /// <summary>A request for events in a folder that has the warm-up already.</summary>
    public RunRequest Request(string folder, long events, int index = 0, int count = 1)
    {
        Directory.CreateDirectory(PathOf(folder));
        File.WriteAllBytes(RunFolder.WarmUpIn(PathOf(folder)), WarmUp.Value);
        return new(Dijets, new() { Events = events, Shard = new(index, count), Threads = 1 })
        {
            Folder = PathOf(folder),
            Notify = Notes.Add,
        };
    }

    public RunOutcome Run(string folder, long events, int index = 0, int count = 1) => Run(Request(folder, events, index, count));

    public static RunOutcome Run(RunRequest request) => Runner.Run(request, null, default);

    public static string Refusal(RunRequest request) => Assert.Throws<InputException>(() => Run(request)).Message;

    /// <summary>Everything in a result but the CPU time and the names of the files.</summary>
    public static string Digits(RunOutcome outcome) => ResultJson.Write(
        outcome.Result! with
        {
            CpuSeconds = 0,
            Events = outcome.Result!.Events is { } events ? events with { File = null, ShowerCard = null } : null,
        },
            new());

    /// <summary>The name and checksum of every file in a folder.</summary>
    public string[] Contents(string folder) =>
    [
        .. Directory.GetFiles(PathOf(folder), "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
            .Select(file => $"{file} {Crc32C.Of(File.ReadAllBytes(file))}"),
    ];

    public void Dispose() => Directory.Delete(root, recursive: true);

    private static byte[] MakeWarmUp()
    {
        using var bench = new RunBench();
        SharedWarmUp.Prepare(new(Dijets, new() { Events = 1 }) { Folder = bench.root }, null, default);
        return File.ReadAllBytes(RunFolder.WarmUpIn(bench.root));
    }
}
