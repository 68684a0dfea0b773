using System.Buffers;
using System.Runtime.InteropServices;

namespace Jetwise.Formats;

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

    public int SizeOf(ReadOnlySpan<byte> opening) => IsFormat2(opening)
        ? StoredEvent.SizeOf(opening[0] + opening[1], Variations)
        : ((OldHeadNumbers + Variations) * sizeof(double)) + (Partons * OldPartonSize);

    /// <summary>Copies an event of either format, as one of format 2.</summary>
    public void Copy(ReadOnlySpan<byte> record, ArrayBufferWriter<byte> output)
    {
        if (IsFormat2(record))
        {
            output.Write(record);
        }
        else
        {
            StoredEvent.Store(ReadFormat1(record), output);
        }
    }

    private static bool IsFormat2(ReadOnlySpan<byte> record) => MemoryMarshal.Read<uint>(record[4..]) == StoredHead.Format2;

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
