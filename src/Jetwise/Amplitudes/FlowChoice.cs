using System.Runtime.CompilerServices;
using Jetwise.Colour;

namespace Jetwise.Amplitudes;

/// <summary>Which colour flows a recursion follows. It decides whether a tail may be joined to a head.</summary>
internal readonly struct FlowChoice
{
    private readonly ulong only;

    private FlowChoice(Mode kind, ulong only = 0, (int Head, int Tail)[]? colours = null) =>
        (Kind, this.only, Colours) = (kind, only, colours);

    public enum Mode : byte
    {
        /// <summary>Every flow, each by itself.</summary>
        All,

        /// <summary>
        /// The same for a <see cref="ColourBasis"/>, in which octets alone have the flows that start with leg 0.
        /// </summary>
        Basis,

        /// <summary>One flow.</summary>
        One,

        /// <summary>
        /// The sum of all flows that fit definite colours of the legs. An end then holds a colour, from 0 to 2.
        /// </summary>
        Fitting,
    }

    public static FlowChoice All => new(Mode.All);

    public static FlowChoice Basis => new(Mode.Basis);

    public Mode Kind { get; }

    public (int Head, int Tail)[]? Colours { get; }

    public static FlowChoice One(ulong flow) => new(Mode.One, flow);

    public static FlowChoice Fitting((int Head, int Tail)[] colours) => new(Mode.Fitting, colours: colours);

    /// <summary>Joins two ends, and notes that among the links if flows are told apart. An octet alone has no trace.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryLink(int tail, int head, ref ulong links)
    {
        links |= Kind <= Mode.Basis ? (ulong)head << (4 * tail) : 0;
        return Kind == Mode.Fitting ? tail == head : Kind == Mode.One ? ColourFlow.Next(only, tail) == head : tail != head;
    }

    /// <summary>
    /// Whether the one flow leaves a subset of legs with no more than the two open ends that a current can have.
    /// </summary>
    public bool MayHold(int subset, int[] tails)
    {
        int cut = 0;
        foreach (int tail in Kind == Mode.One ? tails : [])
        {
            cut += ((subset >> tail) ^ (subset >> ColourFlow.Next(only, tail))) & 1;
        }

        return cut <= 2;
    }
}
