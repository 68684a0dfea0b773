using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>Evaluates parton densities for Python, and keeps them loaded between calls.</summary>
internal sealed class PdfService(Link link)
{
    private const int MostKept = 128;

    private readonly Dictionary<string, Pdf> kept = [];

    /// <summary>The files are read anew for each object.</summary>
    public void Describe(JsonElement request)
    {
        kept.Remove(request.GetProperty("pdf").GetString()!);
        Pdf pdf = Find(request);
        link.Send("pdf", json =>
        {
            json.WriteString("name", pdf.Name);
            json.WriteNumber("member", pdf.Member);
            json.WriteNumber("members", pdf.MemberCount);
            ResultJson.Field(json, "lhapdf_id", pdf.LhapdfId);
        });
    }

    /// <summary>Reads rows of a PDG code, x and Q, or for the coupling rows of Q alone.</summary>
    public void Evaluate(JsonElement request, bool isCoupling)
    {
        double[] rows = link.ReadRows(request), values = new double[request.GetProperty("rows").GetInt32()];
        Pdf pdf = Find(request);
        for (int i = 0; i < values.Length; i++)
        {
            try
            {
                values[i] = isCoupling ? pdf.AlphaS(Pdf.LogSquare(rows[i]))
                    : pdf.Xf((int)rows[3 * i], rows[(3 * i) + 1], rows[(3 * i) + 2]);
            }
            catch (InputException problem)
            {
                throw new InputException($"row {request.GetProperty("first").GetInt64() + i}: {problem.Message}");
            }
        }

        link.SendValues([], [.. values]);
    }

    private Pdf Find(JsonElement request)
    {
        if (kept.Count > MostKept)
        {
            kept.Clear();
        }

        string name = request.GetProperty("pdf").GetString()!;
        return kept.TryGetValue(name, out Pdf? pdf) ? pdf : kept[name] = Pdf.Load(name);
    }
}
