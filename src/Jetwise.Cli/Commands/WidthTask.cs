using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>The widths at one point of the parameters, as <c>width</c> and Python compute and show them.</summary>
internal sealed class WidthTask
{
    /// <summary>ħc in GeV mm.</summary>
    private const double HbarC = 1.973269804e-13;

    /// <param name="plan">The model, with particles, "all" or a decay as its process.</param>
    /// <param name="alphaS">A strong coupling that holds at every mass, if one was given.</param>
    /// <param name="token">Stops the work.</param>
    public WidthTask(RunPlan plan, double? alphaS, CancellationToken token)
    {
        Settings = plan.Settings with { AlphaS = alphaS };
        Widths =
            [.. DecayWidth.Listed(Settings).Select(one => Generator.Width(Settings with { Process = one }, plan.Options, token))];
        IsList = Widths.Length != 1 || DecayWidth.IsAll(Settings.Process);
    }

    public Settings Settings { get; }

    public DecayWidth[] Widths { get; }

    /// <summary>Whether several particles were asked for, or all.</summary>
    public bool IsList { get; }

    public string[] Warnings => [.. Widths.SelectMany(width => width.Warnings).Distinct()];

    /// <summary>Whether a setting bears on a width.</summary>
    public static bool Takes(Setting setting) =>
        (MeTask.Takes(setting) && setting.Key is not ("seed" or "polarisation-frame"))
        || setting.Key is "flavours" or "leptons" or "precision";

    public static string Text(DecayWidth width, Style style)
    {
        string error = width.Error > 1e-6 * width.Width ? $" ± {width.Error:0.0e+00}" : "";
        string[] headings = ["Decay", "width in GeV", "branching ratio", ""];
        IEnumerable<string[]> rows = width.Channels.Select(channel => new[]
        {
            channel.Names, $"{channel.Width:0.00000e+00}",
            double.IsFinite(channel.BranchingRatio) ? $"{channel.BranchingRatio:G5}" : "",
            channel.IsOffShell ? "off shell" : "",
        });
        string[] facts =
        [
            !width.IsTotal ? "" : width.Width == 0
                ? "It is stable." : HbarC / width.Width is > 1e-6 and var path ? $"cτ = {path:G4} mm" : "",
            width.KeptWidth is { } kept ? $"A run keeps {kept:G6} GeV, unless it is given --width {width.Process}=auto." : "",
        ];
        return (width.Channels.Count == 0 ? "" : Table.Of("<>><", [headings, .. rows], style.Bold) + "\n")
            + style.Bold($"Γ({width.Process}) = {width.Width:G7}{error} GeV") + "\n"
            + string.Concat(facts.Where(fact => fact != "").Select(fact => $"  {fact}\n"));
    }

    public string Text(Style style) =>
        (Settings.ScanPoint.Count == 0 ? "" : style.Bold($"At {string.Join(", ", Settings.ScanPoint)}") + "\n")
        + string.Join('\n', Widths.Select(width => Text(width, style)));

    public void WriteFields(Utf8JsonWriter json)
    {
        if (!IsList)
        {
            WriteFields(json, Widths[0]);
            return;
        }

        ResultJson.Origin(json, Settings);
        ResultJson.Objects(json, "particles", Widths, width => WriteOwnFields(json, width));
        ResultJson.Field(json, "warnings", Warnings);
    }

    public void WriteFields(Utf8JsonWriter json, DecayWidth width)
    {
        ResultJson.Origin(json, Settings);
        WriteOwnFields(json, width);
        ResultJson.Field(json, "warnings", width.Warnings);
    }

    private static void WriteOwnFields(Utf8JsonWriter json, DecayWidth width)
    {
        json.WriteString("process", width.Process);
        json.WriteNumber("pdg", width.Pdg);
        ResultJson.Field(json, "width_gev", width.Width);
        ResultJson.Field(json, "error_gev", width.Error);
        if (width.KeptWidth is { } kept)
        {
            ResultJson.Field(json, "kept_width_gev", kept);
        }

        ResultJson.Objects(json, "channels", width.Channels, channel =>
        {
            ResultJson.Field(json, "daughters", channel.Daughters);
            json.WriteString("names", channel.Names);
            ResultJson.Field(json, "width_gev", channel.Width);
            ResultJson.Field(json, "branching_ratio", channel.BranchingRatio);
            json.WriteBoolean("off_shell", channel.IsOffShell);
        });
    }
}
