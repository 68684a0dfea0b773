namespace Jetwise.Cards;

/// <summary>What to write for a setting known by another program's name, where spelling would guess wrongly.</summary>
internal static class ForeignNames
{
    /// <summary>A sentence with its leading space, or null if the name is not known.</summary>
    /// <param name="name">The flag or key as typed.</param>
    /// <param name="asFlag">Whether to answer with flags, or else with the keys of a run card.</param>
    public static string? Advice(string name, bool asFlag)
    {
        string Key(string key) => asFlag ? "--" + key : key;
        string Same(string meaning, string key) => $" For {meaning}, use {Key(key)}.";
        string Cut(string meaning, string cut) =>
            $" For {meaning}, write {(asFlag ? $"--cut \"{cut}\"" : $"cut = [\"{cut}\"]")}.";

        return Spelling.Fold(name) switch
        {
            "ymax" or "yj" or "yjmax" or "rapidity" or "rapiditymax" or "maxrapidity" or "rapmax" =>
                Cut("the rapidity of jets", "abs(y(j)) < 4.5") + $" For a massless jet it equals {Key("eta-max")}.",
            "ymin" or "etamin" or "etajmin" => Cut("forward jets", "abs(eta(j)) > 2"),
            "ickkw" or "matching" => $" A merged sample is made with {Key("merging")}.",
            "qcut" => $" Pythia's matching scale is {Key("merging-qcut")}, and MadGraph's xqcut is {Key("merging-scale")}.",
            "ktmin" or "kt" or "ktcut" or "ktdurham" or "xqcut" or "tms" =>
                $" For the transverse momentum of jets, use {Key("pt-min")}. A cut on the kT distance belongs to a merged "
                + $"sample: {Key("merging-scale")}.",
            "ptj" or "ptjmin" or "ptjet" or "ptcut" or "pt" or "minpt" => Same("the smallest pT of a jet", "pt-min"),
            "ptjmax" or "maxpt" => Same("the largest pT of a jet", "pt-max"),
            "ptj1min" or "xptj" or "pt1min" => Same("the smallest pT of the hardest jet", "lead-pt-min"),
            "ptj1max" or "pt1max" => Same("the largest pT of the hardest jet", "lead-pt-max"),
            ['p', 't', 'j', >= '2' and <= '9' and var rank, ..] => Cut("one jet by its rank", $"pt(j{rank}) > 50"),
            ['p', 't', >= '2' and <= '9' and var rank, ..] => Cut("one jet by its rank", $"pt(j{rank}) > 50"),
            "etaj" or "etajmax" or "eta" or "maxeta" => Same("the largest |eta| of a jet", "eta-max"),
            "drjj" or "drjjmin" or "dr" or "deltar" or "rmin" => Same("the smallest distance between jets", "dr-min"),
            "drmax" or "drjjmax" => Cut("the largest distance between jets", "dr(j, j) < 3"),
            "mmjj" or "mjj" => Same("the smallest mass of two jets", "mjj-min"),
            "mjjmax" or "mmjjmax" => Cut("the largest mass of two jets", "m(j j) < 500"),
            "htjmin" or "ihtmin" => Same("the smallest H_T", "ht-min"),
            "htjmax" or "ihtmax" => Same("the largest H_T", "ht-max"),
            "deltaeta" or "detamin" or "dymin" => Cut("a gap in rapidity", "deta(j1, j2) > 3"),
            "emin" or "ej" or "etmin" => Cut("the energy of jets", "e(j) > 50"),
            "ptb" or "ptbmin" => Cut("b quarks", "pt(b) > 30"),
            "etab" => Cut("b quarks", "abs(eta(b)) < 2.5"),
            "ptheavy" or "ptt" => Cut("top quarks", "pt(t) > 100"),
            "ptl" or "ptlmin" => Cut("charged leptons", "pt(l) > 20"),
            "etal" => Cut("charged leptons", "abs(eta(l)) < 2.5"),
            "drjl" or "drlj" => Cut("the distance of leptons from jets", "dr(l, j) > 0.4"),
            "drll" => Cut("the distance between leptons", "dr(l, l) > 0.4"),
            "mmll" or "mllmax" or "mmllmax" => Cut("the mass of a lepton pair", "66 < m(l+ l-) < 116"),
            "pta" => Cut("photons", "pt(a) > 30"),
            "etaa" => Cut("photons", "abs(eta(a)) < 2.5"),
            "misset" or "met" or "metmin" => Cut("missing transverse momentum", "met > 25"),
            "ebeam" or "ebeam1" or "ebeam2" or "ecm" or "sqrts" => Same("the energy of both beams together", "energy"),
            "lpp1" or "lpp2" => Same("what collides", "beams"),
            "nevents" or "nevt" => Same("the number of events", "events"),
            "iseed" or "randomseed" => Same("the seed", "seed"),
            "lhaid" or "pdlabel" or "pdfset" => Same("the PDF set, by name or LHAPDF id", "pdf"),
            "maxjetflavor" or "nf" => Same("the number of massless flavours", "flavours"),
            _ => null,
        };
    }
}
