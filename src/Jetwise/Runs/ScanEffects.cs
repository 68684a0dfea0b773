using Jetwise.Cards;
using Jetwise.Processes;
using Jetwise.Setup;

namespace Jetwise.Runs;

/// <summary>
/// Finds the parameters of a scan on which no run depends, by comparing each run with a neighbour along each axis.
/// </summary>
/// <param name="points">The settings of all runs.</param>
internal sealed class ScanEffects(Settings[] points)
{
    private readonly bool[] acts = new bool[points[0].ScanPoint.Count];
    private readonly string?[] outlines = new string?[points.Length];
    private Process? first;

    /// <summary>Takes the runs in their order, with null for one that has no cross section.</summary>
    public void Note(int place, Job? job)
    {
        Settings own = points[place];
        first ??= job?.Process;
        if (!acts.Contains(false))
        {
            return;
        }

        outlines[place] = job is null ? null : OutlineOf(job);
        foreach (int axis in Enumerable.Range(0, acts.Length).Where(axis => !acts[axis]))
        {
            // Values that move together make the nearest differ in several.
            IEnumerable<int> nearest = Enumerable.Range(0, points.Length)
                .Where(i => points[i].Process == own.Process && points[i].Energy == own.Energy)
                .Where(i => points[i].ScanPoint[axis] != own.ScanPoint[axis])
                .GroupBy(i => ParameterScan.ValuesBetween(own, points[i])).MinBy(same => same.Key) ?? Enumerable.Empty<int>();
            acts[axis] = nearest.LastOrDefault(i => i < place, -1) is >= 0 and int other
                && (outlines[other] != outlines[place] || (job is not null && MayDiffer(job, points[other])));
        }
    }

    public void CheckNoneIsIdle()
    {
        // An axis with one value is no scan.
        string[] idle =
            [.. points[0].ScanPoint.Where((label, axis) => !acts[axis] && points.Any(point => point.ScanPoint[axis] != label))
            .Select(label => label.Split('=')[0].Trim())
            .Select(name => name.StartsWith("set ", StringComparison.Ordinal) ? name[4..] : name)];
        if (idle is not [] && first is not null)
        {
            throw HypothesisCheck.Idle("the scan", idle, first);
        }
    }

    /// <summary>What changes where a coupling or a mass is zero, and the strong coupling of the model if it is used.</summary>
    private static string OutlineOf(Job job) =>
        FormattableString.Invariant($"{job.Settings.AlphaS} {(job.Pdf is null ? job.AlphaSAtZ : 0)} ")
        + string.Join(' ', job.Drawing.Select(
            part => (part.Process.Subprocesses.Count, part.Process.Diagrams.All.Sum(some => some.Interactions.Length))));

    /// <summary>
    /// Events carry the decay tables of new particles, in which any value may matter. So may any in a form factor.
    /// </summary>
    private static bool MayDiffer(Job job, Settings other) =>
        (job.MakesEvents && job.Species.Any(code => UfoWidths.IsNew(code) && job.Process.Model[code].Width is not null
            && job.Drawing.Any(
                part => part.Process.Finals.Any(final => final.All.Any(one => one.IsStable && Math.Abs(one.Code) == code)))))
        || job.Drawing.SelectMany(part => part.Process.Diagrams.All).SelectMany(some => some.Interactions).Any(vertex =>
            vertex.Terms.Any(term => term.Lorentz.FormFactors.Length > 0) || vertex.Legs.Any(leg => leg.Propagator is not null))
        || job.Drawing.Any(part => ProcessParameters.Differ(part.Process, other.Theory, job.Settings.Theory));
}
