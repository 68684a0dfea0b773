namespace Jetwise.Cli;

/// <summary>Text in columns.</summary>
internal static class Table
{
    /// <param name="alignment">For each column, &lt; for flush left or &gt; for flush right.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="heading">How to paint the first row, if it is a heading.</param>
    public static string Of(string alignment, IReadOnlyList<string[]> rows, Func<string, string>? heading = null)
    {
        int[] widths = [.. alignment.Select((_, column) => rows.Max(row => row[column].Length))];
        return string.Concat(
            rows.Select((row, index) => (index == 0 && heading is not null ? heading(Line(row)) : Line(row)) + "\n"));

        string Line(string[] row) => string.Join("  ", row.Select(Pad)).TrimEnd();

        string Pad(string cell, int column) =>
            alignment[column] == '<' ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
    }
}
