using System.Text.Json;

namespace Jetwise.Tests;

[Trait("Category", "Quick")]
public sealed class PdfTests : IDisposable
{
    private readonly ScratchSets sets = new();

    public void Dispose() => sets.Dispose();

    [Theory]
    [InlineData("NNPDF30_nlo_as_0118", 0)]
    [InlineData("MRST99", 0)]
    [InlineData("MRST99", 1)]
    [InlineData("MRST99", 2)]
    [InlineData("NNPDF23_lo_as_0130_qed", 0)]
    [InlineData("NNPDF31_lo_as_0118", 0)]
    public void Values_are_those_of_LHAPDF_inside_and_outside_the_grid(string name, int member)
    {
        JsonElement reference = Repository.Reference("lhapdf-values.json").GetProperty("sets").EnumerateArray()
            .Single(set => set.GetProperty("name").GetString() == name && set.GetProperty("member").GetInt32() == member);
        bool builtIn = PdfSet.BuiltInNames.Contains(name);
        Pdf pdf = Pdf.Load(builtIn ? $"{name}/{member}" : sets.Unpack($"{name}_0000.dat"));
        Assert.Equal((name, member, builtIn), (pdf.Name, pdf.Member, pdf.HasAlphaS));

        double[] slots = new double[Pdf.Slots];
        foreach (JsonElement point in reference.GetProperty("points").EnumerateArray())
        {
            double x = point.GetProperty("x").GetDouble(), q = point.GetProperty("q").GetDouble();
            pdf.Evaluate(Math.Log(x), Math.Log(q * q), slots);

            // The grids hold exactly 0 at x = 1, where LHAPDF returns the rounding error of its polynomial.
            double noise = x == 1 ? 1e-16 : 0;
            foreach ((JsonElement flavour, JsonElement value) in
                reference.GetProperty("flavours").EnumerateArray().Zip(point.GetProperty("xf").EnumerateArray()))
            {
                int pdg = flavour.GetInt32();
                void Check(double actual) => Assert.True(
                    Math.Abs(actual - value.GetDouble()) <= (1e-9 * Math.Abs(value.GetDouble())) + noise,
                    $"flavour {pdg} at x = {x}, Q = {q}: {actual}, not {value}");

                Check(pdf.Xf(pdg, x, q));
                if (pdg == 21)
                {
                    Check(pdf.Gluon(Math.Log(x), Math.Log(q * q)));
                }

                if (pdg is 21 or (>= -5 and <= 5))
                {
                    Check(slots[Pdf.Slot(pdg)]);
                }
            }
        }

        // LHAPDF was given the leading-order grid with no coupling.
        JsonElement[] alphas =
            builtIn && member == 0 && name != PdfSet.LeadingOrder ? [.. reference.GetProperty("alphas").EnumerateArray()] : [];
        foreach (JsonElement point in alphas)
        {
            double q = point.GetProperty("q").GetDouble();
            Assert.Equal(point.GetProperty("alphas").GetDouble(), pdf.AlphaS(Math.Log(q * q)), 1e-12);
        }
    }

    [Theory]
    [InlineData("", -1)]
    [InlineData("ForcePositive: 1", 0)]
    [InlineData("ForcePositive: 2", 1e-10)]
    public void A_negative_density_keeps_its_sign_unless_the_set_says_otherwise(string option, double floor)
    {
        Pdf pdf = sets.Load(ScratchSets.Info + option, ScratchSets.Grid());
        double[] slots = new double[Pdf.Slots];
        foreach (double q in new[] { 0.5, 7, 500 })
        {
            pdf.Evaluate(Math.Log(0.03), Math.Log(q * q), slots);
            double down = slots[Pdf.Slot(1)];
            Assert.True(floor < 0 ? down < 0 : down == floor);
            Assert.Equal(down, pdf.Xf(1, 0.03, q), 1e-13);
            Assert.Equal((0, 0), (slots[Pdf.Slot(5)], slots[^1]));
        }
    }

    [Fact]
    public void Beyond_x_of_one_there_are_no_partons()
    {
        double[] slots = [.. Enumerable.Repeat(1.0, Pdf.Slots)];
        Pdf.Load("MRST99").Evaluate(1e-15, 9, slots);
        Assert.All(slots, value => Assert.Equal(0, value));
    }

    [Theory]
    [InlineData(0, 10)]
    [InlineData(1.1, 10)]
    [InlineData(double.NaN, 10)]
    [InlineData(0.1, -10)]
    [InlineData(0.1, double.PositiveInfinity)]
    public void An_unphysical_point_is_refused(double x, double q) =>
        Assert.Throws<InputException>(() => Pdf.Load("MRST99").Xf(21, x, q));

    [Fact]
    public void A_set_can_forbid_extrapolation()
    {
        Pdf pdf = sets.Load(ScratchSets.Info + "Extrapolator: error", ScratchSets.Grid());
        Assert.Equal(ScratchSets.Knot(21, 0.1, 100), pdf.Xf(21, 0.1, 100), 1e-4);
        Assert.Contains("outside the grid", Assert.Throws<InputException>(() => pdf.Xf(21, 0.1, 101)).Message);
    }

    [Fact]
    public void The_fingerprint_follows_the_grid_and_the_coupling()
    {
        string[] prints =
        [
            sets.Load(ScratchSets.Info, ScratchSets.Grid()).Fingerprint,
            sets.Load(ScratchSets.Info, ScratchSets.Grid(member: 1)).Fingerprint,
            sets.Load(ScratchSets.Info.Replace("0.116", "0.117"), ScratchSets.Grid()).Fingerprint,
            sets.Load(ScratchSets.Info + "ForcePositive: 1", ScratchSets.Grid()).Fingerprint,
        ];
        Assert.Distinct(prints);
    }

    [Fact]
    public void Evaluation_allocates_nothing()
    {
        Pdf pdf = Pdf.Load("MRST99");
        double[] slots = new double[Pdf.Slots];
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            pdf.Evaluate(-3, 9, slots);
            pdf.Evaluate(-30, 30, slots);
            slots[0] = pdf.Gluon(-3, 9) + pdf.AlphaS(9);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, Math.Min(Allocated(), Allocated()));
    }

    // At leading order ∫ x (u − ū) dx falls as α_s^(32/9β₀), so the grid itself tells which coupling evolved it.
    [Theory]
    [InlineData(1.65, 4.9199, 4)]
    [InlineData(4.9201, 91.2, 5)]
    [InlineData(91.2, 10_000, 5)]
    public void The_leading_order_set_has_the_coupling_that_evolved_it(double low, double high, int flavours)
    {
        Pdf pdf = Pdf.Load(PdfSet.BuiltIn(PdfSet.LeadingOrder), 0);
        double Valence(double q) => Enumerable.Range(0, 4000).Select(i => Math.Pow(1e-6, (i + 0.5) / 4000))
            .Sum(x => x * (pdf.Xf(2, x, q) - pdf.Xf(-2, x, q)));
        double evolved = Math.Pow(Valence(high) / Valence(low), (11 - (2.0 / 3 * flavours)) * 9 / 32);
        Assert.Equal(1, pdf.AlphaS(2 * Math.Log(high)) / pdf.AlphaS(2 * Math.Log(low)) / evolved, 1e-3);
        Assert.Equal(0.118, pdf.AlphaS(2 * Math.Log(91.2)), 1e-5);
    }
}
