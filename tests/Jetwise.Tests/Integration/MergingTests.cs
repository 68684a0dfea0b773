using System.IO.Compression;
using System.Xml.Linq;
using static Jetwise.Tests.ShortRuns;

namespace Jetwise.Tests;

public class MergingTests
{
    private static readonly Merging Kt30 = new(MergingScheme.CkkwL, 30), Mlm20 = new(MergingScheme.Mlm, 20);

    private static readonly RunOptions OneThread = new() { Threads = 1 };

    [Fact]
    [Trait("Speed", "Slow")]
    public void Each_multiplicity_of_CKKW_L_is_a_plain_run_with_the_kT_cut_and_an_enhancement_changes_none()
    {
        Settings merged = Settings.Merged("p p > t t~ 0..2j", Kt30 with { Radius = 0.4, Enhancement = [3] });
        CrossSection all = To(0.005, merged);
        Assert.Empty(all.Warnings);
        Assert.Equal(1, all.Multiplicities.Sum(part => part.Sigma) / all.Sigma, 1e-12);
        Assert.Equal([0, 1, 2], all.Multiplicities.Select(part => part.Jets));
        static bool Apart(FinalState state) =>
            state.Jets is not [var a, var b] || Math.Min(a.Pt, b.Pt) * a.DeltaR(b) / 0.4 > 30;
        foreach (MultiplicityResult part in all.Multiplicities)
        {
            CrossSection plain = To(0.007, new($"p p > t t~ {part.Jets}j")
            {
                Cuts = new() { EtaMax = double.PositiveInfinity, DrMin = 0.002, Custom = Apart },
                MuR = Scale.Fixed(173),
                MuF = Scale.Fixed(173),
                Seed = 2,
            });
            Assert.Equal(plain.Sigma, part.Sigma, 4 * double.Hypot(plain.Error, part.Error));
        }
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void Events_come_mixed_in_their_enhanced_shares_with_the_core_s_scale_and_its_true_coupling()
    {
        Settings settings = Settings.Merged("p p > e+ e- 0..1j", Kt30 with { Enhancement = [1, 4] });
        Event[] events = [.. Generator.Events(settings with { Seed = 1 }, 4000, OneThread)];
        var pdf = Pdf.Load(settings.Pdf);
        Assert.All(events, e =>
        {
            Assert.Equal(3 + e.ProcessId, e.Particles.Count);
            Assert.Equal(1, (e.Particles[2].Momentum + e.Particles[3].Momentum).Mass / e.MuF, 1e-9);
            Assert.Equal(pdf.AlphaS(2 * Math.Log(e.MuF)), e.AlphaS, 1e-12);
            Assert.Equal(e.ProcessId == 1 ? 1 : 4, e.Bias);
        });

        double[] sigmas = [.. To(0.005, settings).Multiplicities.Select(part => part.Sigma)];
        double share = 4 * sigmas[1] / (sigmas[0] + (4 * sigmas[1]));
        foreach (Event[] some in (Event[][])[events[..200], events])
        {
            Assert.Equal(share, some.Average(e => e.ProcessId - 1.0), 4 * Math.Sqrt(share * (1 - share) / some.Length));
        }
    }

    /// <summary>
    /// In q q̄ → Z g and q g → Z q the jet is clustered with the beam on its side, at its pT, and Z is left at its m_T. For the
    /// PDF weights that beam's density is taken at pT, or else the other's, and the parton that is left evolves from there. The
    /// share of the s channel in q g → Z q has √ŝ for all its scales.
    /// </summary>
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData(false)]
    [InlineData(true)]
    public void An_MLM_sample_is_a_plain_one_reweighted_by_hand(bool reweightPdfs)
    {
        const double Fixed = 60;
        Settings mlm =
            Settings.Merged("p p > z 1..1j", Mlm20 with { ReweightPdfs = reweightPdfs }) with { ScaleVariations = true };
        Settings plain = new("p p > z j")
        {
            Cuts = mlm.Cuts with { PtMin = 20 },
            MuR = Scale.Fixed(Fixed),
            MuF = Scale.Fixed(Fixed),
            Weighted = true,
            Seed = 2,
        };
        var pdf = Pdf.Load(plain.Pdf);
        double Ratio(Event e, double factor)
        {
            (FourMomentum boson, FourMomentum jet) = (e.Particles[2].Momentum, e.Particles[3].Momentum);
            double muF = factor * boson.TransverseMass, whole = factor * (boson + jet).Mass;
            double X(int beam) => e.Particles[beam].Momentum.E / 7000;
            double At(int beam, double scale) =>
                pdf.Xf(e.Particles[beam].Pdg, X(beam), scale) / pdf.Xf(e.Particles[beam].Pdg, X(beam), Fixed);
            bool isGluon = e.Particles[3].Pdg == 21;
            int radiator = (isGluon ? jet.Rapidity > boson.Rapidity : e.Particles[0].Pdg == 21) ? 0 : 1, other = 1 - radiator;
            int left = isGluon ? e.Particles[radiator].Pdg : -e.Particles[3].Pdg;
            double start = reweightPdfs ? Math.Min(jet.Pt, muF) : muF,
            x = X(radiator) * Math.Pow(boson.Mass / (boson + jet).Mass, 2);
            double radiated = pdf.AlphaS(2 * Math.Log(factor * jet.Pt)) * pdf.Xf(left, x, muF) / pdf.Xf(left, x, start)
                * ((At(radiator, start) * At(other, muF)) + (At(radiator, muF) * At(other, start))) / 2;
            double share = isGluon
                ? 0 : ComptonDiagrams.ShareOfSChannel(e.Particles[other].Momentum, e.Particles[radiator].Momentum, jet, boson);
            return (((1 - share) * radiated) + (share * pdf.AlphaS(2 * Math.Log(whole)) * At(0, whole) * At(1, whole)))
                / e.AlphaS;
        }

        Event[] events = [.. Generator.Events(plain with { Seed = 1 }, 20_000, OneThread)];
        (CrossSection before, CrossSection after) = (To(0.002, plain), To(0.002, mlm));
        VariationResult doubled = after.Variations.Single(one => one.Name.StartsWith("MUR2_MUF2", StringComparison.Ordinal));
        foreach ((double factor, double sigma) in (Span<(double, double)>)[(1, after.Sigma), (2, doubled.Sigma)])
        {
            double sum = events.Sum(e => e.Weight), mean = events.Sum(e => e.Weight * Ratio(e, factor)) / sum;
            double error = Math.Sqrt(events.Sum(e => Math.Pow(e.Weight * (Ratio(e, factor) - mean), 2))) / sum;
            Assert.Equal(mean, sigma / before.Sigma, 4 * double.Hypot(error, 0.002 * Math.Sqrt(2) * mean));
        }
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void One_number_of_jets_with_a_b_quark_is_a_sample_whose_tags_name_the_outgoing_rows()
    {
        using var bench = new RunBench();
        Settings settings = Settings.Merged("p p > e+ e- b j", Mlm20) with { Weighted = true, Seed = 1 };
        CrossSection result =
            RunBench.Run(new(settings, new() { Events = 300, Threads = 1 }) { Folder = bench.PathOf("run") }).Result!;
        Assert.Contains(result.Warnings, warning => warning.Contains("--merging-max-jets"));
        Assert.Contains("JetMatching:nJetMax = 2\n", File.ReadAllText(result.Events!.ShowerCard!));
        using var file = new GZipStream(File.OpenRead(bench.PathOf("run", "events.lhe.gz")), CompressionMode.Decompress);
        List<double> ofJets = [];
        foreach (XElement e in XElement.Load(file).Elements("event"))
        {
            string[][] rows = [.. ((XText)e.FirstNode!).Value.Trim().Split('\n').Select(row => row.Trim().Split(' '))];
            int[] outgoing = [.. Enumerable.Range(3, rows.Length - 3).Where(row => rows[row][1] == "1")];
            double[] tags = [.. e.Element("scales")!.Attributes().Select(tag => (double)tag)];
            Assert.Equal(
                outgoing.Select(row => $"pt_clust_{row}"), e.Element("scales")!.Attributes().Select(tag => tag.Name.LocalName));
            Assert.Contains(outgoing, row => rows[row][0] == "5");
            Assert.Equal([14000, 14000], tags[..2]);
            ofJets.AddRange(tags[2..]);
        }

        Assert.All(ofJets, scale => Assert.InRange(scale, 20, 14000));
        Assert.InRange(ofJets.Count(scale => scale < 14000), 300, 599);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_merged_run_resumes_and_joins_and_keeps_a_card_that_was_edited()
    {
        using var bench = new RunBench();
        Settings settings = Settings.Merged("p p > 2..3j", Mlm20) with { Weighted = true, ScaleVariations = true, Seed = 1 };
        RunRequest Request(string folder, long events, Shard shard) =>
            new(settings, new() { Events = events, Shard = shard, Threads = 1 }) { Folder = bench.PathOf(folder) };
        string EventsIn(string folder) => bench.PathOf(folder, "events.lhe.gz");

        RunBench.Run(Request("whole", 20_000, new(0, 1)));
        RunBench.Run(Request("resumed", 100, new(0, 1)));
        string card = bench.PathOf("resumed", "events.cmnd");
        File.AppendAllText(card, "PartonLevel:MPI = off\n");
        CrossSection resumed = RunBench.Run(Request("resumed", 20_000, new(0, 1))).Result!;
        Assert.Equal(File.ReadAllBytes(EventsIn("whole")), File.ReadAllBytes(EventsIn("resumed")));
        Assert.EndsWith("MPI = off\n", File.ReadAllText(card));
        Assert.Contains("events.new.cmnd", Assert.Single(resumed.Warnings));

        RunBench.Run(Request("shards", 1000, new(0, 2)));
        RunBench.Run(Request("shards", 1000, new(1, 2)));
        CrossSection joined =
            Joiner.Join([bench.PathOf("shards")], new() { Folder = bench.PathOf("shards") }, 1, default).Outcome.Result!;
        Assert.Equal(1, LheFile.Read(EventsIn("shards")).Weights.Average() / joined.Sigma, 1e-10);
        AssertAgree(resumed, joined);
        Assert.Contains("JetMatching:nJetMax = 3\n", File.ReadAllText(joined.Events!.ShowerCard!));
    }

    [Theory]
    [InlineData("p p > 2..4j", "pp>jj", 2, "off")]
    [InlineData("p p > a 1..3j", "pp>aj", 2, "off")]
    [InlineData("p p > l+ vl 0..1j + p p > l- vl~ 0..1j", "pp>LEPTONS,NEUTRINOS", 1, "off")]
    [InlineData("p p > w+ 1..2j + p p > w- 1..2j", "pp>W", 2, "on")]
    [InlineData("p p > t t~ 0..1j, t > b e+ ve, t~ > b~ j j", "pp>tt~", 1, "on")]
    [InlineData("p p > h 2..3j QCD=0", "pp>hjj", 1, "on")]
    [InlineData("p p > l+ l- h 0..1j", "pp>hz", 1, "on")]
    public void Pythia_is_told_the_core_and_the_jets_beyond_it(string process, string core, int extra, string hidesDecays)
    {
        var job = Job.Create(Settings.Merged(process, Kt30), makesEvents: true);
        Assert.Equal(job.Settings.Process, Job.Create(job.Settings, makesEvents: true).Settings.Process);
        string card = new PythiaCard(job).Scheme;
        Assert.Contains($"Process = {core}\nMerging:nJetMax = {extra}\n", card);
        Assert.EndsWith(hidesDecays, card);
    }

    [Theory]
    [InlineData("p p > z 0..2j", "merging = 'mlm'", "needs --merging-scale")]
    [InlineData("p p > z 0..2j", "merging-scale = 20", "Add --merging")]
    [InlineData("p p > z j", "scale = 'core'", "Add --merging")]
    [InlineData(
        "p p > z 0..2j", "merging = 'mlm'\nmerging-scale = 20\nmerging-max-jets = 1", "must be from the process's 2 jets")]
    [InlineData("p p > z 0..2j", "merging = 'mlm'\nmerging-scale = 20\nmerging-qcut = 15", "at least --merging-scale")]
    [InlineData("p p > z 0..2j", "merging = 'mlm'\nmerging-scale = 20\nenhance = [1, 2]", "2 factors for 3 multiplicities")]
    [InlineData("p p > z 0..2j", "merging = 'mlm'\nmerging-scale = 20\nscale = 'pt(j1)'", "a value in every multiplicity")]
    [InlineData("p p > z 0..4j", "merging = 'mlm'\nmerging-scale = 20\nht-max = 150", "end the range there")]
    [InlineData("p p > z 2..0j", "merging = 'mlm'\nmerging-scale = 20", "lower end first")]
    [InlineData("p p > 0..4j", "merging = 'mlm'\nmerging-scale = 20", "Write the range as 2..4j")]
    [InlineData("g g > 2..4j", "merging = 'mlm'\nmerging-scale = 20", "hadron beams")]
    [InlineData("p p > z b 0..2j", "merging = 'ckkw-l'\nmerging-scale = 20", "jets of all flavours")]
    [InlineData("p p > t 1..2j + p p > t~ 1..2j", "merging = 'ckkw-l'\nmerging-scale = 20", "one core process")]
    public void A_sample_that_no_shower_could_merge_is_refused(string process, string lines, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => JobOf(process, lines)).Message);

    [Fact]
    public void A_cut_may_name_a_particle_that_only_a_lower_term_of_a_sum_has()
    {
        const string Sum = "p p > z a + p p > z j", Mlm = "merging = 'mlm'\nmerging-scale = 20\n";
        Job job = JobOf(Sum, Mlm + "cut = 'pt(a) > 50'");
        Assert.Equal([50, 0], job.Parts.Select(
            part => part.Process.Slots.Index().Where(slot => slot.Item.Codes.Contains(Pdg.Photon))
                .Sum(slot => part.Collision.LeastPt(slot.Index))));
        Assert.Throws<InputException>(() => JobOf(Sum, Mlm + "cut = 'pt(t) > 50'"));
    }

    [Theory]
    [InlineData("ckkw-l", "pt-min = 30", "--pt-min 30 is tighter than the merging cut")]
    [InlineData("ckkw-l", "dr-min = 0.4", "--dr-min 0.4 is tighter")]
    [InlineData("ckkw-l", "pt-min = 30\ndr-min = 0.4\neta-max = 2.5", "and --eta-max 2.5 are tighter")]
    [InlineData("mlm", "mu-r = 'auto'\nmu-f = 'ht'", "--mu-r and --mu-f change with the extra jets")]
    [InlineData("ckkw-l", "eta-max = 2.5", "--eta-max 2.5 is tighter")]
    [InlineData("mlm", "mjj-min = 50", "--mjj-min 50 is tighter")]
    [InlineData("mlm", "cut = 'dr(l, j) > 0.4'", "dr(l, j) > 0.4\" is tighter")]
    [InlineData("mlm", "cut = 'pt(j2) > 40'", "pt(j2) > 40\" is tighter")]
    [InlineData("ckkw-l", "scale = 'ht/2'", "--scale changes with the extra jets")]
    [InlineData("mlm", "mu-f = '91 + ht(j)'", "--mu-f changes with the extra jets")]
    [InlineData("ckkw-l", "merging-alpha-s-factor = 2", "--merging-alpha-s-factor does nothing")]
    [InlineData("mlm", "clustering-flavours = 5", "--clustering-flavours does nothing")]
    [InlineData("mlm", "merging-radius = 0.4", "--merging-radius does nothing")]
    [InlineData("mlm", "eta-max = 5\npt-min = 20\ncut = ['100 < ht(j) < 200', 'pt(l) > 25']\nscale = 'mt(e+ e-)'", null)]
    [InlineData("ckkw-l", "lead-pt-min = 100\nscale = 'core/2'", null)]
    public void What_spoils_the_merging_gets_a_warning_and_a_slice_does_not(string scheme, string lines, string? warning)
    {
        Job job = JobOf("p p > e+ e- 0..2j", $"{lines}\nmerging = '{scheme}'\nmerging-scale = 20");
        Assert.Equal(warning is null ? 0 : 1, job.Warnings.Count);
        Assert.All(job.Warnings, given => Assert.Contains(warning!, given));
    }

    [Theory]
    [InlineData("p p > z 0..2j", "ht-min = 300")]
    [InlineData("p p > z 0..2j", "lead-pt-min = 100")]
    [InlineData("p p > e+ e- 0..2j", "cut = 'pt(e+ e-) > 100'")]
    [InlineData("p p > e+ e- 0..2j", "cut = 'ht(j) > 100'")]
    public void A_slice_that_needs_a_jet_leaves_out_the_core(string process, string lines) =>
        Assert.Equal([0], JobOf(process, $"{lines}\nmerging = 'mlm'\nmerging-scale = 20").EmptyMultiplicities);

    [Fact]
    public void A_range_without_merging_is_a_scan_whose_strong_order_grows() => Assert.Equal(
        ["p p > h 2j QCD=0", "p p > h 3j QCD=1"],
        RunPlan.Resolve(CardReader.Read("process = 'p p > h 2..3j QCD=0'", "card"), []).Select(plan => plan.Settings.Process));

    [Fact]
    public void Each_run_of_such_a_scan_has_the_cuts_and_histograms_that_its_jets_allow()
    {
        const string Card = "process = 'p p > e+ e- 0..2j'\ncut = ['dr(l, j) > 0.4', 'pt(l) > 20']\nhistogram = 'mjj:2:0:100'";
        Settings[] runs =
            [.. RunPlan.Resolve(CardReader.Read(Card, "card"), []).Select(plan => Job.Create(plan.Settings, false).Settings)];
        Assert.Equal([(1, 0), (2, 0), (2, 1)], runs.Select(run => (run.Cuts.Expressions.Count, run.Histograms.Count)));
    }

    [Theory]
    [InlineData("cms-qcd.toml", 3)]
    [InlineData("cms-w.toml", 5)]
    [InlineData("cms-z.toml", 4)]
    public void The_cards_of_CMS_s_samples_are_accepted_without_a_warning(string name, int multiplicities)
    {
        var job = Job.Create(RunCard.ReadOne(File.ReadAllText(Repository.PathOf("examples", name))).Settings, makesEvents: true);
        Assert.Empty(job.Warnings);
        Assert.Equal(multiplicities, job.Parts.Length);
    }

    private static Job JobOf(string process, string lines) =>
        Job.Create(RunCard.ReadOne($"process = '{process}'\n{lines}").Settings, makesEvents: true);
}
