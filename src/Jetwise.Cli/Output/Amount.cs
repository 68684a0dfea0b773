namespace Jetwise.Cli;

/// <summary>Cross sections for people to read.</summary>
internal static class Amount
{
    private static readonly string[] Units = ["ab", "fb", "pb", "nb", "µb", "mb", "b"];

    /// <summary>The unit in which a cross section lies between 1 and 1000, and its size in pb.</summary>
    public static (string Name, double Picobarns) UnitFor(double sigma)
    {
        int step = sigma == 0 ? 0 : Math.Clamp((int)Math.Floor(Math.Log10(Math.Abs(sigma)) / 3), -2, 4);
        return (Units[step + 2], Math.Pow(1000, step));
    }

    /// <summary>A value and its error in pb as, say, <c>2.634 ± 0.025 µb</c>, with two digits of the error.</summary>
    public static string WithError(double sigma, double error)
    {
        (string unit, double picobarns) = UnitFor(Math.Max(Math.Abs(sigma), error));
        (sigma, error) = (sigma / picobarns, error / picobarns);
        int decimals = error > 0 ? Math.Max(0, 1 - (int)Math.Floor(Math.Log10(error))) : 3;
        return decimals > 9 ? $"{sigma:G6} ± {error:G2} {unit}" : $"{Math.Round(sigma, decimals).ToString($"F{decimals}", null)} ± {error.ToString($"F{decimals}", null)} {unit}";
    }
}
