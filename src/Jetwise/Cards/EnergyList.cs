namespace Jetwise.Cards;

/// <summary>Several energies in one value, which make a scan.</summary>
internal static class EnergyList
{
    /// <summary>
    /// The energies of <c>7TeV,13TeV</c>, <c>7000,13000</c>, <c>7,8,13TeV</c> or <c>[240,365]</c>. In <c>13,6TeV</c> the comma is
    /// a decimal one, and in <c>1,000,000</c> it is left for <see cref="Quantity"/> to refuse.
    /// </summary>
    public static string[] Split(string text)
    {
        if (text.Trim() is ['[', .. var list, ']'])
        {
            return list.Split(',');
        }

        string[] parts = text.Split(',');
        bool isList = parts switch
        {
            [_] => false,
            _ when parts[..^1].Any(part => UnitOf(part).Length > 0) || parts[1].StartsWith(' ') => true,
            [string first, string second] => first.Contains('.') || second.Contains('.')
                ? Digits(second) != 3 && Digits(first) != 0
                : Digits(first) >= 3 && Digits(second) >= 4 && second[0] != '0',
            _ => parts.Skip(1).Any(part => Digits(part) != 3),
        };

        // In "7000,8000,13TeV" the plain numbers are in GeV.
        bool sharesUnit = parts[..^1].All(part => UnitOf(part).Length == 0 && Digits(part.Trim()) < 4);
        return isList ? [.. parts[..^1].Select(part => sharesUnit ? part + UnitOf(parts[^1]) : part), parts[^1]] : [text];
    }

    /// <summary>Reads one of them, in GeV.</summary>
    public static double One(string text)
    {
        try
        {
            return Quantity.Energy(text);
        }
        catch (InputException problem) when (text.Contains(','))
        {
            throw new InputException($"{problem.Message} For a scan, write \"[{text.Trim()}]\".");
        }
    }

    /// <summary>The items of a card's list as one value. Each keeps its own unit.</summary>
    public static string Join(IEnumerable<string> items) =>
        string.Join(", ", items.Select(item => UnitOf(item).Length == 0 ? item + " GeV" : item));

    private static int Digits(string part) => part.TakeWhile(char.IsAsciiDigit).Count();

    private static string UnitOf(string part) => string.Concat(part.TrimEnd().Reverse().TakeWhile(char.IsAsciiLetter).Reverse());
}
