namespace Jetwise.Cli;

/// <summary>
/// The entries of MadGraph's run and parameter cards. It remembers which were read, so that none is lost unseen.
/// </summary>
internal sealed class MadGraphValues(Dictionary<string, string> entries, ImportedCard card)
{
    /// <summary>What steers MadGraph's own machinery, or has no effect on the processes that Jetwise has.</summary>
    private static readonly string[] Machinery =
    [
        "run_tag", "gridpack", "gridrun", "gseed", "nhel", "sde_strategy", "hard_survey", "job_strategy", "survey_splitting",
        "refine_evt_by_job", "survey_nchannel_per_job", "second_refine_treshold", "tmin_for_channel", "mc_grouped_subproc",
        "small_width_treatment", "vector_size", "nb_warp", "hel_recycling", "hel_filtering", "hel_splitamp", "hel_zeroamp",
        "global_flag", "aloha_flag", "matrix_flag", "python_seed", "clusinfo", "lhe_version", "highestmult", "issgridfile",
        "time_of_flight", "ptonium", "etaonium", "me_frame", "systematics_program", "systematics_arguments", "reweight_pdf",
        "asrwgtflavor", "pdgs_for_merging_cut", "mue_ref_fixed", "mue_over_ref", "fixed_extra_scale", "sminputs 3",
    ];

    private readonly HashSet<string> read = [.. Machinery];

    public bool Has(string name) => entries.ContainsKey(name);

    public string Text(string name, string otherwise)
    {
        read.Add(name);
        return entries.GetValueOrDefault(name, otherwise);
    }

    public double Number(string name, double otherwise)
    {
        if (Quantity.TryTabulated(Text(name, ""), out double value) && double.IsFinite(value))
        {
            return value;
        }

        if (Has(name))
        {
            Lose(name, FormattableString.Invariant($"this is not a number, so MadGraph's default of {otherwise} was taken."));
        }

        return otherwise;
    }

    public bool Switch(string name, bool otherwise)
    {
        string word = Text(name, otherwise ? "t" : "f").Trim('.').ToLowerInvariant();
        if (word is not ("t" or "true" or "1" or "on" or "f" or "false" or "0" or "off"))
        {
            Lose(name, $"this is neither true nor false, so MadGraph's default was taken.");
            return otherwise;
        }

        return word is "t" or "true" or "1" or "on";
    }

    public void Lose(string name, string instead) => card.Lose(Has(name) ? $"{name} = {entries[name]}" : name, instead);

    /// <summary>Lists the entries that nobody has read, but for those whose value switches them off.</summary>
    public void LoseTheRest()
    {
        foreach ((string name, string value) in entries.Where(entry => !read.Contains(entry.Key)))
        {
            bool isOff = Quantity.TryTabulated(value, out double number)
                ? number is 0 or -1 || (number == 1 && name.StartsWith("nb_proton", StringComparison.Ordinal))
                : value.Trim('.').ToLowerInvariant() is "" or "{}" or "[]" or "none" or "f" or "false";
            if (!isOff && !name.StartsWith("sys_", StringComparison.Ordinal))
            {
                Lose(name, "Jetwise has no such setting.");
            }
        }
    }
}
