namespace Jetwise.Cli;

/// <summary>The multiplicities of a merged sample, as the summary and the report list them.</summary>
internal static class MultiplicityTable
{
    public static string[] Headings(CrossSection result) =>
        ["Jets", "cross section", "share", result.Events is null ? "" : "events", result.Events is null ? "" : "process id", ""];

    public static IEnumerable<string[]> Rows(CrossSection result) => result.Multiplicities.Select(part => new[]
    {
        $"{part.Jets}", Readable.Sigma(part.Sigma, part.Error),
            Readable.Percent(result.Sigma == 0 ? 0 : part.Sigma / result.Sigma),
        $"{result.Events?.ByProcessId.GetValueOrDefault(part.ProcessId):N0}",
        result.Events is null || part.ProcessId == 0 ? "" : $"{part.ProcessId}", part.HasFewEntries ? FewEntries.Mark : "",
    });

    public static bool HasMarks(CrossSection result) => result.Multiplicities.Any(part => part.HasFewEntries);
}
