namespace Jetwise.Cli;

/// <summary>Turns MadGraph's cards into a run card. What they leave unsaid has MadGraph's default, and not Jetwise's.</summary>
internal sealed class MadGraphImport
{
    /// <summary>The sets that come with MadGraph: LHAPDF's name for each, and its α_s at the mass of the Z.</summary>
    private static readonly Dictionary<string, (string Name, double AlphaS)> BundledPdfs = new(StringComparer.OrdinalIgnoreCase)
    {
        ["nn23lo1"] = ("NNPDF23_lo_as_0130_qed", 0.13),
        ["nn23lo"] = ("NNPDF23_lo_as_0119_qed", 0.119),
        ["nn23nlo"] = ("NNPDF23_nlo_as_0119_qed", 0.119),
        ["cteq6l1"] = ("cteq6l1", 0.129783),
    };

    private readonly ImportedCard card;
    private readonly MadGraphValues values;
    private readonly MadGraphProcess process;

    private MadGraphImport(MadGraphRun run, string? modelPath, string path)
    {
        card = new(path);
        if (MadGraphLoops.In(run) is (string loops, string kind))
        {
            card.Lose(loops, $"this process is {kind}, and Jetwise works at leading order, with no loops.");
        }

        IMadGraphModel model = MadGraphUfo.Find(run, modelPath, card) ?? (IMadGraphModel)new MadGraphStandardModel(run, card);
        Array.ForEach(run.Losses, loss => card.Lose(loss.What, loss.Why));
        Array.ForEach(run.Notes, note => card.Note(note.What, note.Remark));
        process = new(run, model, card);
        CardEdit[] edits = Array.FindAll(run.Edits, edit => !model.Ignores(edit.Set ?? []));
        values = new(CmsConventions.Apply(edits, process.Flavours, card), model.ParametersOf, card);
        double alphaS = model.Import(values, process);
        process.Resolve(model);
        Frame();
        double? partonic = Beams();
        (string? merging, double scale) = Merging(values.HasRunCard);
        double? muR = Scales(merging, partonic);
        if (partonic is not null)
        {
            Coupling(alphaS, muR);
        }

        var cuts = new MadGraphCuts(values, process, card, merging == "mlm" ? scale : null);
        cuts.Import(isAtRest: partonic is not null && values.Text("ebeam1", "") == values.Text("ebeam2", ""));
        process.Import(cuts.FewestJets, isMerged: merging is not null, values.Number("bwcutoff", 15));
        Events();
        if (run.ReweightCard is { } reweight)
        {
            ImportedWeights.Import(reweight, card);
        }

        card.DecayTables = values.ParameterCard?.Card.Decays ?? [];
        values.LoseTheRest();
    }

    /// <param name="run">MadGraph's cards.</param>
    /// <param name="modelPath">Where the user says that their model is, if anywhere.</param>
    /// <param name="path">Where the card is to be written.</param>
    public static ImportedCard Of(MadGraphRun run, string? modelPath, string path) =>
        new MadGraphImport(run, modelPath, path).card;

