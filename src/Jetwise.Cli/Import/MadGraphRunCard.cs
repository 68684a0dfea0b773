using System.Text.RegularExpressions;

namespace Jetwise.Cli;

/// <summary>Carries over MadGraph's run card: the beams, scales, merging and cuts, and what it says of the events.</summary>
internal sealed partial class MadGraphRunCard
{
    private readonly MadGraphValues values;
    private readonly MadGraphProcess process;
    private readonly ImportedCard card;

    /// <param name="values">The run card.</param>
    /// <param name="process">The processes.</param>
    /// <param name="card">The card to fill.</param>
    /// <param name="alphaS">α_s(m_Z) of the parameter card.</param>
    public MadGraphRunCard(MadGraphValues values, MadGraphProcess process, ImportedCard card, double alphaS)
    {
        (this.values, this.process, this.card) = (values, process, card);
        (var beams, var merging) = (new MadGraphBeams(values, process, card), new MadGraphMerging(values, process));
        var cuts = new MadGraphCuts(values, process, card, beams, merging);
        beams.Import(alphaS);
        merging.Import(card, isClustered: MadGraphScales.Import(values, process, card, beams, isMlm: merging.Scheme == "mlm"));
        cuts.Import();
        (FewestJets, IsMerged) = (cuts.FewestJets, merging.Scheme is not null);
        Frame();
        Events();
        Bias(cuts.Jets);
        Systematics(beams);
        Hooks();
    }

    /// <summary>The jets that an event needs to pass the cuts.</summary>
    public int FewestJets { get; }

    public bool IsMerged { get; }

    [GeneratedRegex(@"--(?<name>\w+)=(?<values>[^'""\s\]]*)")]
    private static partial Regex Argument();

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

    private void Events()
    {
        card.Set("events", values.Number("nevents", 10_000));
        card.Set("output", "events.lhe.gz");
        (double seed, double ofGridpack) = (values.Number("iseed", 0), values.Number("gseed", 0));
        if ((values.Switch("gridrun", false) ? ofGridpack : seed) is > 0 and double chosen)
        {
            card.Set("seed", chosen);
        }

        if (values.Text("event_norm", "average").ToLowerInvariant() is not ("average" or "bias"))
        {
            values.Note("event_norm", "the events are the same, but the mean of their weights is the cross section.");
        }
    }

    /// <summary>Of MadGraph's own modules, ptj_bias draws events by a power of the hardest jet's pT.</summary>
    private void Bias(FinalObjects jets)
    {
        string module = Path.GetFileName(values.Text("bias_module", "none")).ToLowerInvariant();
        string[] words =
            values.Text("bias_parameters", "").Split(['{', '}', ':', ',', ' ', '\'', '"'], StringSplitOptions.RemoveEmptyEntries);
        string Parameter(string name, string usual) => words.SkipWhile(word => word != name).ElementAtOrDefault(1) ?? usual;
        if (module is "none" or "dummy" or "" || (module == "ptj_bias" && jets.Most == 0))
        {
            return;
        }

        if (module == "ptj_bias" && jets is { Fewest: > 0, Word: not null })
        {
            card.Set("bias", $"(pt({jets.Ranked(1)})/{Parameter("ptj_bias_target_ptj", "1000")})"
                + $"^{Parameter("ptj_bias_enhancement_power", "4")}");
        }
        else
        {
            values.Lose("bias_module", "only ptj_bias is carried over, and only if each event has a jet. Write another as bias.");
        }
    }

    /// <summary>
    /// The weights for other scales and PDF members, if the run card asks for them. They do not change the events.
    /// </summary>
    private void Systematics(MadGraphBeams beams)
    {
        (string program, string arguments) = (values.Text("systematics_program", "systematics"),
            values.Text("systematics_arguments", "--mur=0.5,1,2 --muf=0.5,1,2 --pdf=errorset"));
        if (!values.Switch("use_syst", false) || program.Equals("none", StringComparison.OrdinalIgnoreCase) || !beams.HasProton)
        {
            return;
        }

        card.Set("scale-variations", 9);
        string[] asked = [.. Argument().Matches(arguments).Select(match => match.Value.TrimEnd(','))];
        if (asked.Contains("--pdf=errorset") || !asked.Any(one => one.StartsWith("--pdf", StringComparison.Ordinal)))
        {
            card.Set("pdf-variations", true);
        }

        if (asked.Except(["--mur=0.5,1,2", "--muf=0.5,1,2", "--pdf=errorset", "--pdf=central"]).ToArray() is [_, ..] others)
        {
            card.Note(string.Join(' ', others), "the events get no weights for this. Add them with vary-scale or vary-pdf.");
        }
    }

    /// <summary>The entries that run the user's own code, or change the amplitudes.</summary>
    private void Hooks()
    {
        if (values.Text("custom_fcts", "").Trim('[', ']', ' ') != "")
        {
            values.Lose("custom_fcts", "no Fortran is run. Write its cuts and scales into the card as expressions.");
        }

        if (values.Text("boost_event", "false").Trim('.').ToLowerInvariant() is not ("false" or "f"))
        {
            values.Lose("boost_event", "events stay in the laboratory frame.");
        }

        // MadGraph widens each resonance to this share of its mass, and keeps its rate.
        if (values.Number("small_width_treatment", 1e-6) > 1e-4)
        {
            values.Lose("small_width_treatment", "a narrow resonance keeps its own width. Set this to 1e-6.");
        }
    }
}
