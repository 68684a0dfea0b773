using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>Says what is wrong with the coupling orders of a term.</summary>
internal static class ProcessOrders
{
    /// <summary>Refuses leading diagrams with more loops than the effective vertices can stand for.</summary>
    public static void Check(ProcessPattern term, OrderSum orders)
    {
        foreach ((int i, CouplingOrder order) in orders.Skeleton.Rule.Vertices.Orders.Index())
        {
            if (order is { IsLoop: true, Limit: var (most, reason) } && orders.Signatures.Any(one => one.Orders[i] > most))
            {
                throw new InputException($"\"{term}\" {reason}");
            }
        }
    }

    /// <summary>Why a term without a subprocess has none, if its orders and filters are the cause; else null.</summary>
    public static InputException? Unmet(ProcessPattern term, Sums sums)
    {
        // Bounds that always hold make the search count these orders.
        OrderBound[] counted =
        [
            .. term.Choice.Orders.Select(bound => bound.Order).Prepend("QED").Prepend(Qcd.Order.Name).Distinct()
                .Where(name => sums.Model.Orders.Any(order => order.Name == name))
                .Select(name => new OrderBound(name, false, ">", -1)),
        ];
        var plain = new SubprocessSearch(term with { Choice = new(counted, DiagramFilter.None) }, sums);
        if (term.Choice.Key == "" || plain.TryRun() is not [var first, ..])
        {
            return null;
        }

        OrderVector leading = plain.Skeleton.SignaturesOf(first.LegsIn(plain.Skeleton))[0].Orders.WithGluons(term.Legs - 2);
        string typed = (term.Choice.Orders, term.Choice.Filter.Species) switch
        {
            ([], _) => "its filter",
            (_, []) => "its orders",
            _ => "its orders and its filter",
        };
        string orders = string.Join(' ', counted.Select(
            bound => bound with { Relation = "<=", Power = leading[plain.Skeleton.Rule.Vertices.IndexOf(bound.Order)] }));
        return new($"\"{term}\" has no {(term.Choice.Orders.Any(bound => bound.IsSquared) ? "term of the square" : "diagram")} "
            + $"that fits {typed}. Left to itself, it has diagrams with {orders}.");
    }
}
