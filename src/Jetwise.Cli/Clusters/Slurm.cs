using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Jetwise.Cli;

/// <summary>The three kinds of job, in the order in which they run.</summary>
internal enum Stage
{
    WarmUp,
    Shards,
    Join,
}

/// <summary>A job, or one task of an array, that Slurm has not finished with.</summary>
internal sealed record QueuedJob(Stage Stage, string Id, int? Task, string State)
{
    /// <summary>It has ended or was cancelled, and its processes are on their way out.</summary>
    public bool IsLeaving => State == "COMPLETING";
}

/// <summary>Slurm's own commands, for the jobs of one folder. They are found by name, so no list can go stale.</summary>
internal sealed class Slurm(string folder)
{
    private readonly uint digest = Crc32C.Of(Encoding.UTF8.GetBytes(RunFolder.FullPath(folder)));

    /// <summary>Where the card, the scripts and the logs are.</summary>
    public string Folder { get; } = Path.Combine(RunFolder.FullPath(folder), "slurm");

    /// <summary>The card that the jobs read. Its shard tells their number.</summary>
    public string Card { get; } = RunFolder.SubmittedCardIn(RunFolder.FullPath(folder));

    public static string Word(Stage stage) => stage switch { Stage.WarmUp => "warm-up", Stage.Shards => "shard", _ => "merge" };

    /// <summary>Returns the id of the job.</summary>
    public static string Submit(IEnumerable<string> arguments)
    {
        string reply = Call("sbatch", ["--parsable", .. arguments]).Trim();
        return reply.Split('\n')[^1].Split(';')[0] is { Length: > 0 } id && id.All(char.IsAsciiDigit)
            ? id
            : throw new IOException($"sbatch answered {Quantity.Quote(reply)} instead of a job id.");
    }

    public static void Cancel(string id) => Call("scancel", [id]);

    public string NameOf(Stage stage) => string.Create(CultureInfo.InvariantCulture, $"jetwise-{Word(stage)}-{digest:x8}");

    /// <summary>
    /// A log's name as Slurm's pattern. There % is doubled, and a backslash turns off %a, so the shards share a log.
    /// </summary>
    public string LogOf(Stage stage) => Folder.Contains('\\')
        ? $"{Folder.Replace(@"\", @"\\")}/{Word(stage)}.log"
        : $"{Folder.Replace("%", "%%")}/{Word(stage)}{(stage == Stage.Shards ? "-%a" : "")}.log";

    /// <summary>Asks Slurm only if something was ever submitted for the folder.</summary>
    public IReadOnlyList<QueuedJob> Queue()
    {
        if (!File.Exists(Card) && !File.Exists(StoredScan.In(Folder)))
        {
            return [];
        }

        Dictionary<string, Stage> stages = Enum.GetValues<Stage>().ToDictionary(NameOf);
        string listing = Call(
            "squeue", ["--noheader", "--array", "--all", $"--name={string.Join(',', stages.Keys)}", "--format=%j %F %K %T"]);
        return
        [
            .. from line in listing.Split('\n')
               let words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
               where words.Length == 4 && stages.ContainsKey(words[0])
               select new QueuedJob(stages[words[0]], words[1], int.TryParse(words[2], out int task) ? task : null, words[3]),
        ];
    }

    /// <summary>
    /// A user's defaults for squeue and scancel would hide jobs, and two of those for sbatch would undo the chain of jobs.
    /// </summary>
    private static bool Misleads(string program, string variable) => program == "sbatch"
        ? variable is "SBATCH_ARRAY_INX" or "SBATCH_WAIT"
        : variable.StartsWith(program + "_", StringComparison.OrdinalIgnoreCase);

    private static string Call(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (string name in start.Environment.Keys.Where(name => Misleads(program, name)).ToArray())
        {
            start.Environment.Remove(name);
        }

        try
        {
            using var process = System.Diagnostics.Process.Start(start)!;
            Task<string> complaint = process.StandardError.ReadToEndAsync();
            string reply = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            string advice = complaint.Result.Contains("job array", StringComparison.Ordinal)
                ? "\n--jobs may not exceed the MaxArraySize that \"scontrol show config\" gives. Use fewer, with more --threads."
                : "";
            return process.ExitCode == 0
                ? reply
                : throw new IOException($"Slurm's {program} failed:\n{complaint.Result.Trim()}{advice}");
        }
        catch (Win32Exception)
        {
            throw new IOException($"Slurm's {program} is not on the PATH. On other batch systems use --shard I/N, then merge.");
        }
    }
}
