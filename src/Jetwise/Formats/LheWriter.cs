using System.Runtime.CompilerServices;
using System.Text;
using System.Xml;
using Jetwise.Pdfs;

namespace Jetwise.Formats;

/// <summary>
/// Les Houches event files, version 3.0, with one tag to a line because Pythia reads by lines. IDWTUP is −4 (weights in pb whose
/// mean is σ), since at ±3 Pythia ignores the size of an overweight.
/// </summary>
internal sealed class LheWriter(EventHeader header, EventSample sample) : EventWriter(header, sample)
{
    private const int ScaleChoices = 7;

    private readonly byte[][] weightTags =
        [.. header.Variations.Select(variation => Encoding.UTF8.GetBytes($"<wgt id=\"{variation.Name}\">"))];

    protected override void WriteOpening(Utf8Buffer text)
    {
        (CrossSection result, string card, int beam1, int beam2, int? pdfId, IReadOnlyList<WeightVariation> variations) = Header;
        text.Text($"<LesHouchesEvents version=\"3.0\">\n<header>\n<jetwise_run>\n{Header.Mark}\n");
        if (Header.Origin is { } origin)
        {
            text.Text($"{AsText(origin)}\n");
        }

        text.Text($"</jetwise_run>\n<jetwise_card>\n{AsText(card.TrimEnd())}\n</jetwise_card>\n");
        if (variations.Count > 0)
        {
            int scales = result.Settings.ScaleVariations ? ScaleChoices : 0;
            text.Text("<initrwgt>\n"u8);
            WriteGroup(text, "scale_variation", "envelope", [.. variations.Take(scales)]);
            WriteGroup(text, "PDF_variation", "none", [.. variations.Skip(scales)]);
            text.Text("</initrwgt>\n"u8);
        }

        double energy = result.Settings.Energy / 2;
        (int group, int set) = pdfId is { } id ? (0, id) : (-1, -1);
        text.Text($"</header>\n<init>\n {beam1} {beam2}").Field(energy).Field(energy)
            .Text($" {group} {group} {set} {set} -4 1\n");
        text.Field(result.Sigma).Field(result.Error).Field(Unit * Sample.LargestWeight).Text(" 1\n"u8);
        text.Text($"<generator name=\"Jetwise\" version=\"{Checkpoint.ProgramVersion}\">hep-ph/0202201</generator>\n</init>\n");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteEvent(
        Utf8Buffer text, long number, StoredHead head, ReadOnlySpan<Particle> particles, ReadOnlySpan<double> variations)
    {
        // NUP IDPRUP XWGTUP SCALUP AQEDUP AQCDUP, where −1 is "not used"
        text.Text("<event>\n"u8).Field(particles.Length).Text(" 1"u8).Field(Unit * head.Weight).Field(head.MuF);
        text.Text(" -1"u8).Field(head.AlphaS).Text("\n"u8);
        for (int i = 0; i < particles.Length; i++)
        {
            // id status mothers colours momentum mass lifetime spin, where 9 is "unknown"
            (int pdg, FourMomentum p, double mass, int colour, int antiColour) = particles[i];
            text.Field(pdg).Text(i < 2 ? " -1 0 0"u8 : " 1 1 2"u8).Field(colour).Field(antiColour);
            text.Field(p.Px).Field(p.Py).Field(p.Pz).Field(p.E).Field(mass).Text(" 0 9\n"u8);
        }

        if (!variations.IsEmpty)
        {
            text.Text("<rwgt>\n"u8);
            for (int i = 0; i < variations.Length; i++)
            {
                text.Text(weightTags[i]).Number(Unit * variations[i]).Text("</wgt>\n"u8);
            }

            text.Text("</rwgt>\n"u8);
        }

        text.Text("</event>\n"u8);
    }

    protected override void WriteClosing(Utf8Buffer text) => text.Text("</LesHouchesEvents>\n"u8);

    private void WriteGroup(Utf8Buffer text, string name, string combine, WeightVariation[] weights)
    {
        if (weights.Length == 0)
        {
            return;
        }

        // Some readers look for the group's name, others for its type.
        text.Text($"<weightgroup name=\"{name}\" type=\"{name}\" combine=\"{combine}\">\n");
        foreach (WeightVariation weight in weights)
        {
            text.Text($"<weight id=\"{weight.Name}\" MUR=\"{weight.MuRFactor}\" MUF=\"{weight.MuFFactor}\"");
            if (weight.LhapdfId is { } id)
            {
                text.Text($" PDF=\"{id}\"");
            }

            text.Text($">{weight.Name}</weight>\n");
        }

        text.Text("</weightgroup>\n"u8);
    }

    /// <summary>XML text. A lone &gt; is allowed there, and keeps the card's process as it was typed.</summary>
    private static string AsText(string text) => string
        .Concat(text.Select(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c) ? c : '\uFFFD'))
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace("]]>", "]]&gt;", StringComparison.Ordinal);
}
