using Jetwise.Ufo;

namespace Jetwise.Cli;

/// <summary>
/// The entries of MadGraph's cards after all their edits. It remembers which were read, so that none is lost unseen.
/// </summary>
internal sealed class MadGraphValues
{
    private readonly HashSet<string> read = [.. MadGraphEntries.Idle, .. MadGraphEntries.Cuts];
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

    /// <summary>
    /// Refuses the entries that nobody has read. One whose value switches it off gets only a note, and none if it is of the
    /// parameter card.
    /// </summary>
    public void LoseTheRest()
    {
        foreach ((string name, string value) in entries.Where(entry => !read.Contains(entry.Key)))
        {
            bool isOff = Quantity.TryTabulated(value, out double number) ? number is 0 or -1
                : value.Trim('.').ToLowerInvariant() is "{}" or "[]" or "none" or "f" or "false";
            string unknown = $"MadGraph 3.5.7 has no such entry.{Spelling.Suggest(name, [.. read.Order()])}";
            if (!isOff)
            {
                Lose(name, name.Contains(' ') ? "the built-in model has no such parameter." : unknown);
            }
            else if (!name.Contains(' '))
            {
                Note(name, unknown);
            }
        }
    }

    private string AsWritten(string name) => Has(name) ? $"{name} = {entries[name]}" : name;

    /// <summary>Sets one entry, or those for which MadGraph has a shorthand.</summary>
    private void Set(string key, string value)
    {
        string Times(double factor) => Quantity.TryTabulated(value, out double number) ? Quantity.Text(factor * number) : value;
        (string Keys, string Value)[] meant = key switch
        {
            "ebeam" or "lpp" => [($"{key}1 {key}2", value)],
            "lhc" or "lcc" => [("lpp1 lpp2", "1"), ("ebeam1 ebeam2", Times(500))],
            "pp" => [("lpp1 lpp2 nb_proton1 nb_proton2", "1"), ("nb_neutron1 nb_neutron2", "0"), ("mass_ion1 mass_ion2", "-1")],
            "pbp" or "pbpb" => [("nb_proton1", "82")],
            "lep" or "ilc" => [("lpp1 lpp2", "0"), ("ebeam1 ebeam2", Times(0.5))],
            "pdlabel" or "fixed_fac_scale" => [($"{key} {key}1 {key}2", value)],
            "fixed_scale" =>
            [
                ("fixed_ren_scale fixed_fac_scale fixed_fac_scale1 fixed_fac_scale2", "t"),
                ("scale dsqrt_q2fact1 dsqrt_q2fact2", value),
            ],
            "no_parton_cut" or "nocut" => [("ptj pta ptl drjj drll draa draj drjl dral xqcut", "0"), ("etaj etaa etal", "-1")],
            _ => [(key, value)],
        };
        entries = key is "no_parton_cut" or "nocut"
            ? entries.Where(entry => !MadGraphEntries.Cuts.Contains(entry.Key)).ToDictionary() : entries;
        foreach ((string keys, string text) in meant)
        {
            Array.ForEach(keys.Split(' '), one => entries[one] = text);
        }
    }
}
