using Jetwise.Models;

namespace Jetwise.Kernels;

/// <summary>
/// A tensor whose components are numbers of a <see cref="Circuit"/>. Each index takes two bits, the last the lowest.
/// </summary>
internal sealed class WiredTensor(TensorIndex[] indices, Wire[] components)
{
    public TensorIndex[] Indices => indices;

    public Wire[] Components => components;

    public static WiredTensor Constant(Indexed<LorentzTensor> tensor)
    {
        TensorIndex[] indices = TensorIndex.Of(tensor);
        var components = new Wire[1 << (2 * indices.Length)];
        Span<int> at = stackalloc int[indices.Length];
        for (int all = 0; all < components.Length; all++)
        {
            for (int i = 0; i < at.Length; i++)
            {
                at[i] = Digit(all, i, at.Length);
            }

            components[all] = Wire.Of(DiracAlgebra.Entry(tensor.Tensor, at));
        }

        return new(indices, components);
    }

    /// <summary>
    /// Contracts tensors until no two share an index. The pair that leaves the fewest indices goes first, and of those one that
    /// shares a Lorentz index, so that a vector and a γ matrix become two 2 × 2 matrices before they meet a spinor.
    /// </summary>
    public static void Contract(List<WiredTensor> tensors, Circuit circuit)
    {
        while (true)
        {
            (int first, int second, int least) = (-1, -1, int.MaxValue);
            for (int i = 0; i < tensors.Count; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    TensorIndex[] shared = Array.FindAll(tensors[i].Indices, tensors[j].Indices.Contains);
                    int cost = (2 * (tensors[i].Indices.Length + tensors[j].Indices.Length - (2 * shared.Length)))
                        + (Array.Exists(shared, index => !index.IsSpinor) ? 0 : 1);
                    (first, second, least) = shared.Length > 0 && cost < least ? (j, i, cost) : (first, second, least);
                }
            }

            if (first < 0)
            {
                return;
            }

            tensors[first] = tensors[first].Times(tensors[second], circuit);
            tensors.RemoveAt(second);
        }
    }

    /// <summary>The product, summed over the indices that the two share.</summary>
    public WiredTensor Times(WiredTensor other, Circuit circuit) => Times(
        other, [.. indices.Except(other.Indices), .. other.Indices.Except(indices)], circuit);

    /// <summary>The same with the remaining indices in a given order.</summary>
    public WiredTensor Times(WiredTensor other, TensorIndex[] open, Circuit circuit)
    {
        TensorIndex[] all = [.. open, .. indices.Intersect(other.Indices)];
        int[] mine = Array.ConvertAll(indices, index => Array.IndexOf(all, index));
        int[] theirs = Array.ConvertAll(other.Indices, index => Array.IndexOf(all, index));
        int summed = 1 << (2 * (all.Length - open.Length));
        var result = new Wire[1 << (2 * open.Length)];
        List<Wire> terms = [];
        for (int component = 0; component < result.Length; component++)
        {
            terms.Clear();
            for (int values = component * summed; values < (component + 1) * summed; values++)
            {
                Wire a = components[Pick(values, mine, all.Length)], b = other.Components[Pick(values, theirs, all.Length)];
                if (!a.IsZero && !b.IsZero)
                {
                    int sign = 1;
                    for (int i = open.Length; i < all.Length; i++)
                    {
                        sign *= all[i].IsSpinor ? 1 : DiracAlgebra.MetricSign(Digit(values, i, all.Length));
                    }

                    terms.Add(circuit.Times(new Wire(sign * a.Re, sign * a.Im), b));
                }
            }

            result[component] = terms.Count == 0 ? default : circuit.Sum(terms);
        }

        return new(open, result);
    }

    private static int Digit(int values, int index, int count) => (values >> (2 * (count - 1 - index))) & 3;

    private static int Pick(int values, int[] places, int count)
    {
        int picked = 0;
        foreach (int place in places)
        {
            picked = (4 * picked) + Digit(values, place, count);
        }

        return picked;
    }
}
