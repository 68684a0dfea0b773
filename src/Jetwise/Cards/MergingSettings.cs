namespace Jetwise.Cards;

/// <summary>The rows of the <see cref="SettingTable"/> that make a merged sample.</summary>
internal static class MergingSettings
{
    private static readonly Choices<MergingScheme> Schemes =
        new(("ckkw-l", MergingScheme.CkkwL), ("mlm", MergingScheme.Mlm), ("ckkw", MergingScheme.CkkwL),
            ("kt-mlm", MergingScheme.Mlm));

    public static Setting[] All(Choices<bool> switches) =>
    [
        new("merging", Schemes.Hint,
            "Make a range such as 0..4j one sample for a shower. It replaces the default jet cuts and scales.",
            (p, text) =>
                SettingSyntax.IsNone(text) ? p : p with { Settings = p.Settings.With(new(Schemes.Read(text), double.NaN)) })
        {
            Value = p => p.Settings.Merging is { } merging ? Schemes.Name(merging.Scheme) : null,
            ForMerging = true,
        },
        Of("merging-scale", "ENERGY", "The merging cut: Pythia's Merging:TMS for ckkw-l, MadGraph's xqcut for mlm.",
            m => m.Scale,
            (m, text) => m with { Scale = text is null ? double.NaN : Quantity.Energy(text) }) with { Unit = "GeV" },
        Of("merging-radius", "NUMBER", "For ckkw-l, the D of the kT measure.",
            m => m is { Scheme: MergingScheme.Mlm, Radius: 1 } ? null : m.Radius,
            (m, text) => m with { Radius = text is null ? 1 : Quantity.Number(text) }) with { DefaultInWords = "1" },
        Of("merging-max-jets", "N", "The most jets in the whole merged sample, if this run makes only a part of it.",
            m => m.MaxJets, (m, text) => m with { MaxJets = text is null ? null : (int)Quantity.Whole(text, int.MaxValue) })
            with { DefaultInWords = "the end of the range" },
        Of("merging-qcut", "ENERGY", "For mlm, the scale at which Pythia matches jets to partons.",
            m => m.QCut, (m, text) => m with { QCut = text is null ? null : Quantity.Energy(text) })
            with { Unit = "GeV", DefaultInWords = "1.5 times the merging scale" },
        Of("merging-pdf-weights", "", "For mlm, let the PDFs follow the clustering, as with MadGraph's pdfwgt.",
            m => m.ReweightPdfs, (m, text) => m with { ReweightPdfs = text is not null && switches.Read(text) })
            with { Value = p => p.Settings.Merging?.ReweightPdfs ?? false },
        Of("merging-steps-only", "", "For mlm, cut only the clustering's steps, as with MadGraph's auto_ptj_mjj = False.",
            m => m.CutsStepsOnly, (m, text) => m with { CutsStepsOnly = text is not null && switches.Read(text) })
            with { Value = p => p.Settings.Merging?.CutsStepsOnly ?? false },
        Of("merging-alpha-s-factor", "NUMBER", "For mlm, the factor on the kT in each step's coupling: MadGraph's alpsfact.",
            m => m.AlphaSFactor == 1 ? null : m.AlphaSFactor,
            (m, text) => m with { AlphaSFactor = text is null ? 1 : Quantity.Number(text) }) with { DefaultInWords = "1" },
        Of("merging-alpha-s-flavours", "N", "For mlm, massive quarks up to N take a step's coupling: MadGraph's asrwgtflavor.",
            m => m.AlphaSFlavours,
            (m, text) => m with { AlphaSFlavours = text is null ? null : (int)Quantity.Whole(text, int.MaxValue) })
            with { DefaultInWords = "only jets do" },
        Of("enhance", "FACTORS",
            "In a merged sample, draw each further jet this much more often; or list a factor a multiplicity.",
            m => m.Enhancement.Count == 0 ? null : SettingSyntax.Show(m.Enhancement),
            (m, text) => m with { Enhancement = text is null ? [] : SettingSyntax.ReadNumbers(text) }),
    ];

    /// <summary>The setter is given null for <c>none</c>.</summary>
    private static Setting Of(
        string key, string hint, string help, Func<Merging, object?> get, Func<Merging, string?, Merging> set) =>
        new(key, hint, help, (p, text) => p.Settings.Merging is { } merging
            ? p with { Settings = p.Settings with { Merging = set(merging, SettingSyntax.IsNone(text) ? null : text) } }
            : SettingSyntax.IsNone(text) || Spelling.Fold(text) == "false" ? p
            : throw new InputException("this belongs to a merged sample. Add --merging ckkw-l or --merging mlm."))
        {
            Value = p => p.Settings.Merging is { } merging ? get(merging) : null,
            ForMerging = true,
        };
}
