using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>Counts and draws diagrams for Python.</summary>
internal static class DiagramService
{
    public static void Answer(JsonElement request, Link link)
    {
        JsonElement keywords = request.GetProperty("keywords");
        string? target = request.GetProperty("output").GetString() is { } path ? DiagramsCommand.Target(path) : null;
        IReadOnlyList<RunPlan> plans = Keywords.Plans(keywords.EnumerateObject(), "jetwise.diagrams", DiagramsCommand.Takes);
        (FeynmanDiagrams diagrams, string[] warnings) = DiagramsCommand.Find(
            plans, string.Join(" + ", Keywords.Texts(keywords.GetProperty("process"))!), Signals.Token);
        if (target is not null)
        {
            AtomicFile.Write(target, diagrams.ToSvg());
        }

        link.Send("diagrams", json =>
        {
            DiagramsCommand.WriteFields(json, diagrams, warnings);
            json.WriteString("svg", diagrams.ToSvg());
        });
    }
}
