namespace Jetwise.Cli;

/// <summary>
/// The names in MadGraph's run card at leading order, as of version 3.5.7. An entry is a cut, or it is known to leave the sample
/// as it is, or it must be read by name. Any other is refused.
/// </summary>
internal static class MadGraphEntries
{
    /// <summary>The pairs of kinds that have a distance.</summary>
    public static readonly string[] Pairs = ["jj", "bb", "ll", "aa", "bj", "aj", "jl", "ab", "bl", "al"];

    public static readonly string[] ByCode =
        [.. Words("pt_min_pdg pt_max_pdg e_min_pdg e_max_pdg eta_min_pdg eta_max_pdg mxx_min_pdg mxx_only_part_antipart")];

    /// <summary>The cuts on the jets in the order of their pT, and on their sums.</summary>
    public static readonly string[] OnRankedJets = [.. Ranges("ptj1 ptj2 ptj3 ptj4 ht2 ht3 ht4 htj iht")];

    /// <summary>Those that <c>no_parton_cut</c> switches off.</summary>
    public static readonly string[] Cuts =
    [
        .. "jbal".SelectMany(kind => Words("pt# pt#max e# e#max eta# eta#min xpt#".Replace('#', kind))),
        .. Pairs.SelectMany(pair => Words($"dr{pair} dr{pair}max")),
        .. Words("jj bb aa ll nl").SelectMany(pair => Words($"mm{pair} mm{pair}max")),
        .. OnRankedJets, .. Ranges("ptl1 ptl2 ptl3 ptl4 ptll"), .. ByCode[..^1],
        .. Words("misset missetmax ptheavy ptgmin xetamin deltaeta cutuse cut_decays dsqrt_shat dsqrt_shatmax"),
        .. Words("ktdurham dparameter ptlund xqcut"),
    ];

    public static readonly string[] Idle =
    [
        // The integration, the compiler, the jobs and the files.
        .. Words("run_tag gridpack nhel sde_strategy hard_survey job_strategy survey_splitting refine_evt_by_job"),
        .. Words("survey_nchannel_per_job second_refine_treshold tmin_for_channel mc_grouped_subproc vector_size nb_warp"),
        .. Words("hel_recycling hel_filtering hel_splitamp hel_zeroamp global_flag aloha_flag matrix_flag fixed_couplings"),
        .. Words("python_seed keep_log bypass_check clusinfo lhe_version time_of_flight frame_id"),

        // What acts only with something that is refused: ickkw = 2, onia, couplings that run in a model, W and Z bosons as
        // partons.
        .. Words("highestmult issgridfile ptonium etaonium mue_ref_fixed mue_over_ref fixed_extra_scale ievo_eva"),

        // The weights of SysCalc and of runs at the next order, which MadEvent does not read.
        .. Words("sys_scalefact sys_alpsfact sys_matchscale sys_pdf sys_scalecorrelation reweight_pdf pdf_set_min pdf_set_max"),
    ];

    /// <summary>The cuts that are not open by default.</summary>
    public static double? CutDefault(string name) => name switch
    {
        "ptj" => 20,
        "pta" or "ptl" => 10,
        "etaj" => 5,
        "etaa" or "etal" => 2.5,
        "drjj" or "drll" or "draa" or "draj" or "drjl" or "dral" => 0.4,
        _ => null,
    };

    private static string[] Words(string text) => text.Split(' ');

    private static IEnumerable<string> Ranges(string text) => Words(text).SelectMany(name => Words($"{name}min {name}max"));
}
