using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Colour;
using Jetwise.Kernels;
using Jetwise.Kinematics;
using Jetwise.Numerics;
using static Jetwise.Paper.DressedPlan;

namespace Jetwise.Paper;

/// <summary>
/// The amplitude of hep-ph/0202201: Dyson-Schwinger recursion over binary labels, with colour carried along in the
/// currents, so the cost grows as 3ⁿ. Gluon currents are A = A^a t^a with t^a = −i T^a, for which [t^a, t^b] = f^abc t^c.
/// One instance serves one thread.
/// </summary>
internal sealed unsafe class DressedAmplitude
{
    /// <summary>For each component c and each size of f^abc, the (a, b) for which it is positive: 27 in all.</summary>
    private static readonly (int C, double F, Pair[] Pairs)[] Commutator =
    [
        .. from entry in SU3.StructureConstants
           where entry.F > 0
           group entry by (entry.C, Math.Round(entry.F, 6)) into terms
           select (terms.Key.C, terms.First().F,
               terms.Select(term => new Pair(term.A * GluonField.Size, term.B * GluonField.Size)).ToArray()),
    ];

    /// <summary>For each outgoing colour j, the terms of ψ̄_i A_ij, and then those of an antiquark, A_ji ψ_i.</summary>
    private static readonly Pair[][] MatrixProduct =
    [
        .. Enumerable.Range(0, 2 * SU3.Colours).Select(j => Enumerable.Range(0, SU3.Colours)
            .Select(i => new Pair(i * Spinor.Size, j < SU3.Colours ? Entry(i, j) : Entry(j - SU3.Colours, i))).ToArray()),
    ];

    private readonly Scratch currentMemory = new(), momentumMemory = new(), vertexMemory = new();
    private DressedPlan plan = null!;
    private ExternalState* states;
    private Lanes* memory;
    private GluonField* vertices;

    /// <summary>
    /// The amplitude at g_s = 1, up to a phase. <paramref name="external"/> is in the order of the legs given to the plan.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ComplexLanes Evaluate(DressedPlan process, ExternalState* external, CancellationToken token = default)
    {
        plan = process;
        states = external;
        memory = currentMemory.Take<Lanes>(plan.Size);
        vertices = vertexMemory.Take<GluonField>(SU3.Gluons);
        VectorLanes* momenta = momentumMemory.Take<VectorLanes>(plan.Currents.Length);
        momenta[0] = default;
        int all = plan.Currents.Length - 1;
        for (int label = 1; label <= all; label++)
        {
            token.ThrowIfCancellationRequested();
            VectorLanes* momentum = momenta + label;
            *momentum = momenta[label & (label - 1)] + StateOf(label)->Momentum;
            Current current = plan.Currents[label];
            if (!current.Exists)
            {
                continue;
            }

            // The last current is the amplitude's own: it has no propagator.
            var massSquared = new Lanes(current.Mass * current.Mass);
            Lanes propagator = label == all ? Lanes.One : Lanes.One / (momentum->Dot(*momentum) - massSquared);
            if (current.Kind == LegKind.Gluon)
            {
                BuildGluon(label, momentum, &propagator);
            }
            else
            {
                BuildQuark(label, momentum, label == all ? null : &propagator);
            }
        }

        return Close(plan.Currents[all], all + 1);
    }

    private static int Entry(int row, int column) => ((row * SU3.Colours) + column) * EntrySize;

