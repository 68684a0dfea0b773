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
                SlotRange slots = ((SlotRange[])[SlotRange.Gluon, SlotRange.All, new(0, 5), new(6, 11)])[trial % 4];
                if (!pdf.TryEvaluate(ref stencils[beam], ref stencils[2], lane, slots, actual))
                {
                    outside++;
                    continue;
                }

                inside++;
                pdf.Evaluate(logarithms[beam][lane], logarithms[2][lane], expected);
                Assert.All(
                    Enumerable.Range(slots.First, slots.End - slots.First),
                    slot => Assert.Equal(expected[slot], actual[slot], 1e-12 * expected.Max(Math.Abs)));
            }
        }

        Assert.True(inside > 4000 && outside > 100, $"{inside} inside the grid, and {outside} outside");
        GC.KeepAlive(memory);
    }

    [Fact]
    public void The_cut_flags_decide_as_their_definitions_do()
    {
        // With so large a ΔR, many pairs lie between the two bounds that spare the logarithm.
        var filter = new CutFilter(new()
        {
            PtMin = 60,
            PtMax = 350,
            EtaMax = 1.5,
            DrMin = 2,
            MjjMin = 150,
            HtMin = 900,
            Custom = state => state.MassiveQuarks[0].Pz < 200,
        });
        static bool Passes(FourMomentum[] p) =>
            p[2..5].All(jet => jet.Pt is > 60 and < 350 && Math.Abs(jet.Rapidity) < 1.5)
            && Enumerable.Range(0, 3).All(i => p[2 + i].DeltaR(p[2 + ((i + 1) % 3)]) > 2
                && (p[2 + i] + p[2 + ((i + 1) % 3)]).Mass > 150)
            && p[2..].Sum(particle => particle.TransverseMass) >= 900 && p[5].Pz < 200;

        VectorLanes* momenta = stackalloc VectorLanes[6];
        int passed = 0;
        for (int trial = 0; trial < 16_000 / Lanes.Count; trial++)
        {
            FourMomentum[][] points = Load(momenta, [0, 0, 0, 0, 0, 173]);
            uint passing = filter.Passing(LaneMath.Everywhere, momenta + 2, jets: 3, partons: 4, all: 4);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                Assert.Equal(Passes(points[lane]), (passing >> lane & 1) != 0);
                Assert.Equal(Passes(points[lane]), filter.Passes(new(points[lane].AsSpan(2), 3, 4)));
                passed += (int)(passing >> lane & 1);
            }
        }

        Assert.InRange(passed, 100, 8000);
    }

    [Fact]
    public void The_named_scales_are_what_their_names_say()
    {
        VectorLanes* momenta = stackalloc VectorLanes[7];
        FourMomentum[][] points = Load(momenta, [0, 0, 0, 0, 173, 0, 0]);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            FourMomentum[] p = points[lane];
            double[] mt = [.. p[2..].Select(particle => particle.TransverseMass)];
            foreach ((Scale scale, double expected) in (ReadOnlySpan<(Scale, double)>)[
                (Scale.Fixed(91), 91), (Scale.Ht / 2, mt.Sum() / 2), (2 * Scale.PtMax, 2 * mt.Max()),
                (Scale.PtMean, mt.Average()), (Scale.SqrtSHat, (p[0] + p[1]).Mass),
                (Scale.Auto, (mt[..3].Sum() + (p[5] + p[6]).TransverseMass) / 2)])
            {
                Assert.Equal(expected, scale.At(momenta + 2, jets: 2, all: 5, leptons: 0b11000)[lane], 1e-9 * expected);
            }
        }
    }

    [Fact]
    public void A_block_keeps_its_points_whole_and_in_order_through_any_cuts()
    {
        var block = new PhaseSpaceBlock(legs: 5);
        VectorLanes* momenta = stackalloc VectorLanes[5];
        for (int round = 0; round < 30; round++)
        {
            List<(int Number, FourMomentum[] Momenta)> expected = [];
            block.Clear();
            for (int vector = 0; vector < 2 * round; vector++)
            {
                FourMomentum[][] points = Load(momenta, new double[5]);
                uint lanes = (uint)random.Next(1 << Lanes.Count);
                block.Add(momenta, lanes);
                foreach (int lane in Enumerable.Range(0, Lanes.Count).Where(lane => (lanes >> lane & 1) != 0))
                {
                    expected.Add((expected.Count, points[lane]));
                }
            }

            for (int cut = 0; cut < 3; cut++)
            {
                Assert.Equal(expected.Count, block.Count);
                for (int row = 0; row < block.Count; row++)
                {
                    Assert.Equal(expected[row].Number, block.Number[row]);
                    Assert.Equal(expected[row].Momenta, block.MomentaOf(row).ToArray());
                }

                // The samplers' look-ups check no bounds, so even a lane without a point must hold momenta that were drawn.
                for (int row = block.Count; row < block.Vectors * Lanes.Count; row++)
                {
                    FourMomentum[] padding = [.. block.MomentaOf(row)];
                    Assert.Contains(expected, point => point.Momenta.SequenceEqual(padding));
                }

                uint[] kept = [.. Enumerable.Range(0, block.Vectors).Select(_ => (uint)(random.Next(256) | random.Next(256)))];
                block.Keep(kept);
                expected = [.. expected.Where((_, row) => (kept[row / Lanes.Count] >> (row % Lanes.Count) & 1) != 0)];
            }
        }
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

    /// <summary>Draws a point for each lane.</summary>
    private FourMomentum[][] Load(VectorLanes* momenta, double[] masses)
    {
        FourMomentum[][] points = [.. Enumerable.Range(0, Lanes.Count).Select(_ => RandomPoints.Draw(masses, random))];
        for (int i = 0; i < Lanes.Count * masses.Length; i++)
        {
            (int leg, int lane) = Math.DivRem(i, Lanes.Count);
            momenta[leg].Set(lane, points[lane][leg]);
        }

        return points;
    }

    private Lanes Between(double low, double high) =>
        new([.. Enumerable.Range(0, Lanes.Count).Select(_ => low + ((high - low) * random.Next()))]);
}
