using System.Runtime.InteropServices;

namespace Jetwise.Input;

/// <summary>So many momenta as the bytes of an array. They are read many at a time.</summary>
internal sealed class RawMomenta(Stream stream, long count) : IMomentaSource
{
    private long left = count;

    /// <summary>The point that a message is about.</summary>
    public long Row { get; set; }

    /// <summary>Reads as many momenta as fit or are left, and returns their number.</summary>
    public int Fill(Span<FourMomentum> momenta)
    {
        momenta = momenta[..(int)Math.Min(left, momenta.Length)];
        stream.ReadExactly(MemoryMarshal.AsBytes(momenta));
        left -= momenta.Length;
        return momenta.Length;
    }

    public bool Next(Span<FourMomentum> point) => Fill(point) > 0;

    public string Place(int leg) => $"momenta, {NameOfPoint(Row)}";

    public string NameOfPoint(long index) => FormattableString.Invariant($"row {index}");

    public void SkipRest()
    {
        var some = new FourMomentum[1024];
        while (Next(some))
        {
        }
    }
}
