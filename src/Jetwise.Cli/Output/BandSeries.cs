using OxyPlot;
using OxyPlot.Series;

namespace Jetwise.Cli;

/// <summary>A translucent band between two lines, with a plain patch for its legend.</summary>
internal sealed class BandSeries : AreaSeries
{
    public BandSeries(IEnumerable<DataPoint> lower, IEnumerable<DataPoint> upper, OxyColor colour)
    {
        Points.AddRange(upper);
        Points2.AddRange(lower);
        (Color, Fill) = (OxyColors.Transparent, OxyColor.FromAColor(90, colour));
        (StrokeThickness, MinimumSegmentLength) = (0, 0);
    }

    public override void RenderLegend(IRenderContext rc, OxyRect legendBox) =>
        rc.DrawRectangle(legendBox.Deflate(new(0, 2, 0, 2)), Fill, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
}
