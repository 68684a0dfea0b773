using System.Buffers;
using System.Runtime.InteropServices;

namespace Jetwise.Storage;

/// <summary>The numbers that open a stored event; see <see cref="Event"/>. One that the event lacks is NaN.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly record struct StoredHead(
    byte Particles, byte Resonances, ushort ProcessId, uint Format, double Weight, double MuF, double MuR, double AlphaS,
    double Xf1, double Xf2, double AlphaQed, double Me2, double Bias)
{
    public const int Size = 80;

    /// <summary>
    /// These bits make the first eight bytes a NaN. An event of format 1 opens with its weight, which is finite, so all
    /// formats can follow each other in one spool.
    /// </summary>
    public const uint Format2 = 0x7FF8_0002, Format3 = 0x7FF8_0003;

    /// <summary>Marks an event of format 3 whose rows are followed by a clustering scale for each outgoing particle.</summary>
    public const uint Format3WithScales = 0x7FF8_0103;
}

/// <summary>A stored particle. Its energy follows from the mass shell.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal readonly struct StoredParticle(in Particle particle, double mass)
{
    public const int Size = 40, UnknownHelicity = 9;
    private const int FirstTag = 501;

    public readonly double Px = particle.Momentum.Px, Py = particle.Momentum.Py, Pz = particle.Momentum.Pz, Mass = mass;
    public readonly int Pdg = particle.Pdg;
    private readonly sbyte colour = Pack(particle.Colour), antiColour = Pack(particle.AntiColour);
    public readonly sbyte Helicity = (sbyte)(particle.Helicity ?? UnknownHelicity);

    /// <summary>The resonance that decayed to it, counted from 1; or 0.</summary>
    public readonly byte Mother = checked((byte)((particle.Mother + 1) ?? 0));

    public double E => Math.Sqrt((Px * Px) + (Py * Py) + (Pz * Pz) + (Mass * Mass));

    public FourMomentum Momentum => new(E, Px, Py, Pz);

    public int Colour => Tag(colour);

    public int AntiColour => Tag(antiColour);

    /// <summary>Tags are counted from 1. Only the second one of a sextet is negative.</summary>
    public static int Tag(int packed) => packed + (Math.Sign(packed) * (FirstTag - 1));

    private static sbyte Pack(int tag) => checked((sbyte)(tag - (Math.Sign(tag) * (FirstTag - 1))));
}

/// <summary>
/// An event in the spool's format 3: its head, its variation weights, and its rows in the order of event files, which is the two
/// incoming particles, the resonances, and the outgoing particles.
/// </summary>
internal readonly ref struct StoredEvent
{
    /// <summary>Reads the event with which some bytes begin.</summary>
    public StoredEvent(ReadOnlySpan<byte> bytes, int variations)
    {
        Head = MemoryMarshal.Read<StoredHead>(bytes);
        Bytes = bytes[..SizeOf(Head.Particles, Head.Resonances, Head.Format, variations)];
        int end = SizeOf(Head.Particles + Head.Resonances, variations);
        Variations = MemoryMarshal.Cast<byte, double>(Bytes[StoredHead.Size..SizeOf(0, variations)]);
        Rows = MemoryMarshal.Cast<byte, StoredParticle>(Bytes[SizeOf(0, variations)..end]);
        ClusteringScales = MemoryMarshal.Cast<byte, double>(Bytes[end..]);
    }

    public StoredHead Head { get; }

    public ReadOnlySpan<byte> Bytes { get; }

    public ReadOnlySpan<double> Variations { get; }

    public ReadOnlySpan<StoredParticle> Rows { get; }

    /// <summary>Empty, or the <see cref="Particle.ClusteringScale"/> of each outgoing particle.</summary>
    public ReadOnlySpan<double> ClusteringScales { get; }

    public static int SizeOf(int particles, int resonances, uint format, int variations) =>
        SizeOf(particles + resonances, variations)
            + (format == StoredHead.Format3WithScales ? (particles - 2) * sizeof(double) : 0);

    public static int SizeOf(int rows, int variations) =>
        StoredHead.Size + (variations * sizeof(double)) + (rows * StoredParticle.Size);

    public static void Store(Event e, ArrayBufferWriter<byte> output)
    {
        // The lists are arrays, which are far quicker to read as such.
        Particle[] all = e.Particles as Particle[] ?? [.. e.Particles], mothers = e.Resonances as Particle[] ?? [.. e.Resonances];
        double[] others = e.Variations as double[] ?? [.. e.Variations];
        int particles = all.Length, resonances = mothers.Length, variations = others.Length;
        uint format = all[^1].ClusteringScale > 0 ? StoredHead.Format3WithScales : StoredHead.Format3;
        int size = SizeOf(particles, resonances, format, variations);
        Span<byte> bytes = output.GetSpan(size)[..size];
        MemoryMarshal.Write(bytes, new StoredHead(
            checked((byte)particles), checked((byte)resonances), checked((ushort)e.ProcessId), format,
            e.Weight, e.MuF, e.MuR, e.AlphaS, e.Xf1, e.Xf2, e.AlphaQed ?? double.NaN, e.Me2 ?? double.NaN, e.Bias));
        others.CopyTo(MemoryMarshal.Cast<byte, double>(bytes[StoredHead.Size..]));
        Span<StoredParticle> rows = MemoryMarshal.Cast<byte, StoredParticle>(bytes[SizeOf(0, variations)..]);
        for (int i = 0; i < particles; i++)
        {
            ref readonly Particle particle = ref all[i];
            rows[i < 2 ? i : i + resonances] = new(particle, particle.Mass);
        }

        for (int i = 0; i < resonances; i++)
        {
            // A resonance has the mass of its products, and a shower takes the spin correlations from their helicities alone.
            rows[2 + i] = new(mothers[i] with { Helicity = null }, mothers[i].Momentum.Mass);
        }

        Span<double> scales = MemoryMarshal.Cast<byte, double>(bytes[SizeOf(particles + resonances, variations)..]);
        for (int i = 0; i < scales.Length; i++)
        {
            scales[i] = all[2 + i].ClusteringScale;
        }

        output.Advance(size);
    }

    /// <summary>
    /// Multiplies the weights of the event with which some bytes begin, and returns its size. The bias takes the inverse factor,
    /// so that weight × bias still shows the overweights.
    /// </summary>
    public static int Rescale(Span<byte> bytes, int variations, double factor, int idOffset = 0)
    {
        ref StoredHead head = ref MemoryMarshal.AsRef<StoredHead>(bytes);
        head = head with
        {
            Weight = head.Weight * factor,
            Bias = head.Bias / factor,
            ProcessId = checked((ushort)(idOffset + head.ProcessId)),
        };
        foreach (ref double weight in MemoryMarshal.Cast<byte, double>(bytes[StoredHead.Size..])[..variations])
        {
            weight *= factor;
        }

        return SizeOf(head.Particles, head.Resonances, head.Format, variations);
    }

    public bool IsResonance(int row) => row >= 2 && row < 2 + Head.Resonances;
}
