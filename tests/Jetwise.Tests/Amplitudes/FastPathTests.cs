using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

/// <summary>Every short cut gives what the general path does.</summary>
public class FastPathTests
{
    private static readonly string[] Partons = ["g", "g", "g", "u", "u~", "d", "d~", "s", "c~", "b"];

    private static readonly string[] Others =
        ["", "", "t t~", "t", "w+", "w-", "z", "a", "h", "e+ e-", "e+ ve", "w+ w-", "z h", "a a", "t t~ h", "ta+ ta- a"];

    /// <summary>Processes are drawn at random, and those without a diagram are passed over.</summary>
    [Theory]
    [Trait("Category", "Quick")]
    [InlineData(1, "")]
    [InlineData(2, "zp,s8 s8,s8 t t~,zp zp,zp s8 s8,mu+ mu-")]
    [InlineData(3, "go go,ul go,ul ul,ul ul~,ul~ go,s8,s8 go go,s8 s8")]
    public void Random_processes_have_one_square_on_every_path(int seed, string news)
    {
        Model model = seed == 1 ? StandardModel.Of(new() { Bottom = 0 }, new() { Ckm = new(0.2, 0.1, 0.05, 1) })
            : seed == 2 ? TestModels.ZPrimeAndOctet : TestModels.Coloured;
        (var random, string[] others) = (new RandomStream((ulong)seed), news.Length > 0 ? news.Split(',') : Others);
        string One(string[] names) => names[random.Next(names.Length)];
        HashSet<FastPaths> taken = [];
        for (int found = 0; found < (Thorough ? 300 : 20);)
        {
            string jets = string.Join(' ', Enumerable.Range(0, random.Next(4)).Select(_ => One(Partons)));
            string process = $"{One(Partons)} {One(Partons)} > {One(others)} {jets}{One(["", "", " QCD=0", " QCD=1"])}";
            if (Attempt(process, model) is not { } fast || fast.Stable.Length is < 4 or > 7)
            {
                continue;
            }

            FourMomentum[] point = RandomPoints.Draw(Array.ConvertAll(fast.Stable, model.Mass), random);
            double On(FastPaths? paths) =>
                MatrixElement.In(process, 0.118, model, WidthScheme.Auto, paths).Evaluate(point);
            (double general, FastPaths all) = (On(FastPaths.None), fast.Amplitude.Library.Paths);
            foreach (FastPaths paths in ((FastPaths[])
                [all, all with { GaugeKernels = false }, all with { Lines = false }, all with { Middles = false }]).Distinct())
            {
                // Where the unitarity of the CKM matrix cancels an amplitude, rounding leaves about 1e-44.
                Assert.True(Math.Abs(On(paths) - general) <= (1e-9 * general) + 1e-35, $"{process} differs with {paths}");
            }

            taken.Add(all);
            found++;
        }

        Assert.Contains(taken, paths => paths is { Lines: true, Rings: 1, Middles: true });
    }

    /// <summary>The larger a process, the more sizes of currents meet in its middle.</summary>
    [Theory]
    [InlineData("g g > 5g")]
    [InlineData("g g > 6g")]
    [InlineData("u u > u u 3g")]
    [InlineData("g g > t t~ 3g")]
    [InlineData("u d~ > e+ ve 5g")]
    [InlineData("u u~ > e+ e- d d~ u u~ g")]
    [InlineData("u d > h u d 2g QCD=2")]
    public void Closing_in_the_middle_gives_what_closing_on_the_last_leg_does(string process)
    {
        Model model = StandardModel.Default;
        WrittenProcess written = WrittenProcess.Of(process, model.Options);
        FastPaths paths = written.Amplitude.Library.Paths;
        FourMomentum[] point = RandomPoints.Draw(Array.ConvertAll(written.Stable, model.Mass), new RandomStream(5));
        double On(bool middles) =>
            MatrixElement.In(process, 0.118, model, WidthScheme.Auto, paths with { Middles = middles }).Evaluate(point);
        Assert.True(paths.Middles);
        Assert.Equal(1, On(middles: true) / On(middles: false), 1e-10);
    }

    /// <summary>The general path has no ring, no guide and no second step.</summary>
    [Theory]
    [InlineData("p p > 3j", 1)]
    [InlineData("p p > e+ ve 2j", 1)]
    [InlineData("p p > t 2j", 2)]
    [InlineData("p p > h 3j QCD=1", 2)]
    [InlineData("u d > 4j QCD=0", 3)]
    [InlineData("p p > s8 s8 j", 1)]
    public void Rings_give_the_cross_section_of_the_general_path(string process, int rings)
    {
        var settings =
            new Settings(process) { GivenModel = TestModels.ZPrimeAndOctet, Flavours = process.Contains(" t ") ? 5 : 2 };
        Assert.Equal(rings, Job.Create(settings, makesEvents: false).Plans.Paths.Rings);
        double precision = Thorough ? 0.003 : 0.012;
        AssertAgree(To(precision, settings), To(precision, settings with { FastPaths = new(true, false, 0), Seed = 2 }));
    }

    private static WrittenProcess? Attempt(string process, Model model)
    {
        try
        {
            return WrittenProcess.Of(process, model.Options);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
