using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Kinematics;
using Jetwise.Model;
using Jetwise.Numerics;

namespace Jetwise.Amplitudes;

/// <summary>
/// A <see cref="CurrentGraph"/> as a flat list of steps. Currents that no amplitude needs are left out, and the rest are made
/// depth first, so that each one's memory can be used again soon. Immutable; the caller brings the working memory.
/// </summary>
internal sealed unsafe partial class OrderedPlan
{
    private const int ComplexGluonSize = 2 * GluonField.Size;

    private readonly Step[] steps;
    private readonly Pair[] pairs;
    private readonly Term[] terms;
    private readonly Sum[] sums;
    private readonly Pole[] poles;
    private readonly (Interaction Vertex, int Sign)[] couplings;
    private readonly StandardModel model;
    private readonly bool closesOnGluon, isSelfDual;
    private readonly int legs, size;

    /// <param name="graph">The currents.</param>
    /// <param name="tops">The top currents to close, in a good order, each with the index of its colour structure.</param>
    /// <param name="structures">The number of structures; amplitude s of the i-th state has the index i × this + s.</param>
    public OrderedPlan(CurrentGraph graph, IReadOnlyList<(CurrentGraph.Entry Top, int Structure)> tops, int structures)
    {
        (model, legs, Helicities) = (graph.Model, graph.Externals.Legs.Length, graph.States);
        closesOnGluon = graph.Externals.Lines == 0;
        States = [.. tops.DistinctBy(top => top.Top.Key.State).SelectMany(top => graph.Closings(top.Top))
            .Select(c => c.State).Order()];
        var compiler = new Compiler(graph, tops, States, structures);
        (steps, pairs, terms, sums) = ([.. compiler.Steps], compiler.Pairs, [.. compiler.Terms], [.. compiler.Sums]);
        (poles, couplings, size) = ([.. compiler.Poles], [.. compiler.Couplings], compiler.Size);
        isSelfDual = compiler.IsSelfDual;
        HasEveryAmplitude = steps.Sum(step => step.Closings) == States.Length * structures;
    }

    private enum Role : byte
    {
        External,
        Inner,
        Top,
    }

    /// <summary>The helicity states of the summed legs that have an amplitude, in rising order.</summary>
    public int[] States { get; }

    /// <summary>False if some structure has no diagram. Its amplitude is then not written.</summary>
    public bool HasEveryAmplitude { get; }

    /// <summary>What their numbers mean.</summary>
    public HelicityStates Helicities { get; }

    /// <summary>The amplitudes of one colour structure, such as a ring's.</summary>
    public static OrderedPlan Of(CurrentGraph graph, IEnumerable<CurrentGraph.Entry> tops) =>
        new(graph, [.. tops.Select(top => (top, 0))], 1);

