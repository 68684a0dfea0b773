using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Jetwise.Processes;

namespace Jetwise.Cards;

/// <summary>The TOML run card: one key for each flag, and a version.</summary>
internal static partial class RunCard
{
    public const int Version = 2;

    /// <summary>The first line of every card that <see cref="Write"/> makes.</summary>
    public const string Heading = "# A Jetwise run card. Repeat the run with: jetwise run card.toml";

    /// <summary>
    /// A card that repeats the run, digit for digit. It states every value, so that no later default can change it, and leaves
    /// out only the threads, on which nothing depends.
    /// </summary>
    public static string Write(Settings settings, RunOptions options, string? title = null)
    {
        var plan = new RunPlan(settings, options);
        var card = new StringBuilder(Heading + "\n");
        card.Append(Line("version", Version));
        if (title is not null)
        {
            card.Append(Line("title", title));
        }

        foreach (Setting setting in SettingTable.All.Where(setting => setting is { Value: not null, Key: not "threads" }))
        {
            object? value = (setting.StoredValue ?? setting.Value!)(plan);
            if ((value is not null || setting.Group != SettingGroup.Running) && setting.AppliesTo(settings))
            {
                card.Append(Line(setting.Key, value));
            }
        }

        if (settings.Cuts.Custom is not null)
        {
            card.Append("# The run also had a cut written in C#, which a card cannot repeat.\n");
        }

        return card.ToString();
    }

    /// <summary>The same for a run's folder, which holds copies of the model and the parameter card.</summary>
    public static string Stored(Settings settings, RunOptions options, string? title = null) =>
        Write(ModelCopies.Named(settings), options, title);

    /// <summary>Reads a card of one process, such as <see cref="Write"/> makes.</summary>
    /// <param name="toml">Its text.</param>
    /// <param name="file">The file that held it, beside which its model is looked for.</param>
    public static (Settings Settings, RunOptions Options) ReadOne(string toml, string file = "the run card") =>
        RunPlan.Resolve(CardReader.Read(toml, file), []) is [RunPlan plan]
            ? (plan.Settings, plan.Options)
            : throw new InputException("the run card has several processes, where one is needed.");

    /// <summary>The settings as canonical text: equal lists mean equal settings.</summary>
    public static IReadOnlyList<(string Key, string Value)> Describe(Settings settings)
    {
        // Where the lowest order is taken anyway, a bound on QED changes nothing.
        string process = WrittenOrder.Standard(settings.Process, settings.Vocabulary);
        process = settings.FreeOrders ? process : BoundOnQed().Replace(process, "");
        RunPlan plan = RunPlan.Default with { Settings = settings with { Process = process } };
        return
        [
            .. SettingTable.All.Where(setting => setting is { Value: not null, Group: < SettingGroup.Running })
                .Where(setting => setting.AppliesTo(settings))
                .Select(setting =>
                    (setting.Key, setting.Identity is { } identity ? Setting.Text(identity(plan)) : setting.TextIn(plan))),
        ];
    }

    /// <summary>One key with a value of the kinds that <see cref="Setting.Value"/> gives.</summary>
    public static string Line(string key, object? value) => key + " = " + value switch
    {
        // TOML's integers end at 2^63.
        null or string or (ulong and > long.MaxValue) => Quoted(Setting.Text(value)),
        string[] list => $"[{string.Join(", ", list.Select(Quoted))}]",
        _ => Setting.Text(value),
    } + "\n";

    private static string Quoted(string text) => '"' + string.Concat(text.Select(c => c switch
    {
        '"' or '\\' => $"\\{c}",
        _ when char.IsControl(c) || c is '\u2028' or '\u2029' or '\uFFFD' or '\uFFFE' or '\uFFFF' =>
            "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture),
        _ => c.ToString(),
    })) + '"';

    [GeneratedRegex(@" QED=\d+")]
    private static partial Regex BoundOnQed();
}
