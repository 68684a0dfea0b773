using System.Globalization;

namespace Jetwise;

/// <summary>Numbers, with their units, as people type them. Whether a value makes physical sense is decided elsewhere.</summary>
internal static class Quantity
{
    /// <summary>
    /// Reads <c>1e6</c>, <c>1_000</c>, Fortran's <c>1.0D-3</c>, and a decimal comma unless it may group thousands.
    /// </summary>
    public static double Number(string text)
    {
        string digits = text.Trim().Replace("_", "");
        if (digits.Contains(',') && (digits.Count(c => c is ',' or '.') > 1 || MayGroupThousands(Respell(digits), ',')))
        {
            throw new InputException(IsList(digits)
                ? $"{Quote(text)} is a list, where one number is needed."
                : $"the comma in {Quote(text)} could be a decimal comma or a thousands separator. "
                    + "Write a decimal point, and no separator.");
        }

        return TryRead(Respell(digits).Replace(',', '.'), out double value)
            ? value
            : throw new InputException($"{Quote(text)} is not a finite number.");
    }

    /// <summary>
    /// A finite number in a table that a program wrote. There a comma never groups thousands, and Fortran drops the E before a
    /// three-digit exponent, as in <c>1.0-100</c>.
    /// </summary>
    public static bool TryTabulated(ReadOnlySpan<char> word, out double value)
    {
        if (TryRead(word, out value))
        {
            return true;
        }

        string plain = Respell(word.TrimEnd(",;").ToString()).Replace(',', '.');
        bool lacksE = plain is [.., >= '0' and <= '9', '+' or '-', _, _, _] && plain.Contains('.');
        return TryRead(lacksE ? plain.Insert(plain.Length - 4, "E") : plain, out value);
    }

    /// <summary>Whether commas stand between numbers, as in <c>100,64,64</c>, rather than within one.</summary>
    public static bool IsList(string text) =>
        text.Split(',') is { Length: > 1 } parts && parts.All(part => SplitUnit(part).Number is not null)
        && (parts.Length > 2 ? !parts.Skip(1).All(part => part.Split('.')[0].Length == 3)
            : parts[1].StartsWith(' ') || parts.All(part => part.Contains('.')));

    /// <summary>In GeV, which is also what a plain number means.</summary>
    public static double Energy(string text) => SplitUnit(text) switch
    {
        (string number, "" or "gev") => Number(number),
        (string number, "tev") => TimesPowerOfTen(Number(number), 3),
        (string number, "mev") => TimesPowerOfTen(Number(number), -3),
        _ => throw new InputException($"{Quote(text)} is not an energy. Write a number of GeV, or a unit as in 14TeV."),
    };

    /// <summary>In degrees.</summary>
    public static double Angle(string text) => SplitUnit(text) is (string number, "" or "°" or "deg" or "degrees")
        ? Number(number)
        : throw new InputException($"{Quote(text)} is not an angle. Write a number of degrees.");

    /// <summary>Reads <c>1%</c> and <c>0.01</c> alike.</summary>
    public static double Share(string text) => SplitUnit(text) switch
    {
        (string number, "%") => TimesPowerOfTen(Number(number), -2),
        (string number, "") when Number(number) >= 1 =>
            throw new InputException($"{Quote(text)} would be 100% or more. Did you mean {number}%?"),
        (string number, "") => Number(number),
        _ => throw new InputException($"{Quote(text)} is not a share. Write it like 1% or 0.01."),
    };

    /// <summary>Reads <c>10000</c>, <c>1e4</c> and <c>10k</c> alike.</summary>
    public static ulong Whole(string text, ulong largest)
    {
        if (!ulong.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out ulong whole))
        {
            double value = SplitUnit(text) switch
            {
                (string number, "") when MayGroupThousands(number, '.') => throw new InputException(
                    $"the point in {Quote(text)} could be a decimal point or a thousands separator. Write the digits alone."),
                (string number, "") => Number(number),
                (string number, "k") => TimesPowerOfTen(Number(number), 3),
                (string number, "m") => TimesPowerOfTen(Number(number), 6),
                _ => double.NaN,
            };
            whole = value switch
            {
                < 0 => throw new InputException($"{Quote(text)} is negative. Write a whole number from 0 up."),
                >= ulong.MaxValue => throw TooLarge(),
                _ when !double.IsInteger(value) => throw new InputException($"{Quote(text)} is not a whole number."),
                _ => (ulong)value,
            };
        }

        return whole <= largest ? whole : throw TooLarge();

        InputException TooLarge() => InputException.Of($"{Quote(text)} is too large: at most {largest} is possible.");
    }

    /// <summary>Reads <c>600</c>, <c>10min</c> and <c>0:10:00</c> alike.</summary>
    public static TimeSpan Duration(string text)
    {
        double seconds = text.Split(':') is [string h, string m, string s]
            ? (3600.0 * Whole(h, int.MaxValue)) + (60.0 * Whole(m, 59)) + Whole(s, 59)
            : SplitUnit(text) switch
            {
                (string number, "ms") => Number(number) / 1000,
                (string number, "" or "s" or "sec" or "secs" or "second" or "seconds") => Number(number),
                (string number, "m" or "min" or "mins" or "minute" or "minutes") => 60 * Number(number),
                (string number, "h" or "hr" or "hour" or "hours") => 3600 * Number(number),
                (string number, "d" or "day" or "days") => 86400 * Number(number),
                _ => throw new InputException($"{Quote(text)} is not a time. Write seconds, or 10min, 1.5h, 2d or 1:30:00."),
            };
        return Math.Abs(seconds) <= 3650 * 86400.0
            ? TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond))
            : throw new InputException($"{Quote(text)} is too long: the limit is ten years.");
    }

    /// <summary>The shortest digits that read back to the same number.</summary>
    public static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>What a user typed, short and printable enough for a message.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(60).Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 60 ? "..." : "")}\"";

    private static bool TryRead(ReadOnlySpan<char> digits, out double value) =>
        double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>Puts Fortran's exponent and the typographer's minus into .NET's spelling.</summary>
    private static string Respell(string number) => number.Replace('−', '-').Replace('D', 'E').Replace('d', 'E');

    /// <summary>
    /// Cuts after the last digit. The number is null if the rest is anything but digits, signs and an exponent.
    /// </summary>
    private static (string? Number, string Unit) SplitUnit(string text)
    {
        int end = Math.Max(text.AsSpan().LastIndexOfAnyInRange('0', '9'), text.LastIndexOf('.')) + 1;
        string number = text[..end].Trim();
        bool numeric = end > 0 && number.All(c => char.IsAsciiDigit(c) || "+-−.,_eEdD".Contains(c));
        return (numeric ? number : null, text[end..].Trim().ToLowerInvariant());
    }

    private static bool MayGroupThousands(string digits, char separator) =>
        digits.TrimStart('+', '-').Split(separator) is [{ Length: >= 1 and <= 3 } head, { Length: 3 } tail]
        && head[0] != '0' && tail.All(char.IsAsciiDigit);

    /// <summary>
    /// Moves the decimal point, so that 1.96 TeV is the very number that 1960 is; multiplying may miss by one bit.
    /// </summary>
    private static double TimesPowerOfTen(double value, int power)
    {
        string[] parts = Text(value).Split('e');
        int exponent = power + (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0);
        return Number(FormattableString.Invariant($"{parts[0]}e{exponent}"));
    }
}
