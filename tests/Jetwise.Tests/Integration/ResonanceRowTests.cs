namespace Jetwise.Tests;

/// <summary>A shower keeps the mass of a set of particles only if they have a mother.</summary>
[Trait("Category", "Slow")]
public class ResonanceRowTests
{
    /// <summary>The rows are given as each resonance's code, with its mother's behind a colon.</summary>
    [Theory]
    [InlineData("p p > t t~, t > b e+ ve, t~ > b~ j j", null, "-24:-6 -6 24:6 6")]
    [InlineData("p p > t t~ 0..1j, t > b e+ ve, t~ > b~ j j", MergingScheme.CkkwL, "-24:-6 -6 24:6 6")]
    [InlineData("p p > t t~ 0..1j, t > b l+ vl, (t~ > b~ w-, w- > j j)", MergingScheme.Mlm, "-24:-6 -6 24:6 6")]
    [InlineData("p p > h, h > e+ e- mu+ mu-", null, "23:25 23:25 25")]
    [InlineData("p p > h, h > l+ l- j j", null, "23:25 23:25 25")]
    [InlineData("p p > h 0..1j, h > e+ ve mu- vm~", MergingScheme.CkkwL, "-24:25 24:25 25")]
    [InlineData("p p > w+ h, h > e+ ve mu- vm~", null, "-24:25 24:25 25")]
    [InlineData("p p > z e+ ve 0..1j", MergingScheme.CkkwL, "24")]
    public void Every_event_has_the_rows_with_their_momenta_and_colours(string process, MergingScheme? scheme, string rows)
    {
        Settings settings = scheme is { } merging ? Settings.Merged(process, new(merging, 30)) : new(process);
        foreach (Event e in Generator.Events(settings with { Seed = 1, Weighted = true }, 500, new() { Threads = 1 }))
        {
            Assert.Equal(rows, string.Join(' ', e.Resonances
                .Select(row => row.Mother is { } mother ? $"{row.Pdg}:{e.Resonances[mother].Pdg}" : $"{row.Pdg}")
                .Order(StringComparer.Ordinal)));
            foreach ((int index, Particle row) in e.Resonances.Index())
            {
                Particle[] products = [.. e.Resonances.Concat(e.Particles).Where(particle => particle.Mother == index)];
                Assert.Equal(2, products.Length);
                Assert.Equal(row.Mass, (products[0].Momentum + products[1].Momentum).Mass, 1e-5);
                Assert.Equal(row.Colour - row.AntiColour, products.Sum(product => product.Colour - product.AntiColour));
            }
        }
    }
}
