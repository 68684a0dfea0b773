using System.Runtime.CompilerServices;

namespace Jetwise.Numerics;

/// <summary>
/// Working memory for one thread, aligned to cache lines. It grows to the largest request and is then never allocated again.
/// </summary>
internal sealed unsafe class Scratch
{
    private const int Alignment = 64;
    private byte[] bytes = [];

    /// <summary>Room for <paramref name="count"/> items, with whatever was there before. Valid until the next call.</summary>
    public T* Take<T>(int count)
        where T : unmanaged
    {
        long needed = ((long)count * sizeof(T)) + Alignment;
        if (bytes.Length < needed)
        {
            bytes = GC.AllocateUninitializedArray<byte>(checked((int)(needed + (needed / 8))), pinned: true);
        }

        return (T*)(((nuint)Unsafe.AsPointer(ref bytes[0]) + Alignment - 1) & ~(nuint)(Alignment - 1));
    }

    public T* TakeZeroed<T>(int count)
        where T : unmanaged
    {
        T* items = Take<T>(count);
        new Span<T>(items, count).Clear();
        return items;
    }
}