    /// <summary>Writes the amplitudes for g_s = √2 and generators with Tr τ^a τ^b = δ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(LegStates states, Scratch scratch, ComplexLanes* amplitudes)
    {
        Lanes* memory = scratch.Take<Lanes>(size + ((legs + sums.Length) * Line.Size) + (couplings.Length * ChiralCoupling.Size));
        var lines = (Line*)(memory + size);
        var strengths = (ChiralCoupling*)(lines + legs + sums.Length);
        FillLines(lines, states.Momenta);
        FillCouplings(strengths, states.Flavours);
        int firstPair = 0, firstTerm = 0;
        foreach (ref readonly Step step in steps.AsSpan())
        {
            Lanes* target = memory + step.Target;
            Line* line = lines + step.Line;
            if (step.Role == Role.External)
            {
                Lanes helicity = step.Helicity == CurrentGraph.Current.ByLane ? states.Helicities[step.Line] : new(step.Helicity);
                if (isSelfDual && step.Kind is CurrentKind.Gluon or CurrentKind.Abelian)
                {
                    WaveFunctions.Gluon((SelfDualField*)target, &line->Momentum, helicity, CouplingOf(step.Kind));
                }
                else
                {
                    Start(step.Kind, target, &line->Momentum, poles[step.Pole].Mass, helicity);
                }

                continue;
            }

            ReadOnlySpan<Pair> plain = pairs.AsSpan(firstPair, step.Plain);
            ReadOnlySpan<Pair> special = pairs.AsSpan(firstPair + step.Plain, step.Special);
            firstPair += step.Plain + step.Special;
            bool isGluon = step.Kind is CurrentKind.Gluon or CurrentKind.Abelian;
            bool isBoson = isGluon || step.Kind == CurrentKind.Vector;
            if (isGluon && isSelfDual)
            {
                AddToGluon(plain, special, CouplingOf(step.Kind), memory, (SelfDualField*)target);
            }
            else if (isBoson)
            {
                AddToBoson(plain, special, CouplingOf(step.Kind), memory, (GluonField*)target);
            }
            else
            {
                AddToFermion(plain, special, memory, (Spinor*)target);
            }

            for (int end = firstTerm + step.Terms; firstTerm < end; firstTerm++)
            {
                ref readonly Term term = ref terms[firstTerm];
                ElectroweakVertex.Add(
                    term.Action, strengths + term.Coupling, memory + term.X, memory + term.Y,
                    term.Z < 0 ? null : memory + term.Z,
                    &lines[term.LineX].Momentum, &lines[term.LineY].Momentum, target);
            }

            if (isGluon && isSelfDual)
            {
                SelfDualVertex.Propagate((SelfDualField*)target, &line->Momentum, &line->Propagator, step.Role == Role.Inner);
            }
            else if (isGluon)
            {
                GluonVertex.Propagate((GluonField*)target, &line->Momentum, &line->Propagator);
                GluonVertex.Propagate((GluonField*)target + 1, &line->Momentum, &line->Propagator);
            }
            else if (step.Role == Role.Inner)
            {
                if (step.Pole == 0 && !isBoson)
                {
                    QuarkVertex.Propagate((Spinor*)target, &line->Momentum, 0, &line->Propagator);
                }
                else
                {
                    Propagate(step.Kind, target, &line->Momentum, poles[step.Pole]);
                }
            }

            for (int end = firstPair + step.Closings; firstPair < end; firstPair++)
            {
                amplitudes[pairs[firstPair].Right] = Close(target, memory + pairs[firstPair].Left);
            }
        }
    }

    private static double CouplingOf(CurrentKind boson) => boson == CurrentKind.Abelian ? -1.0 / SU3.Colours : 1;

    private static void Start(CurrentKind kind, Lanes* target, VectorLanes* momentum, double mass, Lanes helicity)
    {
        if (kind == CurrentKind.Scalar)
        {
            *(ComplexLanes*)target = new(Lanes.One, Lanes.Zero);
        }
        else if (kind is CurrentKind.Quark or CurrentKind.Antiquark or CurrentKind.Fermion)
        {
            WaveFunctions.Fermion((Spinor*)target, momentum, mass, helicity);
        }
        else if (mass > 0)
        {
            WaveFunctions.MassiveVector((GluonField*)target, momentum, mass, helicity);
        }
        else
        {
            WaveFunctions.Gluon((GluonField*)target, momentum, helicity, CouplingOf(kind));
        }
    }

    private static void Propagate(CurrentKind kind, Lanes* target, VectorLanes* momentum, in Pole pole)
    {
        if (kind == CurrentKind.Vector)
        {
            ElectroweakVertex.PropagateVector(target, momentum, pole);
        }
        else if (kind == CurrentKind.Scalar)
        {
            ElectroweakVertex.PropagateScalar((ComplexLanes*)target, momentum, pole);
        }
        else if (pole.Width > 0)
        {
            ElectroweakVertex.PropagateFermion((Spinor*)target, momentum, pole);
        }
        else
        {
            Lanes propagator = Lanes.One / (momentum->Dot(*momentum) - new Lanes(pole.Mass * pole.Mass));
            QuarkVertex.Propagate((Spinor*)target, momentum, pole.Mass, &propagator);
        }
    }