    /// <summary>MadGraph numbers the legs from 1, with the products of a decay in the place of their parent.</summary>
    private void Frame()
    {
        string[] legs = values.Text("me_frame", "1,2").Split([',', ' ', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        if (!process.IsPolarised || legs.Order().SequenceEqual(["1", "2"]))
        {
            return;
        }

        string[] frames = [.. process.Finals.Names.Select(names => string.Join(' ', legs.Select(
            leg => int.TryParse(leg, out int number) ? names.ElementAtOrDefault(number - 3) ?? "j" : "j"))).Distinct()];
        if (frames is [[_, ..] frame] && !frame.Split(' ').Contains("j"))
        {
            card.Set("polarisation-frame", frame);
        }
        else
        {
            values.Lose(
                "me_frame", "helicities are those in the rest frame of the partons. Name others with polarisation-frame.");
        }
    }

    /// <summary>With no PDF, MadGraph runs α_s from the parameter card, at two loops.</summary>
    private void Coupling(double atZ, double? scale)
    {
        // While its run card still names a set, MadGraph writes that set's coupling into the parameter card.
        string label = values.Text("pdlabel", values.Text("pdlabel1", process.HasLeptonBeams ? "none" : "nn23lo1"));
        if (BundledPdfs.TryGetValue(label, out (string Name, double AlphaS) set) && set.AlphaS != atZ)
        {
            if (values.ParameterCard is null && !values.Parameters.Keys.Any(name => name is "sminputs 3" or "aS"))
            {
                atZ = set.AlphaS;
            }
            else if (process.MayBeStrong)
            {
                card.Lose($"pdlabel = {label}", FormattableString.Invariant(
                    $"the card starts from aS = {atZ}. MadGraph puts {set.AlphaS} in its place, unless pdlabel is none."));
            }
        }

        // 1/α + c ln(c α / (1 + c α)) grows by b ln(μ²/m_Z²), with b and c of five flavours.
        const double B = 23 / (12 * Math.PI), C = 29 / (23 * Math.PI);
        static double Log(double alpha) => C * Math.Log(C * alpha / (1 + (C * alpha)));
        double goal = (1 / atZ) + Log(atZ) + (2 * B * Math.Log(Math.Max(scale ?? 91.188, 4.7) / 91.188)), alphaS = atZ;
        for (int step = 0; step < 20; step++)
        {
            alphaS = 1 / (goal - Log(alphaS));
        }

        card.Set("alpha-s", double.IsFinite(alphaS) ? Math.Round(alphaS, 8) : atZ);
        if (scale is not >= 4.7 && process.MayBeStrong)
        {
            card.Lose(
                "fixed_ren_scale", "with no PDF the strong coupling is fixed here, and MadGraph runs it to each event's scale.");
        }
    }

    /// <summary>Returns the energy of the collision if it has no PDF.</summary>
    private double? Beams()
    {
        (double energy, int kind) = process.HasLeptonBeams ? (500, 0) : (6500, 1);
        (double first, double second) = (values.Number("ebeam1", energy), values.Number("ebeam2", energy));
        card.Set(
            first == second ? "energy" : "beam-energies",
            first == second ? first + second : FormattableString.Invariant($"{first},{second}"));
        string? beams = (values.Number("lpp1", kind), values.Number("lpp2", kind)) switch
        {
            (1, 1) => "pp",
            (1, -1) => "ppbar",
            (0, 0) => "partons",
            _ => null,
        };
        card.Set("beams", beams == "partons" && process.HasLeptonBeams ? "named" : beams ?? "pp");
        if (beams == "partons" && process.HasLeptonBeams)
        {
            // MadGraph has no Durham cut.
            card.Set("durham-min", null);
            if ((values.Number("polbeam1", 0), values.Number("polbeam2", 0)) is var (one, other) and not (0, 0))
            {
                card.Set("beam-polarisation", SettingSyntax.Show([one / 100, other / 100]));
            }
        }

        if (beams is null)
        {
            card.Lose("lpp1, lpp2", "the card has two protons. The other choices are ppbar, with the proton first, and partons.");
        }

        string label = values.Text("pdlabel", values.Text("pdlabel1", "nn23lo1")), id = values.Text("lhaid", "230000");
        string? pdf = !label.Equals("lhapdf", StringComparison.OrdinalIgnoreCase) ? BundledPdfs.GetValueOrDefault(label).Name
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

        return beams == "partons" ? 2 * Math.Sqrt(first * second) : null;
    }

    /// <summary>
    /// Sets the scheme, and returns it with its scale.
    /// Without a run card MadGraph merges lines that differ in their jets, at 30 GeV.
    /// </summary>
    private (string? Scheme, double Scale) Merging(bool hasRunCard)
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

        return (merging, merging == "mlm" ? xqcut : kt);
    }

    /// <summary>Returns the renormalisation scale if it is the same in every event.</summary>
    /// <param name="merging">The scheme, if any.</param>
    /// <param name="partonic">The energy of a collision with no PDF.</param>
    private double? Scales(string? merging, double? partonic)
    {
        double choice = values.Number("dynamical_scale_choice", process.HasSquaredOrders && !values.HasRunCard ? 3 : -1);
        double factor = values.Number("scalefact", 1);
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
            _ => merging is null ? Times(factor, "clustered") : null,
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
            _ when partonic is not null || (fixedR && fixedF) => null,
            1 when !process.Finals.AreOnlyJets => "ht sums transverse masses, and MadGraph's choice sums transverse energies.",
            2 or 3 when process.Finals.HasDecays => "ht counts a particle that decays, and MadGraph counts its products.",
            1 or 2 or 3 or 4 => null,
            -1 when merging is null => null,
            -1 when merging == "mlm" => factor == 1 ? null : "the scales are those of the clustering, without scalefact.",
            _ => $"the card has {dynamic ?? "the scale of the merged core"} in place of MadGraph's scale.",
        };
        if (instead is not null)
        {
            values.Lose("dynamical_scale_choice", instead);
        }

        return fixedR ? muR : choice == 4 ? factor * partonic : null;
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
