using System.Collections.Concurrent;

namespace Jetwise.Models;

internal enum LegQuantity
{
    /// <summary>The scalar product of the outgoing momenta of two legs.</summary>
    MomentumProduct,
    Mass,
    Width,
}

/// <summary>
/// An input of a form factor or a custom propagator that belongs to the legs, which are numbered from 1. Whoever evaluates the
/// formula gives its value.
/// </summary>
internal sealed class LegSymbol : Parameter
{
    private static readonly ConcurrentDictionary<string, LegSymbol> Known = new();

    private LegSymbol(string name, LegQuantity quantity, int[] legs)
        : base(name, double.NaN) => (Measures, Legs) = (quantity, legs);

    public LegQuantity Measures { get; }

    /// <summary>In rising order.</summary>
    public int[] Legs { get; }

    public static LegSymbol Of(LegQuantity quantity, params int[] legs)
    {
        int[] sorted = [.. legs.Order()];
        return Known.GetOrAdd($"{quantity}({string.Join(',', sorted)})", name => new(name, quantity, sorted));
    }
}