    /// <summary>A pair of quarks whose vertex has a minus sign is stored with ~Left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddToBoson(
        ReadOnlySpan<Pair> gluons, ReadOnlySpan<Pair> quarks, double coupling, Lanes* memory, GluonField* field)
    {
        field[0].Clear();
        field[1].Clear();
        if (!gluons.IsEmpty)
        {
            Lanes* imaginary = memory + GluonField.Size;
            GluonVertex.Add(gluons, memory, memory, minus: true, imaginary, imaginary, 1, field);
            GluonVertex.Add(gluons, memory, imaginary, minus: false, imaginary, memory, 1, field + 1);
        }

        foreach (Pair pair in quarks)
        {
            var factor = new Lanes(pair.Left < 0 ? -coupling : coupling);
            Spinor* quark = (Spinor*)(memory + (pair.Left < 0 ? ~pair.Left : pair.Left));
            Spinor* antiquark = (Spinor*)(memory + pair.Right);
            QuarkVertex.Annihilate(quark, antiquark, &factor, (Lanes*)field, GluonField.Size);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToGluon(
        ReadOnlySpan<Pair> gluons, ReadOnlySpan<Pair> quarks, double coupling, Lanes* memory, SelfDualField* field)
    {
        SelfDualVertex.Write(gluons, memory, field);
        foreach (Pair pair in quarks)
        {
            var quark = (Spinor*)(memory + (pair.Left < 0 ? ~pair.Left : pair.Left));
            SelfDualVertex.Annihilate(quark, (Spinor*)(memory + pair.Right), pair.Left < 0 ? -coupling : coupling, field);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToFermion(ReadOnlySpan<Pair> positive, ReadOnlySpan<Pair> negative, Lanes* memory, Spinor* spinor)
    {
        spinor->Clear();
        Absorb(positive, 1, memory, spinor);
        Absorb(negative, -1, memory, spinor);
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
    private void FillCouplings(ChiralCoupling* strength, Lanes* flavours)
    {
        foreach (((VertexRow? row, _, _, (int quark, int antiquark, int boson)), int sign) in couplings)
        {
            strength->Left = ElectroweakVertex.Of(sign * (row?.Coupling ?? model.Vertices.EffectiveCoupling));
            strength->Right = ElectroweakVertex.Of(sign * (row?.RightCoupling ?? 0));
            for (int lane = 0; boson != 0 && lane < Lanes.Count; lane++)
            {
                VertexRow? own = model.Vertices.OnQuarks(
                    (int)Simd.Lane(ref flavours[quark], lane), (int)Simd.Lane(ref flavours[antiquark], lane), boson);
                Simd.Lane(ref strength->Left.Re, lane) = sign * own?.Coupling.Real ?? 0;
                Simd.Lane(ref strength->Left.Im, lane) = sign * own?.Coupling.Imaginary ?? 0;
                Simd.Lane(ref strength->Right.Re, lane) = sign * own?.RightCoupling.Real ?? 0;
                Simd.Lane(ref strength->Right.Im, lane) = sign * own?.RightCoupling.Imaginary ?? 0;
            }

            strength++;
        }
    }

    private ComplexLanes Close(Lanes* top, Lanes* root)
    {
        if (!closesOnGluon)
        {
            return QuarkVertex.Close((Spinor*)top, (Spinor*)root);
        }

        if (isSelfDual)
        {
            return SelfDualVertex.Close((SelfDualField*)top, (SelfDualField*)root);
        }

        GluonField* x = (GluonField*)top, y = (GluonField*)root;
        return new(x[0].A.Dot(y[0].A) - x[1].A.Dot(y[1].A), x[0].A.Dot(y[1].A) + x[1].A.Dot(y[0].A));
    }

    /// <summary>
    /// One current. Its vertices of QCD are the next Plain + Special pairs; the special ones are q q̄ for a gluon, and negative
    /// for a quark. The next Terms are electroweak. A top current has further pairs: a current of the closing leg, and where the
    /// result goes.
    /// </summary>
    private readonly record struct Step(
        CurrentKind Kind, Role Role, sbyte Helicity, byte Pole, byte Closings, ushort Plain, ushort Special, ushort Terms,
        ushort Line, int Target);

    private readonly record struct Term(VertexAction Action, ushort Coupling, ushort LineX, ushort LineY, int X, int Y, int Z);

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
