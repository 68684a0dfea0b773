namespace Jetwise.Cards;

/// <summary>Reads and writes the values that are more than a number: scales, masses, histograms and shards.</summary>
internal static class SettingSyntax
{
    private static readonly (string Name, ScaleKind Kind)[] Scales =
        [("ht", ScaleKind.Ht), ("sqrt-s-hat", ScaleKind.SqrtSHat), ("pt-max", ScaleKind.PtMax), ("pt-mean", ScaleKind.PtMean)];

    /// <summary>Whether the text lifts a cut or a limit.</summary>
    public static bool IsNone(string text) => Setting.Fold(text) is "none" or "off";

    /// <summary>Reads <c>91.2</c>, <c>ht/2</c>, <c>0.5*ht</c>, <c>2ht</c> and <c>ht*2</c>.</summary>
    public static Scale ReadScale(string text)
    {
        int first = text.ToLowerInvariant().AsSpan().IndexOfAny('h', 's', 'p');
        if (first < 0 && text.Any(char.IsAsciiDigit))
        {
            return Scale.Fixed(Quantity.Energy(text));
        }

        first = Math.Max(first, 0);
        int sign = text.IndexOfAny(['*', '/'], first);
        string name = sign < 0 ? text[first..] : text[first..sign];
        int index = Array.FindIndex(Scales, scale => Setting.Fold(scale.Name) == Setting.Fold(name));
        if (index < 0)
        {
            throw new InputException($"{Quantity.Quote(text)} is not a scale. Write a number of GeV, or ht, sqrt-s-hat, "
                + "pt-max or pt-mean with a factor, as in ht/2 or 2*pt-max."
                + Spelling.Suggest(name, Scales.Select(scale => scale.Name)));
        }

        string before = text[..first].Trim().TrimEnd('*');
        double factor = before.Length == 0 ? 1 : Quantity.Number(before);
        if (sign >= 0)
        {
            double after = Quantity.Number(text[(sign + 1)..]);
            factor = text[sign] == '/' ? factor / after : factor * after;
        }

        return double.IsFinite(factor)
            ? new Scale(Scales[index].Kind, factor)
            : throw new InputException($"the factor in {Quantity.Quote(text)} is not finite.");
    }

    /// <summary>A number for a fixed scale, else text.</summary>
    public static object Show(Scale scale)
    {
        if (scale.Kind == ScaleKind.Fixed)
        {
            return scale.Factor;
        }

        string name = Array.Find(Scales, known => known.Kind == scale.Kind).Name ?? "custom";
        double divisor = Math.Round(1 / scale.Factor);
        return scale.Factor == 1 ? name
            : divisor is > 1 and < 1000 && 1 / divisor == scale.Factor ? $"{name}/{Quantity.Text(divisor)}"
            : $"{Quantity.Text(scale.Factor)}*{name}";
    }

    /// <summary>Changes the one mass that text such as <c>b=4.75</c> names.</summary>
    public static QuarkMasses ReadMass(QuarkMasses masses, string text)
    {
        if (text.Split('=') is not [string quark, string value])
        {
            throw new InputException($"{Quantity.Quote(text)} is not a mass. Write one quark at a time, like t=173 or b=4.75.");
        }

        return Setting.Fold(quark) switch
        {
            "c" or "charm" or "4" => masses with { Charm = Quantity.Energy(value) },
            "b" or "bottom" or "5" => masses with { Bottom = Quantity.Energy(value) },
            "t" or "top" or "6" => masses with { Top = Quantity.Energy(value) },
            _ => throw new InputException($"{Quantity.Quote(quark.Trim())} cannot be given a mass; c, b and t can."),
        };
    }

    public static string[] Show(QuarkMasses masses)
    {
        string[] charm = masses.Charm == 0 ? [] : [$"c={Quantity.Text(masses.Charm)}"];
        string[] bottom = masses.Bottom == 0 ? [] : [$"b={Quantity.Text(masses.Bottom)}"];
        return [.. charm, .. bottom, $"t={Quantity.Text(masses.Top)}"];
    }

    /// <summary>Reads <c>pt:40:60:500</c>, with <c>:log</c> after it for logarithmic bins.</summary>
    public static Histogram ReadHistogram(string text)
    {
        string[] parts = text.Split(':', StringSplitOptions.TrimEntries);
        string spacing = parts.Length == 5 ? Setting.Fold(parts[4]) : "lin";
        if (parts.Length is not (4 or 5) || spacing is not ("lin" or "linear" or "log" or "logarithmic"))
        {
            throw new InputException($"{Quantity.Quote(text)} is not a histogram. Write OBSERVABLE:BINS:LOW:HIGH, like "
                + "pt:40:60:500, with :log after it for logarithmic bins.");
        }

        string observable = parts[0].ToLowerInvariant().Replace('_', '-');
        return new(observable, (int)Quantity.Whole(parts[1], int.MaxValue), Quantity.Energy(parts[2]), Quantity.Energy(parts[3]))
        {
            Logarithmic = spacing.StartsWith("log", StringComparison.Ordinal),
        };
    }

    public static string Show(Histogram h) =>
        $"{h.Observable}:{Quantity.Text(h.Bins)}:{Quantity.Text(h.Low)}:{Quantity.Text(h.High)}{(h.Logarithmic ? ":log" : "")}";

    public static Shard ReadShard(string text)
    {
        if (text.Split('/') is not [string index, string count])
        {
            throw new InputException($"{Quantity.Quote(text)} is not a shard. Write I/N for part I (from 0) of N, or auto.");
        }

        var shard = new Shard((int)Quantity.Whole(index, Shard.MaxCount), (int)Quantity.Whole(count, Shard.MaxCount));
        return shard.Index < shard.Count
            ? shard
            : throw new InputException($"there is no shard {Show(shard)}: the N parts of a run are numbered from 0 to N-1.");
    }

    public static string Show(Shard shard) => FormattableString.Invariant($"{shard.Index}/{shard.Count}");
}
