namespace Jetwise.Tests;

/// <summary>What works on all lanes at once must give what its plain form gives for each.</summary>
[Trait("Category", "Quick")]
public unsafe class OnLanesTests
{
    private readonly RandomStream random = new(1);

    [Theory]
    [InlineData("NNPDF30_nlo_as_0118")]
    [InlineData("MRST99")]
    [InlineData(PdfSet.LeadingOrder)]
    public void Densities_and_the_coupling_are_those_of_one_point(string name)
    {
        Pdf pdf = Pdf.Load(name);
        var memory = new Scratch();
        Stencil* stencils = memory.Take<Stencil>(3);
        Lanes* logarithms = stackalloc Lanes[3];
        double[] expected = new double[Pdf.Slots], actual = new double[Pdf.Slots];
        (int inside, int outside) = (0, 0);
        for (int trial = 0; trial < 8000 / Lanes.Count; trial++)
        {
            (logarithms[0], logarithms[1], logarithms[2]) = (Between(-22, 0), Between(-3, 0.1), Between(-0.5, 25));
            pdf.Locate(logarithms, stencils);
            Lanes alphaS = pdf.AlphaS(logarithms[2]);
            for (int i = 0; i < 2 * Lanes.Count; i++)
            {
                (int lane, int beam) = Math.DivRem(i, 2);
                Assert.Equal(pdf.AlphaS(logarithms[2][lane]), alphaS[lane], 1e-13);
                bool onlyGluon = trial % 2 == 0;
                if (!pdf.TryEvaluate(ref stencils[beam], ref stencils[2], lane, onlyGluon, actual))
                {
                    outside++;
                    continue;
                }

                inside++;
                pdf.Evaluate(logarithms[beam][lane], logarithms[2][lane], expected);
                Assert.All(
                    onlyGluon ? [Pdf.GluonSlot] : Enumerable.Range(0, Pdf.Slots),
                    slot => Assert.Equal(expected[slot], actual[slot], 1e-12 * expected.Max(Math.Abs)));
            }
        }

        Assert.True(inside > 4000 && outside > 100, $"{inside} inside the grid, and {outside} outside");
        GC.KeepAlive(memory);
    }

    [Fact]
    public void The_cut_flags_decide_as_for_one_point_or_leave_it_in_doubt()
    {
        var filter = new CutFilter(new() { PtMin = 110, PtMax = 350, EtaMax = 1.5, DrMin = 1, MjjMin = 150, HtMin = 900 });
        var memory = new Scratch();
        VectorLanes* momenta = memory.Take<VectorLanes>(6);
        SampledPoint[] points = [.. Enumerable.Range(0, Lanes.Count).Select(_ => new SampledPoint(4))];
        (int passed, int failed) = (0, 0);
        for (int trial = 0; trial < 8000 / Lanes.Count; trial++)
        {
            Array.ForEach(points, point => RandomPoints.Draw([0, 0, 0, 0, 0, 173], random).CopyTo(point.Momenta, 0));
            SampledPoint.Load(points, momenta);
            Lanes mayPass = filter.MayPass(momenta + 2, jets: 3, all: 4, out Lanes isInDoubt);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                if (mayPass[lane] == 0 || isInDoubt[lane] == 0)
                {
                    bool passes = filter.Passes(new(points[lane].Momenta.AsSpan(2), 3, 4));
                    Assert.Equal(passes, mayPass[lane] != 0);
                    (passed, failed) = passes ? (passed + 1, failed) : (passed, failed + 1);
                }
            }
        }

        Assert.True(passed > 500 && failed > 500 && passed + failed > 7000, $"{passed} passed, and {failed} failed");
        GC.KeepAlive(memory);
    }

    [Fact]
    public void Momenta_go_into_their_lanes_and_come_back()
    {
        var memory = new Scratch();
        VectorLanes* vector = memory.Take<VectorLanes>(1);
        static FourMomentum Of(int lane) => new(lane, 10 + lane, 20 + lane, 30 + lane);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Transposition.Row(vector, lane) = Of(lane);
        }

        Transposition.ToLanes(vector, 1);
        VectorLanes turned = *vector;
        Transposition.ToRows(vector, 1);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            Assert.Equal(Of(lane), new(turned.T[lane], turned.X[lane], turned.Y[lane], turned.Z[lane]));
            Assert.Equal(Of(lane), Transposition.Row(vector, lane));
        }

        GC.KeepAlive(memory);
    }

    [Fact]
    public void Rings_are_summed_and_drawn_by_the_product_of_their_links()
    {
        var sum = new RingSum(4);
        for (int link = 0; link < 16; link++)
        {
            sum.Link(link / 4, link % 4) = Between(0.2, 1);
        }

        sum.Run();
        int[][] rings = [[0, 1, 2, 3], [0, 1, 3, 2], [0, 2, 1, 3], [0, 2, 3, 1], [0, 3, 1, 2], [0, 3, 2, 1]];
        int lane = Lanes.Count - 1;
        double[] terms = Array.ConvertAll(
            rings, ring => Enumerable.Range(0, 4).Aggregate(1.0, (term, i) => term * sum.Link(ring[i], ring[(i + 1) % 4])[lane]));
        Assert.Equal(terms.Sum(), sum.Total[lane], 1e-14);

        const int Draws = 60_000;
        int[] drawn = new int[4], counts = new int[rings.Length];
        for (int i = 0; i < Draws; i++)
        {
            sum.Draw(drawn, lane, random);
            counts[Array.FindIndex(rings, ring => ring.SequenceEqual(drawn))]++;
        }

        foreach ((int i, int[] ring) in rings.Index())
        {
            double share = terms[i] / terms.Sum();
            Assert.Equal(share, sum.Share(ring, lane), 1e-14);
            Assert.Equal(Draws * share, counts[i], 4 * Math.Sqrt(Draws * share));
        }
    }

    private Lanes Between(double low, double high) =>
        new([.. Enumerable.Range(0, Lanes.Count).Select(_ => low + ((high - low) * random.Next()))]);
}
