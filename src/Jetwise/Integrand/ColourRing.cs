using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Colour;

namespace Jetwise.Integrand;

/// <summary>The coloured legs in colour order. In it an antiquark is followed by the quark of its line.</summary>
internal struct ColourRing
{
    private Order order;

    public int Length { readonly get; set; }

    /// <summary>A bit for each position that holds an antiquark.</summary>
    public int Antiquarks { readonly get; set; }

    /// <summary>The leg at each position.</summary>
    [UnscopedRef]
    public Span<int> Legs => ((Span<int>)order)[..Length];

    /// <summary>The leg at a position. The colourless legs follow the ring, in their own order.</summary>
    public readonly int this[int at] => at < Length ? order[at] : at;

    public readonly int Next(int at) => at + 1 < Length ? at + 1 : 0;

    public readonly bool IsAntiquark(int at) => (Antiquarks >> at & 1) != 0;

    public readonly LegKind KindAt(int at) =>
        IsAntiquark(at) ? LegKind.Antiquark : IsAntiquark((at == 0 ? Length : at) - 1) ? LegKind.Quark : LegKind.Gluon;

    [InlineArray(LegStates.MaxPartons)]
    private struct Order
    {
        private int first;
    }
}
