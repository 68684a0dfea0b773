using System.Numerics;
using Jetwise.Model;
using static Jetwise.Amplitudes.CurrentGraph;

namespace Jetwise.Amplitudes;

internal sealed partial class OrderedPlan
{
    /// <summary>Lays the currents of a graph out in time and in memory.</summary>
    private sealed class Compiler
    {
        private readonly CurrentGraph graph;
        private readonly int[] uses, offsets;
        private readonly Dictionary<int, int> lineOf = [];
        private readonly Dictionary<(int Interaction, int Sign), ushort> couplingOf = [];
        private readonly Stack<int> freeGluons = new(), freeVectors = new(), freeSpinors = new();
        private int pairCount;

        public Compiler(CurrentGraph graph, IReadOnlyList<(Entry Top, int Structure)> tops, int[] states, int structures)
        {
            (this.graph, IsSelfDual) = (graph, graph.Interactions.All(one => one.Row is not null || one.OnLegs.Boson != 0));
            (uses, offsets) = (new int[graph.Currents.Length], new int[graph.Currents.Length]);
            Dictionary<int, (int Closer, int State)[]> closings = tops.DistinctBy(top => top.Top.Key.State).ToDictionary(
                top => (int)top.Top.Key.State,
                top => graph.Closings(top.Top)
                    .Select(closing => (closing.Closer, Array.BinarySearch(states, closing.State))).ToArray());
            int pairs = 0;
            foreach ((Entry top, _) in tops)
            {
                pairs += CountUses(top.Current) + closings[top.Key.State].Sum(closing => 1 + CountUses(closing.Closer));
            }

            Pairs = new Pair[pairs];
            foreach ((Entry top, int structure) in tops)
            {
                Array.ForEach(closings[top.Key.State], closing => Emit(closing.Closer));
                Emit(top.Current, closings[top.Key.State].Length);
                foreach ((int closer, int state) in closings[top.Key.State])
                {
                    Pairs[pairCount++] = new(offsets[closer], (state * structures) + structure);
                    Release(closer);
                }

                Release(top.Current);
            }
        }

        /// <summary>Whether gluons are <see cref="SelfDualField"/>s, as they are unless they meet a Higgs boson.</summary>
        public bool IsSelfDual { get; }

        public List<Step> Steps { get; } = [];

        public List<Term> Terms { get; } = [];

        public List<Sum> Sums { get; } = [];

        /// <summary>The first is that of all massless particles.</summary>
        public List<Pole> Poles { get; } = [default];

        public List<(Interaction, int Sign)> Couplings { get; } = [];

        public Pair[] Pairs { get; }

        /// <summary>In lanes. No current starts at 0, which stands for one that is not yet made.</summary>
        public int Size { get; private set; } = 1;

        private int ThirdOf(Vertex vertex) =>
            vertex.Interaction == Vertex.Strong ? -1 : graph.Interactions[vertex.Interaction].Third;

        /// <summary>Returns the number of vertices of QCD that this use of the current adds.</summary>
        private int CountUses(int current)
        {
            int count = 0;
            for (int v = current >= 0 && uses[current]++ == 0 ? graph.Currents[current].LastVertex
                : -1; v >= 0; v = graph.Vertices[v].Previous)
            {
                Vertex vertex = graph.Vertices[v];
                count += (vertex.Interaction == Vertex.Strong ? 1 : 0) + CountUses(vertex.Left) + CountUses(vertex.Right)
                    + CountUses(ThirdOf(vertex));
            }

            return count;
        }

        private void Emit(int index, int closings = -1)
        {
            if (index < 0 || offsets[index] != 0)
            {
                return;
            }

            Current current = graph.Currents[index];
            for (int v = current.LastVertex; v >= 0; v = graph.Vertices[v].Previous)
            {
                Emit(graph.Vertices[v].Left);
                Emit(graph.Vertices[v].Right);
                Emit(ThirdOf(graph.Vertices[v]));
            }

            if (!FreeList(index).TryPop(out offsets[index]))
            {
                offsets[index] = Size;
                Size += !IsField(index) ? Spinor.Size
                    : IsSelfDual && current.Kind != CurrentKind.Vector ? SelfDualField.Size : ComplexGluonSize;
            }

            Role role = current.LastVertex < 0 ? Role.External : closings < 0 ? Role.Inner : Role.Top;
            ushort line = (ushort)LineOf(current, role == Role.Top);
            ushort plain = EmitPairs(index, special: false), special = EmitPairs(index, special: true);
            Steps.Add(new Step(
                current.Kind, role, current.Helicity, PoleOf(current), (byte)Math.Max(0, closings), plain, special,
                EmitTerms(index), line, offsets[index]));
        }

        private ushort EmitPairs(int index, bool special)
        {
            int first = pairCount;
            for (int v = graph.Currents[index].LastVertex; v >= 0; v = graph.Vertices[v].Previous)
            {
                Vertex vertex = graph.Vertices[v];
                if (vertex.Interaction == Vertex.Strong
                    && special == (IsField(index) ? !IsField(vertex.Left) : vertex.IsNegative))
                {
                    int left = offsets[vertex.Left];
                    Pairs[pairCount++] = new Pair(IsField(index) && vertex.IsNegative ? ~left : left, offsets[vertex.Right]);
                    Release(vertex.Left);
                    Release(vertex.Right);
                }
            }

            return checked((ushort)(pairCount - first));
        }

