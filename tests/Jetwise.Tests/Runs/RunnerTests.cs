using static Jetwise.Tests.RunBench;

namespace Jetwise.Tests;

public sealed class RunnerTests : IDisposable
{
    private readonly RunBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void More_events_end_in_the_bytes_of_an_unbroken_run_on_other_threads_and_without_a_folder()
    {
        RunOutcome first = bench.Run("a", 10);
        RunOutcome extended = bench.Run("a", 9000);
        RunOutcome unbroken = Run(
            new RunRequest(Dijets, new() { Events = 9000, Threads = 2 }) { EventFile = bench.PathOf("b.lhe.gz") });
        Assert.True(extended.Result!.Points > first.Result!.Points);
        Assert.Equal(Digits(unbroken), Digits(extended));
        Assert.Equal(File.ReadAllBytes(bench.PathOf("b.lhe.gz")), File.ReadAllBytes(bench.PathOf("a", "events.lhe.gz")));
        LheFile.Read(bench.PathOf("b.lhe.gz")).Holds(9000, unbroken.Result!.Sigma);
        Assert.Equal([bench.PathOf("b.cmnd"), bench.PathOf("b.lhe.gz")], Directory.GetFiles(bench.PathOf()).Order());
    }

    [Fact]
    public void More_precision_ends_in_the_digits_of_an_unbroken_run()
    {
        var request = new RunRequest(Dijets, new() { Precision = 0.05 }) { Folder = bench.PathOf("a") };
        RunOutcome first = Run(request);
        RunOptions finer = new() { Precision = first.Result!.Error / first.Result.Sigma / 2 };
        RunOutcome extended = Run(request with { Options = finer });
        Assert.True(extended.Result!.Points > first.Result.Points);
        Assert.Equal(Digits(Run(new RunRequest(Dijets, finer))), Digits(extended));
    }

    [Fact]
    public void A_finished_run_is_repeated_without_work()
    {
        RunOutcome first = bench.Run("a", 10);
        string[] files = bench.Contents("a");
        Assert.Equal(Digits(first), Digits(bench.Run("a", 10)));
        Assert.Equal(files, bench.Contents("a"));
    }

    [Fact]
    public void A_stopped_run_leaves_a_partial_file_that_the_finished_one_removes()
    {
        using var stop = new CancellationTokenSource();
        RunOutcome stopped = Runner.Run(bench.Request("a", 1_000_000_000), new StopAtEvents(stop), stop.Token);
        Assert.Equal(RunEnd.Stopped, stopped.End);
        Assert.False(File.Exists(bench.PathOf("a", "events.lhe.gz")));
        LheFile.Read(bench.PathOf("a", "events.partial.lhe.gz")).Holds(stopped.Result!.Events!.Count, stopped.Result.Sigma);
        Assert.Contains("of 1,000,000,000 events were made", Assert.Single(bench.Notes));

        Assert.Equal(RunEnd.Done, bench.Run("a", 10).End);
        Assert.Equal([bench.PathOf("a", "events.lhe.gz")], Directory.GetFiles(bench.PathOf("a"), "*.gz*"));
    }

    [Fact]
    public void Running_out_of_time_spares_a_partial_file_from_elsewhere()
    {
        File.WriteAllText(bench.PathOf("jets.partial.lhe"), "precious");
        RunRequest request = bench.Request("a", 10) with { EventFile = bench.PathOf("first.lhe") };
        Run(request);
        RunOutcome late = Run(request with
        {
            Options = request.Options with { Events = 1_000_000_000, Time = TimeSpan.FromMilliseconds(1) },
            EventFile = bench.PathOf("jets.lhe"),
        });
        Assert.Equal(RunEnd.OutOfTime, late.End);
        Assert.Equal("precious", File.ReadAllText(bench.PathOf("jets.partial.lhe")));
        LheFile.Read(bench.PathOf("jets.partial-2.lhe")).Holds(late.Result!.Events!.Count, late.Result.Sigma);
    }

    [Fact]
    public void Only_the_folders_own_file_is_replaced_without_force()
    {
        string file = bench.PathOf("jets.hepmc");
        RunRequest request = bench.Request("a", 10) with { EventFile = file };
        Run(request);
        Assert.Equal(20, Run(request with { Options = request.Options with { Events = 20 } }).Result!.Events!.Count);
        Assert.Contains("--force", Refusal(bench.Request("b", 10) with { EventFile = file }));

        File.WriteAllText(file, "precious");
        Assert.Contains("--force", Refusal(request));
        Assert.Equal("precious", File.ReadAllText(file));
        Run(request with { Force = true });
        Assert.StartsWith("HepMC::Version", File.ReadAllText(file));
    }

    [Theory]
    [InlineData("nowhere/jets.lhe", null, "does not exist")]
    [InlineData("jets.root", null, ".lhe, .hepmc")]
    [InlineData("jets.lhe", "hepmc", "contradicts")]
    [InlineData("jets.lhe", "root", "not an event format")]
    [InlineData(".", null, "--out takes a folder")]
    public void An_unusable_file_is_refused_before_anything_is_made(string file, string? format, string words)
    {
        var request =
            new RunRequest(Dijets, new() { Events = 10 }) { Folder = bench.PathOf("a"), EventFile = bench.PathOf(file) };
        Assert.Contains(words, Refusal(request with { EventFormat = format }));
        Assert.Empty(Directory.GetFileSystemEntries(bench.PathOf()));
    }

    [Fact]
    public void Another_run_in_the_same_folder_is_refused_by_its_difference()
    {
        RunRequest request = bench.Request("a", 10);
        Run(request);
        File.Delete(RunFolder.WarmUpIn(request.Folder!));
        string[] files = bench.Contents("a");
        Assert.Contains(
            "pt-min is 30 there and 40 now", Refusal(request with { Settings = Dijets with { Cuts = new() { PtMin = 40 } } }));
        Assert.Contains("seed is 1 there and 2 now", Refusal(request with { Settings = Dijets with { Seed = 2 } }));
        Assert.Contains("events are made there but not now", Refusal(request with { Options = new() }));
        Assert.Contains("a run without shards", Refusal(request with { Options = request.Options with { Shard = new(0, 2) } }));
        Assert.Equal(files, bench.Contents("a"));

        string path = RunFolder.CheckpointIn(request.Folder!);
        (Checkpoint.Load(path) with { PdfFingerprint = "another" }).Save(path);
        Assert.Contains("has other numbers", Refusal(request));
    }

    [Fact]
    public void A_folder_or_a_file_in_use_is_refused()
    {
        using IDisposable held = RunFolder.Lock(bench.PathOf("a"));
        using var draft = new AtomicFile(bench.PathOf("jets.lhe"));
        Assert.Contains("in use by another", Refusal(bench.Request("a", 10)));
        Assert.Contains(
            "another process is writing", Refusal(bench.Request("b", 10) with { EventFile = bench.PathOf("jets.lhe") }));
    }

    private sealed class StopAtEvents(CancellationTokenSource stop) : IProgress<RunProgress>
    {
        public void Report(RunProgress value)
        {
            if (value.Events > 2000)
            {
                stop.Cancel();
            }
        }
    }
}
