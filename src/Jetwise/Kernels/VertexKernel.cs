using System.Collections.Concurrent;
using System.Numerics;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Kernels;

/// <summary>What a kernel must know of one leg of its vertex.</summary>
internal readonly record struct KernelLeg(Spin Spin, FieldLayout Layout = FieldLayout.Plain, Halves Halves = Halves.Both);

/// <summary>
/// Some Lorentz structures, compiled for the currents of all legs but one: target += Σ coupling × structure. The kernel's
/// arguments are the target, its work room, the couplings, and then the current and the momentum of each other leg in turn.
/// </summary>
/// <remarks>
/// Every fermion is a row spinor, whichever way its line runs, and the result has the Fermi sign of the inputs in their order,
/// followed by the target. So Majorana particles and clashing arrows need no rule of their own.
/// </remarks>
internal sealed class VertexKernel
{
    public const int Couplings = 2, FirstInput = 3;

    private static readonly ConcurrentDictionary<Request, VertexKernel> Known = new();

    private readonly Circuit circuit = new();
    private readonly KernelLeg[] legs;
    private readonly int target;
    private readonly Lazy<CircuitEmitter> emitted;
    private readonly FormFactorKernel? formFactors;

    private VertexKernel(Request request)
    {
        (legs, target) = (request.Legs, request.Target);

        // Many terms leave the same tensor on the target, such as the polarisation of another leg. Their factors are added first.
        List<(Wire[] Open, List<Wire> Factors)> groups = [];
        foreach ((int i, LorentzStructure structure) in request.Structures.Index())
        {
            List<(Wire[] Open, List<Wire> Factors)> own = [];
            Array.ForEach(structure.Terms, term => Collect(own, Contract(term)));
            var coupling = new Wire(circuit.Load(Couplings, 2 * i), circuit.Load(Couplings, (2 * i) + 1));
            own.ForEach(group => Collect(groups, (group.Open, circuit.Times(coupling, circuit.Sum(group.Factors)))));
        }

        List<Wire> factors = groups.ConvertAll(group => circuit.Sum(group.Factors));
        Wire[] result = [.. Enumerable.Range(0, legs[target].Spin.Components).Select(
            component => circuit.Sum([.. groups.Select((group, i) => circuit.Times(factors[i], group.Open[component]))]))];
        for (int component = 0; component < result.Length; component++)
        {
            Halves |= result[component].IsZero ? 0 : legs[target].Spin != Spin.Fermion ? Halves.Both : HalfOf(component);
        }

        emitted = new(() => new(circuit, Stores(result, request.Overwrites)));
        ModelFormula?[] formulae = Array.ConvertAll(request.Structures, structure => structure.FormFactors.FirstOrDefault());
        formFactors = Array.Exists(formulae, formula => formula is not null) ? new(formulae, legs.Length, target) : null;
    }

    /// <summary>Those that it can write; none if the helicities of its inputs leave nothing.</summary>
    public Halves Halves { get; }

    public Kernel Run => field ??= formFactors?.Around(emitted.Value.Kernel) ?? emitted.Value.Kernel;

    /// <summary>What its form factors need after the couplings; see <see cref="FormFactorKernel.Constants"/>.</summary>
    public IReadOnlyList<ModelFormula> Constants => formFactors?.Constants ?? [];

    /// <summary>In lanes.</summary>
    public int WorkSize => emitted.Value.WorkSize + (formFactors?.WorkSize ?? 0);

    /// <param name="structures">Each has a complex coupling of its own, and one form factor at most.</param>
    /// <param name="legs">All legs, in the order in which the structures number them.</param>
    /// <param name="target">The leg whose current is made, from 0.</param>
    /// <param name="overwrites">Whether it replaces the target, which may then be an input too.</param>
    public static VertexKernel Of(LorentzStructure[] structures, KernelLeg[] legs, int target, bool overwrites = false) =>
        Known.GetOrAdd(new(structures, legs, target, overwrites), request => new(request));

    private static Halves HalfOf(int component) => component < 2 ? Halves.Upper : Halves.Lower;

    private static void Collect(List<(Wire[] Open, List<Wire> Factors)> groups, (Wire[] Open, Wire Factor) term)
    {
        if (groups.Find(group => group.Open.AsSpan().SequenceEqual(term.Open)).Factors is { } factors)
        {
            factors.Add(term.Factor);
        }
        else
        {
            groups.Add((term.Open, [term.Factor]));
        }
    }

