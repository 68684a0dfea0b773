namespace Jetwise.Cards;

/// <summary>What sets apart the runs of a scan, or the terms of a sum.</summary>
internal static class RunDifferences
{
    /// <summary>The keys of the settings on which some runs differ.</summary>
    public static string[] Keys(params IEnumerable<Settings> runs)
    {
        ILookup<string, string>[] described =
            [.. runs.Select(run => RunCard.Describe(run).ToLookup(setting => setting.Key, setting => setting.Value))];
        return
        [
            .. described.SelectMany(run => run.Select(setting => setting.Key)).Distinct()
                .Where(key => described.Any(run => !run[key].SequenceEqual(described[0][key]))),
        ];
    }

    /// <summary>The settings in effect for a result. Those of a sum are the ones on which all its terms agree.</summary>
    public static IEnumerable<(Setting Setting, object? Value)> Shared(CrossSection result, RunOptions options)
    {
        string[] differing = Keys(result.Terms.Select(term => term.Settings));
        return new RunPlan(result.Settings, options).Effective().Where(entry =>
            result.Terms.Count == 0 || (entry.Setting.Group != SettingGroup.Running && !differing.Contains(entry.Setting.Key)));
    }

    /// <summary>Those of them that a person is shown. A QCD run leaves out the electroweak defaults.</summary>
    public static IEnumerable<(Setting Setting, object? Value)> Shown(CrossSection result, RunOptions options) =>
        Shared(result, options)
        .Where(entry => entry.Setting.Key != "pdf" || result.Settings.Beams != Beams.Named || result.PdfSource is not null)
        .Where(entry =>
            (!entry.Setting.ShownIfChanged && (result.IsElectroweak || !entry.Setting.ForElectroweak))
            || Setting.Text(entry.Value) != entry.Setting.TextIn(RunPlan.Default));

    /// <summary>The other settings, as one term has them.</summary>
    public static IEnumerable<(Setting Setting, object? Value)> Own(CrossSection term, CrossSection sum)
    {
        string[] differing = Keys(sum.Terms.Select(one => one.Settings));
        RunPlan plan = RunPlan.Default with { Settings = term.Settings };
        return SettingTable.All.Where(setting => differing.Contains(setting.Key) && setting.Key != "process")
            .Select(setting => (setting, setting.Value!(plan)));
    }
}
