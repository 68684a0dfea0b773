using System.Globalization;
using System.Numerics;
using Jetwise.Models;

namespace Jetwise.Ufo;

/// <summary>
/// Simplifies a model at the values of a card, as MadGraph does: what is 0 or 1 there becomes a constant, and what is equal or
/// opposite there stays so.
/// </summary>
/// <param name="name">Its name.</param>
/// <param name="card">Its card.</param>
/// <param name="massesAndWidths">The names of the parameters that are such. They stay free at a value of 1.</param>
internal sealed class Restriction(string name, SlhaCard card, HashSet<string> massesAndWidths)
{
    /// <summary>These stand for a 0 and a 1 that stay free.</summary>
    private const double FreeZero = 0.000001e-99, FreeOne = 9.999999e-1;

    /// <summary>The values at which parameters and couplings are compared.</summary>
    public Dictionary<Parameter, Complex> Values { get; } = [];

    /// <summary>The widths that the card leaves to be computed.</summary>
    public List<Parameter> AutoWidths { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>
    /// The inputs with the card's values as their defaults, or fixed, or tied to an earlier one of their block.
    /// </summary>
    public UfoParameter[] Apply(UfoParameter[] inputs, Func<string, bool> staysFree)
    {
        Dictionary<string, SlhaEntry> entries = card.EntriesFor(inputs, Warnings);
        Dictionary<(string, double), (Parameter Input, double Value)> leaders = [];
        string source = $"The restriction \"{name}\"", remedy = $"Choose another restriction, or \"{ModelFiles.Full}\".";
        UfoParameter Restricted(UfoParameter parameter, int place)
        {
            SlhaEntry? entry = entries.GetValueOrDefault(parameter.Address);
            if (entry?.Scan is not null)
            {
                throw entry.Place.Error("a restriction cannot hold a scan.");
            }

            double value = entry is { IsAuto: false } ? entry.Value : parameter.Value.At([]).Real;
            bool isFree = entry is null or { IsAuto: true } || staysFree(parameter.Name) || value is FreeZero or FreeOne;
            if (!isFree && (value == 0 || (value == 1 && !massesAndWidths.Contains(parameter.Name))))
            {
                return parameter with { Value = value, WhyFixed = $"{source} fixes it at {(value == 0 ? 0 : 1)}. {remedy}" };
            }

            var input = new Parameter(parameter.Name, value switch { FreeZero => 0, FreeOne => 1, _ => value }) { IsReal = true };
            if (!isFree && value != 1 && parameter.Block != SlhaCard.Widths
                && !leaders.TryAdd((parameter.Block!, Math.Abs(value)), (input, value)))
            {
                (Parameter leader, double led) = leaders[(parameter.Block!, Math.Abs(value))];
                return parameter with
                {
                    Value = new Parameter(parameter.Name, led == value ? leader : -leader) { IsReal = true },
                    WhyFixed = $"{source} ties it to {(led == value ? "" : "-")}{leader}; set that instead. "
                        + $"To part them, choose another restriction, or \"{ModelFiles.Full}\".",
                };
            }

            // What depends on a free zero must neither vanish nor equal something else, so that is given a value of its own.
            Values[input] = value == FreeZero ? 1 / Math.Log(place + 7.3) : value;
            AutoWidths.AddRange(entry is { IsAuto: true } ? [input] : []);
            return parameter with { Value = input };
        }

        return [.. inputs.Select(Restricted)];
    }

    /// <summary>The constant that a derived parameter becomes; null if it stays a formula.</summary>
    public ModelFormula? Fixed(ModelFormula formula) =>
        formula is Parameter parameter && parameter.At(Values) is var value
        && (value == 0 || (value == 1 && !massesAndWidths.Contains(parameter.Name))) ? value : (ModelFormula?)null;

    /// <summary>
    /// What each coupling becomes: null if it vanishes, and else the first one of its orders and value, or minus that.
    /// </summary>
    /// <param name="couplings">Each with its power of g_s, in the order of their names.</param>
    public Dictionary<Coupling, Coupling?> Simplified(List<(Coupling Coupling, int Power)> couplings)
    {
        Complex[] values = [.. couplings.Select(one => one.Coupling.Value.At(Values))];

        // A model with couplings just above the rounding errors may well have true ones below.
        double negligible = Array.Exists(values, value => value.Magnitude is >= 1e-13 and < 1e-10) ? 0 : 1e-13;
        Dictionary<string, Coupling> first = [];
        Dictionary<Coupling, Coupling?> simplified = [];
        foreach (((Coupling coupling, int power), Complex value) in couplings.Zip(values))
        {
            string orders =
                string.Join(' ', coupling.Orders.Select(own => $"{own.Order.Name}={own.Power}").Order(StringComparer.Ordinal));
            string Key(Complex x) =>
                string.Create(CultureInfo.InvariantCulture, $"{x.Real + 0:e10} {x.Imaginary + 0:e10} {power} {orders}");
            simplified[coupling] = !Complex.IsFinite(value) ? coupling
                : value == 0 || value.Magnitude < negligible ? null
                : first[Key(value)] = first.GetValueOrDefault(Key(value))
                    ?? (first.GetValueOrDefault(Key(-value)) is { } opposite ? new(-opposite.Value, opposite.Orders) : coupling);
        }

        return simplified;
    }
}
