namespace Jetwise.Cli;

/// <summary>Turns MadGraph's cards into a run card. What they leave unsaid has MadGraph's default, and not Jetwise's.</summary>
internal sealed class MadGraphImport
{
    /// <summary>LHAPDF's names for the sets that come with MadGraph.</summary>
    private static readonly Dictionary<string, string> BundledPdfs = new(StringComparer.OrdinalIgnoreCase)
    {
        ["nn23lo1"] = "NNPDF23_lo_as_0130_qed",
        ["nn23lo"] = "NNPDF23_lo_as_0119_qed",
        ["nn23nlo"] = "NNPDF23_nlo_as_0119_qed",
        ["cteq6l1"] = "cteq6l1",
    };

    private readonly ImportedCard card = new();
    private readonly MadGraphValues values;
    private readonly MadGraphProcess process;

    private MadGraphImport(MadGraphCards cards)
    {
        values = new(cards.Values, card);
        var model = new MadGraphModel(cards.Commands, values, card);
        process = new(cards.Commands, model, card);
        model.Import(process);
        Beams();
        string? merging = Merging(cards.HasRunCard);
        Scales(merging);
        var cuts = new MadGraphCuts(values, process, card);
        cuts.Import(merging == "mlm");
        process.Import(cuts.FewestJets);
        Events();
        values.LoseTheRest();
    }

    public static ImportedCard Of(MadGraphCards cards) => new MadGraphImport(cards).card;

    private void Beams()
    {
        (double first, double second) = (values.Number("ebeam1", 6500), values.Number("ebeam2", 6500));
        card.Set(
            first == second ? "energy" : "beam-energies",
            first == second ? first + second : FormattableString.Invariant($"{first},{second}"));
        string? beams = (values.Number("lpp1", 1), values.Number("lpp2", 1)) switch
        {
            (1, 1) => "pp",
            (1, -1) => "ppbar",
            (0, 0) => "partons",
            _ => null,
        };
        card.Set("beams", beams ?? "pp");
        if (beams is null)
        {
            card.Lose("lpp1, lpp2", "the card has two protons. The other choices are ppbar, with the proton first, and partons.");
        }

        string label = values.Text("pdlabel", values.Text("pdlabel1", "nn23lo1")), id = values.Text("lhaid", "230000");
        string? pdf = !label.Equals("lhapdf", StringComparison.OrdinalIgnoreCase) ? BundledPdfs.GetValueOrDefault(label)
            : id.Length > 0 && id.All(char.IsAsciiDigit) ? id
            : null;
        if (!values.Text("pdlabel2", label).Equals(label, StringComparison.OrdinalIgnoreCase))
        {
            values.Lose("pdlabel2", "both beams have the same PDF set here.");
        }

        if (beams != "partons" && pdf is null)
        {
            values.Lose(label.Length == "lhapdf".Length && label[0] is 'l' or 'L' ? "lhaid" : "pdlabel",
                $"the card has the default, {RunPlan.Default.Settings.Pdf}. Name an LHAPDF set with pdf.");
        }
        else if (beams != "partons")
        {
            card.Set("pdf", pdf);
        }
    }