    /// <summary>One term, as a tensor with the target's indices and a factor.</summary>
    private (Wire[] Open, Wire Factor) Contract(Monomial<LorentzTensor> term)
    {
        List<int> lines = LorentzStructure.FermionLines(term);
        bool IsColumn(int leg) => lines.IndexOf(leg + 1) % 2 == 1;
        List<WiredTensor> tensors =
        [
            .. from tensor in term.Tensors
               select tensor.Tensor == LorentzTensor.P ? new(TensorIndex.Of(tensor), Momentum(tensor.Indices[1] - 1))
                   : WiredTensor.Constant(tensor),
            .. from leg in Enumerable.Range(0, legs.Length)
               where leg != target
               select new WiredTensor(
                   TensorIndex.Of(legs[leg].Spin, leg + 1), IsColumn(leg) ? Conjugated(Field(leg)) : Field(leg)),
        ];
        WiredTensor.Contract(tensors, circuit);

        Wire factor = Wire.Of(term.Factor * Combinatorics.Sign([.. lines.Select(leg => leg == target + 1 ? int.MaxValue : leg)]));
        var open = new WiredTensor([], [Wire.Of(1)]);
        foreach (WiredTensor tensor in tensors)
        {
            (factor, open) = tensor.Indices is []
                ? (circuit.Times(factor, tensor.Components[0]), open) : (factor, open.Times(tensor, circuit));
        }

        Wire[] components = open.Times(new([], [Wire.Of(1)]), TensorIndex.Of(legs[target].Spin, target + 1), circuit).Components;

        // A target on a row is left with a column spinor V, and ū V = R K ūᵀ for R = K V.
        return (lines.Contains(target + 1) && !IsColumn(target) ? Conjugated(components) : components, factor);
    }

    private static Wire[] Conjugated(Wire[] spinors) =>
    [
        .. spinors.Select((_, i) =>
        {
            (int column, int sign) = DiracAlgebra.Conjugation(i % 4);
            Wire source = spinors[i - (i % 4) + column];
            return new Wire(sign * source.Re, sign * source.Im);
        }),
    ];

    private int ArgumentOf(int leg) => FirstInput + (2 * (leg > target ? leg - 1 : leg));

    private Wire[] Momentum(int leg) =>
    [
        .. from mu in Enumerable.Range(0, 4)
           select new Wire(leg != target ? circuit.Load(ArgumentOf(leg) + 1, mu)
               : circuit.Sum([.. Enumerable.Range(0, legs.Length).Where(other => other != target)
                   .Select(other => -1 * circuit.Load(ArgumentOf(other) + 1, mu))]), default),
    ];

    private Wire[] Field(int leg)
    {
        (Spin spin, FieldLayout layout, Halves halves) = legs[leg];
        Wire[] stored =
        [
            .. from component in Enumerable.Range(0, spin.Components)
               let at = Offsets(layout, component)
               select spin == Spin.Fermion && (halves & HalfOf(component)) == 0 ? default
                   : new Wire(circuit.Load(ArgumentOf(leg), at.Re), circuit.Load(ArgumentOf(leg), at.Im)),
        ];

        // The potential is stored as (A B; C D) = A⁰ + σ·A.
        Wire Half(int first, Complex factor, int second, int sign) =>
            circuit.Times(factor / 2, circuit.Sum(stored[first], circuit.Times(sign, stored[second])));
        return layout != FieldLayout.SelfDual ? stored
            : [Half(0, 1, 3, 1), Half(1, 1, 2, 1), Half(1, Complex.ImaginaryOne, 2, -1), Half(0, 1, 3, -1)];
    }

    private static (int Re, int Im) Offsets(FieldLayout layout, int component) =>
        layout == FieldLayout.WholeStrength ? (component, GluonField.Size + component) : (2 * component, (2 * component) + 1);

    private List<(int Offset, Real Value)> Stores(Wire[] result, bool overwrites)
    {
        Wire Mixed(int first, Complex factor, int second) => circuit.Sum(result[first], circuit.Times(factor, result[second]));
        Wire[] stored = legs[target].Layout != FieldLayout.SelfDual ? result
            : [Mixed(0, 1, 3), Mixed(1, -Complex.ImaginaryOne, 2), Mixed(1, Complex.ImaginaryOne, 2), Mixed(0, -1, 3)];
        List<(int Offset, Real Value)> stores = [];
        foreach ((int component, Wire value) in stored.Index().Where(one => overwrites || !one.Item.IsZero))
        {
            (int re, int im) = Offsets(legs[target].Layout, component);
            stores.Add((re, overwrites ? value.Re : circuit.Sum(circuit.Load(CircuitEmitter.Target, re), value.Re)));
            stores.Add((im, overwrites ? value.Im : circuit.Sum(circuit.Load(CircuitEmitter.Target, im), value.Im)));
        }

        return stores;
    }

    private sealed record Request(LorentzStructure[] Structures, KernelLeg[] Legs, int Target, bool Overwrites)
    {
        public bool Equals(Request? other) => other?.Target == Target && other.Overwrites == Overwrites
            && Structures.SequenceEqual(other.Structures) && Legs.AsSpan().SequenceEqual(other.Legs);

        public override int GetHashCode() => HashCode.Combine(Structures[0], Target, Legs[0], Legs[1]);
    }
}
