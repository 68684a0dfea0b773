using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using static Jetwise.Kernels.Circuit;

namespace Jetwise.Kernels;

/// <summary>A compiled vertex. Each of its arguments is an offset, in lanes, into the memory.</summary>
internal unsafe delegate void Kernel(Lanes* memory, int* arguments);

/// <summary>Turns a <see cref="Circuit"/> into machine code, by way of the runtime's compiler.</summary>
internal sealed class CircuitEmitter
{
    /// <summary>The arguments that every kernel has: where its results go, and room for its intermediate values.</summary>
    public const int Target = 0, Work = 1;

    /// <summary>The runtime stops optimising in a long method, so a larger circuit is cut into several.</summary>
    private const int MostOperations = 700;

    private static readonly int LaneBytes = Lanes.Count * sizeof(double);

    private static readonly MethodInfo Add = Operator("op_Addition"), Subtract = Operator("op_Subtraction"),
        Multiply = Operator("op_Multiply"), MultiplyAdd = new Func<Lanes, Lanes, Lanes, Lanes>(Vector.MultiplyAddEstimate).Method,
        Broadcast = new Func<double, Lanes>(Vector.Create).Method;

    private readonly List<Node> nodes;
    private readonly int[] uses;
    private readonly bool isLarge;

    // Where each value that is used several times is kept: a local variable or, in a large circuit, a place in the work room.
    private readonly Dictionary<int, int> kept = [];
    private readonly Dictionary<int, LocalBuilder> pointers = [];
    private DynamicMethod method = null!;
    private ILGenerator code = null!;
    private int operations;

    /// <param name="circuit">The arithmetic.</param>
    /// <param name="results">The values to store at offsets from the target, once all of them are known.</param>
    public CircuitEmitter(Circuit circuit, List<(int Offset, Real Value)> results)
    {
        (nodes, uses) = (circuit.Nodes, new int[circuit.Nodes.Count]);
        isLarge = results.Sum(result => CountUses(result.Value.Node)) > MostOperations;
        Begin();
        for (int node = 0; node < nodes.Count; node++)
        {
            if (uses[node] > 1 && nodes[node].Kind >= NodeKind.Product)
            {
                kept[node] = Keep(new(1, node));
            }
        }

        List<int> places = results.ConvertAll(result => Keep(result.Value));
        foreach ((int i, (int offset, _)) in results.Index())
        {
            Address(Target, offset);
            Recall(places[i]);
            code.Emit(OpCodes.Stobj, typeof(Lanes));
        }

        End();
    }

    public Kernel Kernel { get; private set; } = null!;

    /// <summary>The lanes of work room that it needs.</summary>
    public int WorkSize { get; private set; }

    private static MethodInfo Operator(string name) => typeof(Lanes).GetMethod(name, [typeof(Lanes), typeof(Lanes)])!;

    /// <summary>Returns the operations that this use adds.</summary>
    private int CountUses(int index) => uses[index]++ > 0 ? 0 : nodes[index] switch
    {
        { Kind: NodeKind.Product } product => 1 + CountUses(product.Left) + CountUses(product.Right),
        var other => other.Terms.Sum(term => 1 + CountUses(term.Node)),
    };

    private void Begin()
    {
        method =
            new("Vertex", typeof(void), [typeof(Lanes).MakePointerType(), typeof(int).MakePointerType()]) { InitLocals = false };
        (code, operations) = (method.GetILGenerator(), 0);
        pointers.Clear();
    }

    private void End()
    {
        code.Emit(OpCodes.Ret);
        Kernel += method.CreateDelegate<Kernel>();
    }

    private int Keep(Real value)
    {
        if (!isLarge)
        {
            EmitSum([value]);
            LocalBuilder local = code.DeclareLocal(typeof(Lanes));
            code.Emit(OpCodes.Stloc, local);
            return local.LocalIndex;
        }

        if (operations > MostOperations)
        {
            End();
            Begin();
        }

        Address(Work, WorkSize);
        EmitSum([value]);
        code.Emit(OpCodes.Stobj, typeof(Lanes));
        return WorkSize++;
    }

