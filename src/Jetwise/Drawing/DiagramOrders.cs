using Jetwise.Models;

namespace Jetwise.Drawing;

/// <summary>How the <see cref="Skeletons.Subtree.Orders"/> of a diagram are named and sorted.</summary>
internal static class DiagramOrders
{
    /// <summary>Those that are not zero.</summary>
    public static IReadOnlyDictionary<string, int> Powers(Model model, OrderVector orders) => new OrderedDictionary<string, int>(
        model.Orders.Select((order, i) => KeyValuePair.Create(order.Name, orders[i])).Where(one => one.Value != 0));

    /// <summary>Whether a coupling in it is zero at the values of the parameters.</summary>
    public static bool Vanishes(OrderVector orders) => orders[orders.Count - 1] > 0;

    /// <summary>Such as "QCD=1 QED=2".</summary>
    public static string Spell(IReadOnlyDictionary<string, int> powers) =>
        string.Join(' ', powers.Select(one => FormattableString.Invariant($"{one.Key}={one.Value}")));

    /// <summary>Sorts by Σ hierarchy × order, and then by the most gluons.</summary>
    public static (int Weighted, int Strong, string Text) Rank(Model model, OrderVector orders) =>
        (model.Orders.Select((order, i) => order.Hierarchy * orders[i]).Sum(), -orders[0], Spell(Powers(model, orders)));
}