    /// <summary>The state of the lowest leg in a label.</summary>
    private ExternalState* StateOf(int label) => states + plan.Order[BitOperations.TrailingZeroCount(label)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BuildGluon(int label, VectorLanes* momentum, Lanes* propagator)
    {
        Current current = plan.Currents[label];
        var field = (GluonField*)(memory + current.Offset);
        if (BitOperations.IsPow2(label))
        {
            ExternalGluon.Start((ExternalGluon*)field, StateOf(label));
        }
        else
        {
            int components = current.IsComplex ? 2 * SU3.Gluons : SU3.Gluons;
            for (int a = 0; a < components; a++)
            {
                field[a].Clear();
            }

            AddGluonSources(label, field);
            for (int a = 0; a < components; a++)
            {
                GluonVertex.Propagate(field + a, momentum, propagator);
            }
        }

        if (plan.Fermions != 0)
        {
            WriteMatrix(label);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGluonSources(int label, GluonField* field)
    {
        Current current = plan.Currents[label];
        Lanes* quarkSource = memory + current.MatrixOffset;
        if (current.IsComplex)
        {
            new Span<Lanes>(quarkSource, MatrixSize).Clear();
        }

        // Each two-way split once: the lowest leg stays on the left.
        int others = label & (label - 1);
        for (int right = others; right != 0; right = (right - 1) & others)
        {
            int left = label ^ right;
            ref readonly Current x = ref plan.Currents[left];
            if (!x.Exists)
            {
                continue;
            }

            if (x.Kind != LegKind.Gluon)
            {
                Annihilate(x.Kind == LegKind.Quark ? left : right, x.Kind == LegKind.Quark ? right : left, quarkSource);
            }
            else if (BitOperations.IsPow2(left) || BitOperations.IsPow2(right))
            {
                // f^abc and the vertex are both antisymmetric, so the external gluon may stand first.
                int external = BitOperations.IsPow2(left) ? left : right;
                CommuteExternal(external, label ^ external, field);
            }
            else
            {
                Commute(x, plan.Currents[right], plan.FermiSign(left, right), field);
            }
        }

        if (current.IsComplex)
        {
            // J^a = ψ̄_i T^a_ij ψ_j.
            foreach ((int a, int row, int column, Complex value) in SU3.Generators)
            {
                var source = (VectorLanes*)(quarkSource + Entry(row, column));
                AddProduct(value, source[0], source[1], ref field[a].A, ref field[SU3.Gluons + a].A);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CommuteExternal(int external, int other, GluonField* field)
    {
        var x = (ExternalGluon*)(memory + plan.Currents[external].Offset);
        Lanes* y = memory + plan.Currents[other].Offset;
        if (BitOperations.IsPow2(other))
        {
            ExternalGluon.Commute(x, (ExternalGluon*)y, StateOf(other), field);
            return;
        }

        for (int part = 0; part <= (plan.Currents[other].IsComplex ? 1 : 0); part++)
        {
            ExternalGluon.Commute(x, (GluonField*)(y + (part * AdjointSize)), field + (part * SU3.Gluons), vertices);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Commute(in Current x, in Current y, int sign, GluonField* field)
    {
        for (int xPart = 0; xPart <= (x.IsComplex ? 1 : 0); xPart++)
        {
            for (int yPart = 0; yPart <= (y.IsComplex ? 1 : 0); yPart++)
            {
                // Part 1 is the imaginary one, and i² = −1.
                Lanes* left = memory + x.Offset + (xPart * AdjointSize), right = memory + y.Offset + (yPart * AdjointSize);
                GluonField* target = field + ((xPart ^ yPart) * SU3.Gluons);
                double factor = xPart + yPart == 2 ? -sign : sign;
                foreach ((int c, double f, Pair[] pairs) in Commutator)
                {
                    GluonVertex.Add(pairs, left, right, minus: false, right, left, factor * f, target + c);
                }
            }
        }
    }

    /// <summary>source_ij += ψ̄_i γ^μ ψ_j, times the overlap of the flavours at the two ends of the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Annihilate(int quarkLabel, int antiquarkLabel, Lanes* source)
    {
        Current quark = plan.Currents[quarkLabel], antiquark = plan.Currents[antiquarkLabel];
        int sign = plan.FermiSign(quarkLabel, antiquarkLabel);
        for (int m = 0, starts = quark.OpenEnds; m < quark.Components; m++, starts &= starts - 1)
        {
            for (int n = 0, ends = antiquark.OpenEnds; n < antiquark.Components; n++, ends &= ends - 1)
            {
                Lanes factor = Overlap(starts, ends) * sign;
                Spinor* rows = (Spinor*)(memory + quark.Offset + (m * TripletSize));
                Spinor* columns = (Spinor*)(memory + antiquark.Offset + (n * TripletSize));
                for (int entry = 0; entry < SU3.Colours * SU3.Colours; entry++)
                {
                    (int row, int column) = Math.DivRem(entry, SU3.Colours);
                    QuarkVertex.Annihilate(rows + row, columns + column, &factor, source + (entry * EntrySize), VectorLanes.Size);
                }
            }
        }
    }

    /// <summary>f·f′ of the lowest legs of two labels; 1 for a definite flavour, whose first label is empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Overlap(int start, int end)
    {
        Lanes overlap = start == 0 ? Lanes.One : Lanes.Zero;
        for (int flavour = 0; start != 0 && flavour < ExternalState.MaxFlavours; flavour++)
        {
            overlap += StateOf(start)->Flavour[flavour] * StateOf(end)->Flavour[flavour];
        }

        return overlap;
    }

    /// <summary>A_ij = −i A^a T^a_ij, as the quarks need it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteMatrix(int label)
    {
        Current current = plan.Currents[label];
        var field = (GluonField*)(memory + current.Offset);
        new Span<Lanes>(memory + current.MatrixOffset, MatrixSize).Clear();
        foreach ((int a, int row, int column, Complex value) in SU3.Generators)
        {
            var entry = (VectorLanes*)(memory + current.MatrixOffset + Entry(row, column));
            VectorLanes real = BitOperations.IsPow2(label)
                ? StateOf(label)->Adjoint[a] * StateOf(label)->Polarisation : field[a].A;
            VectorLanes imaginary = current.IsComplex ? field[SU3.Gluons + a].A : default;
            AddProduct(-Complex.ImaginaryOne * value, real, imaginary, ref entry[0], ref entry[1]);
        }
    }

    private static void AddProduct(
        Complex factor, in VectorLanes re, in VectorLanes im, ref VectorLanes sumRe, ref VectorLanes sumIm)
    {
        sumRe.Add(new Lanes(factor.Real), re);
        sumRe.Add(new Lanes(-factor.Imaginary), im);
        sumIm.Add(new Lanes(factor.Real), im);
        sumIm.Add(new Lanes(factor.Imaginary), re);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BuildQuark(int label, VectorLanes* momentum, Lanes* propagator)
    {
        Current current = plan.Currents[label];
        var spinors = (Spinor*)(memory + current.Offset);
        new Span<Spinor>(spinors, SU3.Colours * current.Components).Clear();
        if (BitOperations.IsPow2(label))
        {
            for (int i = 0; i < SU3.Colours; i++)
            {
                spinors[i].Add(StateOf(label)->Fundamental[i], StateOf(label)->Spinor);
            }

            return;
        }

        bool isAntiquark = current.Kind == LegKind.Antiquark;
        for (int right = (label - 1) & label; right != 0; right = (right - 1) & label)
        {
            ref readonly Current gluon = ref plan.Currents[right];
            if (!gluon.Exists || gluon.Kind != LegKind.Gluon)
            {
                continue;
            }

            Current quark = plan.Currents[label ^ right];
            int sign = plan.FermiSign(label ^ right, right) * (isAntiquark ? -1 : 1);
            for (int m = 0, ends = quark.OpenEnds; m < quark.Components; m++, ends &= ends - 1)
            {
                var target = (Spinor*)(memory + current.OffsetOf(ends & -ends));
                for (int j = 0; j < SU3.Colours; j++)
                {
                    QuarkVertex.Absorb(
                        MatrixProduct[isAntiquark ? SU3.Colours + j : j], memory + quark.Offset + (m * TripletSize),
                        memory + gluon.MatrixOffset, VectorLanes.Size, sign, target + j);
                }
            }
        }

        for (int i = 0; propagator != null && i < SU3.Colours * current.Components; i++)
        {
            QuarkVertex.Propagate(spinors + i, momentum, current.Mass, propagator);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ComplexLanes Close(in Current last, int rootLabel)
    {
        ExternalState* root = StateOf(rootLabel);
        ComplexLanes amplitude = default;
        if (last.Kind == LegKind.Gluon)
        {
            for (int a = 0; a < SU3.Gluons; a++)
            {
                amplitude.Re += root->Adjoint[a] * ((GluonField*)(memory + last.Offset))[a].A.Dot(root->Polarisation);
            }

            return amplitude;
        }

        for (int m = 0, ends = last.OpenEnds; m < last.Components; m++, ends &= ends - 1)
        {
            for (int i = 0; i < SU3.Colours; i++)
            {
                ComplexLanes line = QuarkVertex.Close((Spinor*)(memory + last.Offset + (m * TripletSize)) + i, &root->Spinor);
                amplitude.Add(Overlap(ends, rootLabel), line * root->Fundamental[i]);
            }
        }

        return amplitude;
    }
}
