using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>Finds the skeleton of the diagrams that a choice leaves to a process.</summary>
/// <param name="model">The model.</param>
/// <param name="occasion">What the process names.</param>
/// <param name="choice">Its orders and filters.</param>
/// <param name="legs">The number of its legs.</param>
internal sealed class DiagramSearch(Model model, Occasion occasion, DiagramChoice choice, int legs)
{
    /// <summary>After so many orders without a diagram, all that remain are searched at once.</summary>
    private const int MostSteps = 5;

    public FeynmanRules Vertices { get; } = FeynmanRules.Of(model, occasion, [.. choice.Orders.Select(bound => bound.Order)]);

    public int Legs => legs;

    /// <inheritdoc cref="DiagramRule.Radiates"/>
    public bool Radiates { get; init; } = true;

    /// <summary>That of one decay in a chain; null if it has no diagram.</summary>
    public static Skeleton? OfDecay(Model model, int parent, int[] products, DiagramChoice? choice = null)
    {
        choice ??= DiagramChoice.Lowest;
        var occasion = new Occasion(IsDecay: true, []);
        long[] charges = ConservedCharges.Of(model.Remembered(nameof(OfDecay), () => FeynmanRules.Of(model, occasion)));
        return products.Aggregate(0L, (sum, leg) => sum + charges[model.IndexOf(leg)]) != charges[model.IndexOf(parent)] ? null
            : model.Remembered($"{parent} > {string.Join(' ', products.Order())} {choice.Key}", Skeleton?[] () =>
            [
                new DiagramSearch(model, occasion, choice, 1 + products.Length) { Radiates = false }
                    .Find(skeleton => [skeleton.Set([model.Anti(parent)], products)]),
            ])[0];
    }

    /// <summary>The power in an amplitude of the order that a bound names.</summary>
    public int PowerOf(OrderBound bound, Signature signature) => bound.Order == OrderBound.Weighted
        ? signature.Orders.Excess + (Vertices.Orders[0].Hierarchy * (legs - 2))
        : Vertices.IndexOf(bound.Order) is var order ? signature.Orders[order] + (order == 0 ? legs - 2 : 0) : 0;

    /// <summary>Null if none of the sets of legs that the caller gives for a skeleton has a diagram.</summary>
    public Skeleton? Find(Func<Skeleton, IEnumerable<LegSet>> candidates)
    {
        int[] most = Array.ConvertAll(Vertices.Orders, order => Math.Min(
            order is { IsLoop: false, Limit.Power: int limit } ? limit : int.MaxValue,
            choice.Orders.Where(bound => Is(bound, order)).Select(bound => bound.Most).DefaultIfEmpty(int.MaxValue).Min()));
        int[] sums = Sums(most);
        foreach (int excess in sums.Take(MostSteps).Append(sums[^1]).Distinct())
        {
            Skeleton skeleton = UpTo(excess, sums[0], most);
            if (candidates(skeleton).Any(skeleton.HasDiagram))
            {
                Signature[] found = [.. candidates(skeleton).SelectMany(skeleton.SignaturesOf).Distinct()];
                int least = found.Min(signature => signature.Orders.Excess);
                int loop = Array.FindIndex(Vertices.Orders, order => order.IsLoop);
                if (loop >= 0 && occasion.KeepsGluonFusion(model)
                    && !found.Any(one => one.Orders.Excess == least && one.Orders[loop] > 0))
                {
                    Skeleton both = UpTo(least + 1, sums[0], most)
                        .Where($"excess {least} or a loop", one => one.Orders.Excess == least || one.Orders[loop] > 0);
                    return choice.FreesOrders ? Freed(most, [.. candidates(both).SelectMany(both.SignaturesOf)]) : both;
                }

                return choice.FreesOrders ? Freed(most, Array.FindAll(found, one => one.Orders.Excess == least))
                    : UpTo(least, sums[0], most).Where($"excess {least}", signature => signature.Orders.Excess == least);
            }
        }

        return null;
    }

    private static bool Is(OrderBound bound, CouplingOrder order) =>
        bound.Order.Equals(order.Name, StringComparison.OrdinalIgnoreCase);

    /// <summary>All orders, but for loops that are neither typed nor among the leading diagrams.</summary>
    private Skeleton Freed(int[] most, Signature[] leading)
    {
        most = [.. Vertices.Orders.Select((order, i) => !order.IsLoop ? most[i]
            : choice.Orders.Any(bound => Is(bound, order))
            ? Math.Min(most[i], Math.Max(order.Limit?.Power ?? most[i], Highest(i)))
            : Highest(i))];
        int[] sums = Sums(most);
        return UpTo(Math.Min(sums[^1], choice.MostExcess), sums[0], most);

        int Highest(int order) => leading.Max(signature => signature.Orders[order]);
    }

    private Skeleton UpTo(int excess, int lowest, int[] most)
    {
        // A vertex that costs less than gluons do lets a part of a diagram exceed the whole.
        var rule = new DiagramRule(Vertices, excess - Math.Min(0, lowest), most)
        {
            Filter = choice.Filter,
            Incoming = !choice.Filter.SeesSChannels ? 0 : occasion.IsDecay ? 1 : 2,
            Radiates = Radiates,
        };
        OrderBound[] bounds = Array.FindAll(choice.Orders, bound => !bound.IsSquared);
        return Skeleton.Of(
            rule, $"{excess} {string.Concat(bounds.Select(bound => $"{bound} of {legs} "))}",
            signature => signature.Orders.Excess <= excess
                && Array.TrueForAll(bounds, bound => bound.Holds(PowerOf(bound, signature))));
    }

    /// <summary>Every excess that a diagram can have, from the lowest up.</summary>
    private int[] Sums(int[] most)
    {
        var rule = new DiagramRule(Vertices, int.MaxValue, most);
        int[][] steps = [.. Vertices.Interactions.Where(one => rule.Allows(one.Orders))
            .DistinctBy(one => (one.Orders.Excess * LegSet.MostLegs) + one.Legs.Length)
            .Select(one => new[] { one.Orders.Excess, one.Legs.Length - 2 })];

        // By the number of legs beyond two.
        List<HashSet<int>> sums = [[0]];
        for (int count = 1; count <= legs - 2; count++)
        {
            sums.Add(
                [.. steps.Where(step => step[1] <= count)
                    .SelectMany(step => sums[count - step[1]].Select(sum => sum + step[0]))]);
        }

        return [.. sums[^1].DefaultIfEmpty().Order()];
    }
}
