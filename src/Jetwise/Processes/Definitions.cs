using System.Globalization;
using Jetwise.Models;

namespace Jetwise.Processes;

/// <summary>Reads the labels of <c>--define</c>, such as "bq = b b~" or "light = j / g".</summary>
internal static class Definitions
{
    public const int Most = 100;

    /// <summary>The vocabulary with one more label, or with other members for one of its sums.</summary>
    public static Vocabulary Add(Vocabulary vocabulary, string definition)
    {
        string quoted = $"--define {Quantity.Quote(definition)}";
        if (ProcessText.Plain(definition).Split('=') is not [string left, string right] || left.Trim() is not [_, ..] name
            || right.Split('/') is not { Length: <= 2 } lists)
        {
            throw new InputException($"{quoted} is not a definition. Write a label and its particles, as in \"bq = b b~\".");
        }

        if (!char.IsAsciiLetter(name[0]) || !name.TrimEnd('+', '-', '~').All(Vocabulary.IsInWord) || name.Length > 30)
        {
            throw new InputException($"{quoted}: a label is a short word that starts with a letter, and may end in +, - or ~.");
        }

        int[] members = [.. MembersOf(lists[0]).Except(lists[1..].SelectMany(MembersOf))];
        int? known = Array.Find(vocabulary.Entries, entry => entry.Text == name)?.Code;
        string? fault = members is [] ? "it has no particle. Name them after the =, as in \"bq = b b~\""
            : known is { } code && Labels.IsDefinite(code) ? $"{name} is a particle already. Choose another name"
            : vocabulary.Sums.Defined.Count >= Most ? $"there are more than {Quantity.Text(Most)} labels, which is the limit"
            : null;
        if (fault is not null)
        {
            throw new InputException($"{quoted}: {fault}.");
        }

        int label = known ?? Labels.Own(vocabulary.Sums.Defined.Count);
        int colour = Array.Exists(members, member => vocabulary.Kinds[member].IsColoured) ? 8 : 1;
        ParticleKind kind = known is null
            ? new(label, name, name, Spin.Scalar, colour, 0) : vocabulary.Kinds[label] with { Colour = colour };
        return vocabulary with
        {
            Entries = [.. vocabulary.Entries, new(name, label)],
            Kinds = new(vocabulary.Kinds) { [label] = kind },
            Sums = vocabulary.Sums with { Defined = new(vocabulary.Sums.Defined) { [label] = members } },
        };

        IEnumerable<int> MembersOf(string list) => list.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries).SelectMany(
            word => vocabulary.Sums.Members(vocabulary.CodeOf(word)
                ?? throw new InputException($"{quoted}: unknown particle {Quantity.Quote(word)}.{vocabulary.Advice(word)}")));
    }

    /// <summary>The user's own labels, with their members.</summary>
    public static (string Name, int[] Codes)[] Defined(this Vocabulary vocabulary) =>
        [.. vocabulary.Sums.Defined.Where(label => Labels.IsOwn(label.Key))
            .Select(label => (vocabulary.Kinds[label.Key].Name, label.Value))];

    /// <summary>The code of one whole word, which is a name or a PDG code; null if it is neither.</summary>
    public static int? CodeOf(this Vocabulary vocabulary, string word) =>
        Array.Find(vocabulary.Entries, entry => entry.Text == ProcessText.Plain(word))?.Code
        ?? (int.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int number)
            && vocabulary.OfPdg(number, isBeam: false) is not 0 and int code ? code : null);
}
