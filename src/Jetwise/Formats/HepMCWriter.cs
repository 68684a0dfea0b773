using System.Runtime.CompilerServices;
using Jetwise.Files;
using Jetwise.Storage;

namespace Jetwise.Formats;

/// <summary>HepMC3 text (Asciiv3). Weights are in pb, and their mean is σ.</summary>
internal sealed class HepMCWriter(EventHeader header, EventSample sample) : EventWriter(header, sample)
{
    private const int Beam = 4, Incoming = 21, Resonance = 22, Final = 1;

    private readonly bool hadrons = header.HasRemnants;

    /// <summary>The lines that every event repeats.</summary>
    private byte[] crossSections = [], beamLines = [];

    protected override void WriteOpening(Utf8Buffer text)
    {
        (crossSections, beamLines) = (CrossSections(Totals.Result), BeamLines(Header));
        text.Text("HepMC::Version 3.03.01\nHepMC::Asciiv3-START_EVENT_LISTING\n"u8);
        text.Text($"T Jetwise\\|{Checkpoint.ProgramVersion}\\|{AsText($"{Header.Mark} {Header.Origin}".TrimEnd())}\n");
        text.Text($"W {string.Join("\\|", Header.Variations.Select(variation => variation.Name).Prepend("Default"))}\n");
        text.Text($"A jetwise_card {AsText(Header.Card.TrimEnd())}\n");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteEvent(Utf8Buffer text, long number, in StoredEvent e)
    {
        // Hadron beams are particles 1 and 2. A beam or a resonance ends in an implicit vertex, which its products name by it.
        StoredHead head = e.Head;
        ReadOnlySpan<StoredParticle> rows = e.Rows;
        int beams = hadrons ? 2 : 0, hardVertex = beams + 1;
        text.Text("E"u8).Field(number).Field(hardVertex + head.Resonances).Field(beams + rows.Length)
            .Text("\nU GEV MM\nW"u8).Field(Unit * head.Weight);
        foreach (double weight in e.Variations)
        {
            text.Field(Unit * weight);
        }

        text.Text(crossSections);
        if (hadrons)
        {
            text.Text("\nA 0 GenPdfInfo"u8).Field(rows[0].Pdg).Field(rows[1].Pdg);
            text.Field(rows[0].E / Header.BeamEnergies.First).Field(rows[1].E / Header.BeamEnergies.Second).Field(head.MuF);
            text.Field(head.Xf1).Field(head.Xf2).Field(Header.PdfId ?? 0).Field(Header.PdfId ?? 0);
        }

        text.Text("\nA 0 alphaQCD"u8).Field(head.AlphaS);
        WriteIfKnown(text, "\nA 0 alphaQED"u8, head.AlphaQed);
        WriteIfKnown(text, "\nA 0 me2"u8, head.Me2);
        if (Processes is not [{ Id: 1 }])
        {
            text.Text("\nA 0 signal_process_id"u8).Field(head.ProcessId);
        }

        text.Text("\nA 0 event_scale"u8).Field(head.MuF).Text("\n"u8);
        for (int i = 0; i < rows.Length; i++)
        {
            WriteAttribute(text, beams + i + 1, " flow1"u8, rows[i].Colour, absent: 0);
            WriteAttribute(text, beams + i + 1, " flow2"u8, rows[i].AntiColour, absent: 0);
            WriteAttribute(text, beams + i + 1, " helicity"u8, rows[i].Helicity, StoredParticle.UnknownHelicity);
            if (Header.LifetimeOf(e, i) is > 0 and double lifetime)
            {
                text.Text("A"u8).Field(beams + i + 1).Text(" lifetime"u8).Field(lifetime).Text("\n"u8);
            }
        }

        text.Text(hadrons ? beamLines : []);
        for (int i = 0; i < 2; i++)
        {
            WriteParticle(text, beams + i + 1, hadrons ? i + 1 : 0, rows[i], hadrons ? Incoming : Beam);
        }

        text.Text(hadrons ? "V -3 0 [3,4]\n"u8 : "V -1 0 [1,2]\n"u8);
        Span<int> ends = stackalloc int[1 + head.Resonances];
        for (int i = 2, last = hardVertex; i < rows.Length; i++)
        {
            int mother = rows[i].Mother;
            if (mother > 0 && ends[mother] == 0 && Header.Lifetimes is not null)
            {
                // Only a vertex that is written out can have a place.
                FourMomentum place = EndOf(e, 1 + mother);
                text.Text("V"u8).Field(ends[mother] = -++last).Text(" 0 ["u8).Text($"{beams + 2 + mother}] @")
                    .Field(place.Px).Field(place.Py).Field(place.Pz).Field(place.E).Text("\n"u8);
            }

            int parent = mother == 0 ? -hardVertex : ends[mother] < 0 ? ends[mother] : beams + 2 + mother;
            WriteParticle(text, beams + i + 1, parent, rows[i], e.IsResonance(i) ? Resonance : Final);
        }
    }

    protected override void WriteClosing(Utf8Buffer text) => text.Text("HepMC::Asciiv3-END_EVENT_LISTING\n"u8);

    /// <summary>σ and its error, two counts that are not used, and then σ and its error for each other weight.</summary>
    private static byte[] CrossSections(CrossSection result)
    {
        var line = new Utf8Buffer();
        line.Text("\nA 0 GenCrossSection"u8).Field(result.Sigma).Field(result.Error).Text(" -1 -1"u8);
        foreach (VariationResult variation in result.Variations)
        {
            line.Field(variation.Sigma).Field(variation.Error);
        }

        return line.Written.ToArray();
    }

    private static byte[] BeamLines(EventHeader header)
    {
        var lines = new Utf8Buffer();
        (double first, double second) = header.BeamEnergies;
        lines.Text($"P 1 0 {header.Beam1} 0 0").Field(first).Field(first).Text($" 0 {Beam}\n");
        lines.Text($"P 2 0 {header.Beam2} 0 0").Field(-second).Field(second).Text($" 0 {Beam}\n");
        return lines.Written.ToArray();
    }

    private static void WriteIfKnown(Utf8Buffer text, ReadOnlySpan<byte> label, double value)
    {
        if (!double.IsNaN(value))
        {
            text.Text(label).Field(value);
        }
    }

    private static void WriteAttribute(Utf8Buffer text, int particle, ReadOnlySpan<byte> name, int value, int absent)
    {
        if (value != absent)
        {
            text.Text("A"u8).Field(particle).Text(name).Field(value).Text("\n"u8);
        }
    }

    private static void WriteParticle(Utf8Buffer text, int number, int parent, in StoredParticle p, int status)
    {
        text.Text("P"u8).Field(number).Field(parent).Field(p.Pdg);
        text.Field(p.Px).Field(p.Py).Field(p.Pz).Field(p.E).Field(p.Mass).Field(status).Text("\n"u8);
    }

    private static string AsText(string text) => text.Replace("\\", "\\\\", StringComparison.Ordinal).ReplaceLineEndings("\\|");

    /// <summary>Where a resonance decays: τ p/m from where its mother did.</summary>
    private FourMomentum EndOf(in StoredEvent e, int row)
    {
        StoredParticle p = e.Rows[row];
        FourMomentum flight = Header.LifetimeOf(e, row) / p.Mass * new FourMomentum(p.E, p.Px, p.Py, p.Pz);
        return p.Mother == 0 ? flight : flight + EndOf(e, 1 + p.Mother);
    }
}
