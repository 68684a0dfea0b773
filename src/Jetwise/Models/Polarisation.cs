using System.Globalization;

namespace Jetwise.Models;

/// <summary>The helicities that a process leaves to a particle. The default value leaves it all.</summary>
/// <param name="Bits">One for each helicity from −3 to 3. Those of a fermion are doubled.</param>
internal readonly record struct Polarisation(int Bits)
{
    private const int Most = 3;

    public bool IsSet => Bits != 0;

    /// <summary>That of an incoming particle, when it counts as outgoing.</summary>
    public Polarisation Reversed => Of(Helicities.Select(helicity => -helicity));

    /// <summary>Those that are named, from the highest down.</summary>
    public IEnumerable<int> Helicities => IsSet ? Enumerable.Range(-Most, (2 * Most) + 1).Reverse().Where(Allows) : [];

    public static Polarisation Of(params IEnumerable<int> helicities) =>
        new(helicities.Aggregate(0, (bits, helicity) => bits | (1 << (helicity + Most))));

    /// <summary>Reads what stands between the braces, in lower case; null if it means nothing.</summary>
    public static Polarisation? Read(ReadOnlySpan<char> text)
    {
        List<int> all = [];
        for (; !(text = text.TrimStart(", ")).IsEmpty; text = text[(text is ['+' or '-', >= '0' and <= '3', ..] ? 2 : 1)..])
        {
            int[]? own = text switch
            {
                ['+' or '-', >= '0' and <= '3', ..] => [(text[0] == '+' ? 1 : -1) * (text[1] - '0')],
                [>= '0' and <= '3', ..] => [text[0] - '0'],
                ['t', ..] => [1, -1],
                ['r' or '+', ..] => [1],
                ['l' or '-', ..] => [-1],
                _ => null,
            };
            if (own is null)
            {
                return null;
            }

            all.AddRange(own);
        }

        return all is [] ? null : Of(all);
    }

    public bool Allows(int helicity) => !IsSet || (Bits >> (helicity + Most) & 1) != 0;

    /// <summary>The helicities of a particle that are left.</summary>
    public int[] Of(Model model, int code) => IsSet ? [.. model.Helicities(code).Where(Allows)] : model.Helicities(code);

    /// <summary>As it follows a name: "{T}", or nothing.</summary>
    public override string ToString() => Helicities.ToArray() switch
    {
        [] => "",
        [1, -1] => "{T}",
        var some => $"{{{string.Join(',', some.Select(Name))}}}",
    };

    private static string Name(int helicity) =>
        helicity switch { 1 => "R", -1 => "L", _ => helicity.ToString("+0;-0;0", CultureInfo.InvariantCulture) };
}
