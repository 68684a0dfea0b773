using System.Runtime.CompilerServices;

namespace Jetwise.Integration;

/// <summary>
/// Keeps a sample's overweights just under their limit. The warm-up has seen only a few, so its event unit is rough, and has a
/// wide margin. The run sees many more, and now and then stretches the unit for the batches to come. A batch is a fair sample
/// at any unit that was chosen before it, so events of all batches count alike.
/// </summary>
internal sealed class OverweightControl
{
    /// <summary>The unit moves in steps of 2^(1/12), from 0.35 to 2.5 times that of the warm-up.</summary>
    private const int StepsToDouble = 12, LowestStep = -18, Steps = 35;

    /// <summary>In units of 1/limit: the events before the first choice, and those for which the warm-up counts.</summary>
    private const double FirstChoice = 2, WarmUpCounts = 3;

    /// <summary>The sample grows by this factor between two choices.</summary>
    private const double Growth = 1.5;

    /// <summary>Later events make up for earlier ones, but aim at no less and no more than these parts of the usual.</summary>
    private const double LeastAim = 0.3, MostAim = 1.2;

    /// <summary>No unit removes the second step's overweights, so a share within this factor of the least will do.</summary>
    private const double NearTheLeast = 1.3;

    private static readonly double[] Stretches =
        [.. Enumerable.Range(LowestStep, Steps).Select(step => Math.Pow(2, (double)step / StepsToDouble))];

    // In units of the warm-up's: the sum of all weights, and what would have lain in excess at each step.
    private readonly double[] excesses = new double[Steps];
    private double total;

    // The events that were made, what they have in excess, and their number at the last choice.
    private double events, excess, chosenAt;
    private int step = -LowestStep;

    /// <summary>The factor on the warm-up's unit.</summary>
    public double Stretch => Stretches[step];

    /// <summary>
    /// The part of the limit to aim at in a sample of so many events. The rest is a margin of about two errors for chance.
    /// </summary>
    public static double Aim(double events, double limit) => Math.Max(0.25, 0.85 - (1.3 / Math.Sqrt((events * limit) + 4)));

    /// <summary>Counts a survivor.</summary>
    /// <param name="weight">Its size as an event, in the unit of its batch.</param>
    /// <param name="importance">Its probability to survive, before that was limited to 1.</param>
    /// <param name="stretch">That of its batch.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double weight, double importance, double stretch)
    {
        (events, excess, total) = (events + Math.Min(1, weight), excess + Math.Max(0, weight - 1), total + (weight * stretch));

        // At a stretch s it would survive with p = min(1, importance × stretch ÷ s), and add max(0, F − p s) to the excess.
        double survival = Math.Min(1, importance), full = weight * survival * stretch, count = 1 / survival;
        for (int i = 0; i < Steps && full - Math.Min(Stretches[i], importance * stretch) is > 0 and double above; i++)
        {
            excesses[i] += above * count;
        }
    }

    /// <summary>Adds the sums of another batch or run, and keeps its own choice.</summary>
    public void Add(OverweightControl other)
    {
        (events, excess, total) = (events + other.events, excess + other.excess, total + other.total);
        for (int i = 0; i < Steps; i++)
        {
            excesses[i] += other.excesses[i];
        }
    }

    /// <summary>Chooses the stretch anew, if the sample has grown enough.</summary>
    /// <param name="limit">The share of overweights that the sample may have.</param>
    /// <param name="planned">The part of that at which the warm-up aimed.</param>
    public void Choose(double limit, double planned)
    {
        if (events < Math.Max(FirstChoice / limit, Growth * chosenAt))
        {
            return;
        }

        double next = Growth * (chosenAt = events), aim = limit * Math.Max(planned, Aim(next, limit));
        double allowed = Math.Clamp(((aim * next) - excess) / (next - events), LeastAim * aim, MostAim * aim);

        // The warm-up counts as events with its planned share, which falls about as the square of the stretch.
        double prior = WarmUpCounts / limit;
        double Share(int at) =>
            ((events * excesses[at] / total) + (prior * limit * planned / Math.Pow(Stretches[at], 2))) / (events + prior);
        int wanted = 0;
        while (Share(wanted) > Math.Max(allowed, NearTheLeast * Share(Steps - 1)))
        {
            wanted++;
        }

        // One large weight says little of the next.
        step = Math.Min(wanted, step + (StepsToDouble / 2));
    }

    public double[] Store() => [step, chosenAt, events, excess, total, .. excesses];

    /// <summary>A run of an earlier release has no numbers, and starts from here.</summary>
    public void Read(double[] numbers)
    {
        if (numbers is [>= 0 and < Steps, _, _, _, _, .. { Length: Steps } stored])
        {
            (step, chosenAt, events, excess, total) = ((int)numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]);
            stored.CopyTo(excesses, 0);
        }
    }
}
