using System.Numerics;
using System.Runtime.InteropServices;
using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>Numbers of diagrams, as a polynomial with a variable for each of the <see cref="DiagramVertex.Orders"/>.</summary>
internal sealed class OrderCounts
{
    public Dictionary<OrderVector, BigInteger> Terms { get; } = [];

    public BigInteger Total => Terms.Values.Aggregate(BigInteger.Zero, BigInteger.Add);

    /// <summary>One diagram of each of some orders.</summary>
    public static OrderCounts Of(IEnumerable<OrderVector> orders)
    {
        var counts = new OrderCounts();
        foreach (OrderVector one in orders)
        {
            counts.Add(one, 1);
        }

        return counts;
    }

    public OrderCounts Times(OrderCounts other)
    {
        var product = new OrderCounts();
        foreach ((OrderVector orders, BigInteger count) in Terms)
        {
            foreach ((OrderVector more, BigInteger factor) in other.Terms)
            {
                product.Add(orders + more, count * factor);
            }
        }

        return product;
    }

    public void Add(OrderCounts other, long times = 1)
    {
        foreach ((OrderVector orders, BigInteger count) in other.Terms)
        {
            Add(orders, count * times);
        }
    }

    private void Add(OrderVector orders, BigInteger count) =>
        CollectionsMarshal.GetValueRefOrAddDefault(Terms, orders, out _) += count;
}
