using System.Text.RegularExpressions;
using Jetwise.Ufo;

namespace Jetwise.Cli;

/// <summary>
/// The entries of MadGraph's cards after all their edits. It remembers which were read, so that none is lost unseen.
/// </summary>
internal sealed partial class MadGraphValues
{
    /// <summary>What steers MadGraph's own machinery, or has no effect on the processes that Jetwise has.</summary>
    private static readonly string[] Machinery =
    [
        "run_tag", "gridpack", "gridrun", "gseed", "nhel", "sde_strategy", "hard_survey", "job_strategy", "survey_splitting",
        "refine_evt_by_job", "survey_nchannel_per_job", "second_refine_treshold", "tmin_for_channel", "mc_grouped_subproc",
        "small_width_treatment", "vector_size", "nb_warp", "hel_recycling", "hel_filtering", "hel_splitamp", "hel_zeroamp",
        "global_flag", "aloha_flag", "matrix_flag", "python_seed", "clusinfo", "lhe_version", "highestmult", "issgridfile",
        "time_of_flight", "ptonium", "etaonium", "frame_id", "keep_log",
        "bypass_check", "systematics_program", "systematics_arguments", "reweight_pdf",
        "asrwgtflavor", "pdgs_for_merging_cut", "mue_ref_fixed", "mue_over_ref", "fixed_extra_scale",
    ];

    private readonly HashSet<string> read = [.. Machinery];
    private readonly ImportedCard card;
    private Dictionary<string, string> entries = [];

    /// <param name="edits">See <see cref="MadGraphRun.Edits"/>.</param>
    /// <param name="parametersOf">The parameters of the model that the words of a <c>set</c> name; none for a run card's.</param>
    /// <param name="card">Takes the losses.</param>
    public MadGraphValues(CardEdit[] edits, Func<string, string[]> parametersOf, ImportedCard card)
    {
        this.card = card;
        foreach (CardEdit edit in edits)
        {
            (entries, HasRunCard) = edit.RunCard is null ? (entries, HasRunCard) : (new(edit.RunCard), true);
            (ParameterCard, Parameters) = edit.Parameters is null ? (ParameterCard, Parameters) : (edit.Parameters, []);
            string[] words = edit.Set is ["run_card" or "param_card", .. var rest] ? rest : edit.Set ?? [];

            // The list of a scan may have blanks in it.
            int last = Array.FindIndex(words, word => word.StartsWith("scan", StringComparison.Ordinal)) is > 0 and int scan
                ? scan : words.Length - 1;
            string[] named = edit.Set is ["run_card", ..] || last < 1 ? [] : parametersOf(string.Join(' ', words[..last]));
            Array.ForEach(named, name => Parameters[name] = string.Concat(words[last..]));
            if (named is [] && words is [string key, .. var value])
            {
                Set(key, string.Join(' ', value).Trim('\'', '"'));
            }
        }
    }

    public bool HasRunCard { get; }

    public ParameterFile? ParameterCard { get; }

    /// <summary>The parameters of the model that are set over that card.</summary>
    public Dictionary<string, string> Parameters { get; } = [];

    public bool Has(string name) => entries.ContainsKey(name);

    /// <summary>Adds an entry of the parameter card, to be read and accounted for like those of the run card.</summary>
    public void Enter(string name, string value) => entries[name] = value;

    public string Text(string name, string otherwise)
    {
        read.Add(name);
        return entries.GetValueOrDefault(name, otherwise);
    }

    public double Number(string name, double otherwise)
    {
        string text = Text(name, "");
        double unit = text is [_, .., 'k'] ? 1e3 : text is [_, .., 'm' or 'M'] ? 1e6 : 1;
        if (Quantity.TryTabulated(unit == 1 ? text : text[..^1], out double value) && double.IsFinite(value * unit))
        {
            return value * unit;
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

    public void Lose(string name, string instead) => card.Lose(AsWritten(name), instead);

    public void Note(string name, string remark) => card.Note(AsWritten(name), remark);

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

    /// <summary>The entries that <c>no_parton_cut</c> switches off.</summary>
    [GeneratedRegex(
        "^((pt|e|eta)[jbal](min|max)?|pt[jl][1-4]m..|(dr|mm)[jbaln]{2}(max)?|misset(max)?|ptheavy|ptllm..|xpt.|ht[j234]m..|ihtm.."
        + "|ptgmin|xetamin|deltaeta|cutuse|cut_decays|dsqrt_shat|ktdurham|ptlund|xqcut|.*_pdg)$")]
    private static partial Regex CutName();

    private string AsWritten(string name) => Has(name) ? $"{name} = {entries[name]}" : name;

    /// <summary>Sets one entry, or those for which MadGraph has a shorthand.</summary>
    private void Set(string key, string value)
    {
        string Times(double factor) => Quantity.TryTabulated(value, out double number) ? Quantity.Text(factor * number) : value;
        (string Keys, string Value)[] meant = key switch
        {
            "ebeam" or "lpp" => [($"{key}1 {key}2", value)],
            "lhc" or "lcc" => [("lpp1 lpp2", "1"), ("ebeam1 ebeam2", Times(500))],
            "lep" or "ilc" => [("lpp1 lpp2", "0"), ("ebeam1 ebeam2", Times(0.5))],
            "fixed_scale" => [("fixed_ren_scale fixed_fac_scale", "t"), ("scale dsqrt_q2fact1 dsqrt_q2fact2", value)],
            "no_parton_cut" or "nocut" => [("ptj pta ptl drjj drll draa draj drjl dral xqcut", "0"), ("etaj etaa etal", "-1")],
            _ => [(key, value)],
        };
        entries = key is "no_parton_cut" or "nocut"
            ? entries.Where(entry => !CutName().IsMatch(entry.Key)).ToDictionary() : entries;
        foreach ((string keys, string text) in meant)
        {
            Array.ForEach(keys.Split(' '), one => entries[one] = text);
        }
    }
}