    private void Recall(int place)
    {
        if (isLarge)
        {
            Address(Work, place);
            code.Emit(OpCodes.Ldobj, typeof(Lanes));
        }
        else
        {
            code.Emit(OpCodes.Ldloc, (short)place);
        }
    }

    private void Address(int argument, int offset)
    {
        if (!pointers.TryGetValue(argument, out LocalBuilder? pointer))
        {
            pointer = pointers[argument] = code.DeclareLocal(typeof(nint));
            code.Emit(OpCodes.Ldarg_0);
            code.Emit(OpCodes.Ldarg_1);
            Offset(argument * sizeof(int));
            code.Emit(OpCodes.Ldind_I4);
            code.Emit(OpCodes.Conv_I);
            code.Emit(OpCodes.Ldc_I4, LaneBytes);
            code.Emit(OpCodes.Mul);
            code.Emit(OpCodes.Add);
            code.Emit(OpCodes.Stloc, pointer);
        }

        code.Emit(OpCodes.Ldloc, pointer);
        Offset(offset * LaneBytes);
    }

    private void Offset(int bytes)
    {
        code.Emit(OpCodes.Ldc_I4, bytes);
        code.Emit(OpCodes.Add);
    }

    private void Call(MethodInfo operation)
    {
        code.Emit(OpCodes.Call, operation);
        operations++;
    }

    private void Constant(double value)
    {
        code.Emit(OpCodes.Ldc_R8, value);
        Call(Broadcast);
    }

    private void Push(int index)
    {
        Node node = nodes[index];
        if (kept.TryGetValue(index, out int place))
        {
            Recall(place);
        }
        else if (node.Kind == NodeKind.Load)
        {
            Address(node.Left, node.Right);
            code.Emit(OpCodes.Ldobj, typeof(Lanes));
        }
        else if (node.Kind == NodeKind.One)
        {
            Constant(1);
        }
        else
        {
            EmitSum([new(1, index)]);
        }
    }

    /// <summary>The positive terms less the negative ones, each as a chain of multiply-adds.</summary>
    private void EmitSum(Real[] values)
    {
        List<Real> terms = [.. values.SelectMany(Flattened)];
        EmitChain(terms.FindAll(term => term.Factor > 0));
        if (terms.FindAll(term => term.Factor < 0) is [_, ..] negative)
        {
            EmitChain(negative);
            Call(Subtract);
        }
    }

    private IEnumerable<Real> Flattened(Real value) =>
        Math.Abs(value.Factor) == 1 && nodes[value.Node].Kind == NodeKind.Sum && !kept.ContainsKey(value.Node)
            ? nodes[value.Node].Terms.SelectMany(term => Flattened(value.Factor * term)) : [value];

    /// <summary>
    /// Adds the sizes of some terms. A multiply-add takes the sum so far last, so it passes through a variable.
    /// </summary>
    private void EmitChain(List<Real> terms)
    {
        if (terms.Count == 0)
        {
            Constant(0);
        }

        LocalBuilder? sum = terms.Count > 1 ? code.DeclareLocal(typeof(Lanes)) : null;
        for (int i = 0; i < terms.Count; i++)
        {
            if (i > 0)
            {
                code.Emit(OpCodes.Stloc, sum!);
            }

            bool isProduct = PushFactors(terms[i]);
            if (i > 0)
            {
                code.Emit(OpCodes.Ldloc, sum!);
                Call(isProduct ? MultiplyAdd : Add);
            }
            else if (isProduct)
            {
                Call(Multiply);
            }
        }
    }

    /// <summary>Pushes the size of a term as two factors, or else as one number, and says which.</summary>
    private bool PushFactors(Real term)
    {
        Node node = nodes[term.Node];
        if (Math.Abs(term.Factor) != 1)
        {
            Push(term.Node);
            Constant(Math.Abs(term.Factor));
            return true;
        }

        bool isProduct = node.Kind == NodeKind.Product && !kept.ContainsKey(term.Node);
        Push(isProduct ? node.Left : term.Node);
        if (isProduct)
        {
            Push(node.Right);
        }

        return isProduct;
    }
}
