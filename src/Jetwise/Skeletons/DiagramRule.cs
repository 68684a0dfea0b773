using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>Which diagrams count.</summary>
/// <param name="Excess">
/// Their Σ hierarchy × order, less the least that any diagram with as many legs could have. Radiating a gluon adds nothing to it,
/// so one rule serves any number of jets.
/// </param>
/// <param name="MostStrong">The highest order in QCD, if there is one.</param>
/// <param name="HasGluons">False in a decay, which has only what the shower will not add.</param>
internal readonly record struct DiagramRule(int Excess, int? MostStrong = null, bool HasGluons = true)
{
    /// <summary>A multiple of the legs, less two, of every vertex.</summary>
    private const int Unit = 420;

    /// <summary>The excess of each of the model's interactions.</summary>
    public static int[] Excesses(Model model) => model.Remembered(nameof(Excesses), () =>
    {
        int Weight(Interaction one) => Unit * model.Orders.Select((order, i) => order.Hierarchy * one.Orders[i]).Sum();
        int least = model.Interactions.Min(one => Weight(one) / (one.Legs.Length - 2));
        return Array.ConvertAll(model.Interactions, one => Weight(one) - (least * (one.Legs.Length - 2)));
    });

    /// <summary>Every excess that a diagram with so many legs can have, from the lowest up.</summary>
    public static IEnumerable<int> Rising(Model model, int legs)
    {
        (int Excess, int Legs)[] steps =
            [.. Excesses(model).Zip(model.Interactions, (e, one) => (e, one.Legs.Length - 2)).Distinct()];

        // Each sum, with the fewest legs that it takes.
        SortedDictionary<int, int> sums = new() { [0] = 2 };
        while (sums.Count > 0)
        {
            (int sum, int used) = sums.First();
            sums.Remove(sum);
            yield return sum;
            foreach ((int excess, int more) in steps.Where(step => step.Excess > 0 && used + step.Legs <= legs))
            {
                sums[sum + excess] = Math.Min(used + more, sums.GetValueOrDefault(sum + excess, legs));
            }
        }
    }
}
