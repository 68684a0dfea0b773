using System.Buffers;
using System.Runtime.InteropServices;

namespace Jetwise.Storage;

/// <summary>What a spool leaves to its run: the number of variation weights, and the shape of events of format 1.</summary>
/// <param name="Partons">The partons of an event of format 1.</param>
/// <param name="Variations">The variation weights of every event.</param>
/// <param name="MassOf">The mass for a PDG code, which format 1 did not store.</param>
internal sealed record EventLayout(int Partons, int Variations, Func<int, double> MassOf)
{
    /// <summary>The bytes that tell the format and the size of an event.</summary>
    public const int Opening = 8;

    // Format 1 has the weight, μ_F, μ_R, α_s and two PDF values; the variations; and px, py, pz, code and tags of each parton.
    private const int OldHeadNumbers = 6, OldPartonSize = 27;

    // Format 2 is format 3 with the code of a particle in one byte, which follows its four numbers.
    private const int RowOfFormat2 = 37, CodeInRow = 4 * sizeof(double);

    public int SizeOf(ReadOnlySpan<byte> opening) => FormatOf(opening) switch
    {
        StoredHead.Format3 or StoredHead.Format3WithScales =>
            StoredEvent.SizeOf(opening[0], opening[1], FormatOf(opening), Variations),
        StoredHead.Format2 => StoredEvent.SizeOf(0, Variations) + ((opening[0] + opening[1]) * RowOfFormat2),
        _ => ((OldHeadNumbers + Variations) * sizeof(double)) + (Partons * OldPartonSize),
    };

    /// <summary>Copies an event of any format, as one of format 3.</summary>
    public void Copy(ReadOnlySpan<byte> record, ArrayBufferWriter<byte> output)
    {
        switch (FormatOf(record))
        {
            case StoredHead.Format3 or StoredHead.Format3WithScales:
                output.Write(record);
                break;
            case StoredHead.Format2:
                CopyFormat2(record, output);
                break;
            default:
                StoredEvent.Store(ReadFormat1(record), output);
                break;
        }
    }

    private static uint FormatOf(ReadOnlySpan<byte> record) => MemoryMarshal.Read<uint>(record[4..]);

    private void CopyFormat2(ReadOnlySpan<byte> record, ArrayBufferWriter<byte> output)
    {
        output.Write(MemoryMarshal.AsBytes([MemoryMarshal.Read<StoredHead>(record) with { Format = StoredHead.Format3 }]));
        output.Write(record[StoredHead.Size..StoredEvent.SizeOf(0, Variations)]);
        for (ReadOnlySpan<byte> rows = record[StoredEvent.SizeOf(0, Variations)..]; !rows.IsEmpty; rows = rows[RowOfFormat2..])
        {
            output.Write(rows[..CodeInRow]);
            output.Write(MemoryMarshal.AsBytes<int>([(sbyte)rows[CodeInRow]]));
            output.Write(rows[(CodeInRow + 1)..RowOfFormat2]);
        }
    }

    private Event ReadFormat1(ReadOnlySpan<byte> record)
    {
        var partons = new Particle[Partons];
        for (int i = 0; i < Partons; i++)
        {
            ReadOnlySpan<byte> parton = record.Slice(record.Length - ((Partons - i) * OldPartonSize), OldPartonSize);
            ReadOnlySpan<double> p = MemoryMarshal.Cast<byte, double>(parton);
            int pdg = (sbyte)parton[^3];

            // The energy is left out, since it is not stored.
            partons[i] =
                new(pdg, new(0, p[0], p[1], p[2]), MassOf(pdg), StoredParticle.Tag(parton[^2]), StoredParticle.Tag(parton[^1]));
        }

        ReadOnlySpan<double> numbers = MemoryMarshal.Cast<byte, double>(record);
        return new()
        {
            Particles = partons,
            Weight = numbers[0],
            MuF = numbers[1],
            MuR = numbers[2],
            AlphaS = numbers[3],
            Xf1 = numbers[4],
            Xf2 = numbers[5],
            Variations = numbers.Slice(OldHeadNumbers, Variations).ToArray(),
        };
    }
}
