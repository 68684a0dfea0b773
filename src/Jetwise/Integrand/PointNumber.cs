using Jetwise.Observables;

namespace Jetwise.Integrand;

/// <summary>An expression that gives one number a point, compiled for a job: a scale or a bias. All threads share it.</summary>
/// <param name="Expression">What was typed.</param>
/// <param name="Formula">Its steps.</param>
/// <param name="Kinds">The outgoing particles.</param>
internal sealed record NumberFormula(Expression Expression, Formula Formula, ObjectKinds Kinds)
{
    /// <summary>Refuses a value that is not positive and finite, with the point that gave it.</summary>
    public double Positive(double value, Point point) =>
        value > 0 && double.IsFinite(value) ? value : throw Refusal(value, point);

    /// <summary>The same for a bias, which must also leave room for the squares of weights.</summary>
    public double Usable(double value, Point point) => Positive(value, point) is >= 1e-60 and <= 1e60
        ? value
        : throw InputException.Of($"{Expression} reaches {value:G3}, and must stay from 1e-60 to 1e60. Use a gentler one.");

    private InputException Refusal(double value, Point point)
    {
        IEnumerable<string> rows = point.Momenta.Skip(2).Take(Formula.Slots).Select((p, slot) => FormattableString.Invariant(
            $"\n  {Kinds.NameOf(slot),-8}{p.E,14:G7}{p.Px,14:G7}{p.Py,14:G7}{p.Pz,14:G7}"));
        string shown = double.IsNaN(value) ? "not a number" : FormattableString.Invariant($"{value:G6}");
        return new($"{Expression} must be positive and finite, but is {shown} at this point (E, px, py, pz in GeV):"
            + $"{string.Concat(rows)}\nBound it, as in max(..., 1), or keep such points out with --cut.");
    }
}

/// <summary>Evaluates a <see cref="NumberFormula"/> for chunks of points. One instance serves one thread.</summary>
internal sealed class PointNumber(NumberFormula number)
{
    private readonly FormulaLanes lanes = new(number.Formula);

    public bool NeedsFlavours => number.Formula.NeedsFlavours;

    /// <summary>The value at each point, whatever it is. It is NaN where a point lacks an object.</summary>
    public void Evaluate(ReadOnlySpan<Point> points, Span<double> values)
    {
        for (int first = 0; first < points.Length; first += Lanes.Count)
        {
            for (int lane = 0, count = PointObservables.Run(lanes, points, first); lane < count; lane++)
            {
                values[first + lane] = lanes.Output(0, lane);
            }
        }
    }

    /// <summary>Hands each point its value, which must be positive and finite.</summary>
    public void Set(ReadOnlySpan<Point> points, Action<Point, double> set)
    {
        Span<double> values = stackalloc double[points.Length];
        Evaluate(points, values);
        for (int i = 0; i < points.Length; i++)
        {
            set(points[i], number.Positive(values[i], points[i]));
        }
    }
}
