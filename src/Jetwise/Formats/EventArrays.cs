using System.Runtime.InteropServices;

namespace Jetwise.Formats;

/// <summary>One quantity of every event, as a NumPy array whose first axis counts the events.</summary>
/// <param name="Name">Its name in Python and in a .npz file.</param>
/// <param name="Type">NumPy's name for the type of its numbers, which ends in their size.</param>
/// <param name="Shape">The axes after the first.</param>
/// <param name="Fill">Writes the numbers of one event over zeros.</param>
internal sealed record EventArray(string Name, string Type, int[] Shape, Action<StoredEvent, Span<byte>> Fill)
{
    public int BytesAnEvent { get; } = Shape.Aggregate(Type[^1] - '0', (size, axis) => size * axis);
}

/// <summary>A sample as arrays. They hold the incoming and the final particles, and zeros pad a shorter event.</summary>
internal static class EventArrays
{
    public static List<EventArray> Of(EventHeader header, EventSample sample)
    {
        double unit = sample.Unit(header.Result.BiasedSigma);
        int particles = sample.MostParticles;
        List<EventArray> arrays =
        [
            OfParticles<FourMomentum>("momenta", "<f8", [particles, 4], p => new(p.E, p.Px, p.Py, p.Pz)),
            OfParticles<int>("pdg", "<i4", [particles], p => p.Pdg),
            OfParticles<int>("helicity", "<i4", [particles], p => p.Helicity),
            OfParticles<(int, int)>("colour", "<i4", [particles, 2], p => (p.Colour, p.AntiColour)),
            OfEvent("weight", head => unit * head.Weight),
            OfEvent("scale", head => head.MuF),
            OfEvent("alpha_s", head => head.AlphaS),
        ];
        if (sample.HasMe2)
        {
            arrays.Add(OfEvent("me2", head => head.Me2));
        }

        if (sample.Variations > 0)
        {
            arrays.Add(new("variations", "<f8", [sample.Variations], (e, bytes) =>
            {
                for (int i = 0; i < e.Variations.Length; i++)
                {
                    MemoryMarshal.Write(bytes[(i * sizeof(double))..], unit * e.Variations[i]);
                }
            }));
        }

        return arrays;
    }

    /// <summary>Writes event after event, and for each its numbers of these arrays in turn.</summary>
    public static void Write(Stream stream, IReadOnlyList<EventArray> arrays, EventSample sample, CancellationToken token)
    {
        int size = arrays.Sum(array => array.BytesAnEvent);
        byte[] buffer = new byte[Spool.BlockEvents * size];
        foreach (EventBlock block in sample.Blocks)
        {
            token.ThrowIfCancellationRequested();
            Span<byte> free = buffer.AsSpan(0, block.Count * size);
            free.Clear();
            for (ReadOnlySpan<byte> rest = block.Records.Span; !rest.IsEmpty;)
            {
                var e = new StoredEvent(rest, sample.Variations);
                rest = rest[e.Bytes.Length..];
                for (int i = 0; i < arrays.Count; free = free[arrays[i++].BytesAnEvent..])
                {
                    arrays[i].Fill(e, free);
                }
            }

            stream.Write(buffer, 0, block.Count * size);
        }
    }

    private static EventArray OfEvent(string name, Func<StoredHead, double> value) =>
        new(name, "<f8", [], (e, bytes) => MemoryMarshal.Write(bytes, value(e.Head)));

    private static EventArray OfParticles<T>(string name, string type, int[] shape, Func<StoredParticle, T> value)
        where T : struct => new(name, type, shape, (e, bytes) =>
        {
            Span<T> values = MemoryMarshal.Cast<byte, T>(bytes);
            for (int i = 0; i < e.Head.Particles; i++)
            {
                values[i] = value(e.Rows[i < 2 ? i : i + e.Head.Resonances]);
            }
        });
}
