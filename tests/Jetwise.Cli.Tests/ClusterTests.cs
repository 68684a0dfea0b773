using System.Text.Json;
using System.Text.RegularExpressions;

namespace Jetwise.Cli.Tests;

public sealed class ClusterTests : IDisposable
{
    private const string Awkward = "it's \"a\" $HOME `touch gotcha` $(touch gotcha) 100%j";
    private readonly Sandbox sandbox = new();

    public ClusterTests() => sandbox.Write("card.toml", "process = \"p p > 2j\"\nevents = 600\nseed = 1\n");

    public void Dispose() => sandbox.Dispose();

    [SkippableFact]
    public void A_dry_run_writes_nothing_and_its_scripts_keep_paths_as_text()
    {
        sandbox.Write("card.toml", "process = \"g g > g g\"\nevents = 600\nseed = 1\nweighted = true\n");
        string shown = sandbox.Run(
            "submit", "card.toml", "--jobs", "2", "--out", Awkward, "-o", Awkward + ".lhe", "--title", Awkward,
            "--partition", "short", "--time-limit", "2h", "--account", "qcd", "--sbatch", "mem=1G", "--dry-run").Succeeded().Out;
        Assert.Equal([sandbox.PathOf("card.toml")], Directory.GetFileSystemEntries(sandbox.Folder));
        Assert.Equal(3, Regex.Count(shown, "--partition=short --time=120 --account=qcd --mem=1G"));
        Assert.Contains("--array=0-1 --dependency=afterok:WARM_UP_JOB", shown);
        Assert.Contains("--dependency=afterok:SHARD_JOB", shown);

        // Play Slurm: run the scripts as shown.
        Directory.CreateDirectory(sandbox.PathOf(Awkward, "slurm"));
        File.Copy(sandbox.PathOf("card.toml"), sandbox.PathOf(Awkward, "slurm", "card.toml"));
        string[] scripts = shown.Split("\n\n");
        sandbox.Shell("set -e; sh -c \"$1\"; for i in 0 1; do SLURM_ARRAY_TASK_ID=$i sh -c \"$2\"; done; sh -c \"$3\"", scripts)
            .Succeeded();
        Assert.Equal(600, LheFile.Read(sandbox.PathOf(Awkward + ".lhe")).Weights.Length);
        Assert.False(File.Exists(sandbox.PathOf("gotcha")));

        Outcome half = sandbox.Run("merge", Path.Combine(Awkward, "shard-1"), "--json");
        Assert.Equal(
            (3, "warning: Missing: shard 0 of 2 (seed 1). The result holds only what is there.\n"), (half.ExitCode, half.Error));
        Assert.Equal("shards missing", JsonElement.Parse(half.Out).GetProperty("unfinished").GetString());
        Assert.Equal(half.Error, $"warning: {JsonElement.Parse(half.Out).GetProperty("warnings")[0]}\n");

        string[] again = ["submit", "card.toml", "--out", Awkward, "-o", Awkward + ".lhe", "--dry-run", "--jobs"];
        Assert.StartsWith("Nothing to submit", sandbox.Run([.. again, "2"]).Succeeded().Out);
        Assert.Contains("--array=0-1 ", sandbox.Run([.. again, "2", "-n", "700"]).Succeeded().Out);
        sandbox.Run([.. again, "3"]).Refused("2 shards");
        sandbox.Run([.. again, "2", "--pt-min", "40"]).Refused("pt-min is 30 there and 40 now");
    }

    [Theory]
    [InlineData("--out run", "--jobs")]
    [InlineData("--jobs 2", "--out")]
    [InlineData("--jobs 601 --out run", "too few")]
    [InlineData("--jobs 2 --out run -o -", "pipe")]
    [InlineData("--jobs 2 --out run -o nowhere/jets.lhe", "does not exist")]
    [InlineData("--jobs 2 --out run --time-limit soon", "not a time")]
    [InlineData("--jobs 2 --out run --sbatch array=1-5", "--jobs")]
    [InlineData("--jobs 2 --out run --sbatch test-only", "Leave it out")]
    public void What_the_jobs_would_refuse_is_refused_before_they_queue(string flags, string words) =>
        sandbox.Run(["submit", "card.toml", "--dry-run", .. flags.Split(' ')]).Refused(words);

    [Theory]
    [InlineData("dependency=afterok:77", "job-name=mine", "array=%2")]
    [InlineData("-dafterok:77", "-J mine", "--arr=0-3%2")]
    public void Flags_for_sbatch_leave_the_chain_of_jobs_whole(params string[] flags)
    {
        Outcome dry = sandbox.Run(
            ["submit", "card.toml", "--jobs", "4", "--out", "run", "--dry-run", .. flags.Select(flag => "--sbatch=" + flag)]);
        Assert.Equal(
            ["--dependency=afterok:77", "--array=0-3%2", "--dependency=afterok:WARM_UP_JOB", "--dependency=afterok:SHARD_JOB"],
            Regex.Matches(dry.Succeeded().Out, @"--(dep|arr)\S+").Select(match => match.Value));
        Assert.DoesNotContain("mine", dry.Out);
        Assert.StartsWith("warning: --sbatch job-name", dry.Error);
    }

