using System.Runtime.InteropServices;
using Jetwise.Kernels;
using Jetwise.Models;

namespace Jetwise.Amplitudes;

/// <summary>A term of an amplitude: the product of a current without its propagator and the current of all other legs.</summary>
/// <param name="Top">The first.</param>
/// <param name="Closer">The second.</param>
/// <param name="Flow">The <see cref="Colour.ColourFlow"/> of all legs.</param>
/// <param name="State">Their helicities, as <see cref="HelicityStates"/> numbers them.</param>
/// <param name="Factor">Of the product.</param>
internal readonly record struct Closing(int Top, int Closer, ulong Flow, int State, int Factor = 1);

/// <summary>
/// The currents of a process, each with its colour flow and helicities, and the vertices that join them. A
/// <see cref="Recursion"/> fills it: one for each decay, and then one for the hard process.
/// </summary>
internal sealed class CurrentGraph
{
    private readonly List<Field> fields = [];
    private readonly List<Join> joins = [];
    private readonly List<int[]> furtherInputs = [];
    private readonly Dictionary<Use, ushort> numbers = [];
    private readonly List<Use> uses = [];
    private readonly Recursion hard;

    /// <param name="library">The vertices.</param>
    /// <param name="externals">The legs.</param>
    /// <param name="flows">The colour flows.</param>
    /// <param name="summed">The label of the legs that come in all their helicities.</param>
    /// <param name="live">Those of these legs, if they are at hand.</param>
    public CurrentGraph(PlanLibrary library, Externals externals, FlowChoice flows, int summed, LiveCurrents? live = null)
    {
        (Library, Externals, States) = (library, externals, new(externals, library.Model, summed));
        hard = Recursion.OfHardProcess(this, flows, live);
    }

    public PlanLibrary Library { get; }

    public Externals Externals { get; }

    public HelicityStates States { get; }

    public Span<Field> Fields => CollectionsMarshal.AsSpan(fields);

    public ReadOnlySpan<Join> Joins => CollectionsMarshal.AsSpan(joins);

    public IReadOnlyList<Use> Uses => uses;

    /// <summary>The currents of all legs but the closing one, unless it has middles. Their links are whole flows.</summary>
    public IReadOnlyList<Recursion.Entry> Tops => hard.Tops;

    /// <inheritdoc cref="Recursion.Middles"/>
    public List<Closing> Middles => hard.Middles;

    /// <summary>The amplitudes that some top currents give, one for each current of the closing leg that fits.</summary>
    public List<Closing> Closings(IEnumerable<Recursion.Entry> tops) => [.. tops.SelectMany(hard.Closings)];

    /// <summary>The currents that meet at a vertex, in the order of its legs.</summary>
    public int[] InputsOf(in Join join) => join.Right >= 0 ? [join.Left, join.Right] : [join.Left, .. furtherInputs[~join.Right]];

    public int Add(in Field field)
    {
        fields.Add(field);
        return fields.Count - 1;
    }

    public void Add(int field, int left, int right, bool isNegative, ushort use)
    {
        ref Field target = ref Fields[field];
        joins.Add(new(left, right, target.LastJoin, isNegative, use));
        target.LastJoin = joins.Count - 1;
    }

    /// <summary>What stands for several inputs in <see cref="Join.Right"/>.</summary>
    public int Add(int[] inputs)
    {
        furtherInputs.Add(inputs);
        return ~(furtherInputs.Count - 1);
    }

    public ushort NumberOf(Use use)
    {
        if (numbers.TryAdd(use, checked((ushort)uses.Count)))
        {
            uses.Add(use);
        }

        return numbers[use];
    }

    /// <summary>A current is the sum of a list of vertices, or an external leg of some helicity if that is empty (−1).</summary>
    public record struct Field(ParticleKind Kind, bool IsAbelian, sbyte Helicity, Halves Halves, int Subset, int LastJoin = -1)
    {
        /// <summary>The helicity of a leg that is not summed.</summary>
        public const sbyte ByLane = sbyte.MaxValue;

        /// <summary>The <see cref="Polarisation"/> onto which the current of a decaying leg is projected.</summary>
        public byte Projection { get; init; }

        /// <summary>Whether it is left out near its pole.</summary>
        public bool IsVetoed { get; init; }
    }

    /// <summary>A vertex of a current, with the one before it in that current's list.</summary>
    public readonly record struct Join(int Left, int Right, int Previous, bool IsNegative, ushort Use)
    {
        /// <summary>The use of a tuned kernel that has no coupling. The kinds of the currents say which it is.</summary>
        public const ushort Gauge = ushort.MaxValue;
    }

    /// <summary>A rule with the kernel for its inputs, and the line of triplets that it lies on, or −1.</summary>
    public readonly record struct Use(Rule Rule, VertexKernel? Kernel, int Line);
}
