namespace Jetwise.Cli;

/// <summary>The scales of MadGraph's run card. Its sums are over the stable particles, after all decays.</summary>
internal static class MadGraphScales
{
    /// <summary>Sets both scales, and returns whether one that matters comes from the clustering.</summary>
    public static bool Import(MadGraphValues values, MadGraphProcess process, ImportedCard card, MadGraphBeams beams, bool isMlm)
    {
        double choice = values.Number("dynamical_scale_choice", process.HasSquaredOrders && !values.HasRunCard ? 3 : -1);
        double factor = values.Number("scalefact", 1);
        bool both = values.Switch("fixed_fac_scale", false);
        double? Fixed(bool isFixed, string name) => values.Number(name, 91.188) is var scale && isFixed ? scale : null;
        double? muR = Fixed(values.Switch("fixed_ren_scale", false), "scale");
        double?[] ofBeams =
            [.. Enumerable.Range(1, 2)
                .Select(beam => Fixed(values.Switch($"fixed_fac_scale{beam}", both), $"dsqrt_q2fact{beam}"))];
        double? muF = ofBeams[beams.Factorised.FirstOrDefault(1) - 1];
        if (beams.Factorised.Any(beam => ofBeams[beam - 1] != muF))
        {
            values.Lose(
                ofBeams.Contains(null) ? "fixed_fac_scale2" : "dsqrt_q2fact2", "both beams have one factorisation scale.");
        }

        string? dynamic = Dynamic(choice, factor, process.Finals);
        bool matters = (muR is null && (process.MayBeStrong || beams.HasProton)) || (muF is null && beams.HasDensities);
        if (dynamic is null && matters)
        {
            values.Lose(
                "dynamical_scale_choice", "the choices are -1 and 1 to 4. Write any other scale into the card as mu-r and mu-f.");
        }
        else if (isMlm && (choice > 0 || values.Switch("pdfwgt", true)) && factor != 1 && muF is null)
        {
            values.Lose(
                "scalefact", "with MLM and these scales, MadEvent multiplies the PDFs' scale by it several times.");
        }

        dynamic = choice == -1 && !matters ? null : dynamic;
        foreach ((string key, object? scale) in new[] { ("mu-r", muR ?? (object?)dynamic), ("mu-f", muF ?? (object?)dynamic) })
        {
            if (scale is not null)
            {
                card.Set(key, scale);
            }
        }

        return choice == -1 && matters;
    }

    /// <summary>The scale of a dynamical_scale_choice; null for one that the user must write in Fortran.</summary>
    public static string? Dynamic(double choice, double factor, MadGraphFinals finals)
    {
        string Times(double number, string name) =>
            number == 1 ? name : number == 0.5 ? $"{name}/2" : $"{Quantity.Text(number)}*{name}";
        string ht = finals.HasDecays ? "ht(stable.all)" : "ht";
        return choice switch
        {
            -1 => Times(factor, "clustered"),
            1 when finals.Codes(withProducts: true).Any(code => finals.Model.Mass(code) > 0) =>
                Times(factor, finals.HasDecays ? "sumet(stable.all)" : "sumet(all)"),
            1 or 2 => Times(factor, ht),
            3 => Times(factor / 2, ht),
            4 => Times(factor, "sqrt-s-hat"),
            _ => null,
        };
    }
}
