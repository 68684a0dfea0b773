using System.Numerics;

namespace Jetwise.Tests;

/// <summary>The amplitude of one ring, at multiplicities that no other program reaches.</summary>
[Trait("Category", "Quick")]
public unsafe class OrderedAmplitudeTests
{
    private static readonly Model Model = StandardModel.Default;
    private static readonly ModelValues Values = ModelValues.Of(Model, [], complexMasses: false);

    public static TheoryData<int> Gluons => [.. Enumerable.Range(4, 11)];

    [Theory]
    [MemberData(nameof(Gluons))]
    public void Gluons_give_the_Parke_Taylor_formula(int n)
    {
        FourMomentum[] p = RandomPoints.Draw(new double[n], new RandomStream((ulong)n));
        var ring = new Externals([.. Enumerable.Repeat(new External(Pdg.Gluon), n)], n);
        double antenna = Enumerable.Range(0, n).Aggregate(1.0, (product, i) => product * 2 * p[i].Dot(p[(i + 1) % n]));
        foreach ((int i, int j) in ((int, int)[])[(0, 1), (1, 3), (2, n - 1)])
        {
            double expected = Math.Pow(2 * p[i].Dot(p[j]), 4) / antenna * Math.Pow(2, n - 2);
            Assert.Equal(1, Square(ring, p, leg => leg == i || leg == j ? -1 : 1) / expected, 1e-7);
            Assert.Equal(1, Square(ring, p, leg => leg == i || leg == j ? 1 : -1) / expected, 1e-7);
            Assert.InRange(Square(ring, p, leg => leg == i ? -1 : 1) / expected, 0, 1e-12);
        }
    }

    /// <summary>
    /// A boost changes each polarisation vector by a multiple of its momentum, since they are built in the frame at hand. So a
    /// helicity amplitude keeps its size only if the Ward identity of every gluon and photon holds.
    /// </summary>
    [Theory]
    [InlineData(14, 0, new int[0])]
    [InlineData(12, 1, new int[0])]
    [InlineData(10, 1, new[] { -11, 11 })]
    [InlineData(10, 1, new[] { -11, 12 })]
    [InlineData(10, 1, new[] { 22 })]
    [InlineData(8, 1, new[] { 22, 22 })]
    [InlineData(8, 1, new[] { -11, 11, 22 })]
    [InlineData(12, 0, new[] { 25 })]
    [InlineData(10, 1, new[] { 25 })]
    public void Ward_identities_hold_at_the_highest_multiplicity(int gluons, int lines, int[] others)
    {
        External[] quarks = lines == 0 ? [] : [new(others.Contains(12) ? 1 : 2, 0), new(-2, 0)];
        External[] legs =
            [.. quarks.Take(1), .. Enumerable.Repeat(new External(Pdg.Gluon), gluons), .. quarks.Skip(1),
                .. others.Select(code => new External(code))];
        var ring = new Externals(legs, gluons + (2 * lines));
        var random = new RandomStream(7);
        for (int trial = 0; trial < 3; trial++)
        {
            FourMomentum[] p = RandomPoints.Draw(Array.ConvertAll(legs, leg => Model.Mass(leg.Code)), random);
            FourMomentum frame = RandomPoints.OnShell(random.Next() - 0.5, random.Next() - 0.5, random.Next() - 0.5, 0.5);
            int Helicity(int leg) => Model[legs[leg].Code].Spin == Spin.Fermion ? -Math.Sign(legs[leg].Code)
                : 1 - (2 * ((leg + trial) % 2));
            double square = Square(ring, p, Helicity);
            Assert.True(square > 0);
            Assert.Equal(1, Square(ring, Array.ConvertAll(p, one => one.BoostedFrom(frame)), Helicity) / square, 1e-7);
        }
    }

