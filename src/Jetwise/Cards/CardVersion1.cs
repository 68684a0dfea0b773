namespace Jetwise.Cards;

/// <summary>
/// The run cards of releases 1.0 and 1.1, which left out settings at their defaults. Where a default has changed since, such a
/// card still means the former one.
/// </summary>
internal static class CardVersion1
{
    /// <summary>A default that changes gets a row here, with the value that computes what those releases did.</summary>
    private static readonly (string Key, string Text)[] Changed =
    [
        ("negative-pdfs", "keep"), ("mu-r", "ht/2"), ("mu-f", "ht/2"), ("width-scheme", "fixed"), ("resonance-window", "none"),
        ("other-widths", "constant"), ("yukawas", "pole"), ("lepton-masses", "zero"), ("other-orders", "lowest"), ("seed", "1"),
    ];

    /// <summary>The settings that such a card stated at any value, in its order.</summary>
    private static readonly string[] AlwaysStated =
    [
        "process", "energy", "beams", "pdf", "alpha-s", "mu-r", "mu-f", "flavours", "mass", "pt-min", "pt-max", "eta-max",
        "dr-min", "angle-min", "mjj-min", "lead-pt-min", "lead-pt-max", "ht-min", "ht-max", "histogram", "scale-variations",
        "pdf-variations", "weighted", "max-overweight", "phase-space", "method", "seed",
    ];

    /// <summary>What a card of this version says without writing it.</summary>
    /// <param name="name">What messages call the card.</param>
    public static IEnumerable<Assignment> Defaults(string name) =>
        Changed.Select(row => new Assignment(SettingTable.Find(row.Key)!, row.Text, name) { IsFormerDefault = true });

    /// <summary>
    /// The settings as those releases listed them. A run knows its own event files by a digest of this, so it must never change.
    /// </summary>
    public static IEnumerable<(string Key, string Value)> Describe(Settings settings)
    {
        RunPlan former = Defaults("").Aggregate(RunPlan.Default, (plan, given) => given.ApplyTo(plan));
        HashSet<(string, string)> unstated = [.. RunCard.Describe(former.Settings)];
        return RunCard.Describe(settings).Where(setting => AlwaysStated.Contains(setting.Key) || !unstated.Contains(setting))
            .OrderBy(setting => Array.IndexOf(AlwaysStated, setting.Key) is >= 0 and int place ? place : AlwaysStated.Length)
            .ThenBy(setting => setting.Key, StringComparer.Ordinal);
    }

    /// <summary>Such as "mu-r ht/2, mu-f ht/2".</summary>
    public static string List(IEnumerable<Assignment> defaults) =>
        string.Join(", ", defaults.Select(given => $"{given.Setting.Key} {given.Text}"));
}
