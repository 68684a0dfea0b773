using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>One cross section of a scan over another. The error takes the two runs as independent.</summary>
/// <param name="Numerator">The place of a run in the scan.</param>
/// <param name="Denominator">That of an earlier one.</param>
/// <param name="Value">The ratio.</param>
/// <param name="Error">Its Monte Carlo error.</param>
/// <param name="ScaleBand">The envelope of the ratio when the scales of both runs vary alike.</param>
internal sealed record ScanRatio(int Numerator, int Denominator, double Value, double Error, Band? ScaleBand);

/// <summary>The runs of a scan, each with its ratios to the process, the energy and the parameters before it.</summary>
internal sealed class ScanRatios
{
    public ScanRatios(CrossSection[] runs)
    {
        Runs = runs;
        HasEnergies = runs.Any(run => run.Settings.Energy != runs[0].Settings.Energy);
        HasProcesses = runs.Any(run => run.Settings.Process != runs[0].Settings.Process);
        All =
        [
            .. from run in runs.Index()
               from earlier in new[]
               {
                   Before(run.Index, (a, b) => a.Energy == b.Energy && Steps(a, b) == 0),
                   Before(run.Index, (a, b) => a.Process == b.Process && Steps(a, b) == 0),
                   Before(run.Index, (a, b) => a.Process == b.Process && a.Energy == b.Energy && Steps(a, b) == 1),
               }
               where earlier >= 0 && runs[earlier].Sigma != 0
               select Ratio(run.Index, earlier),
        ];

        int Before(int run, Func<Settings, Settings, bool> fits) =>
            Array.FindLastIndex(runs[..run], other => fits(other.Settings, runs[run].Settings));
        static int Steps(Settings a, Settings b) => ParameterScan.ValuesBetween(a, b);
    }

    public CrossSection[] Runs { get; }

    public ScanRatio[] All { get; }

    public bool HasEnergies { get; }

    public bool HasProcesses { get; }

    /// <summary>The value and the error of a / b.</summary>
    public static (double Value, double Error) Divide(double a, double errorA, double b, double errorB) =>
        (a / b, double.Hypot(errorA, a / b * errorB) / Math.Abs(b));

    /// <summary>What tells a run from the others.</summary>
    public string Label(CrossSection run) => string.Join(", ", (string[])
    [
        .. HasProcesses || (!HasEnergies && run.Settings.ScanPoint.Count == 0) ? [run.Settings.Process] : Array.Empty<string>(),
        .. HasEnergies ? [Readable.Energy(run.Settings.Energy)] : Array.Empty<string>(),
        .. run.Settings.ScanPoint,
    ]);

    /// <summary>The numerator, the denominator, the ratio and its scale band, as text.</summary>
    public string[] Row(ScanRatio ratio) =>
    [
        Label(Runs[ratio.Numerator]), Label(Runs[ratio.Denominator]), Readable.Number(ratio.Value, ratio.Error),
        Summary.Spread(ratio.ScaleBand, ratio.Value),
    ];

    public void WriteField(Utf8JsonWriter json) => ResultJson.Objects(json, "ratios", All, ratio =>
    {
        json.WriteNumber("numerator", ratio.Numerator);
        json.WriteNumber("denominator", ratio.Denominator);
        ResultJson.Field(json, "ratio", ratio.Value);
        ResultJson.Field(json, "error", ratio.Error);
        if (ratio.ScaleBand is var (low, high))
        {
            ResultJson.Field(json, "scale_band", new[] { low, high });
        }
    });

    private ScanRatio Ratio(int numerator, int denominator)
    {
        (CrossSection a, CrossSection b) = (Runs[numerator], Runs[denominator]);
        (double value, double error) = Divide(a.Sigma, a.Error, b.Sigma, b.Error);
        double[] varied = [.. a.Variations.Zip(b.Variations, (x, y) => x.Sigma / y.Sigma).Take(a.Settings.ScalePairs)];
        return new(numerator, denominator, value, error, a.ScaleBand is null ? null : Band.Envelope(varied));
    }
}
