using System.Runtime.InteropServices;

namespace Jetwise.Formats;

/// <summary>The numbers that open a stored event; see <see cref="Event"/>.</summary>
internal readonly record struct StoredHead(double Weight, double MuF, double MuR, double AlphaS, double Xf1, double Xf2);

/// <summary>A stored parton, in 27 bytes. Its mass follows from its flavour, and its energy from the mass shell.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly struct StoredParton(Particle particle)
{
    private const int FirstTag = 501;
    private readonly double px = particle.Momentum.Px, py = particle.Momentum.Py, pz = particle.Momentum.Pz;
    private readonly sbyte pdg = checked((sbyte)particle.Pdg);
    private readonly byte colour = Pack(particle.Colour), antiColour = Pack(particle.AntiColour);

    public Particle Unpack(QuarkMasses masses)
    {
        double mass = masses.Of(pdg);
        double energy = Math.Sqrt((px * px) + (py * py) + (pz * pz) + (mass * mass));
        return new(pdg, new(energy, px, py, pz), mass, Tag(colour), Tag(antiColour));
    }

    private static byte Pack(int tag) => tag == 0 ? (byte)0 : checked((byte)(tag - FirstTag + 1));

    private static int Tag(byte packed) => packed == 0 ? 0 : packed + FirstTag - 1;
}

/// <summary>The shape of a run's events, which all take the same number of bytes: head, variation weights, partons.</summary>
internal readonly record struct EventLayout(int Partons, int Variations)
{
    private const int HeadSize = 48, PartonSize = 27;

    public int Size => PartonsStart + (Partons * PartonSize);

    private int PartonsStart => HeadSize + (Variations * sizeof(double));

    public static StoredHead HeadOf(ReadOnlySpan<byte> record) => MemoryMarshal.Read<StoredHead>(record);

    public ReadOnlySpan<double> VariationsOf(ReadOnlySpan<byte> record) =>
        MemoryMarshal.Cast<byte, double>(record[HeadSize..PartonsStart]);

    public ReadOnlySpan<StoredParton> PartonsOf(ReadOnlySpan<byte> record) =>
        MemoryMarshal.Cast<byte, StoredParton>(record[PartonsStart..Size]);

    public void Store(Event e, Span<byte> record)
    {
        MemoryMarshal.Write(record, new StoredHead(e.Weight, e.MuF, e.MuR, e.AlphaS, e.Xf1, e.Xf2));
        for (int i = 0; i < Variations; i++)
        {
            MemoryMarshal.Write(record[(HeadSize + (i * sizeof(double)))..], e.Variations[i]);
        }

        for (int i = 0; i < Partons; i++)
        {
            MemoryMarshal.Write(record[(PartonsStart + (i * PartonSize))..], new StoredParton(e.Particles[i]));
        }
    }
}
