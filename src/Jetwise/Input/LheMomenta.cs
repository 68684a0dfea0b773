using Jetwise.Files;
using Jetwise.Models;
using Jetwise.Processes;

namespace Jetwise.Input;

/// <summary>The incoming and final particles of each Les Houches event, matched to those of a process.</summary>
internal sealed class LheMomenta(TextLines text, int[] codes, WrittenOrder order) : IMomentaSource
{
    private const int Incoming = -1, Final = 1, Decayed = 2, MaxParticles = 500;

    private readonly long[] lines = new long[codes.Length];
    private readonly int[] sorted = [.. codes[2..].Order()];
    private readonly List<Row> rows = [];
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
            ' ', side.Select(
                p => StandardModel.Default.Has(p.Code) ? StandardModel.Default[p.Code].Name : Quantity.Text(p.Code)))));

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

        rows.Clear();
        for (int particle = 0; particle < count; particle++)
        {
            // code status mothers colours px py pz E
            ReadRow(row);
            rows.Add(new((int)row[0], (int)row[1], (int)row[2] - 1, new(row[9], row[6], row[7], row[8]), text.Number));
        }

        List<Row> incoming = rows.FindAll(one => one.Status == Incoming), finals = rows.FindAll(one => one.Status == Final);
        int[] finalCodes = [.. finals.Select(one => one.Code)];
        if (incoming is [Row first, _] && first.Code != codes[0])
        {
            incoming.Reverse();
        }

        if (incoming is not [Row a, Row b] || (a.Code, b.Code) != (codes[0], codes[1])
            || !finalCodes.Order().SequenceEqual(sorted))
        {
            string found = Written(
                from one in rows where one.Status is Incoming or Final select (one.Code, one.Status == Incoming));
            string wanted = Written(codes.Select((code, leg) => (code, leg < 2)));
            throw new InputException($"{text.Place(opening)}: this event is \"{found}\", not \"{wanted}\". "
                + "Every event must have the particles of the process, in any order.");
        }

        Span<int> places = stackalloc int[finals.Count];
        order.Find(finalCodes, Resonances(finals), places);
        for (int leg = 0; leg < codes.Length; leg++)
        {
            (_, _, _, point[leg], lines[leg]) = leg < 2 ? incoming[leg] : finals[places[leg - 2]];
        }
    }

    /// <summary>The code of each row, with the final particles that descend from it if it is a resonance.</summary>
    private (int Code, ulong Ends)[] Resonances(List<Row> finals)
    {
        (int Code, ulong Ends)[] all = [.. rows.Select(row => (row.Code, 0UL))];
        for (int i = 0; i < finals.Count; i++)
        {
            // The last condition ends a damaged event's circle of mothers.
            for (int at = finals[i].Mother;
                at >= 0 && at < rows.Count && rows[at].Status == Decayed && (all[at].Ends >> i & 1) == 0;
                at = rows[at].Mother)
            {
                all[at].Ends |= 1UL << i;
            }
        }

        return all;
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

    private readonly record struct Row(int Code, int Status, int Mother, FourMomentum Momentum, long Line);
}
