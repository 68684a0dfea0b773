using Jetwise.Channels;

namespace Jetwise.Integration;

/// <summary>
/// Turns the sizes that a warm-up has measured into probabilities of the channels. A process may have thousands, and one whose
/// peak was missed by chance would get almost no points, and then enormous weights. So each is also held up by its relatives.
/// </summary>
internal static class ChannelShares
{
    /// <summary>The share of all points that is spread evenly over the channels.</summary>
    private const double EvenShare = 0.04;

    /// <summary>This share of a family's points goes to its members by what their final states weigh in all families.</summary>
    private const double FamilyShare = 0.5;

    /// <summary>
    /// At most this share goes by the square root of the size. Where weights scatter widely, a small channel has had too few
    /// points to learn from, and its weights scatter most of all.
    /// </summary>
    private const double MostByRoots = 0.3;

    /// <param name="channels">Those of a job.</param>
    /// <param name="sizes">What each deserves, in any unit.</param>
    /// <param name="variance">Of the weights, over the square of their mean.</param>
    public static double[] Of(Channel[] channels, double[] sizes, double variance)
    {
        double[] held = HeldByFamilies(channels, sizes);
        double total = held.Sum(), roots = held.Sum(Math.Sqrt), byRoots = MostByRoots * variance / (variance + 10);
        return Array.ConvertAll(held, size =>
            double.Lerp(double.Lerp(size / total, Math.Sqrt(size) / roots, byRoots), 1.0 / held.Length, EvenShare));
    }

    private static double[] HeldByFamilies(Channel[] channels, double[] sizes)
    {
        Dictionary<int, double> Sums(Func<Channel, int> key, IEnumerable<double> terms) =>
            channels.Zip(terms).AggregateBy(one => key(one.First), 0.0, (sum, one) => sum + one.Second).ToDictionary();
        double total = sizes.Sum();
        Dictionary<int, double> ofFinals = Sums(channel => channel.KindOfFinal, sizes);
        Dictionary<int, double> ofFamilies = Sums(channel => channel.Family, sizes);
        double[] usual = Array.ConvertAll(channels, channel => ofFinals[channel.KindOfFinal] + (1e-6 * total));
        Dictionary<int, double> usualOfFamilies = Sums(channel => channel.Family, usual);
        return
        [
            .. from i in Enumerable.Range(0, channels.Length)
               let inherited = ofFamilies[channels[i].Family] * usual[i] / usualOfFamilies[channels[i].Family]
               select double.Lerp(sizes[i], inherited, FamilyShare),
        ];
    }
}
