using System.Collections.Concurrent;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>Which lines have their widths, and what stands beside the amplitude.</summary>
internal enum SquareKind
{
    /// <summary>That of <see cref="Event.Me2"/>.</summary>
    Me2,

    /// <summary>
    /// All that depends on the parameters in the weight of a run's event, with polarised beams and mass windows.
    /// </summary>
    Run,

    /// <summary>That of MadGraph's reweighting, in which every line has its width.</summary>
    MadGraph,
}

/// <summary>
/// The squares of events that exist already, each by its own flavours, at the central values and under the hypotheses of some
/// settings. Any thread may use it.
/// </summary>
internal sealed class EventSquares
{
    private const int EventsInAPiece = 1024;

    private readonly ConcurrentDictionary<(Subprocess, string), Lazy<EventAmplitude>> amplitudes = new();
    private readonly ILookup<Subprocess, Process> partsOf;
    private readonly Pool<EventQueue> queues;

    /// <param name="settings">The process, the model and the hypotheses.</param>
    /// <param name="kind">The square.</param>
    /// <param name="further">Other processes that the events may have, with the same settings.</param>
    public EventSquares(Settings settings, SquareKind kind, params string[] further)
    {
        SettingsCheck.Model(settings);
        (Settings, Kind, Texts) = (settings, kind, [settings.Process, .. further]);
        Parts = [.. Texts.SelectMany(text => PartsOf(settings, text))];
        Hypotheses = Reweighting.Of(settings)?.For(Parts, settings with { Process = Parts[0].Text });
        ByPolynomial = Hypotheses is null ? null : HypothesesByPolynomial.Of(settings, Parts, Hypotheses);
        (Matcher, queues) = (new(Parts), new(() => new(this)));
        partsOf =
            Parts.SelectMany(part => part.Subprocesses, (part, one) => (one, part)).ToLookup(one => one.one, one => one.part);
    }

    public Settings Settings { get; }

    public SquareKind Kind { get; }

    /// <summary>Whether each square is that of the event's own helicities, if it has them all.</summary>
    public bool KeepsHelicities { get; init; }

    /// <summary>The processes as they were written.</summary>
    public string[] Texts { get; }

    public Process[] Parts { get; }

    /// <summary>Null if there is only the central square.</summary>
    public Hypotheses? Hypotheses { get; }

    /// <summary>Null if each hypothesis takes its own amplitude.</summary>
    public HypothesesByPolynomial? ByPolynomial { get; }

    /// <summary>The squares of each event: the central one, one for each hypothesis, and the terms of the polynomial.</summary>
    public int Count => Hypotheses?.Weights ?? 1;

    public SubprocessMatcher Matcher { get; }

    /// <summary>
    /// The parts of a process, or of all multiplicities of a range as a merged sample has them, the highest first.
    /// </summary>
    public static Process[] PartsOf(Settings settings, string text)
    {
        JetRange? range = JetRange.In(text, () => settings.Vocabulary);
        string[] steps =
            range?.Processes ?? JetRange.OfSum(text, settings.Vocabulary)?.Select(step => step.Terms).ToArray() ?? [text];
        ProcessOptions options = Reweighting.OptionsOf(settings) with
        {
            MostExcess = range is { TypesOrders: true } ? Job.MostExcessOf(settings, steps[0]) : int.MaxValue,
        };
        Process[] highest = Process.Parse(steps[^1], options).Parts;
        return [.. highest,
            .. steps[..^1].SelectMany(step => Process.Parse(step, options with { Scheme = highest[0].Diagrams.Scheme }).Parts)];
    }

    /// <param name="subprocess">The subprocess.</param>
    /// <param name="helicities">Those of its legs, with 9 for each that is summed.</param>
    public EventAmplitude AmplitudeOf(Subprocess subprocess, int[] helicities) => amplitudes.GetOrAdd(
        (subprocess, string.Join(' ', helicities)), _ =>
            new(() => new(this, [.. partsOf[subprocess]], subprocess, helicities))).Value;

    public IEnumerable<Process> PartsWith(Subprocess subprocess) => partsOf[subprocess];

    /// <summary>The <see cref="Count"/> squares of each event that is put into a queue, on this thread.</summary>
    public double[] Evaluate(Action<EventQueue> fill, CancellationToken token) => queues.Use(queue => queue.Run(fill, token));

    /// <summary>The same for so many events, on several threads.</summary>
    /// <param name="events">Their number.</param>
    /// <param name="add">Puts the one with some index into a queue.</param>
    /// <param name="name">What a message calls it.</param>
    /// <param name="threads">The threads.</param>
    /// <param name="token">Stops the work.</param>
    public double[] Evaluate(
        int events, Action<int, EventQueue> add, Func<int, string> name, int threads, CancellationToken token)
    {
        double[] Piece(long piece, CancellationToken stop) => Evaluate(
            queue =>
            {
                for (int i = (int)piece * EventsInAPiece; i < Math.Min(events, (piece + 1) * EventsInAPiece); i++)
                {
                    try
                    {
                        add(i, queue);
                    }
                    catch (InputException problem)
                    {
                        throw new InputException($"{name(i)}: {problem.Message}");
                    }
                }
            },
            stop);

        (double[] all, int done) = (new double[checked(events * Count)], 0);
        foreach (double[] squares in OrderedWork.Map(
            0, (events + EventsInAPiece - 1) / EventsInAPiece, Math.Max(1, threads), Piece, token))
        {
            squares.CopyTo(all, done);
            done += squares.Length;
        }

        return all;
    }
}