    [SkippableFact]
    public void Shards_share_a_warm_up_where_locks_do_not_work_and_an_incomplete_join_says_so()
    {
        sandbox.Environment["DOTNET_SYSTEM_IO_DISABLEFILELOCKING"] = "1";
        sandbox.Shell("""
            set -e
            mkdir -p run/warm-up.writing
            for i in 0 1; do "$jetwise" xsec "g g > g g" --points 1000 --threads 1 --out run --shard $i/3 & pids+=($!); done
            for pid in "${pids[@]}"; do wait "$pid"; done
            rmdir run/warm-up.writing
            """).Succeeded();
        Assert.Equal(
            ["warm-up", "warm-up.lock"], Directory.GetFiles(sandbox.PathOf("run")).Select(Path.GetFileName).Order());
        Assert.Equal(3, sandbox.Run("merge", "run", "--out", "run").ExitCode);
        Assert.All(
            ["result.json", "report.html"],
            file => Assert.Contains("Missing: shard 2 of 3", File.ReadAllText(sandbox.PathOf("run", file))));
    }

    [Fact]
    public void The_copy_with_wide_vectors_leaves_nothing_in_the_temporary_folder()
    {
        sandbox.Environment["TMPDIR"] = Directory.CreateDirectory(sandbox.PathOf("tmp")).FullName;
        sandbox.Environment["DOTNET_PreferredVectorBitWidth"] = "512";
        sandbox.Run("xsec", "p p > nothing").Refused("nothing");
        Assert.Empty(Directory.GetFileSystemEntries(sandbox.PathOf("tmp")));
    }

    [SkippableFact]
    [Trait("Category", "Slow")]
    public void On_Slurm_a_cancelled_job_is_submitted_again_and_srun_and_mpirun_give_the_same_shards()
    {
        OtherPrograms.Need("slurmctld");
        OtherPrograms.Need("mpirun");
        OtherPrograms.Prefix("JETWISE_PYTHIA");
        Skip.IfNot(Environment.IsPrivilegedProcess, "A private Slurm needs root.");
        sandbox.Write("session.sh", """
            set -e
            drain() { for _ in $(seq 600); do [ -z "$(squeue -h)" ] && return; sleep 0.2; done; exit 1; }
            submit() { "$jetwise" submit card.toml --jobs 4 --out "$1" --partition main --time-limit 10 "${@:2}"; }
            submit "$1" --sbatch hold >first
            SQUEUE_STATES=running submit "$1" >queued
            scancel 2_2
            scontrol release 1,2_0,2_1,2_3,3
            drain
            "$jetwise" status "$1" >status
            submit "$1" >second
            drain
            submit "$1" >third
            "$jetwise" submit card.toml -n 2000 --jobs 2000 --out many --sbatch hold 2>refused || squeue -h >orphans
            timeout -k 5 180 srun --overcommit -n 4 "$jetwise" run card.toml --shard auto --out srun --quiet </dev/null ||
                { echo "srun ended with $?"; "$jetwise" status srun; exit 1; } >&2
            """);
        sandbox.Shell("\"$1\" bash session.sh \"$2\"", Repository.PathOf("tools", "with-slurm"), Awkward).Succeeded();
        string Printed(string name) => File.ReadAllText(sandbox.PathOf(name));
        Assert.StartsWith("Submitted job 1: warm-up\nSubmitted job 2: shards 0-3\nSubmitted job 3: merge\n", Printed("first"));
        Assert.Contains("finished  3 of 4 shards: 0-1, 3\nmissing   1 of 4 shards: 2\nmerge     not done\n", Printed("status"));
        Assert.Matches(@"^Submitted job \d+: shard 2\nSubmitted job \d+: merge\n", Printed("second"));
        Assert.StartsWith("Nothing to submit", Printed("third"));
        Assert.StartsWith("Nothing to submit", Printed("queued"));
        Assert.Contains("MaxArraySize", Printed("refused"));
        Assert.Equal("", Printed("orphans"));

        JsonElement merged = JsonElement.Parse(File.ReadAllText(sandbox.PathOf(Awkward, "result.json")));
        double sigma = merged.GetProperty("sigma_pb").GetDouble();
        double reference = Repository.Reference("cross-sections.json").GetProperty("entries").EnumerateArray()
            .First(entry => entry.GetProperty("process").GetString() == "p p > 2j").GetProperty("sigma_pb").GetDouble();
        Assert.Equal(reference, sigma, 4 * merged.GetProperty("error_pb").GetDouble());
        string file = sandbox.PathOf(Awkward, "events.lhe.gz");
        LheFile.Read(file).Holds(600, sigma);
        File.Copy(file, sandbox.PathOf("slurm.lhe.gz"));
        sandbox.Pythia("slurm.lhe.gz", 600, sigma);

        sandbox.Shell("""
            set -e
            mpirun -n 4 "$jetwise" run card.toml --shard auto --out mpi --quiet
            for run in mpi srun; do "$jetwise" merge $run --out $run; cmp $run/events.lhe.gz slurm.lhe.gz; done
            """).Succeeded();
    }
}
