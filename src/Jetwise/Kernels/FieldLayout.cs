using Jetwise.Models;

namespace Jetwise.Kernels;

/// <summary>How a current lies in memory.</summary>
internal enum FieldLayout : byte
{
    /// <summary>One complex number after another, with upper Lorentz indices. The spinor's index runs fastest.</summary>
    Plain,

    /// <summary>A gluon as a <see cref="SelfDualField"/>.</summary>
    SelfDual,

    /// <summary>A gluon as two <see cref="GluonField"/>s, its real and its imaginary part.</summary>
    WholeStrength,
}

/// <summary>The halves of a row spinor that may differ from zero. A massless fermion of known helicity has only one.</summary>
[Flags]
internal enum Halves : byte
{
    None = 0,
    Upper = 1,
    Lower = 2,
    Both = 3,
}

/// <summary>A Lorentz or spinor index of a vertex. One leg has both kinds if its spin is 3/2.</summary>
internal readonly record struct TensorIndex(int Number, bool IsSpinor)
{
    public static TensorIndex[] Of(Indexed<LorentzTensor> tensor) => tensor.Tensor == LorentzTensor.P
        ? [new(tensor.Indices[0], false)]
        : [.. tensor.Indices.Select((number, i) => new TensorIndex(number, i >= LorentzStructure.LorentzIndices(tensor.Tensor)))];

    /// <summary>Those of a leg, which are numbered from 1.</summary>
    public static TensorIndex[] Of(Spin spin, int leg) => spin switch
    {
        Spin.Scalar => [],
        Spin.Fermion => [new(leg, true)],
        Spin.Vector => [new(leg, false)],
        Spin.RaritaSchwinger => [new(leg, false), new(leg, true)],
        _ => [new(1000 + leg, false), new(2000 + leg, false)],
    };
}

internal static class FieldSizes
{
    extension(Spin spin)
    {
        /// <summary>The complex numbers in a current.</summary>
        public int Components => spin switch { Spin.Scalar => 1, Spin.Fermion or Spin.Vector => 4, _ => 16 };
    }

    extension(Halves halves)
    {
        /// <summary>After one γ matrix.</summary>
        public Halves Swapped => (Halves)((((int)halves & 1) << 1) | ((int)halves >> 1));
    }

    /// <summary>In lanes.</summary>
    public static int Of(Spin spin, FieldLayout layout) => layout switch
    {
        FieldLayout.SelfDual => SelfDualField.Size,
        FieldLayout.WholeStrength => 2 * GluonField.Size,
        _ => 2 * spin.Components,
    };
}
