using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Legends;

namespace Jetwise.Cli;

/// <summary>The look that all plots share, and their export as SVG that scales and needs no particular font.</summary>
internal static partial class Figure
{
    public const int Width = 800, Height = 560;

    // OxyPlot would place each subscript by its own guess at the font's widths. These private-use characters carry the markup
    // past it, to become tspans, which the viewer places.
    private const string Sub = "\uE000", Super = "\uE001", End = "\uE002", Gap = "\uE003";

    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart.</summary>
    public static OxyColor Colour(int index) =>
        OxyColor.Parse(((string[])["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"])[index % 6]);

    /// <summary>An empty plot. Its titles may be a user's text.</summary>
    public static PlotModel Create(string title, string? subtitle) => new()
    {
        Title = Literal(title, 56),
        Subtitle = subtitle is null ? null : Literal(subtitle, 85),
        Background = OxyColors.White,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = 18,
        TitleFontSize = 22,
        SubtitleFontSize = 16,
        SubtitleColor = OxyColors.DimGray,
        ClipTitle = false,
        TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
        Padding = new(12, 14, 12, 10),
        PlotMargins = new(104, 2, 30, 62),
        PlotAreaBorderThickness = new(1.5),
    };

    public static void AddLegend(PlotModel plot, LegendPosition position) => plot.Legends.Add(new Legend
    {
        LegendPosition = position,
        LegendFontSize = 16,
        LegendSymbolLength = 26,
        LegendMargin = 8,
        LegendPadding = 8,
        LegendLineSpacing = 2,
    });

    /// <summary>Text in which <c>_{…}</c> and <c>^{…}</c> are a subscript and a superscript.</summary>
    public static string Typeset(string text) =>
        Script().Replace(text, match => (match.Groups[1].Value == "_" ? Sub : Super) + match.Groups[2].Value + End);

    /// <summary>Text to show as it stands, on one line of at most so many characters.</summary>
    public static string Literal(string text, int length)
    {
        string[] characters =
            [.. Html.Printable(text).EnumerateRunes().Select(rune => rune.Value is >= 0xE000 and <= 0xE003 ? " " : $"{rune}")];
        return (characters.Length > length ? string.Concat(characters[..(length - 1)]) + "…" : string.Concat(characters))
            .Replace("{", Gap + "{", StringComparison.Ordinal);
    }

    public static string ToSvg(PlotModel plot)
    {
        // The workaround avoids dominant-baseline, which slide programs ignore.
        string svg = SvgExporter.ExportToString(
            plot, Width, Height, true, new WideFont(), useVerticalTextAlignmentWorkaround: true);
        if (plot.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException("A plot could not be drawn.", failure);
        }

        svg = svg[(svg.IndexOf("<svg ", StringComparison.Ordinal) + "<svg ".Length)..];

        // It puts the baseline at the bottom of the line, where the descenders should end.
        svg = svg.Replace("<text ", "<text dy=\"-0.24em\" ", StringComparison.Ordinal);
        svg = MarkedScript().Replace(svg, match =>
        {
            int drop = match.Groups[1].Value == Sub ? 5 : -7;
            string after = match.Groups[3].Length > 0 ? $"<tspan dy=\"{-drop}\">{match.Groups[3].Value}</tspan>" : "";
            return $"<tspan dy=\"{drop}\" font-size=\"72%\">{match.Groups[2].Value}</tspan>{after}";
        });
        return $"<svg viewBox=\"0 0 {Width} {Height}\" {svg.Replace(Gap, "", StringComparison.Ordinal)}\n";
    }

    [GeneratedRegex(@"([_^])\{([^{}]*)\}")]
    private static partial Regex Script();

    [GeneratedRegex($"([{Sub}{Super}])([^{End}]*){End}([^<{Sub}{Super}]*)")]
    private static partial Regex MarkedScript();

    /// <summary>Leaves room for text in the widest font that a viewer is likely to fall back on.</summary>
    private sealed class WideFont() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * (text ?? "").Sum(c => c >= Sub[0] && c <= Gap[0] ? 0 : c is ' ' or '.' ? 0.33 : 0.65), 1.2 * fontSize);
    }
}
