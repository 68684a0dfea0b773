using System.Runtime.CompilerServices;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// One colour sum under all <see cref="Hypotheses"/>. Values that give it the same couplings are evaluated once, as are the
/// operators of other flavours. Immutable and shared.
/// </summary>
internal sealed unsafe class HypothesisSums
{
    private readonly PolynomialBasis? basis;
    private readonly Distinct<ColourSum> points, nodes;

    // The monomials that this amplitude has, each as a sum over the distinct nodes.
    private readonly (int Monomial, (int Node, double Factor)[] Sum)[] amplitudes;

    private HypothesisSums(ColourSum sum, Hypotheses hypotheses)
    {
        basis = hypotheses.Basis;
        (points, nodes) = (sum.At(hypotheses.Models.Select(sum.Values.At)), sum.At(hypotheses.Nodes.Select(sum.Values.At)));
        amplitudes =
        [
            .. from row in (basis?.Amplitudes ?? []).Index()
               let factors = row.Item.Index().GroupBy(one => nodes.Places[one.Index], one => one.Item)
                   .Where(same => Math.Abs(same.Sum()) > 1e-12 * same.Sum(Math.Abs))
                   .Select(same => (same.Key, same.Sum())).ToArray()
               where factors.Length > 0
               select (row.Index, factors),
        ];
    }

    public static HypothesisSums Of(ColourSum sum, Hypotheses hypotheses) =>
        sum.Values.Remembered((sum, hypotheses.Models, hypotheses.Nodes), () => new HypothesisSums(sum, hypotheses));

    /// <summary>The central point comes last, so the workspace is left with its powers of α_s.</summary>
    /// <param name="states">The legs.</param>
    /// <param name="workspace">The memory of this thread.</param>
    /// <param name="weights">Gets the square at the central point and under each hypothesis, and the polynomial's terms.</param>
    /// <param name="atNodes">Gets the square at each node.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(LegStates states, ColourWorkspace workspace, Span<Lanes> weights, Span<Lanes> atNodes)
    {
        if (basis is not null)
        {
            Expand(states, workspace, weights[points.Places.Length..], atNodes);
        }

        for (int one = points.Items.Length - 1; one >= 0; one--)
        {
            weights[one] = points.Items[one].Evaluate(states, workspace);
        }

        points.Spread(weights);
    }

    /// <summary>Σ Re x* y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes Dot(ComplexLanes* x, ComplexLanes* y, int length)
    {
        ComplexLanes sum = default;
        for (int i = 0; i < length; i++)
        {
            sum = new(Simd.Plus(sum.Re, x[i].Re, y[i].Re), Simd.Plus(sum.Im, x[i].Im, y[i].Im));
        }

        return sum.Re + sum.Im;
    }

    /// <summary>The colour matrix acts once on each amplitude, so a term costs only a scalar product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(LegStates states, ColourWorkspace workspace, Span<Lanes> terms, Span<Lanes> atNodes)
    {
        int length = nodes.Items[0].Length, pair = 2 * length;
        ComplexLanes* ofNodes = workspace.Expansion.Take<ComplexLanes>(pair * (nodes.Items.Length + amplitudes.Length));
        ComplexLanes* ofMonomials = ofNodes + (pair * nodes.Items.Length);
        for (int node = 0; node < nodes.Items.Length; node++)
        {
            ComplexLanes* own = ofNodes + (pair * node);
            nodes.Items[node].WriteWithDual(states, workspace, own);
            atNodes[node] = Dot(own, own + length, length);
        }

        nodes.Spread(atNodes);
        terms.Clear();
        for (int a = 0; a < amplitudes.Length; a++)
        {
            ComplexLanes* own = ofMonomials + (pair * a);
            new Span<ComplexLanes>(own, pair).Clear();
            foreach ((int node, double factor) in amplitudes[a].Sum)
            {
                for (int i = 0; i < pair; i++)
                {
                    own[i].Add(new Lanes(factor), ofNodes[(pair * node) + i]);
                }
            }

            for (int b = 0; b <= a; b++)
            {
                terms[basis!.TermOf[amplitudes[a].Monomial][amplitudes[b].Monomial]] +=
                    Dot(own, ofMonomials + (pair * b) + length, length) * (a == b ? 1 : 2);
            }
        }
    }
}
