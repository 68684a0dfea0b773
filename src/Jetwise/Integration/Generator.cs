using System.Diagnostics;
using Jetwise.Integration;
using Jetwise.Processes;
using Jetwise.Setup;

namespace Jetwise;

/// <summary>
/// Computes cross sections and makes events. The result is the same as the <c>jetwise</c> command's, digit for digit.
/// </summary>
public static class Generator
{
    /// <summary>The cross section, with its subprocesses, histograms and variations.</summary>
    /// <param name="settings">What to compute.</param>
    /// <param name="options">When to stop; at 1% by default.</param>
    /// <param name="progress">Told after every batch of points.</param>
    /// <param name="token">Stops the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The settings or the options cannot be run; the message says why.</exception>
    public static CrossSection CrossSection(
        Settings settings, RunOptions? options = null, IProgress<RunProgress>? progress = null, CancellationToken token = default)
    {
        ArgumentNullException.ThrowIfNull(settings);
        var started = Stopwatch.StartNew();
        Integrator.Check(options ??= new());
        var job = Job.Create(settings.Seeded(makesEvents: false), makesEvents: false);
        CheckMayDraw(job);
        var tally = new Tally(job);
        Tuning tuning = Tuning.WarmUp(job, options, progress, token);
        foreach (Batch _ in Integrator.Run(job, tuning, tally, options, started, progress, token))
        {
            // The tally has it.
        }

        return Doubts.WithShortfalls(tally.Result(), options, tuning);
    }

    /// <summary>
    /// Unweighted events with flavours and colour flow, made while you read them. Any prefix is a fair sample. If the process
    /// names every outgoing particle, they are in its order, as <see cref="MatrixElement"/> takes them.
    /// Settings without a seed get a fresh one at each call, which <see cref="Event.Seed"/> tells.
    /// </summary>
    /// <param name="settings">What to generate.</param>
    /// <param name="count">How many events.</param>
    /// <param name="options">
    /// The threads, and a time after which to stop early. The limits on precision and points do not apply.
    /// </param>
    /// <param name="progress">
    /// Told after every batch of points. Its last report has the cross section that the events stand for.
    /// </param>
    /// <param name="token">Stops the run with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The settings or the options cannot be run; the message says why.</exception>
    public static IEnumerable<Event> Events(
        Settings settings, long count, RunOptions? options = null, IProgress<RunProgress>? progress = null,
        CancellationToken token = default)
    {
        ArgumentNullException.ThrowIfNull(settings);
        RunOptions limits = (options ?? new()) with { Events = count };
        Integrator.Check(limits);
        var job = Job.Create(settings.Seeded(makesEvents: true), makesEvents: true);
        CheckMayDraw(job);
        return Stream();

        IEnumerable<Event> Stream()
        {
            var started = Stopwatch.StartNew();
            long left = count;
            Tuning tuning = Tuning.WarmUp(job, limits, progress, token);
            foreach (Batch batch in Integrator.Run(job, tuning, new(job), limits, started, progress, token))
            {
                for (int i = 0; i < batch.Events.Count && left > 0; i++, left--)
                {
                    Event made = batch.Events[i] with { Seed = job.Settings.Seed };
                    yield return job.Process.Order is { } order ? InOrder(made, order) : made;
                }
            }
        }
    }

    /// <summary>The total width of a particle with its decays, or one partial width.</summary>
    /// <param name="settings">
    /// The model, with a particle such as <c>h</c> or a decay such as <c>t &gt; b e+ ve</c> as the process. A fixed
    /// <see cref="Settings.AlphaS"/> holds at every mass.
    /// </param>
    /// <param name="options">
    /// The precision of a partial width. It is 1e-9 for three products by default, and 0.1% for more.
    /// </param>
    /// <param name="token">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InputException">The settings are not valid, or the width diverges; the message says why.</exception>
    public static DecayWidth Width(Settings settings, RunOptions? options = null, CancellationToken token = default) =>
        DecayWidth.Of(settings ?? throw new ArgumentNullException(nameof(settings)), options ?? new(), token);

    private static Event InOrder(Event e, WrittenOrder order)
    {
        Particle[] finals = [.. e.Particles.Skip(2)];
        (int Code, ulong Ends)[] resonances = [.. e.Resonances.Select(resonance => (resonance.Pdg, 0UL))];
        for (int i = 0; i < finals.Length; i++)
        {
            for (int? next = finals[i].Mother; next is int mother; next = e.Resonances[mother].Mother)
            {
                resonances[mother].Ends |= 1UL << i;
            }
        }

        int[] places = [.. Enumerable.Range(0, finals.Length)];
        order.Find(Array.ConvertAll(finals, particle => particle.Pdg), resonances, places);
        return e with { Particles = [e.Particles[0], e.Particles[1], .. places.Select(place => finals[place])] };
    }

    internal static void CheckMayDraw(Job job)
    {
        if (job.Refusal is { } refusal)
        {
            throw new InputException(refusal);
        }
    }
}
