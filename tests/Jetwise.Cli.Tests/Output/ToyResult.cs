namespace Jetwise.Cli.Tests;

/// <summary>A result filled from made-up three-jet points, so that the writers are tested apart from the integrator.</summary>
internal static class ToyResult
{
    public static CrossSection With(params Histogram[] histograms)
    {
        const int Points = 4000;
        var variations = new BeamVariations(Pdf.Load("MRST99"), 7, members: true).List;
        HistogramSums[] sums = [.. histograms.Select(histogram => new HistogramSums(histogram, variations.All.Count))];
        var set = new HistogramSet(
            histograms, new(StandardModel.Default, [.. Enumerable.Repeat(new Slot([21], 0, SlotRole.Jet), 3)], []));
        FormulaLanes? lanes = set.Formulae is [Formula formula] ? new(formula) : null;
        var random = new Random(3);
        var history = new List<Estimate>();
        WeightSum total = default;
        double[] factors =
            [.. variations.All.Select(v => Math.Pow(v.MuRFactor, -0.4) * (1 + (0.08 * ((v.Member + 1) % 3)) - 0.08))];
        for (int point = 1; point <= Points; point++)
        {
            FourMomentum[] jets = [.. Enumerable.Range(0, 3).Select(_ => Jet(random))];
            double weight = 1e9 * Math.Pow(jets.Max(jet => jet.Pt) / 30, -3);
            total.Add(weight);
            lanes?.Load(0, jets, []);
            lanes?.Run();
            double[] values = [.. Enumerable.Range(0, set.Values).Select(i => lanes!.Output(i, 0))];
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i].Fill(set.ValuesOf(i, values, new(jets, 3)), weight, [.. factors.Select(factor => factor * weight)]);
            }

            if (point % 100 == 0)
            {
                history.Add(new(point, total.Mean(point), total.Error(point)));
            }
        }

        (double sigma, double error) = (total.Mean(Points), total.Error(Points));
        double[] varied = [.. factors.Select(factor => factor * sigma)];
        return new(new("p p > 3j") { Histograms = histograms, ScaleVariations = true, PdfVariations = true, Pdf = "MRST99" })
        {
            Sigma = sigma,
            Error = error,
            Points = Points,
            PassedPoints = Points,
            Convergence = history,
            Subprocesses = [new("g g > 3g", 0.75 * sigma, error / 2), new("q g > q 2g", 0.25 * sigma, error / 2)],
            Histograms = [.. sums.Select(sum => sum.Result(Points, variations))],
            Variations = [.. variations.All.Zip(varied, (variation, value) => new VariationResult(variation.Name, value, error))],
            ScaleBand = variations.ScaleBand(varied),
            PdfBand = variations.PdfBand(varied),
        };
    }

    private static FourMomentum Jet(Random random)
    {
        double pt = 30 / Math.Sqrt(1 - random.NextDouble()), phi = Math.Tau * random.NextDouble();
        double eta = 4 * (random.NextDouble() - random.NextDouble());
        return new(pt * Math.Cosh(eta), pt * Math.Cos(phi), pt * Math.Sin(phi), pt * Math.Sinh(eta));
    }
}
