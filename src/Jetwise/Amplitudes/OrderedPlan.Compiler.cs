using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Kernels;
using Jetwise.Models;
using static Jetwise.Amplitudes.CurrentGraph;

namespace Jetwise.Amplitudes;

internal sealed partial class OrderedPlan
{
    /// <summary>Lays the currents of a graph out in time and in memory.</summary>
    private sealed class Compiler
    {
        private readonly CurrentGraph graph;
        private readonly Model model;
        private readonly FieldLayout gluons;
        private readonly int[] uses, offsets, stable;
        private readonly Dictionary<int, int> lineOf = [];
        private readonly Dictionary<(object Owner, int Line, bool IsNegative), int> slotOf = [];
        private readonly Stack<int>?[] freeBySize = new Stack<int>?[33];

        // The arguments of all terms: a target, work room and couplings, then a current and a line for each input.
        private readonly List<int> arguments = [];
        private int pairCount;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Compiler(
            CurrentGraph graph, ReadOnlySpan<Closing> closings, Func<ulong, int> structureOf, int[] states, int structures)
        {
            (this.graph, model, gluons) = (graph, graph.Library.Model, graph.Library.Rules.Gluons);
            (uses, offsets) = (new int[graph.Fields.Length], new int[graph.Fields.Length]);
            stable = [.. graph.Externals.Legs.Where((_, leg) => !graph.Externals.Decays(leg)).Select(leg => Math.Abs(leg.Code))];
            int pairs = 0;
            foreach (ref readonly Closing closing in closings)
            {
                pairs += CountUses(closing.Top) + CountUses(closing.Closer);
            }

            (Pairs, Products) = (new Pair[pairs], new Product[closings.Length + Product.Ahead]);
            for (int first = 0, end = 0; first < closings.Length; first = end)
            {
                // Those of one top follow each other, and are one step.
                int top = closings[first].Top;
                for (; end < closings.Length && closings[end].Top == top; end++)
                {
                    Emit(closings[end].Closer);
                }

                Emit(top, end - first);
                for (int i = first; i < end; i++)
                {
                    (_, int closer, ulong flow, int state, int factor) = closings[i];
                    Products[i] = new(offsets[closer], (states.BinarySearch(state) * structures) + structureOf(flow), factor);
                    Release(closer);
                    Release(top);
                }
            }
        }

        public List<Step> Steps { get; } = [];

        public List<Term> Terms { get; } = [];

        public List<Sum> Sums { get; } = [];

        public List<CouplingSlot> Slots { get; } = [];

        /// <summary>Those whose masses and widths the steps need. The first stands for all that are massless.</summary>
        public List<(int Code, bool KeepsWidth)> Particles { get; } = [(Pdg.Gluon, false)];

        public Pair[] Pairs { get; }

        public Product[] Products { get; }

        /// <summary>In lanes. No current starts at 0, which stands for one that is not yet made.</summary>
        public int Size { get; private set; } = 1;

        public int WorkSize { get; private set; }

        /// <summary>The arguments of the terms, once it is known where all else lies behind the currents.</summary>
        public int[] Arguments(int firstLine, int firstCoupling, int work)
        {
            int[] all = [.. arguments];
            for (int term = Terms.Count - 1, end = all.Length; term >= 0; end = Terms[term--].FirstArgument)
            {
                int first = Terms[term].FirstArgument;
                (all[first + 1], all[first + 2]) = (work, firstCoupling + (2 * all[first + 2]));
                for (int at = first + 4; at < end; at += 2)
                {
                    all[at] = firstLine + (all[at] * Line.Size);
                }
            }

            return all;
        }

        /// <summary>Returns the number of pairs that this use of the current adds.</summary>
        private int CountUses(int field)
        {
            int count = 0;
            for (int j = uses[field]++ == 0 ? graph.Fields[field].LastJoin : -1; j >= 0; j = graph.Joins[j].Previous)
            {
                Join join = graph.Joins[j];
                count += join.Right < 0 ? graph.InputsOf(join).Sum(CountUses)
                    : (join.Use == Join.Gauge ? 1 : 0) + CountUses(join.Left) + CountUses(join.Right);
            }

            return count;
        }

