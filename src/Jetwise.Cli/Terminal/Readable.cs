namespace Jetwise.Cli;

/// <summary>Numbers with the unit and the digits that a person would write.</summary>
internal static class Readable
{
    private static readonly string[] Units = ["fb", "pb", "nb", "µb", "mb"];

    /// <summary>The unit in which a cross section lies between 1 and 1000, and its size in pb.</summary>
    public static (string Name, double Picobarns) UnitFor(double sigma)
    {
        int step = sigma == 0 ? 0 : Math.Clamp((int)Math.Floor(Math.Log10(Math.Abs(sigma)) / 3), -1, Units.Length - 2);
        return (Units[step + 1], Math.Pow(1000, step));
    }

    /// <summary>Such as <c>1.234 ± 0.012 nb</c>: the error has two digits, and the value ends where it does.</summary>
    public static string Sigma(double picobarns, double error)
    {
        double size = Math.Max(Math.Abs(picobarns), double.IsFinite(error) ? error : 0);
        if (size == 0 || !double.IsFinite(size))
        {
            return $"{picobarns} pb";
        }

        (string unit, double unitSize) = UnitFor(size);
        int decadeInUnit = (int)Math.Floor(Math.Log10(size / unitSize));
        int exponent = decadeInUnit is < -3 or > 4 ? decadeInUnit : 0;
        double scale = unitSize * Math.Pow(10, exponent);
        int mostDecimals = 9 - (decadeInUnit - exponent);
        string format = $"F{(error > 0 && double.IsFinite(error) ? Math.Min(Decimals(error / scale, 2), mostDecimals) : 3)}";
        string pair = $"{(picobarns / scale).ToString(format, null)} ± {(error / scale).ToString(format, null)}";
        return $"{(exponent == 0 ? pair : $"({pair})e{exponent}")} {unit}";
    }

    /// <summary>Such as <c>0.1234 ± 0.0012</c>.</summary>
    public static string Number(double value, double error)
    {
        string format = error > 0 && double.IsFinite(error) ? $"F{Math.Min(Decimals(error, 2), 15)}" : "G4";
        return $"{value.ToString(format, null)} ± {error.ToString(format, null)}";
    }

    public static string Energy(double gev) => gev >= 1000 ? $"{gev / 1000:G6} TeV" : $"{gev:G6} GeV";

    /// <summary>A share as a percentage with two significant digits, or three from 10% up.</summary>
    public static string Percent(double share) => Math.Abs(share) switch
    {
        0 => "0%",
        < 1e-7 => $"{100 * share:0.0e0}%",
        < 0.1 => $"{(100 * share).ToString($"F{Decimals(100 * Math.Abs(share), 2)}", null)}%",
        _ => $"{100 * share:F1}%",
    };

    public static string Duration(double seconds) => seconds switch
    {
        < 9.95 => $"{seconds:F1} s",
        < 100 => $"{seconds:F0} s",
        < 6000 => $"{seconds / 60:F0} min",
        < 48 * 3600 => $"{seconds / 3600:F1} h",
        _ => $"{seconds / 86400:F1} days",
    };

    /// <summary>The decimals that show a positive number to so many significant digits, once it is rounded.</summary>
    private static int Decimals(double value, int digits) =>
        Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(value / (1 - (0.5 * Math.Pow(10, -digits))))));
}
