using OxyPlot;
using OxyPlot.Axes;

namespace Jetwise.Cli;

/// <summary>Axes with the inward ticks and powers of ten of a physics plot.</summary>
internal static class PlotAxes
{
    /// <summary>An axis whose label may have subscripts, and whose numbers are in multiples of <paramref name="unit"/>.</summary>
    public static Axis Create(AxisPosition position, string label, double low, double high, bool logarithmic, double unit = 1)
    {
        Axis axis = logarithmic && high >= 4 * low ? new DecadeAxis() : logarithmic ? new NarrowLogAxis() : new LinearAxis();
        (axis.Position, axis.Minimum, axis.Maximum) = (position, low, high);
        axis.Title = Figure.Typeset(label);
        axis.TitleFontSize = 20;
        axis.AxisTitleDistance = position == AxisPosition.Left ? 12 : 8;
        axis.AxisTickToLabelDistance = 8;
        axis.TickStyle = TickStyle.Inside;
        axis.MajorTickSize = 9;
        axis.MinorTickSize = 4;
        axis.IntervalLength = position == AxisPosition.Left ? 50 : 70;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse("#ECECEC");

        double largest = Math.Max(Math.Abs(low), Math.Abs(high)) / unit;
        bool plain = largest < 1e5 && (logarithmic ? low >= 1e-3 : largest >= 1e-2);
        axis.LabelFormatter = value => Math.Abs(value / unit) < 1e-9 * largest && !logarithmic ? "0"
            : (plain ? $"{value / unit:0.########}" : Figure.Typeset(PowerOfTen(value / unit))).Replace('-', '−');
        return axis;
    }

    private static string PowerOfTen(double value)
    {
        string[] parts = $"{value:0.#####e0}".Split('e');
        return (parts[0] == "1" ? "" : $"{parts[0]}×") + $"10^{{{parts[1]}}}";
    }

    /// <summary>Labels 1, 2 and 5 over a few decades, and only the powers of ten over many.</summary>
    private sealed class DecadeAxis : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            double decades = Math.Log10(Maximum) - Math.Log10(Minimum);
            int first = (int)Math.Floor(Math.Log10(Minimum)), every = (int)Math.Ceiling(decades / 9);
            List<double> Ticks(int step, params int[] digits) =>
            [
                .. Enumerable.Range(first, (int)decades + 2).Where(power => power % step == 0)
                    .SelectMany(power => digits.Select(digit => digit * Math.Pow(10, power)))
                    .Where(tick => tick >= Minimum * (1 - 1e-9) && tick <= Maximum * (1 + 1e-9)),
            ];

            majorLabelValues = majorTickValues = decades < 2.5 ? Ticks(1, 1, 2, 5) : Ticks(every, 1);
            minorTickValues = every == 1 ? Ticks(1, 2, 3, 4, 5, 6, 7, 8, 9) : Ticks(1, 1);
        }
    }

    /// <summary>Over a range too short for those labels, the ticks are at evenly spaced values.</summary>
    private sealed class NarrowLogAxis : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            double step = CalculateActualInterval(Figure.Width / 2, IntervalLength, Maximum - Minimum, 2, 10);
            majorLabelValues = majorTickValues = AxisUtilities.CreateTickValues(Minimum, Maximum, step);
            minorTickValues = [];
        }
    }
}