        private void Emit(int index, int closings = -1)
        {
            if (offsets[index] != 0)
            {
                return;
            }

            Field field = graph.Fields[index];
            for (int j = field.LastJoin; j >= 0; j = graph.Joins[j].Previous)
            {
                Emit(graph.Joins[j].Left);
                if (graph.Joins[j].Right >= 0)
                {
                    Emit(graph.Joins[j].Right);
                }
                else
                {
                    Array.ForEach(graph.InputsOf(graph.Joins[j]), input => Emit(input));
                }
            }

            if (!FreeList(index).TryPop(out offsets[index]))
            {
                (offsets[index], Size) = (Size, Size + SizeOf(index));
            }

            Role role = field.LastJoin < 0 ? Role.External : closings < 0 ? Role.Inner : Role.Top;
            (int line, int firstTerm) = (LineOf(field, role == Role.Top), Terms.Count);
            ushort plain = EmitPairs(index, special: false), special = EmitPairs(index, special: true);
            EmitTerms(index);

            Form form = IsGluon(index) ? field.IsAbelian ? Form.Abelian : Form.Gluon
                : field.Kind.Propagator is { Denominator: not null } ? Form.Custom
                : field.Kind is { Spin: Spin.Fermion, Propagator: null } && !HasWidth(field) ? Form.Spinor : Form.Plain;
            if (role == Role.Inner && field.Kind.Propagator is { } custom)
            {
                EmitPropagator(custom, index, line);
            }
            else if (role == Role.Inner && form == Form.Plain)
            {
                EmitNumerator(index, line);
            }

            // The halves of an inner current are those after its propagator.
            Halves half = form != Form.Spinor || model.Mass(field.Kind.Code) > 0 || field.Projection != 0 ? Halves.Both
                : role == Role.Inner ? field.Halves.Swapped : field.Halves;
            Steps.Add(new(
                form, field.Kind.Spin, role, field.Helicity, ParticleOf(field), checked((ushort)Math.Max(0, closings)), plain,
                special, checked((ushort)(Terms.Count - firstTerm)), (ushort)line, field.Projection, field.IsVetoed, half,
                offsets[index]));
        }

        /// <summary>A species that is a stable leg has a real mass, whatever the values.</summary>
        private bool HasWidth(in Field field) =>
            model.Width(field.Kind.Code) > 0
                && (KeepsWidth(field.Kind.Code, field.Subset) || !stable.Contains(Math.Abs(field.Kind.Code)));

        /// <summary>
        /// A decay is gauge invariant by itself, so only its own particles can take a width from its inner lines.
        /// </summary>
        private bool KeepsWidth(int code, int subset) => BitOperations.IsPow2(subset)
            || (graph.Externals.Legs[BitOperations.TrailingZeroCount(subset)].Parent is >= 0 and int parent
                && !graph.Externals.Legs.Where((leg, i) => i == parent || leg.Parent == parent)
                .Any(leg => Math.Abs(leg.Code) == Math.Abs(code)));

        private ushort EmitPairs(int index, bool special)
        {
            (int first, bool isGluon) = (pairCount, IsGluon(index));
            for (int j = graph.Fields[index].LastJoin; j >= 0; j = graph.Joins[j].Previous)
            {
                Join join = graph.Joins[j];
                if (join.Use == Join.Gauge && special == (isGluon ? !IsGluon(join.Left) : join.IsNegative))
                {
                    Pairs[pairCount++] =
                        new Pair(isGluon && join.IsNegative ? ~offsets[join.Left] : offsets[join.Left], offsets[join.Right]);
                    Release(join.Left);
                    Release(join.Right);
                }
            }

            return checked((ushort)(pairCount - first));
        }

        private void EmitTerms(int index)
        {
            for (int j = graph.Fields[index].LastJoin; j >= 0; j = graph.Joins[j].Previous)
            {
                if (graph.Joins[j] is { Use: not Join.Gauge } join)
                {
                    Use use = graph.Uses[join.Use];
                    AddTerm(use.Kernel, index, FirstSlotOf(use, join.IsNegative), use.Rule.Terms.Length);
                    foreach (int input in graph.InputsOf(join))
                    {
                        arguments.AddRange(offsets[input], LineOf(graph.Fields[input]));
                        Release(input);
                    }
                }
            }
        }

        private void EmitNumerator(int index, int line)
        {
            ParticleKind kind = graph.Fields[index].Kind;
            if (Propagators.Numerator(kind.Spin, model.Mass(kind.Code) > 0) is [_, ..] terms)
            {
                if (slotOf.TryAdd((kind, -1, false), Slots.Count))
                {
                    Slots.AddRange(terms.Select(term => new CouplingSlot(
                        (values, _) =>
                            term.MassPower == 0 ? 1 : Complex.Pow(values.PoleOf(kind.Code, false).Numerator, term.MassPower))));
                }

                LorentzStructure[] structures = Array.ConvertAll(terms, term => term.Structure);
                AddTerm(VertexKernel.Of(structures, [new(kind.Spin), new(kind.Spin)], 1, overwrites: true),
                    index, slotOf[(kind, -1, false)]);
                arguments.AddRange(offsets[index], line);
            }
        }

