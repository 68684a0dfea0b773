using System.Collections.Concurrent;
using Jetwise.Colour;
using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>Some diagrams with their plans, and the part of an <see cref="OrderSum"/> that they belong to.</summary>
internal sealed record AmplitudePart(PlanLibrary Library, int Order);

/// <summary>
/// All that the whole amplitude of some final states is made of. Equal ones are one object, which keeps their colour sums.
/// </summary>
internal sealed class AmplitudeParts
{
    private readonly ConcurrentDictionary<string, Lazy<object>> known = new();

    private AmplitudeParts(OrderSum orders, ModelValues values, AmplitudePart[] parts) =>
        (Orders, Values, Parts) = (orders, values, parts);

    public OrderSum Orders { get; }

    public ModelValues Values { get; }

    public AmplitudePart[] Parts { get; }

    public static AmplitudeParts Of(OrderSum orders, ModelValues values, AmplitudePart[] parts) => parts[0].Library.Remembered(
        parts.Aggregate<AmplitudePart, object>(Tuple.Create(values, $"{orders.Key} {orders.Strong[0]}"), Tuple.Create),
        () => new AmplitudeParts(orders, values, parts));

    /// <summary>What the square of plans with the lowest power of g_s lacks at g_s = 1.</summary>
    public double NormalisationOf(Externals legs) => DecayColour.In(legs, Values.Model)
        .Aggregate(ColourBasis.Normalisation(Orders.Strong[0]), (all, decay) => all * decay.Factor);

    /// <inheritdoc cref="Model.Remembered"/>
    public T Remembered<T>(string key, Func<T> make)
        where T : class => (T)known.GetOrAdd(key, _ => new(make)).Value;
}
