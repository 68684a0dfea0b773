using System.Runtime.InteropServices;
using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>Evaluates matrix elements for Python, and keeps them set up between calls.</summary>
internal sealed class ElementService(Link link)
{
    private const int MostKept = 1024;

    /// <summary>
    /// Python asks for each power of g_s by itself, to give each point a coupling of its own. No user can type this.
    /// </summary>
    private const string OnlyPower = "power of g";

    private readonly Dictionary<string, MeTask> kept = [];

    public void Prepare(JsonElement keywords)
    {
        MeTask task = Find(keywords);
        link.Send("prepared", json =>
        {
            ResultJson.Field(json, "pdg", task.Element.Codes);
            ResultJson.Field(json, "warnings", task.Warnings);
            json.WriteNumber("alpha_s", task.AlphaS);
            ResultJson.Field(json, "strong_powers", task.Element.StrongPowers);
        });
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
                warnings.Add, Signals.Token);
            link.Send("values", json => ResultJson.Field(json, "warnings", warnings), stream =>
            {
                stream.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(values)));
                stream.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(errors)));
            });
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
        T? Read<T>(string name, Func<string, T> read)
            where T : struct
        {
            try
            {
                return keywords.TryGetProperty(name, out JsonElement list) && Keywords.Texts(list) is { } texts
                    ? read(string.Join(", ", texts))
                    : null;
            }
            catch (InputException problem)
            {
                throw new InputException($"--{name.Replace('_', '-')}: {problem.Message}");
            }
        }

        IEnumerable<JsonProperty> settings =
            keywords.EnumerateObject().Where(key => key.Name is not ("alpha_s" or "samples" or OnlyPower));
        return Keywords.Plans(settings, "jetwise.MatrixElement", MeTask.Takes) is [RunPlan plan]
            ? new(plan, Read("alpha_s", Quantity.Number), Read("samples", MeTask.ReadSamples),
                Read(OnlyPower, text => (int)Quantity.Whole(text, int.MaxValue)))
            : throw new InputException(
                "a matrix element is that of one process, with one value of each mass, width and parameter.");
    }

    private MeTask Find(JsonElement keywords)
    {
        if (kept.Count > MostKept)
        {
            kept.Clear();
        }

        string key = keywords.GetRawText();
        return kept.TryGetValue(key, out MeTask? task) ? task : kept[key] = Create(keywords);
    }

    private sealed class RawMomenta(Stream stream, long count) : IMomentaSource
    {
        private long read, row = -1;

        public bool Next(Span<FourMomentum> point)
        {
            if (read == count)
            {
                return false;
            }

            stream.ReadExactly(MemoryMarshal.AsBytes(point));
            (read, row) = (read + point.Length, row + 1);
            return true;
        }

        public string Place(int leg) => $"momenta, {NameOfPoint(row)}";

        public string NameOfPoint(long index) => $"row {index}";

        public void SkipRest()
        {
            FourMomentum[] one = new FourMomentum[1];
            while (Next(one))
            {
            }
        }
    }
}
