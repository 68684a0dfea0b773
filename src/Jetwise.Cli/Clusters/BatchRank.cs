using System.Globalization;

namespace Jetwise.Cli;

/// <summary>
/// <c>--shard auto</c>: the place of this process in a Slurm array, under srun or mpirun, or in an array of those.
/// </summary>
internal static class BatchRank
{
    /// <summary>The plan with its shard filled in, if it is to come from the environment.</summary>
    public static RunPlan Resolve(RunPlan plan, Action<string> warn) => plan.AutoShard
        ? plan with
        {
            AutoShard = false,
            Options = plan.Options with { Shard = Read(Environment.GetEnvironmentVariable, warn) },
        }
        : plan;

    public static Shard Read(Func<string, string?> environment, Action<string> warn)
    {
        int? Number(string name) => environment(name) switch
        {
            null or "" => null,
            string text when int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) => number,
            string text => throw new InputException($"--shard auto: {name} is {Quantity.Quote(text)}, which is no count."),
        };

        Shard? Pair(string rank, string size) =>
            (Number(rank), Number(size)) is (int index, int count) ? new(index, count) : null;

        // mpirun comes first, as inside a Slurm job its processes inherit the job's variables. A batch script has
        // SLURM_PROCID = 0 whether or not it goes on to call srun, so in an array only the variables of a real step count.
        Shard? task = ArrayTask(Number);
        Shard? rank = Pair("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE") ?? Pair("PMI_RANK", "PMI_SIZE")
            ?? Pair("SLURM_PROCID", "SLURM_STEP_NUM_TASKS");
        if (task is null && rank is null
            && (rank = Pair("SLURM_PROCID", "SLURM_NTASKS")) is { Index: 0, Count: > 1 and int tasks })
        {
            warn($"--shard auto does only shard 0 of {tasks}: the job has {tasks} tasks, but srun did not start this process. "
                + "Put srun before the command to run them all, or leave --shard out.");
        }

        if (task is null && rank is null)
        {
            throw new InputException(
                "--shard auto finds no Slurm array, srun or mpirun around this process. Write --shard I/N instead.");
        }

        (Shard outer, Shard inner) = (task ?? new(0, 1), rank ?? new(0, 1));
        long total = (long)outer.Count * inner.Count;
        return outer.Index >= 0 && outer.Index < outer.Count && inner.Index < inner.Count && total <= Shard.MaxCount
            ? new((outer.Index * inner.Count) + inner.Index, (int)total)
            : throw new InputException(
                $"--shard auto finds task {outer.Index} of {outer.Count} and rank {inner.Index} of {inner.Count}. "
                    + $"Each must be below its count, and the limit is {Shard.MaxCount:N0} shards.");
    }

    /// <summary>
    /// An array may start anywhere and have a stride, as --array=1-100 does. One with gaps has no sure numbering.
    /// </summary>
    private static Shard? ArrayTask(Func<string, int?> number)
    {
        if (number("SLURM_ARRAY_TASK_ID") is not int id)
        {
            return null;
        }

        int first = number("SLURM_ARRAY_TASK_MIN") ?? 0, stride = Math.Max(1, number("SLURM_ARRAY_TASK_STEP") ?? 1);
        int? places = ((number("SLURM_ARRAY_TASK_MAX") - first) / stride) + 1;
        return (number("SLURM_ARRAY_TASK_COUNT") ?? places) is int count && count == (places ?? count)
            ? new((id - first) / stride, count)
            : throw new InputException(
                "--shard auto cannot number the tasks of an array with gaps. "
                    + "Write --shard $SLURM_ARRAY_TASK_ID/N, with the N of the whole run.");
    }
}
