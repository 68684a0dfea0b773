using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>
/// The runs of a submitted scan, as its jobs read them. Each has a whole card, which names the copies of the model beside the
/// file.
/// </summary>
internal static class StoredScan
{
    private const int Version = 1;
    private const string Name = "scan.json";

    public static string In(string slurmFolder) => Path.Combine(slurmFolder, Name);

    public static bool Is(string path) => Path.GetFileName(path) == Name;

    /// <param name="plans">The runs, each with its own folder and file.</param>
    /// <param name="parts">The number of jobs.</param>
    public static string Text(RunPlan[] plans, int parts) => ResultJson.Object(json =>
    {
        json.WriteNumber("version", Version);
        json.WriteNumber("parts", parts);
        ResultJson.Objects(json, "runs", plans, plan =>
        {
            json.WriteString("folder", Path.GetRelativePath(plan.ScanFolder!, plan.Folder!));
            json.WriteString("output", plan.EventFile is null ? null : Path.GetFullPath(plan.EventFile));
            ResultJson.Field(json, "scan_point", plan.Settings.ScanPoint);

            // Events without a seed draw one for each run, which its folder then keeps.
            string seed = RunCard.Line("seed", plan.Settings.Seed);
            json.WriteString("card", RunCard.Stored(plan.Settings, plan.Options, plan.Title)
                .Replace("\n" + seed, "\n" + (plan.Settings.GivenSeed is null ? RunCard.Line("seed", "auto") : seed)));
        });
    });

    /// <summary>The runs of one part, in the folder that holds the file's own, and the number of jobs.</summary>
    public static (RunPlan[] Plans, int Parts) Read(string path, IReadOnlyList<Assignment> flags, Shard part)
    {
        string root = Path.GetDirectoryName(Path.GetDirectoryName(Path.GetFullPath(path)))!;
        RunPlan PlanOf(JsonElement run)
        {
            RunPlan plan = RunPlan.Resolve(CardReader.Read(run.GetProperty("card").GetString()!, path), flags)[0];
            return plan with
            {
                Settings = plan.Settings with { ScanPoint = Keywords.Texts(run.GetProperty("scan_point"))! },
                ScanFolder = root,
                Folder = Path.Combine(root, run.GetProperty("folder").GetString()!),
                EventFile = run.GetProperty("output").GetString(),
            };
        }

        try
        {
            using Stream file = InputFile.Open(path, "stored scan");
            using var json = JsonDocument.Parse(file);
            JsonElement[] runs = [.. json.RootElement.GetProperty("runs").EnumerateArray()];
            return json.RootElement.GetProperty("version").GetInt32() != Version || runs is [] ? throw new FormatException()
                : (Array.ConvertAll(runs[ScanRuns.Stretch(runs.Length, part)], PlanOf),
                    json.RootElement.GetProperty("parts").GetInt32());
        }
        catch (Exception error) when (error
            is JsonException or FormatException or InvalidOperationException or KeyNotFoundException or ArgumentException)
        {
            throw new InputException($"{path} is damaged, or from a newer Jetwise. Submit the scan again.");
        }
    }
}
