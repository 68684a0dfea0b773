using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using Jetwise.Integration;

namespace Jetwise.Input;

/// <summary>Reads the numbers of Les Houches events from their bytes, one after another.</summary>
internal sealed class LheEvent
{
    private const int Incoming = -1, Final = 1, Decayed = 2, MostRows = 500;

    private readonly int[] codes = new int[MostRows], helicities = new int[MostRows];
    private readonly FourMomentum[] momenta = new FourMomentum[MostRows];
    private readonly (int Code, int Status, int Mother, int Place)[] rows = new (int, int, int, int)[MostRows];
    private readonly (int Code, ulong Ends)[] resonances = new (int, ulong)[MostRows];

    /// <summary>Where the first tag that opens an event stands, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int IndexIn(ReadOnlySpan<byte> text)
    {
        for (int from = 0; text[from..].IndexOf("<event"u8) is >= 0 and int next;)
        {
            from += next + "<event".Length;
            if (text[from..] is [(byte)'>' or <= (byte)' ', ..])
            {
                return from - "<event".Length;
            }
        }

        return -1;
    }

    /// <summary>Puts an event into a queue, and returns its weight.</summary>
    /// <param name="text">The event, from its opening tag on.</param>
    /// <param name="queue">The queue.</param>
    /// <param name="alphaS">The strong coupling of an event that states none.</param>
    /// <exception cref="InputException">It is damaged or does not fit. The message does not say which event it is.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double AddTo(ReadOnlySpan<byte> text, EventQueue queue, double alphaS)
    {
        // NUP IDPRUP XWGTUP SCALUP AQEDUP AQCDUP
        Span<double> row = stackalloc double[13];
        text = text[(text.IndexOf((byte)'>') + 1)..];
        ReadRow(ref text, row[..6]);
        (double count, double weight, alphaS) = (row[0], row[2], row[5] > 0 ? row[5] : alphaS);
        if (!(double.IsInteger(count) && count is > 0 and <= MostRows))
        {
            throw InputException.Of($"an event starts with its number of particles, from 1 to {MostRows}, and not with {count}.");
        }

        (int incoming, int particles, int decayed) = (0, 2, 0);
        for (int i = 0; i < count; i++)
        {
            // id status mothers colours px py pz E mass lifetime spin
            ReadRow(ref text, row);
            int status = (int)row[1],
            place = status switch { Incoming => incoming++, Final => particles++, Decayed => decayed++, _ => 0 };
            rows[i] = ((int)row[0], status, (int)row[2] - 1, place);
            if (status == Decayed)
            {
                resonances[place] = (rows[i].Code, 0);
            }
            else if (status is Incoming or Final && place < MostRows)
            {
                (codes[place], helicities[place], momenta[place]) =
                    (rows[i].Code, (int)row[12], new(row[9], row[6], row[7], row[8]));
            }
        }

        if (incoming != 2)
        {
            throw InputException.Of($"it has {incoming} incoming particles, and only collisions of two can be reweighted.");
        }

        FindEnds(rows.AsSpan(0, (int)count));
        queue.Add(codes.AsSpan(0, particles), helicities, momenta, resonances.AsSpan(0, decayed), alphaS);
        return weight;
    }

    /// <summary>The first numbers of the next line that is neither blank nor a comment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadRow(ref ReadOnlySpan<byte> text, scoped Span<double> numbers)
    {
        ReadOnlySpan<byte> line;
        do
        {
            int length = text.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and int end ? end + 1 : text.Length;
            line = length > 0 ? text[..length].Trim(" \t\r\n"u8) : throw new InputException("it has fewer rows than it says.");
            text = text[length..];
        }
        while (line is [] or [(byte)'#', ..]);

        ReadOnlySpan<byte> rest = line;
        foreach (ref double number in numbers)
        {
            ReadOnlySpan<byte> word = rest.IndexOfAny((byte)' ', (byte)'\t') is >= 0 and int gap ? rest[..gap] : rest;
            bool isNumber = (Utf8Parser.TryParse(word, out number, out int used) && used == word.Length)
                || Quantity.TryTabulated(Encoding.UTF8.GetString(word), out number);
            rest = isNumber && double.IsFinite(number) ? rest[word.Length..].TrimStart(" \t"u8)
                : throw new InputException(
                    $"{Quantity.Quote(Encoding.UTF8.GetString(line))} is not a row of a Les Houches event.");
        }
    }

    /// <summary>Gives each resonance the final particles that descend from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindEnds(ReadOnlySpan<(int Code, int Status, int Mother, int Place)> all)
    {
        foreach ((_, int status, int mother, int place) in all)
        {
            // The last condition ends a damaged event's circle of mothers.
            for (int at = status == Final ? mother : -1;
                at >= 0 && at < all.Length && all[at].Status == Decayed
                    && (resonances[all[at].Place].Ends >> (place - 2) & 1) == 0;
                at = all[at].Mother)
            {
                resonances[all[at].Place].Ends |= 1UL << (place - 2);
            }
        }
    }
}
