using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Xml;
using Jetwise.Files;
using Jetwise.Pdfs;
using Jetwise.Storage;

namespace Jetwise.Formats;

/// <summary>
/// Les Houches event files, version 3.0, with one tag to a line because Pythia reads by lines. IDWTUP is −4 (weights in pb whose
/// mean is σ), since at ±3 Pythia ignores the size of an overweight.
/// </summary>
internal sealed class LheWriter(EventHeader header, EventSample sample) : EventWriter(header, sample)
{
    private static readonly byte[] CentralTag = Encoding.UTF8.GetBytes($"<wgt id=\"{BeamVariations.FirstScaleId}\">");

    private readonly bool addsCentralScale = header.NumericWeightIds && header.Weights.ScalePairs == 0;

    private readonly byte[][] weightTags =
    [
        .. header.Variations.Select(new LheWeights(header.NumericWeightIds).IdOf)
            .Select(id => Encoding.UTF8.GetBytes($"<wgt id=\"{id}\">")),
    ];

    /// <summary>The text with a stand-in for each character that XML does not allow.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(c => XmlConvert.IsXmlChar(c) || char.IsSurrogate(c) ? c : '\uFFFD'));

    protected override void WriteOpening(Utf8Buffer text)
    {
        (_, string card, int beam1, int beam2, int? pdfId, Variations variations) = Header;
        text.Text($"<LesHouchesEvents version=\"3.0\">\n<header>\n<jetwise_run>\n{Header.Mark}\n");
        if (Header.Origin is { } origin)
        {
            text.Text($"{AsText(origin)}\n");
        }

        text.Text($"</jetwise_run>\n<jetwise_card>\n{AsText(card.TrimEnd())}\n</jetwise_card>\n");
        text.Text($"{ModelRecord.Of(Header.Result.Settings)}");
        if (Header.NewParticles is { } blocks)
        {
            text.Text($"<slha>\n{AsText(blocks)}</slha>\n");
        }

        if (variations.All.Count > 0)
        {
            text.Text("<initrwgt>\n"u8);
            foreach (WeightGroup weights in addsCentralScale
                ? [LheWeights.CentralScale, .. variations.Groups] : variations.Groups)
            {
                new LheWeights(Header.NumericWeightIds).WriteGroup(text, weights);
            }

            text.Text("</initrwgt>\n"u8);
        }

        (int group, int set) = pdfId is { } id ? (0, id) : (-1, -1);
        text.Text($"</header>\n<init>\n {beam1} {beam2}").Field(Header.BeamEnergies.First).Field(Header.BeamEnergies.Second)
            .Text($" {group} {group} {set} {set} -4 {Processes.Count}\n");
        foreach (FileProcess process in Processes)
        {
            text.Field(process.Sigma).Field(process.Error).Field(Unit * process.LargestWeight).Field(process.Id).Text("\n"u8);
        }

        text.Text($"<generator name=\"Jetwise\" version=\"{Checkpoint.ProgramVersion}\">hep-ph/0202201</generator>\n</init>\n");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void WriteEvent(Utf8Buffer text, long number, in StoredEvent e)
    {
        // NUP IDPRUP XWGTUP SCALUP AQEDUP AQCDUP, where −1 is "not used"
        StoredHead head = e.Head;
        text.Text("<event>\n"u8).Field(e.Rows.Length).Field(head.ProcessId).Field(Unit * head.Weight).Field(head.MuF);
        (double.IsNaN(head.AlphaQed) ? text.Text(" -1"u8) : text.Field(head.AlphaQed)).Field(head.AlphaS).Text("\n"u8);
        for (int i = 0; i < e.Rows.Length; i++)
        {
            // id status mothers colours momentum mass lifetime spin
            ref readonly StoredParticle p = ref e.Rows[i];
            text.Field(p.Pdg).Text(i < 2 ? " -1"u8 : e.IsResonance(i) ? " 2"u8 : " 1"u8);
            (p.Mother == 0 ? text.Text(i < 2 ? " 0 0"u8 : " 1 2"u8) : text.Field(2 + p.Mother).Field(2 + p.Mother))
                .Field(p.Colour).Field(p.AntiColour).Field(p.Px).Field(p.Py).Field(p.Pz).Field(p.E).Field(p.Mass);
            (Header.LifetimeOf(e, i) is > 0 and double lifetime ? text.Field(lifetime) : text.Text(" 0"u8))
                .Text(p.Helicity switch { -1 => " -1\n"u8, 0 => " 0\n"u8, 1 => " 1\n"u8, _ => " 9\n"u8 });
        }

        if (!e.ClusteringScales.IsEmpty)
        {
            WriteScales(text, e);
        }

        if (!e.Variations.IsEmpty)
        {
            // Herwig finds a weight only between blanks.
            text.Text("<rwgt>\n"u8);
            if (addsCentralScale)
            {
                text.Text(CentralTag).Field(Unit * head.Weight).Text(" </wgt>\n"u8);
            }

            for (int i = 0; i < e.Variations.Length; i++)
            {
                text.Text(weightTags[i]).Field(Unit * e.Variations[i]).Text(" </wgt>\n"u8);
            }

            text.Text("</rwgt>\n"u8);
        }

        if (!double.IsNaN(head.Me2))
        {
            text.Text("<me2>"u8).Field(head.Me2).Text(" </me2>\n"u8);
        }

        text.Text("</event>\n"u8);
    }

    protected override void WriteClosing(Utf8Buffer text) => text.Text("</LesHouchesEvents>\n"u8);

    /// <summary>MadGraph's tags for MLM. Each names its particle by its row, counted from 1.</summary>
    private static void WriteScales(Utf8Buffer text, in StoredEvent e)
    {
        Span<byte> row = stackalloc byte[3];
        text.Text("<scales"u8);
        for (int i = 0; i < e.ClusteringScales.Length; i++)
        {
            (3 + e.Head.Resonances + i).TryFormat(row, out int digits, provider: CultureInfo.InvariantCulture);
            text.Text(" pt_clust_"u8).Text(row[..digits]).Text("=\""u8).Number(e.ClusteringScales[i]).Text("\""u8);
        }

        text.Text("></scales>\n"u8);
    }

    /// <summary>XML text. A lone &gt; is allowed there, and keeps the card's process as it was typed.</summary>
    public static string AsText(string text) => Printable(text)
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace("]]>", "]]&gt;", StringComparison.Ordinal);
}