        private ushort EmitTerms(int index)
        {
            int first = Terms.Count;
            for (int v = graph.Currents[index].LastVertex; v >= 0; v = graph.Vertices[v].Previous)
            {
                if (graph.Vertices[v] is { Interaction: not Vertex.Strong } vertex)
                {
                    Current x = graph.Currents[vertex.Left], y = graph.Currents[vertex.Right];
                    int third = ThirdOf(vertex);
                    Terms.Add(new(
                        ActionOf(graph.Interactions[vertex.Interaction].Structure, x, y, graph.Currents[index].Kind),
                        CouplingOf(vertex),
                        (ushort)LineOf(x), (ushort)LineOf(y), offsets[vertex.Left], offsets[vertex.Right],
                        third < 0 ? -1 : offsets[third]));
                    Release(vertex.Left);
                    Release(vertex.Right);
                    Release(third);
                }
            }

            return checked((ushort)(Terms.Count - first));
        }

        private static VertexAction ActionOf(Lorentz structure, Current x, Current y, CurrentKind result) =>
            (structure, result) switch
            {
                (Lorentz.FFV, CurrentKind.Vector) => VertexAction.FermionsToVector,
                (Lorentz.FFV, CurrentKind.Antiquark) => VertexAction.AntifermionEmitsVector,
                (Lorentz.FFV, CurrentKind.Fermion) when x.Code < 0 => VertexAction.AntifermionEmitsVector,
                (Lorentz.FFV, _) => VertexAction.FermionEmitsVector,
                (Lorentz.FFS, CurrentKind.Scalar) => VertexAction.FermionsToScalar,
                (Lorentz.FFS, _) => VertexAction.FermionEmitsScalar,
                (Lorentz.VVV, _) => VertexAction.TwoVectorsToVector,
                (Lorentz.VVVV, _) => VertexAction.ThreeVectorsToVector,
                (_, CurrentKind.Vector) => VertexAction.VectorEmitsScalars,
                (_, CurrentKind.Scalar) =>
                    y.Kind == CurrentKind.Vector ? VertexAction.TwoVectorsToScalar : VertexAction.ScalarsToScalar,
                _ => VertexAction.GluonEmitsHiggs,
            };

        private ushort CouplingOf(Vertex vertex)
        {
            (int interaction, int sign) = (vertex.Interaction, vertex.IsNegative ? -1 : 1);
            if (couplingOf.TryAdd((interaction, sign), (ushort)Couplings.Count))
            {
                Couplings.Add((graph.Interactions[interaction], sign));
            }

            return couplingOf[(interaction, sign)];
        }

        /// <summary>
        /// The propagator that starts a decay has its width even where the species' other propagators have none.
        /// </summary>
        private byte PoleOf(Current current)
        {
            StandardModel model = graph.Model;
            if (model.Mass(current.Code) == 0)
            {
                return 0;
            }

            External[] legs = graph.Externals.Legs;
            int parent = legs[BitOperations.TrailingZeroCount(current.Subset)].Parent;
            double width = BitOperations.IsPow2(current.Subset) ? model.DecayWidth(current.Code)
                : parent < 0 ? model.Width(current.Code)
                : model.WidthInDecay(
                    current.Code, legs.Where((leg, i) => i == parent || leg.Parent == parent).Select(leg => leg.Code));
            var pole = new Pole(model.Mass(current.Code), width, model.NumeratorMass(current.Code));
            if (!Poles.Contains(pole))
            {
                Poles.Add(pole);
            }

            return (byte)Poles.IndexOf(pole);
        }

        private int LineOf(Current current, bool isTop = false)
        {
            if (BitOperations.IsPow2(current.Subset) || lineOf.ContainsKey(current.Subset))
            {
                return LineOf(current.Subset);
            }

            Vertex vertex = graph.Vertices[current.LastVertex];
            int left = graph.Currents[vertex.Left].Subset, right = graph.Currents[vertex.Right].Subset;
            int line = Join(left, right, isTop);
            return ThirdOf(vertex) < 0 ? line : Join(left | right, current.Subset ^ left ^ right, isTop);
        }

        private int LineOf(int subset) => BitOperations.IsPow2(subset) ? BitOperations.TrailingZeroCount(subset) : lineOf[subset];

        private int Join(int left, int right, bool isTop)
        {
            if (lineOf.TryAdd(left | right, graph.Externals.Legs.Length + Sums.Count))
            {
                Sums.Add(new(LineOf(left), LineOf(right), isTop));
            }

            return lineOf[left | right];
        }

        private void Release(int index)
        {
            if (index >= 0 && --uses[index] == 0)
            {
                FreeList(index).Push(offsets[index]);
            }
        }

        private bool IsField(int index) =>
            graph.Currents[index].Kind is CurrentKind.Gluon or CurrentKind.Abelian or CurrentKind.Vector;

        private Stack<int> FreeList(int index) =>
            !IsField(index) ? freeSpinors : graph.Currents[index].Kind == CurrentKind.Vector ? freeVectors : freeGluons;
    }
}
