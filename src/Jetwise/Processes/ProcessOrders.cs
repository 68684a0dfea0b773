using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>Checks the coupling orders that the leading diagrams of a term turn out to have.</summary>
internal static class ProcessOrders
{
    public static void Check(ProcessPattern term, Diagrams diagrams)
    {
        CouplingOrder[] names = diagrams.Model.Orders;
        foreach ((int i, CouplingOrder order) in names.Index())
        {
            if (order.Limit is var (most, reason) && diagrams.Orders.Any(orders => orders[i] > most))
            {
                throw new InputException($"\"{term}\" {reason}");
            }
        }

        if (diagrams.Orders.DistinctBy(orders => orders.StrongCoupling).Count() > 1)
        {
            throw new InputException(
                $"The leading diagrams of \"{term}\" differ in their power of the strong coupling. Choose the lowest with QCD=.");
        }

        int place = Array.FindIndex(names, order => order.Name == "QED"), weak = diagrams.Orders.Max(orders => orders[place]);
        if (term.Orders.Weak is { } asked
            && (asked < weak || (asked > weak + 1 && term.Partons >= (2 * diagrams.Singlets.Max()) + 2)))
        {
            throw InputException.Of(asked < weak
                ? $"\"{term}\" has no diagram with QED={asked}: it needs {weak} electroweak couplings. Leave QED= out."
                : (FormattableString)$"QED={asked} asks for a sum of orders. Leave it out for QED={weak}, or set QCD=.");
        }
    }
}
