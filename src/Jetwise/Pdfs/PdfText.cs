using System.Globalization;

namespace Jetwise.Pdfs;

/// <summary>The lines of an LHAPDF file, which know their place in it.</summary>
internal sealed class PdfText(string path, string content)
{
    /// <summary>The largest file, some fifty times the largest published member.</summary>
    public const int MaxBytes = 256 << 20;

    private int position;

    /// <summary>The number, from 1, of the line last read.</summary>
    public int Line { get; private set; }

    /// <summary>The characters not yet read.</summary>
    public int Remaining => content.Length - position;

    public bool EndsWithLineBreak => content is [.., '\n' or '\r'];

    public static PdfText Open(string path)
    {
        try
        {
            // A pipe or a device has no length, and might never end.
            long length = (File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new FileInfo(path)).Length;
            return length > MaxBytes
                ? throw InputException.Of($"{path} is larger than {MaxBytes >> 20} MB, the limit for a PDF file.")
                : new(path, length == 0 ? "" : File.ReadAllText(path));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read the PDF file {path}: {e.Message}");
        }
    }

    public static bool IsSeparator(ReadOnlySpan<char> line) => line is "---";

    /// <summary>Takes the first word off a line that has no leading blanks.</summary>
    public static ReadOnlySpan<char> TakeWord(ref ReadOnlySpan<char> line)
    {
        int end = 0;
        while (end < line.Length && !IsBlank(line[end]))
        {
            end++;
        }

        ReadOnlySpan<char> word = line[..end];
        line = Trim(line[end..]);
        return word;
    }

    /// <summary>The file and a line, to open a message.</summary>
    public string Place(long line) => string.Create(CultureInfo.InvariantCulture, $"{path}, line {Math.Max(line, 1)}");

    /// <summary>Reads the next line as it stands.</summary>
    public bool NextRaw(out ReadOnlySpan<char> line)
    {
        ReadOnlySpan<char> rest = content.AsSpan(position);
        line = rest.IndexOfAny('\n', '\r') is >= 0 and int end ? rest[..end] : rest;
        position = Math.Min(content.Length, position + line.Length + (rest[line.Length..] is ['\r', '\n', ..] ? 2 : 1));
        Line += rest.IsEmpty ? 0 : 1;
        return !rest.IsEmpty;
    }

    /// <summary>Reads the next line that is neither blank nor a comment, trimmed.</summary>
    public bool Next(out ReadOnlySpan<char> line)
    {
        while (NextRaw(out line))
        {
            line = Trim(line);
            if (line is not ([] or ['#', ..]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The line that <see cref="Next"/> would read.</summary>
    public ReadOnlySpan<char> Peek()
    {
        (int, int) before = (position, Line);
        Next(out ReadOnlySpan<char> line);
        (position, Line) = before;
        return line;
    }

    public double Number(ReadOnlySpan<char> word) => Quantity.TryTabulated(word, out double value)
        ? value
        : throw Error($"{Quantity.Quote(word.ToString())} is not a finite number. A grid holds numbers separated by blanks.");

    public InputException Error(FormattableString message) => new($"{Place(Line)}: {FormattableString.Invariant(message)}");

    /// <summary>Text copied from a web page has no-break spaces.</summary>
    private static bool IsBlank(char c) => c is <= ' ' or '\u00A0';

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        int start = 0, end = text.Length;
        while (start < end && IsBlank(text[start]))
        {
            start++;
        }

        while (end > start && IsBlank(text[end - 1]))
        {
            end--;
        }

        return text[start..end];
    }
}
