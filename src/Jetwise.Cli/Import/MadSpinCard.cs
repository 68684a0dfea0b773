using Jetwise.Decays;
using Jetwise.Ufo;

namespace Jetwise.Cli;

/// <summary>
/// The decays that MadSpin gives to the events of a run. They become decay chains of <see cref="DecayScheme.MadSpin"/>, which
/// has its normalisation.
/// </summary>
internal sealed class MadSpinCard
{
    /// <summary>The card that a script switches on with <c>madspin=ON</c>.</summary>
    public static readonly string[] Default =
    [
        "decay t > w+ b, w+ > all all", "decay t~ > w- b~, w- > all all", "decay w+ > all all", "decay w- > all all",
        "decay z > all all",
    ];

    /// <summary>The options that steer only its unweighting, its files and its machine.</summary>
    private static readonly string[] Machinery =
    [
        "max_weight", "max_weight_ps_point", "nevents_for_max_weight", "nevents_for_max_weigth", "nb_sigma", "ms_dir", "curr_dir",
        "max_running_process", "use_old_dir", "seed", "input_format", "auto_update", "automatic_html_opening", "run_mode",
        "nb_core",
    ];

    private readonly List<(string Text, MadGraphLabels Labels)> decays = [];
    private readonly ImportedCard card;
    private double? window;
    private bool isOnShell;

    /// <param name="lines">Those of the card, in lower case.</param>
    /// <param name="labels">As the process card has left them.</param>
    /// <param name="card">The card to fill.</param>
    public MadSpinCard(string[] lines, MadGraphLabels labels, ImportedCard card)
    {
        this.card = card;
        List<string> written = [];
        bool onlyHelicity = false;
        foreach (string line in lines.TakeWhile(line => line.Split(' ')[0] != "launch"))
        {
            switch (MadGraphLabels.Words(line).Where(word => word != "=").ToArray())
            {
                case ["define", string label, .. var members]:
                    labels = labels.Define(label, members);
                    break;
                case ["decay", _, ..] when !line.AsSpan().ContainsAny('@', '['):
                    written.Add(line["decay".Length..].Trim());
                    break;
                case ["set", "bw_cut", string text] when Quantity.TryTabulated(text, out double widths) && widths <= 100:
                    window = widths < 0 ? null : widths;
                    break;
                case ["set", "spinmode", "madspin" or "full" or "onshell"] words:
                    isOnShell = words[2] == "onshell";
                    break;
                case ["set", "onlyhelicity", string value]:
                    onlyHelicity = value is "true" or "t" or "1";
                    break;
                case ["set", string option, ..] when Machinery.Contains(option):
                case ["import", not "model"] or ["save", ..] or ["set", "frame_id", "6"]:
                    break;
                case ["import", "model", ..]:
                    card.Lose(line, "the decays have the model of the run here, so MadSpin's were left out.");
                    return;
                case ["set", "spinmode", ..]:
                    card.Lose(line, "decays keep their spin correlations here.");
                    break;
                default:
                    card.Lose(
                        line, "of MadSpin's card, only labels, BW_cut and plain decays in the run's model are carried over.");
                    break;
            }
        }

        // MadSpin reads its decays when all labels are defined.
        decays.AddRange(onlyHelicity ? [] : written.Select(text => (text, labels)));
    }

    /// <summary>Whether it has decayed a particle of some process.</summary>
    public bool Acts { get; private set; }

    /// <summary>
    /// MadSpin takes a branching ratio from the parameter card's table if there is one, and else from all diagrams of a decay,
    /// whatever orders are typed. Jetwise takes it from the diagrams as they are typed.
    /// </summary>
    public static void CheckRatios(ImportedCard card, Job[] jobs)
    {
        foreach ((Job job, Chain decay) in jobs.Where(job => job.Process.DecaysLater)
            .SelectMany(job => job.Process.Diagrams.Decays.Select(one => (job, one.Decay)))
            .DistinctBy(one => (one.Decay.Code, string.Join(' ', one.Decay.ProductCodes))))
        {
            Model model = job.Process.Model;
            int[] products = [.. decay.ProductCodes.Select(code => decay.Code < 0 ? model.Anti(code) : code).Order()];
            List<SlhaDecay>? table = card.DecayTables.GetValueOrDefault(Math.Abs(decay.Code));
            if (table is not [_, ..] && job.Settings.IsBuiltIn)
            {
                continue;
            }

            double total = DecayTable.TwoBodyWidth(model, decay.Code);
            double theirs = table is [_, ..]
                ? table.Where(row => row.Daughters.Order().SequenceEqual(products)).Sum(row => row.BranchingRatio)
                : DecayTable.TwoBody(model, Math.Abs(decay.Code))
                    .Where(channel => channel.Daughters.Order().SequenceEqual(products)).Sum(channel => channel.Width) / total;
            var step = new ProcessPattern([new(decay.Kind)], Array.ConvertAll(decay.Products, one => new Chain(one.Kind)))
            {
                Choice = decay.Choice,
            };
            double ours = new DecayIntegral(step, new(Vocabulary.Of(model))).Width(1e-4).Value / total;
            if (Math.Abs(ours - theirs) > (0.005 * theirs) + 1e-5)
            {
                card.Lose($"decay {step}", FormattableString.Invariant(
                    $"its branching ratio is {theirs:G4} in MadSpin, and {ours:G4} by the diagrams that are written."));
            }
        }
    }

    /// <summary>A process with those of the decays for which it has a particle.</summary>
    public MadGraphStep Decayed(MadGraphStep process, Vocabulary names)
    {
        // Unless a decay types an order, MadSpin frees those of its last step. The built-in model has no others to let in.
        string Freed(string text) => text.Contains('=') || names == Vocabulary.BuiltIn ? text : text + " qcd=99";
        MadGraphStep[] own = [.. decays.Select(decay => MadGraphStep.Read(Freed(decay.Text), decay.Labels, names, card))];
        if (process.Decays is not [])
        {
            if (own.Any(decay => process.All.Any(step => step.Stable.Intersect(decay.Parents).Any())))
            {
                card.Lose("madspin_card.dat", "MadSpin's decays cannot follow a process that has decay chains of its own. "
                    + "Write all decays in one of the two cards.");
            }

            return process;
        }

        own = Array.FindAll(own, decay => process.Stable.Intersect(decay.Parents).Any());
        Acts |= own is not [];
        return process with { Decays = own };
    }

    /// <summary>Sets the scheme, and how far the masses may be from their poles.</summary>
    /// <param name="cutoff">The run card's bwcutoff.</param>
    /// <param name="hasVeto">Whether a process has a <c>$</c>, which goes by that.</param>
    public void Import(double cutoff, bool hasVeto)
    {
        if (!Acts)
        {
            return;
        }

        double widths = isOnShell ? 0 : window ?? cutoff;
        card.Set("decay-scheme", "madspin");
        card.Set("resonance-window", widths);
        if (hasVeto && cutoff != (widths == 0 ? 15 : widths))
        {
            card.Lose("BW_cut", "one window holds for $ and for the decays. Give BW_cut the value of bwcutoff.");
        }
    }
}
