using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>
/// Every additive quantum number that some vertices conserve, mixed into one number for each particle. Particles whose numbers do
/// not add up to zero have no diagram, which rules out most sets at a glance.
/// </summary>
internal static class ConservedCharges
{
    /// <summary>Those of all the rules.</summary>
    public static long[] Of(FeynmanRules rules) =>
        rules.Remembered(nameof(ConservedCharges), () => Of(rules.Model, rules.Interactions));

    /// <summary>By <see cref="Model.IndexOf"/>. Sums wrap round.</summary>
    public static long[] Of(Model model, IEnumerable<Interaction> interactions)
    {
        // Each species starts with a number of its own. A vertex that breaks some of them leaves one combination fewer.
        List<long[]> basis =
        [
            .. from kind in model.Species
               where kind.AntiCode != kind.Code
               select Array.ConvertAll(
                   model.Particles, other => other.Code == kind.Code ? 1L : other.Code == -kind.Code ? -1 : 0),
        ];
        foreach (Interaction interaction in interactions)
        {
            int[] legs = Array.ConvertAll(interaction.Legs, leg => model.IndexOf(leg.Code));
            long Broken(long[] number) => legs.Sum(leg => number[leg]);
            if (basis.Where(number => Broken(number) != 0).MinBy(number => Math.Abs(Broken(number))) is { } pivot)
            {
                basis.Remove(pivot);
                foreach (long[] number in basis)
                {
                    (long own, long other) = (Broken(number), Broken(pivot));
                    for (int i = 0; i < number.Length && own != 0; i++)
                    {
                        number[i] = (number[i] * other) - (pivot[i] * own);
                    }
                }
            }
        }

        long[] charges = new long[model.Particles.Length];
        for (int i = 0; i < charges.Length; i++)
        {
            basis.ForEach(number => charges[i] = (charges[i] * 1_000_003) + number[i]);
        }

        return charges;
    }
}
