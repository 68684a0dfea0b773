using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kinematics;
using Jetwise.Numerics;

namespace Jetwise.Observables;

/// <summary>What a step does to its operands. Truth is 1 and falsehood 0, so that "and" is a product.</summary>
internal enum Operation : byte
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Negate,
    Sqrt,
    Abs,
    Exp,
    Log,
    Min,
    Max,
    Atan2,
    Cos,
    Acos,
    CopySign,
    Less,
    LessOrEqual,
    Equal,

    /// <summary>The first operand where the second is true, and NaN elsewhere.</summary>
    Where,
}

/// <summary>One step of a <see cref="Formula"/>, with the numbers of its registers.</summary>
internal readonly record struct FormulaStep(Operation Operation, int Result, int Left, int Right);

/// <summary>Expressions compiled for one process into a flat list of steps. All threads share it.</summary>
/// <param name="Slots">The first registers hold E, px, py, pz and the PDG code of this many outgoing particles.</param>
/// <param name="Start">What each register holds before the first step: the constants.</param>
/// <param name="Steps">The steps, in order.</param>
/// <param name="Outputs">The registers of the results.</param>
/// <param name="NeedsFlavours">Whether a result depends on the PDG codes, and not on the momenta alone.</param>
internal sealed record Formula(int Slots, double[] Start, FormulaStep[] Steps, int[] Outputs, bool NeedsFlavours)
{
    public const int InputsPerSlot = 5;
}

/// <summary>Evaluates a <see cref="Formula"/> with one point in each lane. One instance serves one thread.</summary>
internal sealed class FormulaLanes(Formula formula)
{
    private readonly Lanes[] registers = Array.ConvertAll(formula.Start, value => new Lanes(value));

    public Formula Formula => formula;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Apply(Operation operation, Lanes a, Lanes b) => operation switch
    {
        Operation.Add => a + b,
        Operation.Subtract => a - b,
        Operation.Multiply => a * b,
        Operation.Divide => a / b,
        Operation.Negate => -a,
        Operation.Sqrt => Vector.SquareRoot(a),
        Operation.Abs => Vector.Abs(a),
        Operation.Exp => Vector.Exp(a),
        Operation.Log => Vector.Log(a),
        Operation.Cos => Vector.Cos(a),
        Operation.Min => Vector.Min(a, b),
        Operation.Max => Vector.Max(a, b),
        Operation.CopySign => Vector.CopySign(a, b),
        Operation.Less => Vector.LessThan<double>(a, b) & Lanes.One,
        Operation.LessOrEqual => Vector.LessThanOrEqual<double>(a, b) & Lanes.One,
        Operation.Equal => Vector.Equals<double>(a, b) & Lanes.One,
        Operation.Where => Simd.BySign(b, a, new(double.NaN)),
        _ => LaneByLane(operation, a, b),
    };

    /// <summary>Puts a point in a lane, slot by slot. The codes are read only if the formula needs them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int lane, ReadOnlySpan<FourMomentum> momenta, ReadOnlySpan<int> codes)
    {
        for (int slot = 0; slot < formula.Slots; slot++)
        {
            Span<Lanes> inputs = registers.AsSpan(slot * Formula.InputsPerSlot, Formula.InputsPerSlot);
            (Simd.Lane(ref inputs[0], lane), Simd.Lane(ref inputs[1], lane)) = (momenta[slot].E, momenta[slot].Px);
            (Simd.Lane(ref inputs[2], lane), Simd.Lane(ref inputs[3], lane)) = (momenta[slot].Py, momenta[slot].Pz);
            Simd.Lane(ref inputs[4], lane) = formula.NeedsFlavours ? codes[slot] : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run()
    {
        Lanes[] values = registers;
        foreach (FormulaStep step in formula.Steps)
        {
            values[step.Result] = Apply(step.Operation, values[step.Left], values[step.Right]);
        }
    }

    /// <summary>Loads a point in every lane, and runs a formula that needs no flavours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Run(VectorLanes* outgoing)
    {
        for (int slot = 0; slot < formula.Slots; slot++)
        {
            Span<Lanes> inputs = registers.AsSpan(slot * Formula.InputsPerSlot, Formula.InputsPerSlot);
            ref VectorLanes p = ref outgoing[slot];
            (inputs[0], inputs[1], inputs[2], inputs[3]) = (p.T, p.X, p.Y, p.Z);
        }

        Run();
    }

    public Lanes Output(int index) => registers[formula.Outputs[index]];

    public double Output(int index, int lane) => Simd.Lane(ref registers[formula.Outputs[index]], lane);

    /// <summary>The functions of which the runtime has no vector form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes LaneByLane(Operation operation, Lanes a, Lanes b)
    {
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            ref double x = ref Simd.Lane(ref a, lane);
            x = operation switch
            {
                Operation.Power => double.IsNaN(x + b[lane]) ? double.NaN : Math.Pow(x, b[lane]),
                Operation.Atan2 => Math.Atan2(x, b[lane]),
                _ => Math.Acos(Math.Clamp(x, -1, 1)),
            };
        }

        return a;
    }
}
