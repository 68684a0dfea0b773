namespace Jetwise.Cli.Tests;

[Trait("Category", "Quick")]
public class BatchRankTests
{
    private const string Task = "SLURM_ARRAY_TASK_";
    private readonly List<string> warnings = [];

    [Theory]
    [InlineData($"{Task}ID=2 {Task}COUNT=4", 2, 4)]
    [InlineData($"{Task}ID=100 {Task}MIN=1 {Task}MAX=100 {Task}COUNT=100 SLURM_PROCID=0 SLURM_NTASKS=8", 99, 100)]
    [InlineData($"{Task}ID=14 {Task}MIN=10 {Task}MAX=16 {Task}STEP=2 {Task}COUNT=4", 2, 4)]
    [InlineData($"{Task}ID=2 {Task}COUNT=4 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=3", 7, 12)]
    [InlineData("SLURM_PROCID=3 SLURM_NTASKS=8", 3, 8)]
    [InlineData("SLURM_PROCID=3 SLURM_NTASKS=8 SLURM_STEP_NUM_TASKS=4", 3, 4)]
    [InlineData("PMI_RANK=5 PMI_SIZE=6 SLURM_PROCID=0 SLURM_NTASKS=2", 5, 6)]
    [InlineData("OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2", 1, 2)]
    public void The_shard_comes_from_the_environment(string variables, int index, int count) =>
        Assert.Equal(new(index, count), Read(variables));

    [Theory]
    [InlineData("HOME=/", "--shard I/N")]
    [InlineData($"{Task}ID=7 {Task}MIN=2 {Task}MAX=7 {Task}COUNT=2", "gaps")]
    [InlineData("PMI_RANK=4 PMI_SIZE=4", "below its count")]
    [InlineData("PMI_RANK=0 PMI_SIZE=2000000", "1,000,000")]
    [InlineData("PMI_RANK=-1 PMI_SIZE=4", "PMI_RANK")]
    public void An_environment_that_does_not_tell_is_refused(string variables, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read(variables)).Message);

    [Theory]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=2", 1)]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=1", 0)]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=2 SLURM_STEP_NUM_TASKS=2", 0)]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=2 PMI_RANK=0 PMI_SIZE=2", 0)]
    public void A_batch_script_that_leaves_its_other_tasks_idle_gets_a_warning(string variables, int count)
    {
        Read(variables);
        Assert.Equal(count, warnings.Count(warning => warning.Contains("srun", StringComparison.Ordinal)));
    }

    private Shard Read(string variables) =>
        BatchRank.Read(variables.Split(' ').Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], pair => pair[1]).GetValueOrDefault, warnings.Add);
}
