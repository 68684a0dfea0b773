using System.Collections.Concurrent;
using System.Numerics;

namespace Jetwise.Models;

/// <summary>The mass and width in the denominator of a propagator, and the mass in its numerator.</summary>
internal readonly record struct Pole(double Mass, double Width, Complex Numerator)
{
    /// <summary>How near to its mass, in GeV, a line that <c>$</c> names is left out.</summary>
    public double Veto { get; init; }

    /// <summary>Whether it has no width where P² is negative, as in a t channel.</summary>
    public bool IsTimelikeOnly { get; init; }

    /// <summary>Where |P² − m²| is below this range the denominator is i × this size; see <see cref="NarrowPoles"/>.</summary>
    public (double Range, double Size) Flat { get; init; }
}

/// <summary>
/// The numbers that an amplitude takes from a model. A species that is on its shell in a process has no width in any of its
/// inner propagators, since gauge invariance ties those to the external leg. In a run of a UFO model with fixed widths, a t
/// channel has none either, as in MadEvent.
/// </summary>
internal sealed class ModelValues
{
    private readonly Dictionary<Parameter, Complex> values;
    private readonly int[] onShell;
    private readonly double vetoWidths;
    private readonly bool complexMasses, isTimelikeOnly;
    private readonly Dictionary<int, Complex> masses;
    private readonly ConcurrentDictionary<object, Lazy<object>> derived = new();

    // Of a blend: its members, each with its share.
    private (ModelValues Values, Complex Share)[] members = [];

    private ModelValues(Model model, int[] onShell, bool complexMasses, double vetoWidths)
    {
        (Model, this.onShell, this.complexMasses, this.vetoWidths) = (model, onShell, complexMasses, vetoWidths);
        isTimelikeOnly = vetoWidths > 0 && !complexMasses && !StandardModel.Underlies(model);

        // With generators of Tr τ^a τ^b = δ, this value leaves no factor in the vertices of gluons.
        (values, Dictionary<Parameter, Complex> real) = (model.Inputs(Math.Sqrt(2)), model.Inputs(1));
        masses = model.Species.ToDictionary(kind => Math.Abs(kind.Code), kind => kind.Mass?.At(real) ?? 0);

        // A mass may be derived from others, or shared by several species. Each propagator still has its own.
        foreach (ParticleKind kind in model.Species.Where(kind => complexMasses && model.Mass(kind.Code) > 0))
        {
            (int code, double mass) = (Math.Abs(kind.Code), model.Mass(kind.Code));
            values[kind.Mass!] = masses[code] = Width(code) == 0 ? masses[code]
                : Math.Sign(masses[code].Real) * Complex.Sqrt(new(mass * mass, -mass * Width(code)));
        }
    }

    public Model Model { get; }

    /// <param name="model">The parameters.</param>
    /// <param name="onShell">The particles that are on their shells.</param>
    /// <param name="complexMasses">Whether m² − i m Γ takes the place of m² in couplings and numerators too.</param>
    /// <param name="vetoWidths">
    /// Within how many widths of its mass a line that <c>$</c> names is left out in a run; 0 for the plain matrix element.
    /// </param>
    public static ModelValues Of(Model model, IEnumerable<int> onShell, bool complexMasses, double vetoWidths = 0)
    {
        int[] species = [.. onShell.Where(code => model.Width(code) > 0).Select(Math.Abs).Distinct().Order()];
        return model.Remembered(
            $"values {string.Join(' ', species)} {complexMasses} {vetoWidths}",
            () => new ModelValues(model, species, complexMasses, vetoWidths));
    }

    /// <summary>
    /// Couplings that are a sum of others, which have equal masses and widths. The shares add up to 1. An amplitude that is
    /// linear in the couplings which differ is then the same sum of amplitudes.
    /// </summary>
    public static ModelValues Blend(ModelValues[] all, Complex[] shares) =>
        new(all[0].Model, all[0].onShell, all[0].complexMasses, all[0].vetoWidths) { members = [.. all.Zip(shares)] };

    /// <summary>The same conventions at other values of the parameters.</summary>
    public ModelValues At(Model other) =>
        other == Model ? this : other.Remembered(this, () => new ModelValues(other, onShell, complexMasses, vetoWidths));

    /// <inheritdoc cref="Model.Remembered"/>
    public T Remembered<T>(object key, Func<T> make)
        where T : class => (T)derived.GetOrAdd(key, _ => new(make)).Value;

    /// <summary>The width in an inner propagator.</summary>
    public double Width(int code) => onShell.Contains(Math.Abs(code)) ? 0 : Model.Width(code);

    /// <summary>In a decay, a propagator may keep its width even where the species' other propagators have none.</summary>
    public Pole PoleOf(int code, bool keepsWidth) =>
        new(Model.Mass(code), keepsWidth ? Model.Width(code) : Width(code), masses[Math.Abs(code)])
        {
            IsTimelikeOnly = isTimelikeOnly,
            Veto = vetoWidths * Model.PeakWidth(code),
            Flat = vetoWidths > 0 && Model.IsUnresolved(code) && (keepsWidth || Width(code) > 0) ? FlatOf(code) : default,
        };

    /// <summary>At g_s = √2.</summary>
    public Complex Of(ModelFormula formula)
    {
        if (members is [var (first, _), ..])
        {
            // As differences, so that a coupling which they all share keeps every digit.
            Complex start = first.Of(formula);
            return Remembered(formula, () => Tuple.Create(
                members.Aggregate(start, (sum, one) => sum + (one.Share * (one.Values.Of(formula) - start))))).Item1;
        }

        lock (values)
        {
            return formula.At(values);
        }
    }

    private (double Range, double Size) FlatOf(int code)
    {
        double mass = Model.Mass(code), range = Width(code) == 0 ? NarrowPoles.Range(mass) : NarrowPoles.DrawnRange(mass);
        return (range, NarrowPoles.Denominator(range, mass, Model.Width(code)));
    }
}
