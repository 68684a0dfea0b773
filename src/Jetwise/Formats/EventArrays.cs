using System.Runtime.InteropServices;
using Jetwise.Processes;
using Jetwise.Storage;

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

/// <summary>
/// A sample as arrays. They hold the incoming and the final particles, in the order of the process if it names them all. Zeros
/// pad a shorter event.
/// </summary>
internal static class EventArrays
{
    public static List<EventArray> Of(EventHeader header, EventSample sample)
    {
        double unit = sample.Unit(header.Result);
        int particles = sample.MostParticles;
        WrittenOrder? order = WrittenOrder.In(header.Result.Settings.Process, header.Result.Settings.Vocabulary);
        List<EventArray> arrays =
        [
            OfParticles<FourMomentum>("momenta", "<f8", [particles, 4], order, (e, row) => e.Rows[row].Momentum),
            OfParticles<int>("pdg", "<i4", [particles], order, (e, row) => e.Rows[row].Pdg),
            OfParticles<int>("helicity", "<i4", [particles], order, (e, row) => e.Rows[row].Helicity),
            OfParticles<(int, int)>(
                "colour", "<i4", [particles, 2], order, (e, row) => (e.Rows[row].Colour, e.Rows[row].AntiColour)),
            OfEvent("weight", head => unit * head.Weight),
            OfEvent("scale", head => head.MuF),
            OfEvent("alpha_s", head => head.AlphaS),
        ];
        if (sample is { HasBias: true, InPicobarns: null })
        {
            arrays.Add(OfEvent("bias", head => head.Bias));
        }

        if (header.Lifetimes is not null)
        {
            arrays.Add(OfParticles<double>("lifetime", "<f8", [particles], order, (e, row) => header.LifetimeOf(e, row)));
            arrays.Add(OfParticles<(double, double, double, double)>(
                "vertex", "<f8", [particles, 4], order, (e, row) => VertexOf(header, e, row)));
        }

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

    /// <summary>Where a row is made, as ct, x, y and z in mm. Each of its ancestors flies cτ × p/m.</summary>
    private static (double, double, double, double) VertexOf(EventHeader header, in StoredEvent e, int row)
    {
        FourMomentum place = default;
        for (int mother = 1 + e.Rows[row].Mother; mother > 1; mother = 1 + e.Rows[mother].Mother)
        {
            place += header.LifetimeOf(e, mother) / e.Rows[mother].Mass * e.Rows[mother].Momentum;
        }

        return (place.E, place.Px, place.Py, place.Pz);
    }

    private static EventArray OfEvent(string name, Func<StoredHead, double> value) =>
        new(name, "<f8", [], (e, bytes) => MemoryMarshal.Write(bytes, value(e.Head)));

    private static EventArray OfParticles<T>(
        string name, string type, int[] shape, WrittenOrder? order, Func<StoredEvent, int, T> value)
        where T : struct => new(name, type, shape, (e, bytes) =>
        {
            Span<T> values = MemoryMarshal.Cast<byte, T>(bytes);
            ReadOnlySpan<StoredParticle> finals = e.Rows[(2 + e.Head.Resonances)..];
            Span<int> places = stackalloc int[finals.Length];
            for (int i = 0; i < places.Length; i++)
            {
                // Photons that the beams have radiated follow the particles of the process.
                places[i] = i;
            }

            if (order is not null)
            {
                Find(order, e.Rows.Slice(2, e.Head.Resonances), finals, places);
            }

            (values[0], values[1]) = (value(e, 0), value(e, 1));
            for (int i = 0; i < finals.Length; i++)
            {
                values[2 + i] = value(e, 2 + e.Head.Resonances + places[i]);
            }
        });

    private static void Find(
        WrittenOrder order, ReadOnlySpan<StoredParticle> decayed, ReadOnlySpan<StoredParticle> finals, Span<int> places)
    {
        Span<int> codes = stackalloc int[finals.Length];
        Span<(int Code, ulong Ends)> resonances = stackalloc (int, ulong)[decayed.Length];
        resonances.Clear();
        for (int i = 0; i < finals.Length; i++)
        {
            codes[i] = finals[i].Pdg;
            for (int mother = finals[i].Mother - 1; mother >= 0; mother = decayed[mother].Mother - 1)
            {
                resonances[mother] = (decayed[mother].Pdg, resonances[mother].Ends | (1UL << i));
            }
        }

        order.Find(codes, resonances, places);
    }
}
