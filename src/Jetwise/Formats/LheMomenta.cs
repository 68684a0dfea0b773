using Jetwise.Model;

namespace Jetwise.Formats;

/// <summary>The incoming and final particles of each Les Houches event, matched to those of a process by PDG code.</summary>
internal sealed class LheMomenta(TextLines text, int[] codes) : IMomentaSource
{
    private const int Incoming = -1, Final = 1, MaxParticles = 500;

    private readonly long[] lines = new long[codes.Length];
    private readonly List<(int Code, bool IsIncoming)> found = [];
    private bool inHeader, unclosed;

    public string Place(int leg) => text.Place(lines[leg]);

    public bool Next(Span<FourMomentum> point)
    {
        while (text.Next(out ReadOnlySpan<char> line))
        {
            line = line.Trim();
            inHeader = (inHeader || Opens(line, "<header")) && !line.Contains("</header>", StringComparison.OrdinalIgnoreCase);
            unclosed = (unclosed || Opens(line, "<LesHouchesEvents"))
                && !line.Contains("</LesHouchesEvents>", StringComparison.OrdinalIgnoreCase);
            if (!inHeader && Opens(line, "<event"))
            {
                ReadEvent(point);
                return true;
            }
        }

        return unclosed ? throw text.Error($"the file ends before </LesHouchesEvents>. It is cut short.") : false;
    }

    private static bool Opens(ReadOnlySpan<char> line, string tag) =>
        line.StartsWith(tag, StringComparison.OrdinalIgnoreCase) && line[tag.Length..] is [] or ['>' or ' ' or '\t', ..];

    private static string Written(IEnumerable<(int Code, bool IsIncoming)> particles) => string.Join(
        " > ",
        particles.GroupBy(p => p.IsIncoming).OrderByDescending(side => side.Key).Select(side => string.Join(
            ' ', side.Select(p => ParticleTable.Exists(p.Code) ? ParticleTable.Name(p.Code) : Quantity.Text(p.Code)))));

    private void ReadEvent(Span<FourMomentum> point)
    {
        long opening = text.Number;
        Span<double> row = stackalloc double[10];
        ReadRow(row[..1]);
        double count = row[0];
        if (!(double.IsInteger(count) && count is > 0 and <= MaxParticles))
        {
            throw text.Error($"an event starts with its number of particles, from 1 to {MaxParticles}, and not with {count}.");
        }

        Array.Clear(lines);
        found.Clear();
        for (int particle = 0; particle < count; particle++)
        {
            // code status mothers colours px py pz E
            ReadRow(row);
            if (row[1] is Incoming or Final)
            {
                found.Add(((int)row[0], row[1] == Incoming));
                if (FreeLeg(found[^1].Code, found[^1].IsIncoming) is int leg)
                {
                    (point[leg], lines[leg]) = (new(row[9], row[6], row[7], row[8]), text.Number);
                }
            }
        }

        if (found.Count != codes.Length || lines.Contains(0))
        {
            string wanted = Written(codes.Select((code, leg) => (code, leg < 2)));
            throw new InputException($"{text.Place(opening)}: this event is \"{Written(found)}\", not \"{wanted}\". "
                + "Every event must have the particles of the process, in any order.");
        }
    }

    private int? FreeLeg(int code, bool incoming)
    {
        for (int leg = 0; leg < codes.Length; leg++)
        {
            if (codes[leg] == code && leg < 2 == incoming && lines[leg] == 0)
            {
                return leg;
            }
        }

        return null;
    }

    /// <summary>The first numbers of the next line that is neither blank nor a comment.</summary>
    private void ReadRow(Span<double> numbers)
    {
        ReadOnlySpan<char> line;
        do
        {
            line = text.Next(out line) ? line.Trim() : throw text.Error($"the file ends inside an event. It is cut short.");
        }
        while (line is [] or ['#', ..]);

        ReadOnlySpan<char> rest = line;
        foreach (ref double number in numbers)
        {
            int length = rest.IndexOfAny(' ', '\t', '\u00A0') is >= 0 and int gap ? gap : rest.Length;
            rest = Quantity.TryTabulated(rest[..length], out number)
                ? rest[length..].TrimStart()
                : throw text.Error($"{Quantity.Quote(line.ToString())} is not a row of a Les Houches event.");
        }
    }
}
