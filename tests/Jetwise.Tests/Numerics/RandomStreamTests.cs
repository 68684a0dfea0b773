namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class RandomStreamTests
{
    [Fact]
    public void First_block_is_the_published_Threefry_answer_for_a_zero_key_and_counter()
    {
        double[] numbers = Draw(new RandomStream(0), 256);
        ulong[] words = [0x09218EBDE6C85537, 0x55941F5266D86105, 0x4BD25E16282434DC, 0xEE29EC846BD2E40B];
        for (int word = 0; word < 4; word++)
        {
            Assert.Equal(words[word] >> 12, (ulong)(numbers[64 * word] * (1L << 52)));
        }
    }

    [Fact]
    public void Neighbouring_seeds_shards_batches_and_uses_share_no_number()
    {
        RandomStream[] streams =
        [
            new(1), new(2), new(1, shard: 1), new(1, batch: 1), new(2, batch: 1), new(1, shard: 1, batch: 1),
            new(1, StreamUse.WarmUp),
        ];
        double[] numbers = [.. streams.SelectMany(stream => Draw(stream, 20_000))];
        Assert.Equal(numbers.Length, numbers.Distinct().Count());
        Assert.Equal(0.5, numbers.Average(), 4 / Math.Sqrt(12 * numbers.Length));
    }

    private static double[] Draw(RandomStream stream, int count) => [.. Enumerable.Range(0, count).Select(_ => stream.Next())];
}
