using Jetwise.Ufo;

namespace Jetwise.Setup;

/// <summary>
/// Reads MadGraph's reweight card. Each <c>launch</c> begins a hypothesis from the central values. One card often serves many
/// processes, so its values may be idle.
/// </summary>
internal static class ReweightCard
{
    /// <summary>What <c>change</c> may name that alters a weight. MadGraph passes over a name that it does not know.</summary>
    private static readonly string[] Physical = ["model", "process", "mode", "boost", "tree_path", "virtual_path"];

    public static string[] Read(string path) => Parse(ModelFiles.ReadText(path), path);

    /// <summary>The hypotheses as <see cref="ReweightPoint"/> reads them.</summary>
    public static string[] Parse(string text, string file)
    {
        List<(string? Name, OrderedDictionary<string, string[]> Values)> launches = [];
        for (int offset = 0, end; offset < text.Length; offset = end + 1)
        {
            end = text.AsSpan(offset).IndexOfAny('\n', '\r') is >= 0 and int length ? offset + length : text.Length;
            foreach (string command in text[offset..end].Split('#')[0].Split(';'))
            {
                Take(command, new(file, text, offset), launches);
            }
        }

        // As in MadGraph, a list gives a hypothesis for each of its values, and several lists a grid.
        (string? Name, string Values)[] points =
        [
            .. launches.SelectMany(launch =>
            {
                string[] grid = [.. launch.Values.Aggregate<KeyValuePair<string, string[]>, IEnumerable<string>>(
                    [""], (so, one) => so.SelectMany(start => one.Value.Select(value => $"{start}, {one.Key}?={value}")))
                    .Take(Reweighting.MostHypotheses + 1)];
                return grid.Select((values, i) =>
                    (launch.Name is { } name && grid.Length > 1 ? $"{name}_{Quantity.Text(i)}" : launch.Name,
                        values.TrimStart(',')));
            }).Take(Reweighting.MostHypotheses + 1),
        ];
        return points is [] ? throw new InputException($"{file} has no hypothesis. Each begins with a line \"launch\".")
            : [.. points.Select((point, i) => $"{point.Name ?? $"rwgt_{Quantity.Text(i + 1)}"}:{point.Values}")];
    }

    private static void Take(
        string command, SourcePlace place, List<(string? Name, OrderedDictionary<string, string[]> Values)> launches)
    {
        string[] words = command.Replace('=', ' ').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        string[] lower = Array.ConvertAll(words, word => word.ToLowerInvariant());
        switch (lower)
        {
            case [] or ["done" or "0" or "quit" or "exit"] or ["change", "mode", "lo"]:
            case ["change", var what, ..] when !Physical.Contains(what):
                break;
            case ["launch", ..]:
                int named = Array.IndexOf(lower, "--rwgt_name");
                launches.Add((named > 0 ? words.ElementAtOrDefault(named + 1)?.Replace(':', '_') : null, []));
                break;
            case ["set", _, _, ..] when launches is [.., var (_, values)]:
                int first = lower[1] == "param_card" ? 2 : 1;
                int last =
                    Array.FindIndex(lower, word => word.StartsWith("scan", StringComparison.Ordinal) && word.Contains(':'));
                string target = string.Join(' ', words[first..(last > first ? last : ^1)]);
                SlhaScan? scan = last > first ? SlhaScan.Parse(string.Join(' ', words[last..]), place) : null;
                values[target] = scan is null ? [words[^1]] : scan.Group is null ? Array.ConvertAll(scan.Values, Quantity.Text)
                    : throw place.Error("lists that move together cannot be taken. Write a launch for each of their points.");
                break;
            case ["set", ..] when launches is []:
                throw place.Error("this value stands before any hypothesis. Write a line \"launch\" above it.");
            case ["change", ..]:
                throw place.Error(
                    $"{SourcePlace.Quote(command.Trim())} cannot be taken: a hypothesis has the model and the process "
                    + "of its run, at leading order. Make the run with the model and the orders that the weights need.");
            default:
                throw place.Error(
                    $"{SourcePlace.Quote(command.Trim())} cannot be taken. A reweight card has lines \"launch\" and "
                    + "\"set NAME VALUE\". In place of another parameter card, write the values that differ.");
        }
    }
}
