using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Colour;
using Jetwise.Kernels;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// A <see cref="CurrentGraph"/> as a flat list of steps. Currents that no amplitude needs are left out, and the rest are made
/// depth first, so that each one's memory can be used again soon. Immutable; the caller brings the working memory.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe partial class OrderedPlan
{
    private readonly Step[] steps;
    private readonly Pair[] pairs;
    private readonly Product[] products;
    private readonly Term[] terms;
    private readonly int[] arguments;
    private readonly Sum[] sums;
    private readonly CouplingSlot[] slots;
    private readonly (int Code, bool KeepsWidth)[] particles;
    private readonly LineTypes lineTypes;
    private readonly bool isSelfDual;
    private readonly int legs, firstLine, firstCoupling, size, amplitudeCount;

    /// <param name="graph">The currents.</param>
    /// <param name="closings">The terms of the amplitudes, in a good order, with those of one top together.</param>
    /// <param name="structureOf">The index of the colour structure of a flow.</param>
    /// <param name="structures">The number of structures; amplitude s of the i-th state has the index i × this + s.</param>
    public OrderedPlan(CurrentGraph graph, List<Closing> closings, Func<ulong, int> structureOf, int structures)
    {
        (lineTypes, legs, Helicities) = (graph.Library.Lines, graph.Externals.Legs.Length, graph.States);
        isSelfDual = graph.Library.Rules.Gluons == FieldLayout.SelfDual;
        States = [.. closings.ConvertAll(closing => closing.State).ToHashSet().Order()];
        var compiler = new Compiler(graph, CollectionsMarshal.AsSpan(closings), structureOf, States, structures);
        (steps, pairs, terms, sums) = ([.. compiler.Steps], compiler.Pairs, [.. compiler.Terms], [.. compiler.Sums]);
        (slots, particles, firstLine) = ([.. compiler.Slots], [.. compiler.Particles], compiler.Size);
        firstCoupling = firstLine + ((legs + sums.Length) * Line.Size);
        int firstSpare = firstCoupling + (2 * slots.Length);
        (arguments, size) = (compiler.Arguments(firstLine, firstCoupling, firstSpare), firstSpare + compiler.WorkSize);
        (products, amplitudeCount) = (compiler.Products, States.Length * structures);
    }

    private enum Role : byte
    {
        External,
        Inner,
        Top,
    }

    /// <summary>Which code makes a current.</summary>
    private enum Form : byte
    {
        Gluon,

        /// <summary>The trace part of a gluon.</summary>
        Abelian,

        /// <summary>A fermion of spin ½ whose mass is real in its numerator.</summary>
        Spinor,
        Plain,

        /// <summary>The same as a plain one, but its last term is its whole propagator.</summary>
        Custom,
    }

    /// <summary>The helicity states of the summed legs that have an amplitude, in rising order.</summary>
    public int[] States { get; }

    /// <summary>What their numbers mean.</summary>
    public HelicityStates Helicities { get; }

    public int Vertices => pairs.Length + terms.Length;

    /// <summary>The amplitudes of a graph with one colour structure.</summary>
    public static OrderedPlan Of(CurrentGraph graph) => new(graph, graph.Closings(graph.Tops), _ => 0, 1);

    /// <summary>The values keep them, and so this plan, for as long as they live.</summary>
    public PlanCouplings CouplingsAt(ModelValues values) => values.Remembered(this, () => NewCouplingsAt(values));

    /// <summary>For a plan that is soon thrown away.</summary>
    public PlanCouplings NewCouplingsAt(ModelValues values)
    {
        var couplings = new PlanCouplings(slots, particles, lineTypes, values);
        bool[] idle =
            Array.ConvertAll(terms, term => term.Slots > 0 && Enumerable.Range(term.FirstSlot, term.Slots).All(couplings.IsZero));
        couplings.Idle = idle.Contains(true) ? idle : null;
        return couplings;
    }

    /// <summary>Writes the amplitudes for g_s = √2 and generators with Tr τ^a τ^b = δ.</summary>
    /// <remarks>At <paramref name="leadingColour"/>, quarks make no trace part of a gluon.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(
        LegStates states, PlanCouplings couplings, Scratch scratch, ComplexLanes* amplitudes, bool leadingColour = false)
    {
        Lanes* memory = scratch.Take<Lanes>(size);
        var lines = (Line*)(memory + firstLine);
        FillLines(lines, states.Momenta);
        if (slots.Length > 0)
        {
            couplings.Fill((ComplexLanes*)(memory + firstCoupling), states);
        }

        for (int i = 0; i < amplitudeCount; i++)
        {
            amplitudes[i].Re = amplitudes[i].Im = Lanes.Zero;
        }

        int firstPair = 0, firstTerm = 0, firstProduct = 0;
        foreach (ref readonly Step step in steps.AsSpan())
        {
            Lanes* target = memory + step.Target;
            Line* line = lines + step.Line;
            bool isGluon = step.Form <= Form.Abelian;
            double factor = step.Form != Form.Abelian ? 1 : leadingColour ? 0 : -1.0 / SU3.Colours;
            if (step.Role == Role.External)
            {
                Lanes helicity = step.Helicity == CurrentGraph.Field.ByLane ? states.Helicities[step.Line] : new(step.Helicity);
                if (isGluon && isSelfDual)
                {
                    WaveFunctions.Gluon((SelfDualField*)target, &line->Momentum, helicity, factor);
                }
                else
                {
                    Start(step, target, &line->Momentum, couplings.Poles[step.Particle], helicity, factor);
                }

                continue;
            }

            ReadOnlySpan<Pair> plain = pairs.AsSpan(firstPair, step.Plain),
            special = pairs.AsSpan(firstPair + step.Plain, step.Special);
            firstPair += step.Plain + step.Special;
            if (step.Half != Halves.Both && isSelfDual && (plain.IsEmpty || special.IsEmpty))
            {
                SelfDualVertex.WriteHalf(
                    plain.IsEmpty ? special : plain, memory, plain.IsEmpty ? -1 : 1, step.Half, (Spinor*)target);
            }
            else if (!isGluon)
            {
                Clear(target, step.Spin);
                Absorb(plain, 1, memory, (Spinor*)target);
                Absorb(special, -1, memory, (Spinor*)target);
            }
            else if (isSelfDual)
            {
                AddToGluon(plain, special, factor, memory, (SelfDualField*)target);
            }
            else
            {
                AddToGluon(plain, special, factor, memory, (GluonField*)target);
            }

            if (step.Terms > 0)
            {
                AddTerms(firstTerm, firstTerm + step.Terms, couplings.Idle, memory);
                firstTerm += step.Terms;
            }

            if (isGluon && isSelfDual && step.Role == Role.Inner)
            {
                SelfDualVertex.Propagate((SelfDualField*)target, &line->Momentum, &line->Propagator);
            }
            else if ((isGluon && !isSelfDual) || step.Role == Role.Inner)
            {
                Propagate(step, target, line, couplings.Poles[step.Particle]);
                if (step.IsVetoed || step.Projection != 0)
                {
                    Narrow(step, (ComplexLanes*)target, &line->Momentum, couplings.Poles[step.Particle]);
                }
            }

            if (step.Closings > 0)
            {
                Close(step, products.AsSpan(firstProduct, step.Closings), memory, amplitudes);
                firstProduct += step.Closings;
            }
        }
    }

    private static void Start(in Step step, Lanes* target, VectorLanes* momentum, in Pole pole, in Lanes helicity, double factor)
    {
        if (step.Form <= Form.Abelian)
        {
            WaveFunctions.Gluon((GluonField*)target, momentum, helicity, factor);
        }
        else
        {
            WaveFunctions.Plain(
                step.Spin, (ComplexLanes*)target, momentum, Math.CopySign(pole.Mass, pole.Numerator.Real), helicity);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Clear(Lanes* target, Spin spin)
    {
        if (spin is Spin.Fermion or Spin.Vector)
        {
            ((Spinor*)target)->Clear();
        }
        else
        {
            new Span<ComplexLanes>(target, spin.Components).Clear();
        }
    }

    /// <summary>The numerator of a plain current was the last of its terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Propagate(in Step step, Lanes* target, Line* line, in Pole pole)
    {
        if (step.Half != Halves.Both && pole.Mass == 0)
        {
            QuarkVertex.PropagateHalf((Spinor*)target, &line->Momentum, step.Half, &line->Propagator);
        }
        else if (step.Form == Form.Spinor && pole.Width > 0)
        {
            Lanes one = Lanes.One;
            QuarkVertex.Propagate((Spinor*)target, &line->Momentum, pole.Numerator.Real, &one);
            PlainFields.Divide((ComplexLanes*)target, step.Spin.Components, &line->Momentum, pole);
        }
        else if (step.Form == Form.Spinor)
        {
            Lanes propagator = pole.Mass == 0
                ? line->Propagator : Lanes.One / (line->Momentum.Dot(line->Momentum) - new Lanes(pole.Mass * pole.Mass));
            QuarkVertex.Propagate((Spinor*)target, &line->Momentum, pole.Numerator.Real, &propagator);
        }
        else if (step.Form == Form.Plain)
        {
            PlainFields.Divide((ComplexLanes*)target, step.Spin.Components, &line->Momentum, pole);
        }
        else if (step.Form != Form.Custom)
        {
            GluonVertex.Propagate((GluonField*)target, &line->Momentum, &line->Propagator);
            GluonVertex.Propagate((GluonField*)target + 1, &line->Momentum, &line->Propagator);
        }
    }

    private static void Narrow(in Step step, ComplexLanes* current, VectorLanes* momentum, in Pole pole)
    {
        if (step.IsVetoed)
        {
            Projectors.AwayFromPole(current, step.Spin.Components, momentum, pole.Mass, pole.Veto);
        }
        else if (step.Spin == Spin.Vector)
        {
            Projectors.OfVector(current, momentum, new(step.Projection));
        }
        else if (step.Spin == Spin.Fermion)
        {
            Projectors.OfFermion((Spinor*)current, momentum, pole.Numerator.Real, new(step.Projection));
        }
    }

    /// <summary>A pair of fermions whose vertex has a minus sign is stored with ~Left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddToGluon(
        ReadOnlySpan<Pair> gluons, ReadOnlySpan<Pair> fermions, double coupling, Lanes* memory, GluonField* field)
    {
        field[0].Clear();
        field[1].Clear();
        if (!gluons.IsEmpty)
        {
            Lanes* imaginary = memory + GluonField.Size;
            GluonVertex.Add(gluons, memory, memory, minus: true, imaginary, imaginary, 1, field);
            GluonVertex.Add(gluons, memory, imaginary, minus: false, imaginary, memory, 1, field + 1);
        }

        foreach (Pair pair in fermions)
        {
            var factor = new Lanes(pair.Left < 0 ? -coupling : coupling);
            var first = (Spinor*)(memory + (pair.Left < 0 ? ~pair.Left : pair.Left));
            QuarkVertex.Annihilate(first, (Spinor*)(memory + pair.Right), &factor, (Lanes*)field, GluonField.Size);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToGluon(
        ReadOnlySpan<Pair> gluons, ReadOnlySpan<Pair> fermions, double coupling, Lanes* memory, SelfDualField* field)
    {
        SelfDualVertex.Write(gluons, memory, field);
        foreach (Pair pair in fermions)
        {
            var first = (Spinor*)(memory + (pair.Left < 0 ? ~pair.Left : pair.Left));
            SelfDualVertex.Annihilate(first, (Spinor*)(memory + pair.Right), pair.Left < 0 ? -coupling : coupling, field);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Absorb(ReadOnlySpan<Pair> vertices, double sign, Lanes* memory, Spinor* spinor)
    {
        if (!vertices.IsEmpty && isSelfDual)
        {
            SelfDualVertex.Absorb(vertices, memory, sign, spinor);
        }
        else if (!vertices.IsEmpty)
        {
            QuarkVertex.Absorb(vertices, memory, memory, GluonField.Size, sign, spinor);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTerms(int first, int end, bool[]? idle, Lanes* memory)
    {
        fixed (int* all = arguments)
        {
            for (int term = first; term < end; term++)
            {
                int* at = all + terms[term].FirstArgument;
                if (idle?[term] == true)
                {
                    continue;
                }

                if (terms[term].Kernel is { } kernel)
                {
                    kernel(memory, at);
                }
                else
                {
                    GluonVertex.AddStrength(
                        *(ComplexLanes*)(memory + at[2]) * *(ComplexLanes*)(memory + at[5]), memory + at[3], memory + at[0]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillLines(Line* lines, VectorLanes* momenta)
    {
        for (int leg = 0; leg < legs; leg++)
        {
            lines[leg].Momentum = momenta[leg];
        }

        Line* line = lines + legs;
        foreach ((int left, int right, bool isTop) in sums)
        {
            line->Momentum = lines[left].Momentum + lines[right].Momentum;
            line->Propagator = isTop ? Lanes.One : Lanes.One / line->Momentum.Dot(line->Momentum);
            line++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Close(in Step step, ReadOnlySpan<Product> own, Lanes* memory, ComplexLanes* amplitudes)
    {
        Lanes* top = memory + step.Target;
        if (step.Form <= Form.Abelian && isSelfDual)
        {
            SelfDualVertex.Close((SelfDualField*)top, own, memory, amplitudes);
        }
        else if (step.Spin == Spin.Fermion)
        {
            QuarkVertex.Close((Spinor*)top, own, memory, amplitudes);
        }
        else
        {
            foreach ((int closer, int amplitude, int factor) in own)
            {
                amplitudes[amplitude].Add(new(factor), step.Form <= Form.Abelian
                    ? GluonVertex.Close((GluonField*)top, (GluonField*)(memory + closer))
                    : PlainFields.Close(step.Spin, (ComplexLanes*)top, (ComplexLanes*)(memory + closer)));
            }
        }
    }

    /// <summary>
    /// One current. Its vertices with tuned kernels are the next Plain + Special pairs; the special ones are two fermions for a
    /// gluon, and negative for a fermion. The next Terms are compiled. A top current has the next Closings of the products. Half
    /// is that of a massless fermion before its propagator.
    /// </summary>
    private readonly record struct Step(
        Form Form, Spin Spin, Role Role, sbyte Helicity, byte Particle, ushort Closings, ushort Plain, ushort Special,
        ushort Terms, ushort Line, byte Projection, bool IsVetoed, Halves Half, int Target);

    /// <summary>
    /// A kernel, or null for <see cref="RuleKind.Strength"/>, the first of its arguments, and the slots of a vertex's couplings.
    /// </summary>
    private readonly record struct Term(Kernel? Kernel, int FirstArgument, int FirstSlot, int Slots);

    /// <summary>A momentum as the sum of two earlier ones, of which the first are the legs themselves.</summary>
    private readonly record struct Sum(int Left, int Right, bool IsTop);

    /// <summary>The momentum of a subset of legs, with 1/P².</summary>
    private struct Line
    {
        public const int Size = VectorLanes.Size + 1;

        public VectorLanes Momentum;
        public Lanes Propagator;
    }
}
