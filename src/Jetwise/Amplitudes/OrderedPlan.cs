using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// A <see cref="CurrentGraph"/> as a flat list of steps. Currents that no amplitude needs are left out, and the rest are made
/// depth first, so that each one's memory can be used again soon. Immutable; the caller brings the working memory.
/// </summary>
internal sealed unsafe class OrderedPlan
{
    private const int ComplexGluonSize = 2 * GluonField.Size;
    private const int RootSlot = 0;

    private readonly Step[] steps;
    private readonly Pair[] pairs;
    private readonly Channel[] channels;
    private readonly LegKind rootKind;
    private readonly int legs, size;

    /// <param name="graph">The currents.</param>
    /// <param name="outputs">The top currents to close, in a good order, and where each amplitude goes.</param>
    /// <param name="flippedRootOffset">
    /// How much further on the amplitudes with the last leg's other helicity go; 0 if they are not wanted.
    /// </param>
    public OrderedPlan(CurrentGraph graph, IReadOnlyList<(int Current, int Index)> outputs, int flippedRootOffset = 0)
    {
        var compiler = new Compiler(graph, outputs);
        (steps, pairs, channels, size) = ([.. compiler.Steps], compiler.Pairs, [.. compiler.Channels], compiler.Size);
        (legs, rootKind, FlippedRootOffset) = (graph.Legs.Length, graph.Legs[^1].Kind, flippedRootOffset);
    }

    private enum Role : byte
    {
        External,
        FlippedExternal,
        Inner,
        Top,
    }

    private int FlippedRootOffset { get; }

