using System.Runtime.CompilerServices;
using Jetwise.Events;
using Jetwise.Numerics;
using Jetwise.Setup;

namespace Jetwise.Integration;

/// <summary>
/// What runs the batches of a job. It lives as long as the job, so plans and memory pass from the warm-up to the run. No digit
/// depends on what a worker did before.
/// </summary>
internal sealed class Workers(Job job)
{
    private static readonly ConditionalWeakTable<Job, Workers> ByJob = [];

    public Pool<BatchWorker> Pool { get; } = new(() => new(job));

    public EventBuilder Events { get; } = new(job);

    public Pool<EventMe2> Me2 { get; } = new(() => new(job));

    public static Workers Of(Job job) => ByJob.GetValue(job, static own => new(own));
}