    /// <summary>
    /// Sets the scheme, and returns it. Without a run card MadGraph merges lines that differ in their jets, at 30 GeV.
    /// </summary>
    private string? Merging(bool hasRunCard)
    {
        bool byDefault = !hasRunCard && process.HasJetRange;
        double scheme = values.Number("ickkw", byDefault ? 1 : 0), xqcut = values.Number("xqcut", byDefault ? 30 : 0);
        double kt = values.Number("ktdurham", -1), radius = values.Number("dparameter", 0.4);
        string? merging = scheme == 1 && xqcut > 0 ? "mlm" : kt > 0 ? "ckkw-l" : null;
        (string Name, bool Differs, string Instead)[] variants =
        [
            ("ktscheme", values.Number("ktscheme", 1) != 1, "the clustering is in the Durham kT."),
            ("alpsfact", values.Number("alpsfact", 1) != 1, "each coupling is taken at the kT of its step."),
            ("chcluster", values.Switch("chcluster", false), "the clustering does not depend on an integration channel."),
            ("auto_ptj_mjj", !values.Switch("auto_ptj_mjj", true), "pT and the mass of two jets are cut at xqcut."),
        ];
        foreach ((string name, _, string instead) in variants.Where(variant => variant.Differs && merging == "mlm"))
        {
            values.Lose(name, instead);
        }

        if (merging is not null)
        {
            card.Set("merging", merging);
            card.Set("merging-scale", merging == "mlm" ? xqcut : kt);
        }

        if (values.Switch("pdfwgt", true) && merging == "mlm")
        {
            card.Set("merging-pdf-weights", true);
        }

        if (merging == "ckkw-l")
        {
            card.Set("merging-radius", radius);
        }

        if (merging != "mlm" && (scheme != 0 || xqcut > 0))
        {
            values.Lose(scheme != 0 ? "ickkw" : "xqcut", "MLM merging needs both ickkw = 1 and a positive xqcut.");
        }

        if (merging is null && process.HasJetRange)
        {
            card.Lose("add process", "without merging, each number of jets is a run of its own.");
        }

        return merging;
    }

    private void Scales(string? merging)
    {
        double choice = values.Number("dynamical_scale_choice", -1), factor = values.Number("scalefact", 1);
        bool fixedR = values.Switch("fixed_ren_scale", false), both = values.Switch("fixed_fac_scale", false);
        (bool fixedF, bool fixedF2) = (values.Switch("fixed_fac_scale1", both), values.Switch("fixed_fac_scale2", both));
        (double muR, double muF) = (values.Number("scale", 91.188), values.Number("dsqrt_q2fact1", 91.188));
        if (fixedF != fixedF2 || (values.Number("dsqrt_q2fact2", 91.188) != muF && fixedF))
        {
            values.Lose("dsqrt_q2fact2", "both beams have the factorisation scale of the first.");
        }

        string Times(double number, string name) => number == 1 ? name : FormattableString.Invariant($"{number}*{name}");
        string? dynamic = choice switch
        {
            1 or 2 => Times(factor, "ht"),
            3 => factor == 1 ? "ht/2" : Times(factor / 2, "ht"),
            4 => Times(factor, "sqrt-s-hat"),
            _ => merging is null ? Times(factor, "auto") : null,
        };
        foreach ((string key, object? scale) in new[] { ("mu-r", fixedR ? muR : (object?)dynamic),
            ("mu-f", fixedF ? muF : dynamic) })
        {
            if (scale is not null)
            {
                card.Set(key, scale);
            }
        }

        string? instead = choice switch
        {
            _ when fixedR && fixedF => null,
            1 when !process.IsOnlyJets => "ht sums transverse masses, and MadGraph's choice sums transverse energies.",
            2 or 3 when process.HasDecays => "ht counts a particle that decays, and MadGraph counts its products.",
            1 or 2 or 3 or 4 => null,
            -1 when merging == "mlm" => factor == 1 ? null : "the scales are those of the clustering, without scalefact.",
            _ => $"the card has {dynamic ?? "the scale of the merged core"} in place of MadGraph's scale.",
        };
        if (instead is not null)
        {
            values.Lose("dynamical_scale_choice", instead);
        }
    }

    private void Events()
    {
        card.Set("events", values.Number("nevents", 10_000));
        card.Set("output", "events.lhe.gz");
        if (values.Number("iseed", 0) is > 0 and double seed)
        {
            card.Set("seed", seed);
        }

        if (values.Text("event_norm", "average") is not ("average" or "bias"))
        {
            values.Lose("event_norm", "the mean of the weights is the cross section.");
        }

        if (values.Switch("use_syst", false))
        {
            card.Set("scale-variations", true);
            values.Lose(
                "use_syst", "the card varies the scales only. For the members of the PDF set, add pdf-variations = true.");
        }
    }
}
