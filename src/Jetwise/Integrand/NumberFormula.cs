using System.Runtime.CompilerServices;
using Jetwise.Numerics;
using Jetwise.Observables;

namespace Jetwise.Integrand;

/// <summary>An expression that gives one number a point, compiled for a job: a scale or a bias. All threads share it.</summary>
/// <param name="Expression">What was typed.</param>
/// <param name="Formula">Its steps.</param>
/// <param name="Kinds">The outgoing particles.</param>
internal sealed record NumberFormula(Expression Expression, Formula Formula, ObjectKinds Kinds)
{
    /// <summary>Refuses a value that is not positive and finite, with the point that gave it.</summary>
    public double Positive(double value, PointBlock points, int row) =>
        value > 0 && double.IsFinite(value) ? value : throw Refusal(value, points.MomentaOf(row).ToArray());

    /// <summary>The same for a bias, which must also leave room for the squares of weights.</summary>
    public double Usable(double value, PointBlock points, int row) => Positive(value, points, row) is >= 1e-60 and <= 1e60
        ? value
        : throw InputException.Of($"{Expression} reaches {value:G3}, and must stay from 1e-60 to 1e60. Use a gentler one.");

    private InputException Refusal(double value, FourMomentum[] momenta)
    {
        IEnumerable<string> rows = momenta.Skip(2).Take(Formula.Slots).Select((p, slot) => FormattableString.Invariant(
            $"\n  {Kinds.NameOf(slot),-8}{p.E,14:G7}{p.Px,14:G7}{p.Py,14:G7}{p.Pz,14:G7}"));
        string shown = double.IsNaN(value) ? "not a number" : FormattableString.Invariant($"{value:G6}");
        return new($"{Expression} must be positive and finite, but is {shown} at this point (E, px, py, pz in GeV):"
            + $"{string.Concat(rows)}\nBound it, as in max(..., 1), or keep such points out with --cut.");
    }
}

/// <summary>Evaluates formulae at points, and at trials if they need flavours.</summary>
internal static unsafe class PointFormulae
{
    extension(FormulaLanes formula)
    {
        /// <summary>Writes the first output at each point, whatever it is. It is NaN where a point lacks an object.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Fill(PointBlock points, Column values)
        {
            for (int vector = 0; vector < points.Vectors; vector++)
            {
                formula.Run(points.Momenta(vector) + 2);
                values.Vector(vector) = formula.Output(0);
            }
        }

        /// <summary>Takes the trials from <paramref name="first"/> on that fit a vector, and counts them.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Run(TrialList trials, int first)
        {
            int count = Math.Min(Lanes.Count, trials.Count - first);
            for (int lane = 0; lane < count; lane++)
            {
                ref Trial trial = ref trials[first + lane];
                formula.Load(lane, trial.Points.MomentaOf(trial.Row)[2..], trial.Partons[2..]);
            }

            formula.Run();
            return count;
        }
    }
}
