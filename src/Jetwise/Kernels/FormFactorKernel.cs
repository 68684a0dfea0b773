using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Kernels;

/// <summary>
/// Multiplies the couplings of a kernel by their form factors, at the momenta of each lane, and then runs it. Whatever in a
/// form factor does not depend on the momenta follows the couplings in memory, so that a plan still holds no value.
/// </summary>
internal sealed unsafe class FormFactorKernel
{
    private readonly List<ModelFormula> constants = [];
    private readonly Node?[] factors;
    private readonly int legs, target;

    /// <param name="formulae">For each coupling its form factor, or null.</param>
    /// <param name="legs">The number of legs.</param>
    /// <param name="target">The leg whose current is made, from 0.</param>
    public FormFactorKernel(ModelFormula?[] formulae, int legs, int target) =>
        (factors, this.legs, this.target) = (Array.ConvertAll(formulae, one => one is null ? null : NodeOf(one)), legs, target);

    /// <summary>Each is a formula of the parameters, or the <see cref="LegSymbol"/> of a mass or a width.</summary>
    public IReadOnlyList<ModelFormula> Constants => constants;

    /// <summary>The lanes that it adds to the work room.</summary>
    public int WorkSize => 2 * factors.Length;

    /// <summary>The kernel with its form factors. It has the same arguments.</summary>
    public Kernel Around(Kernel plain) => (memory, arguments) => Run(plain, memory, arguments);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ComplexLanes ValueOf(Node node, ComplexLanes* constants, VectorLanes* momenta)
    {
        if (node.Formula is LegSymbol { Measures: LegQuantity.MomentumProduct, Legs: [int one, int other] })
        {
            return new(momenta[one - 1].Dot(momenta[other - 1]), default);
        }

        if (node.Arguments is not [var first, ..])
        {
            return constants[node.Constant];
        }

        var step = (ModelFormula.Applied)node.Formula;
        ComplexLanes x = ValueOf(first, constants, momenta), y = default;
        for (int i = 1; i < node.Arguments.Length; i++)
        {
            y = ValueOf(node.Arguments[i], constants, momenta);
            if (step.Function == ModelFunction.If)
            {
                Lanes isZero = LaneMath.Is(x.Re, 0) & LaneMath.Is(x.Im, 0);
                ComplexLanes otherwise = ValueOf(node.Arguments[2], constants, momenta);
                return new(LaneMath.If(isZero, otherwise.Re, y.Re), LaneMath.If(isZero, otherwise.Im, y.Im));
            }

            x = step.Function == ModelFunction.Sum ? x + y : step.Function == ModelFunction.Product ? x * y : x;
        }

        return step.Function switch
        {
            ModelFunction.Sum or ModelFunction.Product => x,
            ModelFunction.Negative => new(-x.Re, -x.Im),
            ModelFunction.Inverse => Lanes.One / x.Norm * new ComplexLanes(x.Re, -x.Im),
            _ => LaneByLane(step, x, y),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ComplexLanes LaneByLane(ModelFormula.Applied step, ComplexLanes x, ComplexLanes y)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            // A real number lies above the cuts, whatever the sign of its zero.
            var first = new Complex(x.Re[lane], x.Im[lane] == 0 ? 0 : x.Im[lane]);
            Complex value = step.Arguments.Length == 1 ? step.OfOne(first) : step.OfTwo(first, new(y.Re[lane], y.Im[lane]));
            (Simd.Lane(ref x.Re, lane), Simd.Lane(ref x.Im, lane)) = (value.Real, value.Imaginary);
        }

        return x;
    }

    private Node NodeOf(ModelFormula formula)
    {
        if (formula is ModelFormula.Applied step && step.Inputs.Any(input => input is LegSymbol))
        {
            return new(step, Array.ConvertAll(step.Arguments, NodeOf), -1);
        }

        if (formula is not LegSymbol { Measures: LegQuantity.MomentumProduct } && !constants.Contains(formula))
        {
            constants.Add(formula);
        }

        return new(formula, [], constants.IndexOf(formula));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(Kernel plain, Lanes* memory, int* arguments)
    {
        VectorLanes* momenta = stackalloc VectorLanes[legs];
        momenta[target] = default;
        for (int input = 0; input < legs - 1; input++)
        {
            momenta[target] -= momenta[input < target ? input : input + 1] =
                *(VectorLanes*)(memory + arguments[VertexKernel.FirstInput + (2 * input) + 1]);
        }

        var couplings = (ComplexLanes*)(memory + arguments[VertexKernel.Couplings]);
        var scaled = (ComplexLanes*)(memory + arguments[CircuitEmitter.Work]);
        for (int i = 0; i < factors.Length; i++)
        {
            scaled[i] = factors[i] is { } factor
                ? couplings[i] * ValueOf(factor, couplings + factors.Length, momenta) : couplings[i];
        }

        int count = VertexKernel.FirstInput + (2 * (legs - 1));
        int* own = stackalloc int[count];
        new Span<int>(arguments, count).CopyTo(new(own, count));
        own[VertexKernel.Couplings] = own[CircuitEmitter.Work];
        own[CircuitEmitter.Work] += WorkSize;
        plain(memory, own);
    }

    private sealed record Node(ModelFormula Formula, Node[] Arguments, int Constant);
}