    /// <summary>
    /// From 9 jets on, colours are sampled. With two negative helicities, the amplitude of definite colours is the sum of the
    /// Parke-Taylor amplitudes of the rings that fit them.
    /// </summary>
    [Theory]
    [InlineData(11)]
    [InlineData(12)]
    [InlineData(13)]
    [InlineData(14)]
    public void Definite_colours_give_the_sum_of_their_Parke_Taylor_rings(int n)
    {
        var random = new RandomStream((ulong)n);
        FourMomentum[] p = RandomPoints.Draw(new double[n], random);
        (int Head, int Tail)[] colours = [.. Enumerable.Range(0, n).Select(i => (i % 3 == 0 || i == n - 1 ? i % 2 : i % 3, 0))];
        colours = [.. colours.Select((colour, i) => (colour.Head, colours[(i + 1) % n].Head))];

        // ⟨ij⟩ from the light-cone components along x, on which no beam lies.
        Complex Spinor(int i, int part) => (i < 2 ? Complex.ImaginaryOne : 1) / Math.Sqrt(p[i].E + p[i].Px)
            * (part == 0 ? p[i].E + p[i].Px : new Complex(p[i].Py, p[i].Pz));
        Complex Angle(int i, int j) => (Spinor(i, 0) * Spinor(j, 1)) - (Spinor(i, 1) * Spinor(j, 0));
        Dictionary<(int, int), Complex> known = [];
        Complex Rings(int left, int last) =>
            known.TryGetValue((left, last), out Complex sum) ? sum : known[(left, last)] = left == 0
            ? colours[last].Tail == colours[0].Head ? 1 / Angle(last, 0) : 0
            : Enumerable.Range(1, n - 1).Where(next => (left >> next & 1) != 0 && colours[last].Tail == colours[next].Head)
                .Aggregate(Complex.Zero, (all, next) => all + (Rings(left ^ (1 << next), next) / Angle(last, next)));
        double expected = Math.Pow((Complex.Pow(Angle(1, 3), 4) * Rings((1 << n) - 2, 0)).Magnitude, 2);
        var legs = new Externals([.. Enumerable.Repeat(new External(Pdg.Gluon), n)], n);
        double[] squares = new double[Lanes.Count];
        new DefiniteColours(LibraryOf(legs), Values).Square(legs, colours, [States(p, leg => leg is 1 or 3 ? -1 : 1)], squares);
        Assert.Equal(1, squares[0] / expected, 1e-6);
    }

    /// <summary>Single diagrams grow as s², and would make the square rise ten thousandfold between these energies.</summary>
    [Theory]
    [InlineData("u u > d d w+ w+ QCD=0", -4)]
    [InlineData("u d > u d w+ w- QCD=0", -4)]
    [InlineData("u u~ > w+ w-", 0)]
    [InlineData("u d~ > w+ z", 0)]
    public void Longitudinal_bosons_cancel_at_high_energy(string process, int dimension)
    {
        var element = new MatrixElement(process, 0.118, null, new() { WidthScheme = WidthScheme.ComplexMass });
        double At(double scale)
        {
            FourMomentum[] massless = RandomPoints.Draw(new double[element.Legs], new RandomStream(2))[2..];
            FourMomentum[] outgoing =
                [.. massless.Select(
                    (p, i) => RandomPoints.OnShell(scale * p.Px, scale * p.Py, scale * p.Pz, element.Masses[i + 2]))];
            return element.Evaluate(RandomPoints.WithIncoming(outgoing)) / Math.Pow(scale, dimension);
        }

        Assert.Equal(1, At(200) / At(20), 0.02);
    }

    [Fact]
    public void Where_all_rings_vanish_the_ratio_to_them_is_still_a_number()
    {
        var legs = new Externals([.. Enumerable.Repeat(new External(Pdg.Gluon), 4)], 4);
        var sum =
            ExactColourSum.Of(WrittenProcess.Of("g g > g g", Model.Options).Amplitude.Parts, legs, summed: 0, anyFlavour: false);
        FourMomentum[] p = RandomPoints.WithIncoming(new(100, 100, 0, 0), new(100, -100, 0, 0));
        Assert.All(
            Enumerable.Range(0, 16),
            state => Assert.True(double.IsFinite(sum.RatioToRings(States(p, leg => 1 - (2 * (state >> leg & 1))), new())[0])));
    }

    /// <summary>Further gluons need no further vertices.</summary>
    private static PlanLibrary LibraryOf(Externals ring)
    {
        string others = string.Join(' ', ring.Legs.Where(leg => leg.Code != Pdg.Gluon).Select(leg => Model[leg.Code].Name));
        return WrittenProcess.Of($"g g > {others} {(ring.Lines == 0 ? "g g" : "")}", Model.Options)
            .Amplitude.Library;
    }

    private static LegStates States(FourMomentum[] point, Func<int, int> helicity)
    {
        var states = new LegStates();
        for (int leg = 0; leg < point.Length; leg++)
        {
            states.Helicities[leg] = new(helicity(leg));
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                states.Momenta[leg].SetOutgoing(lane, point, leg);
            }
        }

        return states;
    }

    private static double Square(Externals ring, FourMomentum[] point, Func<int, int> helicity)
    {
        (LegStates states, Scratch scratch) = (States(point, helicity), new());
        ComplexLanes amplitude;
        ulong flow = 0;
        for (int leg = 0; leg < ring.Coloured - ring.Lines; leg++)
        {
            flow = ColourFlow.With(flow, leg, (leg + 1) % ring.Coloured);
        }

        Array.ForEach([0, ring.Root], leg => states.Flavours[leg] = new(Math.Abs(ring.Legs[leg].Code)));
        OrderedPlan plan = LibraryOf(ring).OneFlow(ring, flow, summed: 0);
        plan.Evaluate(states, plan.CouplingsAt(Values), scratch, &amplitude);
        GC.KeepAlive((states, scratch));
        return amplitude.Norm[0];
    }
}