    /// <summary>
    /// Writes the amplitudes for generators with Tr τ^a τ^b = δ. <paramref name="masses"/> is by leg, as are the outgoing
    /// <paramref name="momenta"/> and the <paramref name="helicities"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(
        VectorLanes* momenta, Lanes* helicities, ReadOnlySpan<double> masses, Scratch scratch, ComplexLanes* amplitudes)
    {
        Lanes* memory = scratch.Take<Lanes>(size + (channels.Length * Line.Size));
        var lines = (Line*)(memory + size);
        FillLines(lines, momenta, masses);
        for (int flipped = 0; flipped <= (FlippedRootOffset > 0 ? 1 : 0); flipped++)
        {
            Lanes helicity = flipped == 0 ? helicities[legs - 1] : -helicities[legs - 1];
            Lanes* root = memory + RootSlot + (flipped * ComplexGluonSize);
            Start((CurrentKind)rootKind, root, momenta + legs - 1, masses[legs - 1], helicity);
        }

        int first = 0;
        foreach (ref readonly Step step in steps.AsSpan())
        {
            Lanes* target = memory + step.Target;
            Line* line = lines + step.Channel;
            if (step.Role <= Role.FlippedExternal)
            {
                Lanes helicity = step.Role == Role.External ? helicities[step.Channel] : -helicities[step.Channel];
                Start(step.Kind, target, &line->Momentum, masses[step.Channel], helicity);
                continue;
            }

            ReadOnlySpan<Pair> plain = pairs.AsSpan(first, step.Plain), special = pairs.AsSpan(first + step.Plain, step.Special);
            first += step.Plain + step.Special;
            if (step.Kind is CurrentKind.Gluon or CurrentKind.Abelian)
            {
                BuildGluon(plain, special, CouplingOf(step.Kind), memory, (GluonField*)target, line);
            }
            else
            {
                BuildQuark(plain, special, memory, (Spinor*)target);
                if (step.Role == Role.Inner)
                {
                    double mass = masses[channels[step.Channel].MassLeg];
                    QuarkVertex.Propagate((Spinor*)target, &line->Momentum, mass, &line->Propagator);
                }
            }

            if (step.Role == Role.Top)
            {
                amplitudes[step.Output] = Close(target, memory + RootSlot);
                if (FlippedRootOffset > 0)
                {
                    amplitudes[step.Output + FlippedRootOffset] = Close(target, memory + RootSlot + ComplexGluonSize);
                }
            }
        }
    }

    private void FillLines(Line* lines, VectorLanes* momenta, ReadOnlySpan<double> masses)
    {
        for (int i = 0; i < channels.Length; i++)
        {
            (int left, int right, int massLeg, bool isTop) = channels[i];
            VectorLanes* p = &lines[i].Momentum;
            *p = i < legs ? momenta[i] : lines[left].Momentum + lines[right].Momentum;
            double mass = massLeg < 0 ? 0 : masses[massLeg];
            lines[i].Propagator = i < legs || isTop ? Lanes.One : Lanes.One / (p->Dot(*p) - new Lanes(mass * mass));
        }
    }

    private static double CouplingOf(CurrentKind boson) => boson == CurrentKind.Abelian ? -1.0 / SU3.Colours : 1;

    private static void Start(CurrentKind kind, Lanes* target, VectorLanes* momentum, double mass, Lanes helicity)
    {
        if (kind is CurrentKind.Gluon or CurrentKind.Abelian)
        {
            WaveFunctions.Gluon((GluonField*)target, momentum, helicity, CouplingOf(kind));
        }
        else
        {
            WaveFunctions.Quark((Spinor*)target, momentum, mass, helicity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void BuildGluon(
        ReadOnlySpan<Pair> gluons, ReadOnlySpan<Pair> quarks, double coupling, Lanes* memory, GluonField* field, Line* line)
    {
        field[0].Clear();
        field[1].Clear();
        if (!gluons.IsEmpty)
        {
            Lanes* imaginary = memory + GluonField.Size;
            GluonVertex.Add(gluons, memory, memory, minus: true, imaginary, imaginary, 1, field);
            GluonVertex.Add(gluons, memory, imaginary, minus: false, imaginary, memory, 1, field + 1);
        }

        var factor = new Lanes(coupling);
        foreach (Pair pair in quarks)
        {
            Spinor* quark = (Spinor*)(memory + pair.Left), antiquark = (Spinor*)(memory + pair.Right);
            QuarkVertex.Annihilate(quark, antiquark, &factor, (Lanes*)field, GluonField.Size);
        }

        GluonVertex.Propagate(field, &line->Momentum, &line->Propagator);
        GluonVertex.Propagate(field + 1, &line->Momentum, &line->Propagator);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void BuildQuark(ReadOnlySpan<Pair> positive, ReadOnlySpan<Pair> negative, Lanes* memory, Spinor* spinor)
    {
        spinor->Clear();
        if (!positive.IsEmpty)
        {
            QuarkVertex.Absorb(positive, memory, memory, GluonField.Size, 1, spinor);
        }

        if (!negative.IsEmpty)
        {
            QuarkVertex.Absorb(negative, memory, memory, GluonField.Size, -1, spinor);
        }
    }

    private ComplexLanes Close(Lanes* top, Lanes* root)
    {
        if (rootKind != LegKind.Gluon)
        {
            return QuarkVertex.Close((Spinor*)top, (Spinor*)root);
        }

        GluonField* x = (GluonField*)top, y = (GluonField*)root;
        return new(x[0].A.Dot(y[0].A) - x[1].A.Dot(y[1].A), x[0].A.Dot(y[1].A) + x[1].A.Dot(y[0].A));
    }

    /// <summary>
    /// One current. Its vertices are the next Plain + Special pairs; the special ones are q q̄ for a gluon,
    /// and negative for a quark.
    /// </summary>
    private readonly record struct Step(
        CurrentKind Kind, Role Role, ushort Plain, ushort Special, ushort Channel, int Target, int Output);

    /// <summary>
    /// A subset of legs, as the sum of two earlier ones; the first are the legs themselves. MassLeg is −1 for a gluon.
    /// </summary>
    private readonly record struct Channel(int Left, int Right, int MassLeg, bool IsTop);

    private struct Line
    {
        public const int Size = VectorLanes.Size + 1;

        public VectorLanes Momentum;
        public Lanes Propagator;
    }

    private sealed class Compiler
    {
        private readonly CurrentGraph graph;
        private readonly int[] uses, offsets, channelOf;
        private readonly Stack<int> freeGluons = new(), freeSpinors = new();
        private int pairCount;

        public Compiler(CurrentGraph graph, IReadOnlyList<(int Current, int Index)> outputs)
        {
            this.graph = graph;
            uses = new int[graph.Currents.Length];
            offsets = new int[graph.Currents.Length];
            channelOf = new int[1 << graph.Legs.Length];
            for (int leg = 0; leg < graph.Legs.Length; leg++)
            {
                channelOf[1 << leg] = leg;
                Channels.Add(new Channel(0, 0, leg, false));
            }

            Pairs = new Pair[outputs.Sum(output => CountUses(output.Current))];
            foreach ((int current, int index) in outputs)
            {
                Emit(current, index);
                Release(current);
            }
        }

        public List<Step> Steps { get; } = [];

        public List<Channel> Channels { get; } = [];

        public Pair[] Pairs { get; }

        /// <summary>In lanes; the two helicities of the last leg come first.</summary>
        public int Size { get; private set; } = 2 * ComplexGluonSize;

        /// <summary>Returns the number of vertices that this use of the current adds.</summary>
        private int CountUses(int current)
        {
            int count = 0;
            for (int v = uses[current]++ == 0 ? graph.Currents[current].LastVertex : -1; v >= 0; v = graph.Vertices[v].Previous)
            {
                count += 1 + CountUses(graph.Vertices[v].Left) + CountUses(graph.Vertices[v].Right);
            }

            return count;
        }

        private void Emit(int index, int output = -1)
        {
            if (offsets[index] != 0)
            {
                return;
            }

            CurrentGraph.Current current = graph.Currents[index];
            for (int v = current.LastVertex; v >= 0; v = graph.Vertices[v].Previous)
            {
                Emit(graph.Vertices[v].Left);
                Emit(graph.Vertices[v].Right);
            }

            if (!FreeList(index).TryPop(out offsets[index]))
            {
                offsets[index] = Size;
                Size += IsBoson(index) ? ComplexGluonSize : Spinor.Size;
            }

            Role role = current.LastVertex >= 0 ? (output < 0 ? Role.Inner : Role.Top)
                : current.IsFlipped ? Role.FlippedExternal : Role.External;
            int channel = ChannelOf(current, role == Role.Top);
            ushort plain = EmitPairs(index, special: false), special = EmitPairs(index, special: true);
            Steps.Add(new Step(current.Kind, role, plain, special, (ushort)channel, offsets[index], output));
        }

        private ushort EmitPairs(int index, bool special)
        {
            int first = pairCount;
            for (int v = graph.Currents[index].LastVertex; v >= 0; v = graph.Vertices[v].Previous)
            {
                CurrentGraph.Vertex vertex = graph.Vertices[v];
                if (special == (IsBoson(index) ? !IsBoson(vertex.Left) : vertex.IsNegative))
                {
                    Pairs[pairCount++] = new Pair(offsets[vertex.Left], offsets[vertex.Right]);
                    Release(vertex.Left);
                    Release(vertex.Right);
                }
            }

            return checked((ushort)(pairCount - first));
        }

        private int ChannelOf(CurrentGraph.Current current, bool isTop)
        {
            if (!BitOperations.IsPow2(current.Subset) && channelOf[current.Subset] == 0)
            {
                int left = graph.Currents[graph.Vertices[current.LastVertex].Left].Subset, open = graph.OpenLine(current.Subset);
                int massLeg = Array.FindIndex(graph.Legs, leg => leg.Kind != LegKind.Gluon && leg.Flavour == open);
                channelOf[current.Subset] = Channels.Count;
                Channels.Add(new Channel(channelOf[left], channelOf[current.Subset ^ left], massLeg, isTop));
            }

            return channelOf[current.Subset];
        }

        private void Release(int index)
        {
            if (--uses[index] == 0)
            {
                FreeList(index).Push(offsets[index]);
            }
        }

        private bool IsBoson(int index) => graph.Currents[index].Kind is CurrentKind.Gluon or CurrentKind.Abelian;

        private Stack<int> FreeList(int index) => IsBoson(index) ? freeGluons : freeSpinors;
    }
}
