using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Colour;

namespace Jetwise.Channels;

/// <summary>
/// The coloured legs in colour order. In it an antiquark is followed by the quark of its line. Where lines exchange colourless
/// bosons, the legs make several rings, which stand one after the other. "Quark" means any triplet, and "gluon" any octet.
/// </summary>
internal struct ColourRing
{
    private Places order;

    public int Length { readonly get; set; }

    /// <summary>The number of beams that have no colour, and so follow the ring.</summary>
    public int Colourless { readonly get; set; }

    /// <summary>A bit for each position that holds an antiquark.</summary>
    public int Antiquarks { readonly get; set; }

    /// <summary>A bit for each position at which a further ring starts.</summary>
    public int Breaks { readonly get; set; }

    /// <summary>The leg at each position.</summary>
    [UnscopedRef]
    public Span<int> Legs => ((Span<int>)order)[..Length];

    /// <summary>The same, followed by the colourless beams.</summary>
    [UnscopedRef]
    public Span<int> Order => ((Span<int>)order)[..(Length + Colourless)];

    /// <summary>The leg at a position. The colourless legs follow the ring, in their own order.</summary>
    public readonly int this[int at] => at < Length + Colourless ? order[at] : at;

    /// <summary>The first position of the ring that holds a position.</summary>
    public readonly int StartOf(int at) => BitOperations.Log2((uint)(Breaks & ((2 << at) - 1)));

    /// <summary>The first position after that ring.</summary>
    public readonly int EndOf(int at) => BitOperations.TrailingZeroCount((Breaks | (1 << Length)) & -(2 << at));

    public readonly int Next(int at) => at + 1 < EndOf(at) ? at + 1 : StartOf(at);

    public readonly int Previous(int at) => (at > StartOf(at) ? at : EndOf(at)) - 1;

    public readonly bool IsAntiquark(int at) => (Antiquarks >> at & 1) != 0;

    public readonly LegKind KindAt(int at) =>
        IsAntiquark(at) ? LegKind.Antiquark : IsAntiquark(Previous(at)) ? LegKind.Quark : LegKind.Gluon;

    /// <summary>Its <see cref="ColourFlow"/>, with a number for the leg at each position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong Flow(ReadOnlySpan<int> numbers)
    {
        ulong flow = 0;
        for (int at = 0; at < Length; at++)
        {
            flow = IsAntiquark(at) ? flow : ColourFlow.With(flow, numbers[at], numbers[Next(at)]);
        }

        return flow;
    }

    [InlineArray(LegStates.MaxPartons)]
    private struct Places
    {
        private int first;
    }
}
