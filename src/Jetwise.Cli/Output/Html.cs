using System.Net;
using System.Text;

namespace Jetwise.Cli;

/// <summary>A piece of HTML. Text becomes one only by being escaped, so a user's text cannot turn into markup.</summary>
internal sealed class Html
{
    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Empty { get; } = new("");

    /// <summary>
    /// The literal parts are markup. What is in the holes is escaped, unless it is HTML already or a list of such.
    /// </summary>
    public static Html Of(FormattableString template) =>
        new(string.Format(null, template.Format, [.. template.GetArguments().Select(Escape)]));

    /// <summary>The style sheet that is built into the program.</summary>
    public static Html StyleSheet()
    {
        using var reader = new StreamReader(typeof(Html).Assembly.GetManifestResourceStream("report.css")!);
        return new($"<style>\n{reader.ReadToEnd()}</style>");
    }

    /// <summary>An SVG plot as an image inside the page.</summary>
    public static Html Image(string svg, string description) => Of($"""
        <img width="{Figure.Width}" height="{Figure.Height}" alt="{description}"
        src="data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}">
        """);

    /// <summary>
    /// A table whose first cell in each row is its heading. It has no line of column headings if there are none.
    /// </summary>
    public static Html Table(string[] columns, IEnumerable<object[]> rows) => Of($"""
        <div class="table"><table>
        {(columns.Length == 0 ? Empty : Of($"<thead><tr>{columns.Select(name => Of($"<th>{name}</th>"))}</tr></thead>"))}
        <tbody>{rows.Select(Row)}</tbody>
        </table></div>
        """);

    public static Html Folded(string summary, Html content) => Of($"<details><summary>{summary}</summary>{content}</details>");

    /// <summary>Text on one line, without the characters that XML cannot hold.</summary>
    public static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes().Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : $"{rune}"));

    public override string ToString() => markup;

    private static Html Row(object[] cells) =>
        Of($"<tr><th>{cells[0]}</th>{cells.Skip(1).Select(cell => Of($"<td>{cell}</td>"))}</tr>\n");

    private static object? Escape(object? hole) => hole switch
    {
        Html or int or long or double => hole,
        IEnumerable<Html> pieces => string.Concat(pieces),
        _ => WebUtility.HtmlEncode(Printable($"{hole}")),
    };
}
