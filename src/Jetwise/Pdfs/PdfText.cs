using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace Jetwise.Pdfs;

/// <summary>
/// The lines of an LHAPDF file, read as bytes because a grid holds some 10⁵ numbers and every run starts with one.
/// </summary>
internal sealed class PdfText(string path, byte[] content)
{
    /// <summary>The largest file, some fifty times the largest published member.</summary>
    public const int MaxBytes = 256 << 20;

    private readonly byte[] bytes = AsUtf8(content);
    private int position;

    /// <summary>The number, from 1, of the line last read.</summary>
    public int Line { get; private set; }

    /// <summary>The bytes not yet read.</summary>
    public int Remaining => bytes.Length - position;

    public bool EndsWithLineBreak => bytes is [.., (byte)'\n' or (byte)'\r'];

    /// <summary>The file and the line last read, to open a message.</summary>
    public string Place => string.Create(CultureInfo.InvariantCulture, $"{path}, line {Math.Max(Line, 1)}");

    public static PdfText Open(string path)
    {
        try
        {
            // A pipe or a device has no length, and might never end.
            long length = (File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path)).Length;
            return length > MaxBytes
                ? throw InputException.Of($"{path} is larger than {MaxBytes >> 20} MB, the limit for a PDF file.")
                : new(path, length == 0 ? [] : File.ReadAllBytes(path));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read the PDF file {path}: {e.Message}");
        }
    }

    public static bool IsSeparator(ReadOnlySpan<byte> line) => line.SequenceEqual("---"u8);

    /// <summary>Takes the first word off a line that has no leading blanks.</summary>
    public static ReadOnlySpan<byte> TakeWord(ref ReadOnlySpan<byte> line)
    {
        int end = 0;
        while (end < line.Length && line[end] > ' ')
        {
            end++;
        }

        ReadOnlySpan<byte> word = line[..end];
        line = Trim(line[end..]);
        return word;
    }

    /// <summary>
    /// A finite number, also with Fortran's <c>1.0D-3</c> and <c>1.0-100</c>, a decimal comma or a typeset minus.
    /// </summary>
    public static bool TryNumber(string word, out double value)
    {
        string plain = word.TrimEnd(',', ';').ToUpperInvariant().Replace('D', 'E').Replace(',', '.').Replace('−', '-');
        if (plain is [.., >= '0' and <= '9', '+' or '-', _, _, _] && plain.Contains('.', StringComparison.Ordinal))
        {
            plain = plain.Insert(plain.Length - 4, "E");
        }

        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    /// <summary>Text from a file, made short and printable for a message.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(40).Select(c => char.IsControl(c) ? '?' : c))}{(text.Length > 40 ? "…" : "")}\"";

    /// <summary>Reads the next line that is neither blank nor a comment, trimmed.</summary>
    public bool Next(out ReadOnlySpan<byte> line)
    {
        while (position < bytes.Length)
        {
            ReadOnlySpan<byte> rest = bytes.AsSpan(position);
            int length = rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int end ? end : rest.Length;
            position = Math.Min(bytes.Length, position + length + (rest[length..].StartsWith("\r\n"u8) ? 2 : 1));
            Line++;
            line = Trim(rest[..length]);
            if (line is not ([] or [(byte)'#', ..]))
            {
                return true;
            }
        }

        line = default;
        return false;
    }

    /// <summary>The line that <see cref="Next"/> would read.</summary>
    public ReadOnlySpan<byte> Peek()
    {
        (int, int) before = (position, Line);
        Next(out ReadOnlySpan<byte> line);
        (position, Line) = before;
        return line;
    }

    public double Number(ReadOnlySpan<byte> word) =>
        (Utf8Parser.TryParse(word, out double value, out int used) && used == word.Length && double.IsFinite(value))
        || TryNumber(Encoding.UTF8.GetString(word), out value)
            ? value
            : throw Error(
                $"{Quote(Encoding.UTF8.GetString(word))} is not a finite number. A grid holds numbers separated by blanks.");

    public InputException Error(FormattableString message) => new($"{Place}: {FormattableString.Invariant(message)}");

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text)
    {
        int start = 0, end = text.Length;
        while (start < end && text[start] <= ' ')
        {
            start++;
        }

        while (end > start && text[end - 1] <= ' ')
        {
            end--;
        }

        return text[start..end];
    }

    private static byte[] AsUtf8(byte[] content)
    {
        byte[] text = content switch
        {
            [0xEF, 0xBB, 0xBF, ..] => content[3..],
            [0xFF, 0xFE, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, content[2..]),
            [0xFE, 0xFF, ..] => Encoding.Convert(Encoding.BigEndianUnicode, Encoding.UTF8, content[2..]),
            _ => content,
        };

        // Text copied from a web page has no-break spaces.
        return text.AsSpan().IndexOf("\u00A0"u8) < 0
            ? text
            : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(text).Replace('\u00A0', ' '));
    }
}