        /// <summary>
        /// An antiparticle passes it from its second leg to its first. A vertex holds the sign of the usual one.
        /// </summary>
        private void EmitPropagator(CustomPropagator custom, int index, int line)
        {
            ParticleKind kind = graph.Fields[index].Kind;
            var kernel =
                VertexKernel.Of(custom.Pieces, [new(kind.Spin), new(kind.Spin)], kind.Code > 0 ? 1 : 0, overwrites: true);
            bool keepsWidth = KeepsWidth(kind.Code, graph.Fields[index].Subset);
            if (slotOf.TryAdd((kind, -1, keepsWidth), Slots.Count))
            {
                Slots.AddRange(custom.Pieces.Select(_ => new CouplingSlot((_, _) => -Propagators.Sign(kind.Spin))));
                Slots.AddRange(
                    kernel.Constants.Select(one => new CouplingSlot((values, _) => ValueOf(one, [kind], values, keepsWidth))));
            }

            AddTerm(kernel, index, slotOf[(kind, -1, keepsWidth)]);
            arguments.AddRange(offsets[index], line);
        }

        /// <summary>A constant of a form factor. A width has the sign of its mass, so that their product is |m| Γ.</summary>
        private static Complex ValueOf(ModelFormula constant, ParticleKind[] legs, ModelValues values, bool keepsWidth) =>
            constant is LegSymbol { Legs: [int leg] } symbol && values.PoleOf(legs[leg - 1].Code, keepsWidth) is var pole
                ? Math.CopySign(symbol.Measures == LegQuantity.Mass ? pole.Mass : pole.Width, pole.Numerator.Real)
                : values.Of(constant);

        private void AddTerm(VertexKernel? kernel, int target, int firstSlot, int couplings = 0)
        {
            Terms.Add(new(kernel?.Run, arguments.Count, firstSlot, couplings));
            arguments.AddRange(offsets[target], 0, firstSlot);
            WorkSize = Math.Max(WorkSize, kernel?.WorkSize ?? 0);
        }

        private int FirstSlotOf(Use use, bool isNegative)
        {
            if (slotOf.TryAdd((use.Rule, use.Line, isNegative), Slots.Count))
            {
                LineType? own = use.Line < 0 ? null : graph.Library.TypesOf(graph.Externals)[use.Line];
                (Interaction vertex, int place) =
                    (use.Rule.Vertex, own is null ? -1 : Array.IndexOf(own.Vertices, use.Rule.Vertex));
                (int, int) ends = own is null ? default : graph.Externals.EndsOf(use.Line, model);
                Interaction On(LineType? line) => line?.Vertices[place] ?? vertex;
                Slots.AddRange(use.Rule.Terms.Select(
                    term => new CouplingSlot(
                        (values, line) => (isNegative ? -1 : 1) * term.CouplingOf(On(line), values), own, ends)
                    {
                        Power = use.Rule.Power,
                    }));
                Slots.AddRange((use.Kernel?.Constants ?? []).Select(
                    one => new CouplingSlot((values, line) => ValueOf(one, On(line).Legs, values, keepsWidth: true), own, ends)));
            }

            return slotOf[(use.Rule, use.Line, isNegative)];
        }

        private byte ParticleOf(in Field field)
        {
            (int Code, bool KeepsWidth) particle =
                (field.Kind.Code, model.Mass(field.Kind.Code) > 0 && KeepsWidth(field.Kind.Code, field.Subset));
            if (model.Mass(particle.Code) > 0 && !Particles.Contains(particle))
            {
                Particles.Add(particle);
            }

            return (byte)Math.Max(0, Particles.IndexOf(particle));
        }

        private int LineOf(in Field field, bool isTop = false)
        {
            if (!BitOperations.IsPow2(field.Subset) && !lineOf.ContainsKey(field.Subset))
            {
                int sum = 0;
                foreach (int input in graph.InputsOf(graph.Joins[field.LastJoin]))
                {
                    int more = graph.Fields[input].Subset;
                    if (sum != 0 && lineOf.TryAdd(sum | more, graph.Externals.Legs.Length + Sums.Count))
                    {
                        Sums.Add(new(LineOf(sum), LineOf(more), isTop && (sum | more) == field.Subset));
                    }

                    sum |= more;
                }
            }

            return LineOf(field.Subset);
        }

        private int LineOf(int subset) => BitOperations.IsPow2(subset) ? BitOperations.TrailingZeroCount(subset) : lineOf[subset];

        private void Release(int index)
        {
            if (--uses[index] == 0)
            {
                FreeList(index).Push(offsets[index]);
            }
        }

        private bool IsGluon(int index) => gluons != FieldLayout.Plain && graph.Fields[index].Kind.Code == Pdg.Gluon;

        private int SizeOf(int index) =>
            FieldSizes.Of(graph.Fields[index].Kind.Spin, IsGluon(index) ? gluons : FieldLayout.Plain);

        private Stack<int> FreeList(int index) => freeBySize[SizeOf(index)] ??= new();
    }
}
