using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>Reads Python's keywords, each a list of texts or null, as the flags of the same names.</summary>
internal static class Keywords
{
    /// <summary>The runs. Several values of one mass, width or parameter make a scan.</summary>
    /// <param name="keywords">The keywords.</param>
    /// <param name="function">What messages call the function that was given them.</param>
    /// <param name="takes">The settings that it takes.</param>
    public static IReadOnlyList<RunPlan> Plans(IEnumerable<JsonProperty> keywords, string function, Func<Setting, bool> takes)
    {
        List<Assignment> typed = [];
        Dictionary<string, string> names = [];
        foreach (JsonProperty keyword in keywords)
        {
            Setting setting = SettingTable.Find(keyword.Name) ?? throw Unknown(keyword.Name, takes);
            if (setting.Key != "process" && !takes(setting))
            {
                throw new InputException($"{keyword.Name} is not a keyword of {function}, where it would do nothing.");
            }

            if (!names.TryAdd(setting.Key, keyword.Name))
            {
                throw new InputException($"{names[setting.Key]} and {keyword.Name} are the same setting. Keep one.");
            }

            // None switches a cut off, and leaves any other setting as it is.
            bool isCut = setting is { Group: SettingGroup.Cuts, IsSwitch: false };
            if ((Texts(keyword.Value) ?? (isCut ? ["none"] : null)) is not { } values)
            {
                continue;
            }

            if (setting.Repeatable && values.Length > 1 && values.Any(SettingSyntax.IsNone))
            {
                throw new InputException($"{keyword.Name} has \"none\" beside other values, which it would undo. Leave it out.");
            }

            // The blank keeps two numbers from passing for one with a decimal comma.
            string origin = setting.Key == "process" ? "the process" : "--" + setting.Key;
            typed.AddRange((setting.Repeatable ? values : [string.Join(", ", values)])
                .Select(value => new Assignment(setting, value, origin) { JoinsScan = true }));
        }

        return RunPlan.Resolve([], typed);
    }

    /// <summary>The value of a keyword that is no setting; null if it was not given.</summary>
    public static T? Read<T>(JsonElement keywords, string name, Func<string, T> read)
        where T : struct
    {
        try
        {
            return keywords.TryGetProperty(name, out JsonElement list) && Texts(list) is { } texts
                ? read(string.Join(", ", texts))
                : null;
        }
        catch (InputException problem)
        {
            throw new InputException($"--{name.Replace('_', '-')}: {problem.Message}");
        }
    }

    public static string[]? Texts(JsonElement list) =>
        list.ValueKind == JsonValueKind.Null ? null : [.. list.EnumerateArray().Select(text => text.GetString()!)];

    private static InputException Unknown(string name, Func<Setting, bool> takes) => new(
        $"unknown keyword {Quantity.Quote(name)}." + (ForeignNames.Advice(name, asFlag: false)
            ?? Spelling.Suggest(name, SettingTable.All.Where(takes).Select(setting => setting.Key.Replace('-', '_')))));
}
