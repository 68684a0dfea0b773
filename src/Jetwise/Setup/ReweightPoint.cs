using System.Text.RegularExpressions;

namespace Jetwise.Setup;

/// <summary>One value of a hypothesis.</summary>
/// <param name="Kind">"mass", "width", "ckm", or empty for a parameter that <c>--set</c> names.</param>
/// <param name="Name">The particle or the parameter.</param>
/// <param name="Value">As it was typed.</param>
/// <param name="MayBeIdle">Whether it was written with <c>?=</c>, which allows that the process does not depend on it.</param>
internal sealed record ParameterValue(string Kind, string Name, string Value, bool MayBeIdle)
{
    /// <summary>Such as <c>mass t</c> or <c>ctG</c>.</summary>
    public string Target => $"{Kind} {Name}".Trim();

    public Settings ApplyTo(Settings settings) => Kind switch
    {
        "mass" => ParameterText.ReadMass(settings, $"{Name}={Value}"),
        "width" => ParameterText.ReadWidth(settings, $"{Name}={Value}"),
        "ckm" when settings.Model is null => settings with
        {
            Electroweak = settings.Electroweak with
            {
                Ckm = ParameterText.ReadCkm(Value, Value.Split(' ', StringSplitOptions.RemoveEmptyEntries)),
            },
        },
        "ckm" => throw new InputException("ckm belongs to the built-in model. Name the parameters of the UFO model."),
        _ => ParameterText.ReadParameter(settings, $"{Name}={Value}"),
    };

    /// <summary>A value beside this one, which shows whether a process depends on the parameter.</summary>
    public ParameterValue Nudged() => this with
    {
        Value = Kind == "ckm" ? "0.31 0.17 0.09 1" : Quantity.Text(Spelling.Fold(Value) is "auto" or "default" ? 0.0137
            : (Value.EndsWith("eV", StringComparison.OrdinalIgnoreCase) ? Quantity.Energy(Value) : Quantity.Number(Value))
                is not 0 and var number ? number * 0.99987 : 0.0137),
    };
}

/// <summary>A hypothesis as it is typed, such as <c>heavy: mass t=175, ctG=0.3</c>.</summary>
/// <param name="Name">That of its weight.</param>
/// <param name="Values">What differs from the central point.</param>
internal sealed partial record ReweightPoint(string Name, ParameterValue[] Values)
{
    private const int LongestName = 200;

    /// <summary>Whether the user gave the name.</summary>
    public bool IsNamed { get; init; }

    public string Text =>
        Values is [] ? "the central values" : string.Join(", ", Values.Select(one => $"{one.Target}={one.Value}"));

    /// <summary>The same text, once it is known to be a hypothesis.</summary>
    public static string Checked(string text)
    {
        _ = Parse(text);
        return text.Trim();
    }

    public static ReweightPoint Parse(string text)
    {
        int colon = text.IndexOf(':');
        (string name, string rest) = (text[..Math.Max(0, colon)].Trim(), text[(colon + 1)..]);
        ParameterValue[] values = Array.ConvertAll(
            Separator().Split(rest).Where(item => !string.IsNullOrWhiteSpace(item)).ToArray(),
            item => Item().Match(item) is { Success: true, Groups: var parts } && !parts["value"].Value.Contains('[')
                ? Of(parts["kind"].Value.ToLowerInvariant(), parts["name"].Value, parts["value"].Value, parts["idle"].Success)
                : throw new InputException($"{Quantity.Quote(item.Trim())} is not one value of a hypothesis. Write these with "
                    + "commas between them, as in \"heavy: mass t=175, ctG=0.3\", and repeat --reweight for each hypothesis."));
        if (values is [] && name == "")
        {
            throw new InputException("a hypothesis needs a value, as in \"ctG=0.3\".");
        }

        // Event formats part their names at blanks, and some readers take only these characters.
        var point = new ReweightPoint(name, values) { IsNamed = name != "" };
        name = Unusual().Replace(point.IsNamed ? name : point.Text, "_");
        return name.Length <= LongestName ? point with { Name = name }
            : throw InputException.Of(
                $"the name of a hypothesis has at most {LongestName} characters. Begin it with one, as in \"a: \".");
    }

    private static ParameterValue Of(string kind, string name, string value, bool mayBeIdle) => Spelling.Fold(name) switch
    {
        "ckm" when kind == "" => new("ckm", "", value, mayBeIdle),
        "fermiconstant" when kind == "" => new("", "Gf", value, mayBeIdle),
        _ => new(kind == "set" ? "" : kind, name, value, mayBeIdle),
    };

    /// <summary>A comma between digits is a decimal one.</summary>
    [GeneratedRegex(@";|(?<![0-9]),|,(?![0-9])")]
    private static partial Regex Separator();

    [GeneratedRegex(
        @"^\s*(-*(?<kind>mass|width|set)\s+)?-*(?<name>[^=?\s][^=?]*?)\s*(?<idle>\?)?=\s*(?<value>[^=\s][^=]*?)\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking)]
    private static partial Regex Item();

    [GeneratedRegex(@"[^A-Za-z0-9_.=+\-]+")]
    private static partial Regex Unusual();
}
