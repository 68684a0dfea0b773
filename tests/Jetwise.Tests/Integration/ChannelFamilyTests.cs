namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public class ChannelFamilyTests
{
    [Fact]
    public void Only_the_channels_in_which_a_top_can_decay_draw_its_peak()
    {
        var job = Job.Create(new("p p > e+ ve 2j QCD=0"), makesEvents: false);
        bool DrawsTop(Channel channel) => job.TopologiesOfFamilies[channel.Family]
            .SelectMany(index => job.Collision.Topologies[index].Clusters).SelectMany(cluster => cluster.Poles)
            .Any(pole => Math.Abs(pole.Code) == Pdg.Top);

        // Single top, in the t or the s channel.
        static bool HasTop(Subprocess one) => one.Outgoing.Contains(Pdg.Bottom)
            && (one.A == Pdg.Bottom || one.B == Pdg.Bottom || one.Outgoing.Contains(-Pdg.Bottom));
        Assert.Contains(job.Channels, DrawsTop);
        Assert.Contains(job.Channels, channel => !DrawsTop(channel));
        Assert.All(job.Channels.Where(DrawsTop).SelectMany(channel => channel.Subprocesses), one => Assert.True(HasTop(one)));
    }

    [Fact]
    public void A_channel_whose_peak_was_missed_is_held_up_by_its_family()
    {
        Channel[] channels = Job.Create(new("p p > z j, z > j j"), makesEvents: false).Channels;
        IGrouping<int, int>[] families =
            [.. Enumerable.Range(0, channels.Length).GroupBy(index => channels[index].Family).Where(one => one.Count() > 1)];
        Assert.NotEmpty(families);
        foreach (int[] family in families.Select(family => family.ToArray()))
        {
            double[] sizes = [.. channels.Select((_, index) => index == family[0] ? 0.0 : 1)];
            double[] shares = ChannelShares.Of(channels, sizes, variance: 0);
            Assert.Equal(1, shares.Sum(), 12);
            Assert.InRange(shares[family[0]] / shares[family[1]], 0.2, 1);
        }
    }
}
