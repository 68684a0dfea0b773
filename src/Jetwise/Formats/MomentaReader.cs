using System.Buffers;
using System.Globalization;
using Jetwise.Kinematics;
using static System.FormattableString;

namespace Jetwise.Formats;

/// <summary>Reads phase-space points of one parton a line, <c>E px py pz</c>, checks them and makes them exact.</summary>
/// <param name="text">The file.</param>
/// <param name="name">What messages call it.</param>
/// <param name="masses">The mass of each parton of a point, incoming first.</param>
internal sealed class MomentaReader(TextReader text, string name, double[] masses)
{
    public const int MaxLineLength = 1 << 16;

    /// <summary>Rounding to six digits moves a number by up to 5e-6 of itself, so E − |p| by twice that.</summary>
    private const double SixDigits = 1.1e-5;

    private const string Blanks = " \t;\"()[]{}\u00A0\uFEFF\x1A";
    private static readonly SearchValues<char>
        Gaps = SearchValues.Create(Blanks), GapsAndCommas = SearchValues.Create(Blanks + ",");

    private readonly char[] buffer = new char[MaxLineLength];
    private readonly long[] lines = new long[masses.Length];
    private int start, end;
    private bool afterCarriageReturn;
    private long line;

    public long Points { get; private set; }

    /// <summary>Fills the span with as many whole points as fit, and returns their number: zero at the end of the file.</summary>
    public int Read(Span<FourMomentum> momenta)
    {
        int count = 0;
        while ((count + 1) * masses.Length <= momenta.Length && ReadPoint(momenta.Slice(count * masses.Length, masses.Length)))
        {
            count++;
        }

        return Points > 0 ? count : throw new InputException($"{name} holds no momenta. Write one parton a line: E px py pz.");
    }

    private bool ReadPoint(Span<FourMomentum> point)
    {
        for (int leg = 0; leg < point.Length; leg++)
        {
            if (!ReadMomentum(out point[leg]))
            {
                return leg == 0 ? false : throw Error(
                    lines[leg - 1],
                    $"too few momenta. The last point, from line {lines[0]}, has {leg}, and the process needs {point.Length}.");
            }

            lines[leg] = line;
        }

        Check(point);
        Points++;
        return true;
    }

    private void Check(Span<FourMomentum> point)
    {
        double total = Math.Abs(point[0].E) + Math.Abs(point[1].E);
        for (int leg = 0; leg < point.Length; leg++)
        {
            FourMomentum p = point[leg];
            if (!(p.E is > 1e-30 and < 1e30))
            {
                throw Error(
                    lines[leg], $"the energy is {p.E}. Write E px py pz in GeV, with E positive for incoming partons too.");
            }

            // The second term allows for a fixed number of decimals, which leaves a soft parton fewer digits.
            if (!(Math.Abs(p.E - MassShell.Energy(p, masses[leg])) <= (SixDigits * p.E) + Math.Min(2e-6 * total, 0.01 * p.E)))
            {
                string found = p.MassSquared >= 0 ? Invariant($"a mass of {p.Mass:G6} GeV") : "more momentum than energy";
                throw Error(lines[leg], $"parton {leg + 1} is off shell: it has {found}, and its mass should be {masses[leg]}.",
                    " Check --mass, that the columns are E px py pz, and that numbers have at least six digits.");
            }
        }

        FourMomentum d = MassShell.Imbalance(point);
        if (MassShell.LargestComponent(d) > 2 * SixDigits * total || !MassShell.TryProject(point, masses))
        {
            string imbalance = Invariant($"({d.E:G4}, {d.Px:G4}, {d.Py:G4}, {d.Pz:G4}) GeV");
            throw Error(
                lines[0],
                $"momentum is not conserved up to line {line}: incoming less outgoing is {imbalance}.",
                Invariant($" Each point needs {point.Length} momenta, the two incoming ones first."));
        }
    }

    private bool ReadMomentum(out FourMomentum momentum)
    {
        while (ReadLine(out Span<char> whole))
        {
            int comment = whole.IndexOfAny('#', '!', '%');
            Span<char> content = whole.TrimStart().StartsWith("//") ? [] : comment < 0 ? whole : whole[..comment];
            if (TryParse(content, GapsAndCommas, out momentum) || TryParse(content, Gaps, out momentum))
            {
                return true;
            }

            if (line == 1 && whole is ['\x1F', '\uFFFD', ..])
            {
                throw new InputException($"{name} is gzipped. Unpack it, or pipe it from zcat into --momenta -.");
            }

            if (content.ContainsAnyExcept(GapsAndCommas) && !IsHeading(content))
            {
                string found = Quantity.Quote(content.Trim().ToString());
                throw Error(line, $"{found} is not the four numbers E px py pz.", " Start a comment with #.");
            }
        }

        momentum = default;
        return false;
    }

    private static bool IsHeading(ReadOnlySpan<char> content) =>
        string.Concat(content.ToString().Where(char.IsLetter)).ToLowerInvariant().Replace("gev", "") == "epxpypz";

    /// <summary>Where commas do not separate the four numbers, they are decimal commas.</summary>
    private static bool TryParse(ReadOnlySpan<char> rest, SearchValues<char> separators, out FourMomentum momentum)
    {
        Span<double> values = stackalloc double[4];
        momentum = default;
        foreach (ref double value in values)
        {
            rest = rest[Math.Max(0, rest.IndexOfAnyExcept(separators))..];
            int length = rest.IndexOfAny(separators) is >= 0 and var gap ? gap : rest.Length;
            if (length == 0 || !TryNumber(rest[..length], out value))
            {
                return false;
            }

            rest = rest[length..];
        }

        momentum = new(values[0], values[1], values[2], values[3]);
        return !rest.ContainsAnyExcept(separators);
    }

    private static bool TryNumber(ReadOnlySpan<char> word, out double value) =>
        (double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            || double.TryParse(
                Quantity.Respell(word.ToString()).Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        && double.IsFinite(value);

    /// <summary>Like <see cref="TextReader.ReadLine"/>, but with no allocation and with a limit on the length.</summary>
    private bool ReadLine(out Span<char> content)
    {
        while (true)
        {
            Span<char> unread = buffer.AsSpan(start..end);
            int length = unread.IndexOfAny('\n', '\r');
            if (length >= 0)
            {
                bool restOfLineEnd = afterCarriageReturn && length == 0 && unread[0] == '\n';
                (afterCarriageReturn, start) = (unread[length] == '\r', start + length + 1);
                line += restOfLineEnd ? 0 : 1;
                content = unread[..length];
                return true;
            }

            if (unread.Length == buffer.Length)
            {
                throw Error(line + 1, $"the line is longer than the limit of {MaxLineLength} characters. Is this a text file?");
            }

            unread.CopyTo(buffer);
            (start, end) = (0, unread.Length + text.Read(buffer.AsSpan(unread.Length)));
            if (end == unread.Length)
            {
                content = buffer.AsSpan(0, end);
                line += end > 0 ? 1 : 0;
                end = 0;
                return !content.IsEmpty;
            }
        }
    }

    private InputException Error(long where, FormattableString complaint, string advice = "") =>
        InputException.Of($"{name}, line {where}: {Invariant(complaint)}{advice}");
}
