using System.Globalization;
using System.Text;
using Jetwise.Processes;

namespace Jetwise.Cards;

/// <summary>The TOML run card: one key for each flag, and a version.</summary>
internal static class RunCard
{
    public const int Version = 1;

    /// <summary>The first line of every card that <see cref="Write"/> makes.</summary>
    public const string Heading = "# A Jetwise run card. Repeat the run with: jetwise run card.toml";

    /// <summary>
    /// The settings of release 1.0, in its order. Any other is written and compared only where it is not at its default, so
    /// that a new setting leaves the card and the description of every older run as they were. Never add to this list.
    /// </summary>
    private static readonly string[] FirstKeys =
    [
        "process", "energy", "beams", "pdf", "alpha-s", "mu-r", "mu-f", "flavours", "mass", "pt-min", "pt-max", "eta-max",
        "dr-min", "angle-min", "mjj-min", "lead-pt-min", "lead-pt-max", "ht-min", "ht-max", "histogram", "scale-variations",
        "pdf-variations", "weighted", "max-overweight", "phase-space", "method", "seed", "events", "precision", "time", "points",
        "shard",
    ];

    public static bool WasInFirstRelease(Setting setting) => FirstKeys.Contains(setting.Key);

    /// <summary>A card that repeats the run, digit for digit. It leaves out the threads, on which nothing depends.</summary>
    public static string Write(Settings settings, RunOptions options, string? title = null)
    {
        var plan = new RunPlan(settings, options);
        var card = new StringBuilder(Heading + "\n");
        card.Append(Line("version", Version));
        if (title is not null)
        {
            card.Append(Line("title", title));
        }

        foreach (Setting setting in Stated(SettingTable.All, plan).Where(setting => setting.Key != "threads"))
        {
            object? value = setting.Value!(plan);
            if (value is not null || setting.Group != SettingGroup.Running)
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

    /// <summary>Reads a card of one process, such as <see cref="Write"/> makes.</summary>
    public static (Settings Settings, RunOptions Options) ReadOne(string toml) =>
        RunPlan.Resolve(CardReader.Read(toml, "the run card"), []) is [RunPlan plan]
            ? (plan.Settings, plan.Options)
            : throw new InputException("the run card has several processes, where one is needed.");

    /// <summary>The settings as canonical text: equal lists mean equal settings, in this release and in any other.</summary>
    public static IReadOnlyList<(string Key, string Value)> Describe(Settings settings) => Describe(settings, SettingTable.All);

    /// <summary>The same for another table of settings, whose order does not matter.</summary>
    public static IReadOnlyList<(string Key, string Value)> Describe(Settings settings, IEnumerable<Setting> table)
    {
        RunPlan plan = RunPlan.Default with { Settings = settings with { Process = WrittenOrder.Standard(settings.Process) } };
        return
        [
            .. Stated(table, plan).Where(setting => setting.Group < SettingGroup.Running)
                .OrderBy(setting => Array.IndexOf(FirstKeys, setting.Key) is >= 0 and int place ? place : FirstKeys.Length)
                .ThenBy(setting => setting.Key, StringComparer.Ordinal)
                .Select(setting => (setting.Key, Setting.Text(setting.Value!(plan)))),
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

    private static IEnumerable<Setting> Stated(IEnumerable<Setting> table, RunPlan plan) => table.Where(setting =>
        setting.Value is { } value
        && (FirstKeys.Contains(setting.Key) || Setting.Text(value(plan)) != Setting.Text(value(RunPlan.Default))));

    private static string Quoted(string text) => '"' + string.Concat(text.Select(c => c switch
    {
        '"' or '\\' => $"\\{c}",
        _ when char.IsControl(c) || c is '\u2028' or '\u2029' or '\uFFFD' or '\uFFFE' or '\uFFFF' =>
            "\\u" + ((int)c).ToString("X4", CultureInfo.InvariantCulture),
        _ => c.ToString(),
    })) + '"';
}
