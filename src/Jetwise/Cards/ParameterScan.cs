using Jetwise.Ufo;

namespace Jetwise.Cards;

/// <summary>The grid that lists such as <c>MZp=[500,1000]</c> and the <c>scan:</c> entries of a parameter card make.</summary>
internal static class ParameterScan
{
    /// <summary>
    /// The settings to start from at each point, and the assignments with one value in place of each list. The last axis changes
    /// fastest. Without a scan there is one point.
    /// </summary>
    public static IEnumerable<(Settings Start, Assignment[] Given)> Points(Settings start, Assignment[] all)
    {
        // Only the last word on a parameter counts, unless all its words are values of one list.
        ILookup<string, Assignment> targets = all.Where(SetsOne).ToLookup(given => ModelSyntax.TargetOf(start, given));
        Axis[] axes =
        [
            .. from entry in start.ParameterFile?.Scans ?? []
               where !targets.Contains(entry.Address)
               group entry by entry.Scan!.Group is { } number ? (number, "") : (0, entry.Address) into together
               select OfCard([.. together]),
            .. from same in targets
               let values = (same.All(given => given.JoinsScan) ? same : same.TakeLast(1)).SelectMany(ValuesOf).ToArray()
               where !values.SequenceEqual(same) || values.Length > 1
               select new Axis(
                   [.. values.Select(string[] (given) => values is [_] ? [] : [$"{given.Setting.Key} {given.Text.Trim()}"])])
               {
                   Replaced = [.. same],
                   Values = values,
               },
        ];
        double count = axes.Aggregate(1.0, (points, axis) => points * axis.Labels.Length);
        if (count > RunPlan.MaxProcesses)
        {
            throw RunPlan.TooLong();
        }

        return
            from steps in axes.Aggregate<Axis, IEnumerable<int[]>>(
                [[]], (chosen, axis) => chosen.SelectMany(point => axis.Labels.Select(int[] (_, step) => [.. point, step])))
            let point = axes.Zip(steps, (axis, step) => (Axis: axis, Step: step)).ToArray()
            select (
                start with
                {
                    ScanPoint = count > 1 ? [.. point.SelectMany(one => one.Axis.Labels[one.Step])] : start.ScanPoint,
                    ParameterFile = start.ParameterFile?.At(
                        entry => entry.Scan!.Values[Array.Find(point, one => one.Axis.Entries.Contains(entry)).Step]),
                },
                (Assignment[])[
                    .. all.Where(given => !axes.Any(axis => axis.Replaced.Contains(given))),
                    .. point.Where(one => one.Axis.Values is not []).Select(one => one.Axis.Values[one.Step])]);
    }

    /// <summary>In how many of the scanned values two points differ.</summary>
    public static int ValuesBetween(Settings one, Settings other) =>
        one.ScanPoint.Where((label, i) => label != other.ScanPoint[i]).Count();

    /// <summary>A list such as ["t=170", "t=175"] in a run card looks like a scan, and would run only its last value.</summary>
    public static void CheckOneValueEach(Settings start, IEnumerable<Assignment> card)
    {
        if (card.Where(SetsOne).GroupBy(given => ModelSyntax.TargetOf(start, given)).FirstOrDefault(same => same.Count() > 1)
            ?.ToArray() is [var first, var second, ..])
        {
            throw new InputException($"{second.Origin}: {Quantity.Quote(first.Text)} and {Quantity.Quote(second.Text)} are for "
                + $"the same {(first.Setting.Key == "set" ? "parameter" : "particle")}. Keep one, or write a scan as "
                + $"\"{first.Text.Split('=')[0].Trim()}=[{first.Text.Split('=')[1].Trim()}, "
                + $"{second.Text.Split('=')[1].Trim()}]\".");
        }
    }

    private static bool SetsOne(Assignment given) =>
        given.Setting.Key is "mass" or "width" or "set" && given.Text.Count('=') == 1;

    private static Assignment[] ValuesOf(Assignment given)
    {
        string[] sides = given.Text.Split('=', StringSplitOptions.TrimEntries);
        if (sides[1] is not ['[', ..])
        {
            // As a decimal, 500,1000 or 10,20 would end in a needless zero, and 170,175 could group thousands.
            bool mayBeList = sides[1].Split(',') is [[>= '1' and <= '9', ..] first, [>= '1' and <= '9', _, ..] second]
                && (first + second).All(char.IsAsciiDigit) && (second[^1] == '0' || second.Length == 3)
                && (second.Length > 2 || (first.Length == 2 && string.CompareOrdinal(second, first) > 0));
            return !mayBeList ? [given] : throw new InputException(
                $"{given.Origin}: {Quantity.Quote(given.Text)} could be one number or two. For one, write a decimal point and no "
                + $"separator. For a scan, write \"{sides[0]}=[{sides[1]}]\".");
        }

        string[] values = sides[1] is ['[', .. var list, ']'] ? list.Split(',', StringSplitOptions.TrimEntries) : [""];
        return values.Contains("")
            ? throw new InputException($"{given.Origin}: {Quantity.Quote(given.Text)} is not a scan. Write its values in "
                + $"brackets, with commas between them, as in \"{sides[0]}=[500,1000]\".")
            : Array.ConvertAll(values, value => given with { Text = $"{sides[0]}={value}" });
    }

    private static Axis OfCard(SlhaEntry[] together) =>
        Array.Find(together, entry => entry.Scan!.Values.Length != together[0].Scan!.Values.Length) is { } other
        ? throw other.Place.Error($"this scan moves together with that in {together[0].Place}, and needs as many values.")
        : new([.. together[0].Scan!.Values.Select((_, step) =>
            Array.ConvertAll(together, entry => $"{entry.Address}={Quantity.Text(entry.Scan!.Values[step])}"))])
        {
            Entries = together,
        };

    /// <param name="Labels">What is set at each of its steps.</param>
    private sealed record Axis(string[][] Labels)
    {
        /// <summary>The entries of the card that it moves.</summary>
        public SlhaEntry[] Entries { get; init; } = [];

        /// <summary>The assignments for which one of its <see cref="Values"/> stands.</summary>
        public Assignment[] Replaced { get; init; } = [];

        public Assignment[] Values { get; init; } = [];
    }
}
