using System.Text.Json;

namespace Jetwise.Cli;

/// <summary>The command as the Python package starts it: it answers one request after another, until its input ends.</summary>
internal static class PythonEngine
{
    public const string Flag = "--serve-python";

    private const int BufferBytes = 1 << 16;

    public static int Serve()
    {
        using var requests = new BufferedStream(Console.OpenStandardInput(), BufferBytes);
        var link = new Link(requests, new BufferedStream(Posix.OpenStandardOutput(), BufferBytes));
        var services = new Services(new(link), new(link), new(link));
        Console.SetOut(TextWriter.Null);
        Console.SetError(TextWriter.Null);

        // An interpreter that was killed could not say so.
        using var watch = new Timer(_ => ExitIfAlone(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
        while (!Signals.Token.IsCancellationRequested && link.Receive() is { } request)
        {
            using (request)
            {
                Answer(request.RootElement, link, services);
            }
        }

        return ExitCode.Done;
    }

    private static void ExitIfAlone()
    {
        if (Posix.StandardOutputIsClosed())
        {
            Environment.Exit(ExitCode.Failed);
        }
    }

    private static void Answer(JsonElement request, Link link, Services services)
    {
        try
        {
            JsonElement keywords = request.GetProperty("keywords");
            switch (request.GetProperty("task").GetString()!)
            {
                case "prepare":
                    services.Elements.Prepare(keywords);
                    break;
                case "me":
                    services.Elements.Evaluate(keywords, request.GetProperty("momenta").GetInt64());
                    break;
                case "squares":
                    services.Elements.EvaluateEvents(request);
                    break;
                case "ratios":
                    services.Samples.Ratios(request);
                    break;
                case "pdf":
                    services.Pdfs.Describe(request);
                    break;
                case ("xf" or "alpha_s") and var quantity:
                    services.Pdfs.Evaluate(request, isCoupling: quantity == "alpha_s");
                    break;
                case ("width" or "widths") and var function:
                    ModelService.Widths(function, keywords, link);
                    break;
                case "model":
                    ModelService.Model(keywords, link);
                    break;
                case "diagrams":
                    DiagramService.Answer(request, link);
                    break;
                case var function:
                    Run(function, keywords, link);
                    break;
            }

            Signals.Token.ThrowIfCancellationRequested();
            link.Send("done");
        }
        catch (Exception problem)
        {
            (int code, string message) = Failure.Explain(problem);
            link.Send("failure", json =>
            {
                json.WriteString("text", message);
                json.WriteString("cause", code == ExitCode.BadInput ? "input" : problem switch
                {
                    IOException or UnauthorizedAccessException => "io",
                    OutOfMemoryException => "memory",
                    _ => "other",
                });
            });
        }
    }

    private static void Run(string function, JsonElement keywords, Link link)
    {
        bool events = function == "events";
        IReadOnlyList<RunPlan> plans = Keywords.Plans(
            keywords.EnumerateObject(), $"jetwise.{function}",
            setting => setting.Key is not ("json" or "format") && (events || !setting.ForEvents));
        string? problem = plans switch
        {
            [_, _, ..] when function != "scan" => $"these are {plans.Count} runs, and jetwise.{function} does one. "
                + (events ? "Call it for each of them." : "Use jetwise.scan, which returns a list."),
            [{ Options.Events: null }] when events => "n is missing. Say how many events to make, as in n=10_000.",
            [{ EventFile: "-" or "/dev/stdout" }] => "output needs the name of a file. The events are returned in any case.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new InputException(problem);
        }

        RunDriver.Run(plans, link);

        // The engine may now lie idle for hours.
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    /// <summary>Those that keep something between calls.</summary>
    private sealed record Services(ElementService Elements, SampleService Samples, PdfService Pdfs);
}
