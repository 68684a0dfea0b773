using System.Diagnostics;
using System.Text.Json;

namespace Jetwise.Cli.Tests;

/// <summary>Signals, kills, full disks and closed pipes, on the real binary.</summary>
public sealed class SurvivalTests : IDisposable
{
    private const string Events = "\"$jetwise\" events 'g g > g g' --weighted --histogram pt:5:30:130 --seed 1 --quiet";

    /// <summary>A finished run of ten events, which spares most tests the warm-up.</summary>
    private static readonly Lazy<Dictionary<string, byte[]>> Started = new(() =>
    {
        using var first = new Sandbox();
        first.Run("events", "g g > g g", "--weighted", "--histogram=pt:5:30:130", "--seed=1", "-n=10", "--out=run").Succeeded();
        return new[] { "checkpoint", "events.spool", "events.lhe.gz" }
            .ToDictionary(name => name, name => File.ReadAllBytes(first.PathOf("run", name)));
    });

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [SkippableTheory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 143)]
    public void A_signal_saves_and_leaves_a_valid_partial_file(string signal, int exitCode)
    {
        // Without job control a shell starts its background commands deaf to SIGINT.
        Start("run");
        Outcome stopped = sandbox.Shell($"""
            set -m; rm run/events.lhe.gz; touch -r run/events.spool before
            {Events} -n 1e9 --time 30 --out run --json & run=$!
            until [ run/events.spool -nt before ] || ! kill -0 $run; do sleep 0.02; done
            kill -{signal} $run; wait $run
            """);
        Assert.True(stopped.ExitCode == exitCode, stopped.Error);
        Assert.Contains("events.partial.lhe.gz holds", stopped.Error);
        Assert.False(File.Exists(sandbox.PathOf("run", "events.lhe.gz")));

        JsonElement saved = sandbox.Run("status", "run", "--json").Json;
        Assert.Equal(0, Assert.Single(saved.GetProperty("stopped").EnumerateArray()).GetInt32());
        LheFile partial = LheFile.Read(sandbox.PathOf("run", "events.partial.lhe.gz"));
        partial.Holds(
            Math.Clamp(partial.Weights.Length, 1, saved.GetProperty("events").GetInt64()),
            saved.GetProperty("sigma_pb").GetDouble());
    }

    [SkippableFact]
    public void Standard_output_and_a_named_pipe_get_the_bytes_of_the_file()
    {
        Start("run");
        sandbox.Shell($"""
            set -eo pipefail
            {Events} -n 500 --out run -o file.lhe
            {Events} -n 500 -o - | cmp - file.lhe
            mkfifo pipe.lhe
            cmp pipe.lhe file.lhe & reader=$!
            {Events} -n 500 --out run -o pipe.lhe || kill $reader
            wait $reader && test -p pipe.lhe
            """).Succeeded();
    }

    [SkippableTheory]
    [InlineData("-n 5000 -o - | head -n 1")]
    [InlineData("-n 1e12 --time 60 -o - | true")]
    public void A_closed_pipe_is_reported(string rest)
    {
        Start("run");
        Outcome closed = sandbox.Shell($"set -o pipefail; {Events} --out run {rest}");
        Assert.Equal(1, closed.ExitCode);
        Assert.EndsWith("error: cannot write standard output: the pipe was closed by its reader.\n", closed.Error);
    }

    [SkippableTheory]
    [InlineData("checkpoint")]
    [InlineData("events.lhe.gz")]
    public void A_full_disk_is_reported_and_destroys_nothing(string file)
    {
        Start("run");
        Start("spared");
        Outcome full = sandbox.Shell($"ln -s /dev/full run/{file}.writing && {Events} -n 9000 --out run");
        Assert.Equal(1, full.ExitCode);
        Assert.Contains($"{file}: the disk is full", full.Error);
        Assert.Equal(10, LheFile.Read(sandbox.PathOf("run", "events.lhe.gz")).Weights.Length);
        sandbox.Shell($"{Events} -n 9000 --out run && {Events} -n 9000 --out spared && cmp {{run,spared}}/events.lhe.gz")
            .Succeeded();
    }

    [SkippableFact]
    public void A_limit_on_the_size_of_files_is_reported()
    {
        Start("run");
        Outcome limited = sandbox.Shell($"ulimit -f 20000; {Events} -n 1e6 --out run");
        Assert.Equal(1, limited.ExitCode);
        Assert.Contains("events.spool: the file is larger than", limited.Error);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Runs_killed_at_random_moments_resume_to_the_bytes_of_an_unbroken_run()
    {
        string[] Command(string folder) =>
            ["events", "g g > g g", "-n=40000", "--weighted", "--histogram=pt:5:30:130", "--seed=1", "--json", "--out", folder];
        string Digits(Outcome outcome) => string.Join(
            '\n',
            outcome.Json.EnumerateObject().Where(field => field.Name is "sigma_pb" or "error_pb" or "points" or "histograms"));

        // One run in ten starts from nothing. The others start after the warm-up, so that most kills meet
        // batches, saves and files.
        var clock = Stopwatch.StartNew();
        string digits = Digits(sandbox.Run(Command("unbroken")));
        TimeSpan fromNothing = clock.Elapsed;
        Start("started");
        clock.Restart();
        sandbox.Run(Command("started")).Succeeded();
        TimeSpan fromStart = clock.Elapsed;
        byte[] bytes = File.ReadAllBytes(sandbox.PathOf("unbroken", "events.lhe.gz"));
        int runs = Environment.GetEnvironmentVariable("JETWISE_THOROUGH") == "1" ? 50 : 20;
        Parallel.For(0, runs, new() { MaxDegreeOfParallelism = 2 }, run =>
        {
            string folder = $"run{run}";
            var random = new RandomStream((ulong)run);
            for (bool killed = false; !killed;)
            {
                if (Directory.Exists(sandbox.PathOf(folder)))
                {
                    Directory.Delete(sandbox.PathOf(folder), recursive: true);
                }

                if (run % 10 > 0)
                {
                    Start(folder);
                }

                using var process = sandbox.Start(Command(folder));
                killed = !process.WaitForExit((run % 10 > 0 ? fromStart : fromNothing) * random.Next());
                process.Kill();
                process.WaitForExit();
            }

            Assert.Equal(digits, Digits(sandbox.Run(Command(folder))));
            Assert.Equal(bytes, File.ReadAllBytes(sandbox.PathOf(folder, "events.lhe.gz")));
            Assert.Empty(Directory.GetFiles(sandbox.PathOf(folder), "*.writing"));
            Directory.Delete(sandbox.PathOf(folder), recursive: true);
        });
    }

    private void Start(string folder)
    {
        Directory.CreateDirectory(sandbox.PathOf(folder));
        foreach ((string name, byte[] bytes) in Started.Value)
        {
            File.WriteAllBytes(sandbox.PathOf(folder, name), bytes);
        }
    }
}
