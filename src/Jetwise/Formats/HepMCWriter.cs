using System.Runtime.CompilerServices;

namespace Jetwise.Formats;

/// <summary>HepMC3 text (Asciiv3). Weights are in pb, and their mean is σ.</summary>
internal sealed class HepMCWriter(EventHeader header, EventSample sample) : EventWriter(header, sample)
{
    private const int Beam = 4, Incoming = 21, Final = 1;

    private readonly bool hadrons = header.Result.Settings.Beams != Beams.Partons;

    protected override void WriteOpening(Utf8Buffer text)
    {
        text.Text("HepMC::Version 3.03.01\nHepMC::Asciiv3-START_EVENT_LISTING\n"u8);
        text.Text($"T Jetwise\\|{Checkpoint.ProgramVersion}\\|{AsText($"{Header.Mark} {Header.Origin}".TrimEnd())}\n");
        text.Text($"W {string.Join("\\|", Header.Variations.Select(variation => variation.Name).Prepend("Default"))}\n");
        text.Text($"A jetwise_card {AsText(Header.Card.TrimEnd())}\n");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteEvent(
        Utf8Buffer text, long number, StoredHead head, ReadOnlySpan<Particle> particles, ReadOnlySpan<double> variations)
    {
        // Hadron beams are particles 1 and 2, and each has an implicit vertex at which its parton leaves it.
        int beams = hadrons ? 2 : 0, vertex = beams + 1;
        double energy = Header.Result.Settings.Energy / 2;
        text.Text("E"u8).Field(number).Field(vertex).Field(beams + particles.Length)
            .Text("\nU GEV MM\nW"u8).Field(Unit * head.Weight);
        foreach (double weight in variations)
        {
            text.Field(Unit * weight);
        }

        text.Text("\nA 0 GenCrossSection"u8).Field(Header.Result.Sigma).Field(Header.Result.Error).Text(" -1 -1"u8);
        if (hadrons)
        {
            text.Text("\nA 0 GenPdfInfo"u8).Field(particles[0].Pdg).Field(particles[1].Pdg);
            text.Field(particles[0].Momentum.E / energy).Field(particles[1].Momentum.E / energy).Field(head.MuF);
            text.Field(head.Xf1).Field(head.Xf2).Field(Header.PdfId ?? 0).Field(Header.PdfId ?? 0);
        }

        text.Text("\nA 0 alphaQCD"u8).Field(head.AlphaS).Text("\nA 0 event_scale"u8).Field(head.MuF).Text("\n"u8);
        for (int i = 0; i < particles.Length; i++)
        {
            WriteFlow(text, beams + i + 1, " flow1"u8, particles[i].Colour);
            WriteFlow(text, beams + i + 1, " flow2"u8, particles[i].AntiColour);
        }

        if (hadrons)
        {
            WriteParticle(text, 1, 0, new(Header.Beam1, new(energy, 0, 0, energy), 0, 0, 0), Beam);
            WriteParticle(text, 2, 0, new(Header.Beam2, new(energy, 0, 0, -energy), 0, 0, 0), Beam);
        }

        for (int i = 0; i < 2; i++)
        {
            WriteParticle(text, beams + i + 1, hadrons ? i + 1 : 0, particles[i], hadrons ? Incoming : Beam);
        }

        text.Text(hadrons ? "V -3 0 [3,4]\n"u8 : "V -1 0 [1,2]\n"u8);
        for (int i = 2; i < particles.Length; i++)
        {
            WriteParticle(text, beams + i + 1, -vertex, particles[i], Final);
        }
    }

    protected override void WriteClosing(Utf8Buffer text) => text.Text("HepMC::Asciiv3-END_EVENT_LISTING\n"u8);

    private static void WriteFlow(Utf8Buffer text, int particle, ReadOnlySpan<byte> flow, int tag)
    {
        if (tag != 0)
        {
            text.Text("A"u8).Field(particle).Text(flow).Field(tag).Text("\n"u8);
        }
    }

    private static void WriteParticle(Utf8Buffer text, int number, int parent, in Particle particle, int status)
    {
        FourMomentum p = particle.Momentum;
        text.Text("P"u8).Field(number).Field(parent).Field(particle.Pdg);
        text.Field(p.Px).Field(p.Py).Field(p.Pz).Field(p.E).Field(particle.Mass).Field(status).Text("\n"u8);
    }

    private static string AsText(string text) => text.Replace("\\", "\\\\", StringComparison.Ordinal).ReplaceLineEndings("\\|");
}
