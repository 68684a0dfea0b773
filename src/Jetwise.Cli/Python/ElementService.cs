using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>Evaluates matrix elements for Python, and keeps them set up between calls.</summary>
internal sealed class ElementService(Link link)
{
    private const int MostKept = 1024, MostValuesKept = 1 << 21;

    /// <summary>
    /// Python asks for each power of g_s by itself, to give each point a coupling of its own. No user can type this.
    /// </summary>
    private const string OnlyPower = "power of g";

    /// <summary>Python hands back the digest of the model's files, so that an object never changes with them.</summary>
    private const string FilesRead = "files read";

    private readonly Dictionary<string, MeTask> kept = [];
    private readonly List<double> results = [];

    public void Prepare(JsonElement keywords)
    {
        // Files are read anew for each object.
        MeTask task = Find(keywords);
        string digest = DigestOf(task.Plan.Settings);
        kept.Remove(KeyOf(keywords, ""));
        kept[KeyOf(keywords, digest)] = task;
        link.Send("prepared", json =>
        {
            json.WriteString("files", digest);
            ResultJson.Field(json, "warnings", task.Warnings);
            json.WriteNumber("alpha_s", task.AlphaS);
            ResultJson.Field(json, "pdg", task.Element.IsSum ? [] : task.Element.Codes);
            ResultJson.Field(json, "strong_powers", task.Element.IsSum ? [] : task.Element.StrongPowers);
        });
    }

    /// <summary>Reads events as <see cref="SampleService"/> does, and answers with their squares.</summary>
    public void EvaluateEvents(JsonElement request)
    {
        double[] rows = link.ReadRows(request);
        MatrixElement element = Find(request.GetProperty("keywords")).Element;
        link.SendValues([], [.. SampleService.Squares(request, rows, element.OfEvents, element.Threads)]);
    }

    /// <summary>Reads so many momenta, and answers with the values, which their errors follow if they are estimates.</summary>
    public void Evaluate(JsonElement keywords, long momenta)
    {
        var source = new RawMomenta(link.Numbers, momenta);
        try
        {
            MeTask task = Find(keywords);
            task.CheckIsFeasible();
            long points = momenta / task.Element.Legs;
            MeTask.CheckLimit(points);
            using var progress = new ProgressLine(task.Plan.Quiet, link);
            List<string> warnings = [];
            (List<double> values, List<double> errors) = points == 0 ? ([], []) : task.Evaluate(
                new(source, task.Element.Shape),
                done => progress.Show("evaluating", (double)done / points, () => $"{done:N0} points"),
                warnings.Add, results, Signals.Token);
            values.AddRange(errors);
            link.SendValues(warnings, values);
            results.Clear();
            results.Capacity = Math.Min(results.Capacity, MostValuesKept);
        }
        catch (InputException)
        {
            // What is left would pass for the next request.
            source.SkipRest();
            throw;
        }
    }

    private static MeTask Create(JsonElement keywords)
    {
        // A range of jets is one process here, and no scan.
        IEnumerable<JsonProperty> settings =
            keywords.EnumerateObject().Where(key => key.Name is not ("alpha_s" or "samples" or OnlyPower or FilesRead));
        IReadOnlyList<RunPlan> plans = Keywords.Plans(settings, "jetwise.MatrixElement", setting =>
            MeTask.Takes(setting) || setting.Key is "flavours" or "leptons" or "resonance-window" or "beams" or "decay-scheme");
        if (plans[0].Settings.ScanPoint.Count > 0 || Keywords.Texts(keywords.GetProperty("process")) is not [string process])
        {
            throw new InputException(
                "a matrix element is that of one process, with one value of each mass, width and parameter.");
        }

        RunPlan plan = plans[0] with { Settings = plans[0].Settings with { Process = process } };
        return DigestIn(keywords) is { } then && then != DigestOf(plan.Settings)
            ? throw new InputException(
                "the model or the parameter card has changed since this MatrixElement was made. Make a new one.")
            : new(plan, Keywords.Read(keywords, "alpha_s", Quantity.Number),
                Keywords.Read(keywords, "samples", MeTask.ReadSamples),
                Keywords.Read(keywords, OnlyPower, text => (int)Quantity.Whole(text, int.MaxValue)));
    }

    /// <summary>Empty if no file is read.</summary>
    private static string DigestOf(Settings settings) => ModelCopies.ModelDigest(settings) + ModelCopies.CardDigest(settings);

    private static string? DigestIn(JsonElement keywords) =>
        keywords.TryGetProperty(FilesRead, out JsonElement list) ? Keywords.Texts(list)![0] : null;

    private static string KeyOf(JsonElement keywords, string digest) =>
        digest + string.Join(',', keywords.EnumerateObject().Where(key => key.Name != FilesRead));

    private MeTask Find(JsonElement keywords)
    {
        if (kept.Count > MostKept)
        {
            kept.Clear();
        }

        string key = KeyOf(keywords, DigestIn(keywords) ?? "");
        return kept.TryGetValue(key, out MeTask? task) ? task : kept[key] = Create(keywords);
    }
}
