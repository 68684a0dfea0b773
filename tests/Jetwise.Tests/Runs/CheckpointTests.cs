using static Jetwise.Tests.RunBench;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public sealed class CheckpointTests : IDisposable
{
    private readonly RunBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Any_cut_or_changed_byte_is_noticed()
    {
        string path = bench.PathOf("checkpoint");
        StoredParts parts = new StoredParts().Set("a", 1, 2);
        new Checkpoint("card", "pdf", parts, parts) { Spool = new(6, 7), CpuSeconds = 8, Finished = true }.Save(path);
        byte[] whole = File.ReadAllBytes(path);
        Assert.Equal(new(6, 7), Checkpoint.Load(path).Spool);
        for (int i = 0; i < whole.Length; i++)
        {
            foreach (byte[] damaged in new byte[][] { whole[..i],
                [.. whole[..i], (byte)(whole[i] ^ (1 << (i % 8))), .. whole[(i + 1)..]] })
            {
                File.WriteAllBytes(path, damaged);
                Assert.Contains(path, Assert.Throws<InputException>(() => Checkpoint.Load(path)).Message);
            }
        }
    }

    [Fact]
    public void Damage_that_passes_the_checksum_or_hits_a_merge_list_gives_a_result_or_a_refusal()
    {
        bench.Run("a", 10);
        Joiner.Join([bench.PathOf("a")], new() { Folder = bench.PathOf("merged") }, 1, default);
        var random = new RandomStream(1);
        int Refusals(string path, bool hasChecksum, Action read)
        {
            byte[] whole = File.ReadAllBytes(path);
            int refusals = 0;
            for (int trial = 0; trial < 100; trial++)
            {
                byte[] bytes = [.. whole];
                bytes[random.Next(Math.Min(bytes.Length, 800))] = (byte)random.Next(256);
                File.WriteAllBytes(
                    path, hasChecksum ? [.. bytes[..^4], .. BitConverter.GetBytes(Crc32C.Of(bytes.AsSpan(..^4)))] : bytes);
                Exception? problem = Record.Exception(read);
                Assert.True(problem is null or InputException, problem?.ToString());
                refusals += problem is null ? 0 : 1;
            }

            return refusals;
        }

        Assert.InRange(
            Refusals(RunFolder.JoinListIn(bench.PathOf("merged")), false, () => RunSet.FoldersIn(bench.PathOf("merged"))),
            50, 100);
        Assert.InRange(
            Refusals(bench.PathOf("a", "checkpoint"), true, () => SavedRun.Load(bench.PathOf("a", "checkpoint"))), 30, 100);
    }

    [Theory]
    [InlineData("checkpoint", "cut", "checkpoint is damaged")]
    [InlineData("checkpoint", "alter", "checkpoint is damaged")]
    [InlineData("checkpoint", "delete", "it is missing")]
    [InlineData("checkpoint", "renew", "from a newer Jetwise")]
    [InlineData("events.spool", "cut", "events.spool is damaged")]
    [InlineData("events.spool", "alter", "events.spool is damaged")]
    [InlineData("events.spool", "delete", "events.spool is damaged")]
    public void Damage_is_named_and_nothing_is_destroyed(string file, string damage, string words)
    {
        bench.Run("a", 10);
        string path = bench.PathOf("a", file);
        byte[] bytes = File.ReadAllBytes(path);
        bytes[damage == "renew" ? "jetwise checkpoint\n".Length : bytes.Length / 2] += (byte)(damage == "cut" ? 0 : 1);
        File.WriteAllBytes(path, damage == "cut" ? bytes[..^1] : bytes);
        if (damage == "delete")
        {
            File.Delete(path);
        }

        string[] files = bench.Contents("a");
        Assert.Contains(words, Refusal(bench.Request("a", 100)));
        Assert.Throws<InputException>(() => Joiner.Join([bench.PathOf("a")], new() { Folder = bench.PathOf("b") }, 1, default));
        Assert.Equal(files, bench.Contents("a"));
    }

    [Fact]
    public void Events_that_a_killed_run_wrote_after_its_checkpoint_do_not_count()
    {
        bench.Run("a", 10);
        File.AppendAllText(bench.PathOf("a", "events.spool"), "half an event");
        bench.Run("a", 5000);
        bench.Run("b", 5000);
        Assert.Equal(
            File.ReadAllBytes(bench.PathOf("b", "events.lhe.gz")), File.ReadAllBytes(bench.PathOf("a", "events.lhe.gz")));
    }
}
