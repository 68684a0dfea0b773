using System.Globalization;

namespace Jetwise.Cards;

/// <summary>The headings under which settings are listed. The first four make up <see cref="Settings"/>.</summary>
internal enum SettingGroup
{
    Physics,
    Cuts,
    Results,
    Sampling,
    Running,
    Output,
}

/// <summary>One flag and its run-card key.</summary>
/// <param name="Key">The key, and with two dashes the flag.</param>
/// <param name="Hint">What its value looks like; empty for a switch.</param>
/// <param name="Help">What it does.</param>
/// <param name="Read">Applies one typed value.</param>
internal sealed record Setting(string Key, string Hint, string Help, Func<RunPlan, string, RunPlan> Read)
{
    public SettingGroup Group { get; init; }

    /// <summary>
    /// The value in effect: a number, a bool, a string, a string array, or null for none. A shorthand for other settings has no
    /// such function.
    /// </summary>
    public Func<RunPlan, object?>? Value { get; init; }

    /// <summary>What a stored card holds, where <see cref="Value"/> leaves out parts that are at their defaults.</summary>
    public Func<RunPlan, object?>? StoredValue { get; init; }

    /// <summary>What tells two runs apart, where <see cref="Value"/> only names a file.</summary>
    public Func<RunPlan, string?>? Identity { get; init; }

    /// <summary>Other names; one of a single letter takes a single dash.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>The unit of a plain number.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The default in words, where the value itself would not say it.</summary>
    public string? DefaultInWords { get; init; }

    public bool Repeatable { get; init; }

    /// <summary>Whether its value is a file to be read at once, which may lie beside a run card.</summary>
    public bool IsFile { get; init; }

    /// <summary>What its flag means when no value follows it; null if it needs one.</summary>
    public string? IfBare { get; init; }

    /// <summary>Whether it matters only to a run that makes events.</summary>
    public bool ForEvents { get; init; }

    /// <summary>Whether it matters only to a process with electroweak couplings.</summary>
    public bool ForElectroweak { get; init; }

    /// <summary>Whether it does nothing with a UFO model.</summary>
    public bool ForBuiltInModel { get; init; }

    /// <summary>Whether it matters only to a merged sample.</summary>
    public bool ForMerging { get; init; }

    /// <summary>Whether a summary leaves it out while it is at its default.</summary>
    public bool ShownIfChanged { get; init; }

    public bool IsSwitch => Hint.Length == 0;

    public string Default => DefaultInWords ?? Text(Value?.Invoke(RunPlan.Default));

    public string TextIn(RunPlan plan) => Text(Value!(plan));

    public bool AppliesTo(Settings settings) => !ForBuiltInModel || settings.Model is null;

    public bool IsAtDefault(RunPlan plan) => TextIn(plan) == TextIn(RunPlan.Default);

    /// <summary>A value as it would be typed after its flag.</summary>
    public static string Text(object? value) => value switch
    {
        null or string[] { Length: 0 } => "none",
        bool on => on ? "true" : "false",
        double number => Quantity.Text(number),
        string[] list => string.Join(list.Any(item => item.Contains(' ')) ? "; " : " ", list),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}

/// <summary>A value typed for a setting.</summary>
/// <param name="Setting">The setting.</param>
/// <param name="Text">The value.</param>
/// <param name="Origin">
/// Where it was typed, as a message should start: <c>--energy</c> or <c>card.toml, line 3, energy</c>.
/// </param>
internal sealed record Assignment(Setting Setting, string Text, string Origin)
{
    /// <summary>Whether nobody typed it, and it is only what an older card means by its silence.</summary>
    public bool IsFormerDefault { get; init; }

    /// <summary>Whether it is one value of a scan, with the others that name the same parameter.</summary>
    public bool JoinsScan { get; init; }

    /// <summary>That of the run card in which it stands; empty for a flag.</summary>
    public string Folder { get; init; } = "";

    /// <summary>A path in a run card is first looked for beside the card.</summary>
    public string Beside(string path, Func<string, bool> exists) =>
        Folder != "" && exists(Path.Combine(Folder, path)) ? Path.Combine(Folder, path) : path;

    public RunPlan ApplyTo(RunPlan plan)
    {
        try
        {
            ForeignValues.Check(Setting, Text);
            return Setting.Read(plan, Setting.IsFile ? Beside(Text, File.Exists) : Text);
        }
        catch (InputException problem)
        {
            throw new InputException($"{Origin}: {problem.Message}");
        }
    }
}
