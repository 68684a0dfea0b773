namespace Jetwise.Numerics;

/// <summary>The largest weights of a run, by size. They tell whether its variance has settled.</summary>
internal sealed class LargestWeights
{
    /// <summary>More would fix the tail's power better than to 10%, but reach out of the tail into the bulk.</summary>
    public const int Kept = 100;

    private readonly PriorityQueue<double, double> heap = new(Kept);
    private double least;

    /// <summary>The sizes, largest first.</summary>
    public double[] Sizes => [.. heap.UnorderedItems.Select(item => item.Element).OrderDescending()];

    /// <summary>
    /// What a run typically lacks of Σw, because the weights that would supply it are too rare to have come yet.
    /// </summary>
    /// <remarks>
    /// If K (w₀/w)^(1/ξ) weights lie above w, the last one is near w₀ K^ξ, and those beyond add ξ/(1 − ξ) times that. ξ is Hill's
    /// estimate. The variance is infinite from ξ = 1/2; see Vehtari et al., arXiv:1507.02646.
    /// </remarks>
    public double Unseen()
    {
        double xi = heap.Count < Kept ? 0 : Sizes[..^1].Average(size => Math.Log(size / least));
        return xi < 1 ? least * Math.Pow(Kept, xi) * xi / (1 - xi) : double.PositiveInfinity;
    }

    public void Add(double weight)
    {
        double size = Math.Abs(weight);
        if (size > least)
        {
            if (heap.Count < Kept)
            {
                heap.Enqueue(size, size);
            }
            else
            {
                heap.DequeueEnqueue(size, size);
            }

            least = heap.Count < Kept ? 0 : heap.Peek();
        }
    }

    public void Add(LargestWeights other)
    {
        foreach ((double size, _) in other.heap.UnorderedItems)
        {
            Add(size);
        }
    }
}
