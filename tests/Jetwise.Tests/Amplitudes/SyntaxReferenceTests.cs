using System.Text.Json;

namespace Jetwise.Tests;

/// <summary>Orders, filters, polarisations, lepton beams and decays in the matrix elements of the built-in model.</summary>
[Trait("Category", "Quick")]
public class SyntaxReferenceTests
{
    [Fact]
    public void Every_entry_of_MadGraphs_Standard_Model_holds()
    {
        JsonElement[] entries = [.. MadGraphCardOfSm.Entries("model-matrix-elements.json", "entries")];
        Assert.Equal(55, entries.Length);
        Assert.All(entries, entry => Assert.All(entry.GetProperty("points").EnumerateArray(), point =>
        {
            string process = entry.GetProperty("process").GetString()!;
            var element =
                new MatrixElement(MadGraphCardOfSm.For(entry, process) with { AlphaS = point.GetProperty("alphaS").GetDouble() });
            FourMomentum[] momenta = [.. point.GetProperty("momenta")
                .Deserialize<double[][]>()!.Select(p => new FourMomentum(p[0], p[1], p[2], p[3]))];
            double ratio = element.Evaluate(momenta) / point.GetProperty("me2").GetDouble();
            Assert.True(Math.Abs(ratio - 1) < entry.GetProperty("tolerance").GetDouble(), $"{process}: {ratio:R}");
        }));
    }

    [Theory]
    [InlineData("u u > w+ w+ d d QED=4", "u u > w+ w+ d d QCD=0", "u u > w+ w+ d d QED=2", "u u > w+ w+ d d QCD^2==2")]
    [InlineData("u u~ > u u~ g g QED=2", "u u~ > u u~ g g", "u u~ > u u~ g g QED==2", "u u~ > u u~ g g QED=2 QED^2==2")]
    [InlineData("u d~ > w+ g", "u d~ > w+{0} g", "u d~ > w+{L} g", "u d~ > w+{R} g")]
    [InlineData("g g > t t~ g", "g g > t{L} t~ g", "g g > t{R} t~{L} g", "g g > t{R} t~{R} g")]
    [InlineData("u u~ > z z", "u u~ > z{0} z{0}", "u u~ > z{0} z{T}", "u u~ > z{T} z{T}")]
    public void The_parts_of_a_square_add_up_to_the_whole(string whole, params string[] parts)
    {
        FourMomentum[] point = RandomPoints.Draw(new MatrixElement(whole).Masses, new(3, StreamUse.Run, 0, 0));
        double At(string process) => new MatrixElement(
            new Settings(process) { Electroweak = new() { WidthScheme = WidthScheme.ComplexMass } }).Evaluate(point);
        Assert.Equal(1, parts.Sum(At) / At(whole), 1e-11);
    }

    [Theory]
    [InlineData("u d~ > w+{0} g", "partons")]
    [InlineData("u d~ > w+{L} z{0} g", "w+ z")]
    [InlineData("g g > t{R} t~, t > b w+", "partons")]
    public void A_polarised_square_is_the_same_after_a_boost_along_the_beams(string process, string frame)
    {
        FourMomentum[] point = RandomPoints.OfProcess(process, StandardModel.Default, new(5, StreamUse.Run, 0, 0));
        var element = new MatrixElement(new Settings(process) { PolarisationFrame = frame });
        Assert.Equal(
            1, element.Evaluate(Array.ConvertAll(point, p => p.BoostedFrom(new(1, 0, 0, 0.7)))) / element.Evaluate(point), 1e-9);
    }

    /// <summary>In the W's rest frame, the positron has sin²θ or (1 ∓ cos θ)² to the W's flight.</summary>
    [Theory]
    [InlineData("0", 1, 0, -1)]
    [InlineData("L", 1, -2, 1)]
    [InlineData("R", 1, 2, 1)]
    public void A_polarised_W_decays_with_its_textbook_angle(string helicity, double constant, double linear, double square)
    {
        const double W = 80.379, Size = 200;
        FourMomentum boson = RandomPoints.OnShell(Size, 0, 0, W), gluon = RandomPoints.OnShell(-Size, 0, 0);
        var element = new MatrixElement($"u d~ > w+{{{helicity}}} g, w+ > e+ ve");
        double Scaled(double cos, double phi)
        {
            (double y, double z) = Math.SinCos(phi);
            double sin = Math.Sqrt(1 - (cos * cos));
            FourMomentum positron = (W / 2 * new FourMomentum(1, cos, sin * y, sin * z)).BoostedFrom(boson);
            return element.Evaluate(RandomPoints.WithIncoming(positron, boson - positron, gluon))
                / (constant + (linear * cos) + (square * cos * cos));
        }

        Assert.All(new[] { -0.8, -0.3, 0.5, 0.9 }, cos => Assert.Equal(1, Scaled(cos, 3 * cos) / Scaled(0, 1), 1e-9));
    }

    [Fact]
    public void An_interference_that_colour_forbids_is_exactly_zero() =>
        Assert.Equal(
            0, new MatrixElement("u c > u c QCD^2==2").Evaluate(RandomPoints.Draw(new double[4], new(7, StreamUse.Run, 0, 0))));
}
