namespace Jetwise.Cli;

/// <summary>
/// What CMS's script gridpack_generation.sh makes of a run card that leaves its PDF set open. It puts in the set for the number
/// of flavours in the proton, gives maxjetflavor that number, and has the scales varied.
/// </summary>
internal static class CmsConventions
{
    /// <summary>Where that script fetches the archives that extramodels.dat lists.</summary>
    public const string Models = "https://cms-project-generators.web.cern.ch/cms-project-generators/";

    private const string Placeholder = "$DEFAULT_PDF_SETS", OfNuclei = "$DEFAULT_nPDF_SETS";

    /// <summary>The central members of NNPDF3.1 at NNLO, with five flavours and with four.</summary>
    private const string FiveFlavourSet = "325300", FourFlavourSet = "325500";

    public static CardEdit[] Apply(CardEdit[] edits, int flavours, ImportedCard card) => Array.ConvertAll(edits, edit =>
    {
        string? id = edit.RunCard?.GetValueOrDefault("lhaid");
        if (id is not (Placeholder or OfNuclei))
        {
            return edit;
        }

        if (id == OfNuclei)
        {
            card.Lose($"lhaid = {id}", "the beams can be protons, and not nuclei.");
        }

        card.Set("scale-variations", 9);
        card.Set("weight-ids", "numeric");
        Dictionary<string, string> entries = new(edit.RunCard!)
        {
            ["lhaid"] = flavours == 5 ? FiveFlavourSet : FourFlavourSet,
            ["maxjetflavor"] = flavours == 5 ? "5" : "4",
            ["use_syst"] = "false",
        };
        entries.Remove("reweight_pdf");
        return edit with { RunCard = entries };
    });
}
