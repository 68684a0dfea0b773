using Jetwise.Skeletons;
using Jetwise.Ufo;

namespace Jetwise.Cli;

/// <summary>
/// MadGraph's models sm, loop_sm and heft as parameters of the built-in one: their defaults, a restriction, and what the cards
/// change.
/// </summary>
internal sealed class MadGraphStandardModel(MadGraphRun run, ImportedCard card) : IMadGraphModel
{
    /// <summary>Those that come with MadGraph, and those that CMS adds.</summary>
    private static readonly string[] Restrictions =
    [
        "", "default", "full", "no_b_mass", "ckm", "c_mass", "lepton_masses", "no_masses", "no_tau_mass", "zeromass_ckm",
        "ckm_no_b_mass", "ckm_lepton_masses", "ckm_lepton_masses_no_b_mass", "lepton_masses_no_b_mass",
    ];

    private readonly string[] name = Path.GetFileName(Path.TrimEndingDirectorySeparator(run.Model)).Split('-', 2);
    private MadGraphValues values = null!;

    public Vocabulary Names => Vocabulary.BuiltIn;

    public bool HasMasslessBottom => DefaultMass(Pdg.Bottom) == 0;

    private string Restriction => name.ElementAtOrDefault(1) ?? "";

    /// <summary>Without a restriction, the values are those of the model's own files.</summary>
    private bool IsFull => Restriction == "full";

    private bool IsHeft => name[0] == "heft";

    public string[] ParametersOf(string words) => words.Split(' ') switch
    {
        ["width" or "decay", "all"] => [.. Electroweak.Unstable.Select(code => $"decay {code}")],
        ["width" or "decay" or "mass", string particle] when StandardSettings.Species(particle) is { } kind =>
            [$"{(words[0] == 'm' ? "mass" : "decay")} {kind.Code}"],
        ["width", string code] => [$"decay {code}"],
        ["mass" or "decay" or "sminputs" or "yukawa" or "wolfenstein", _] => [words],
        _ => StandardCard.Find(words) is { } row ? [row.Address.ToLowerInvariant()] : [],
    };

    public double Import(MadGraphValues values, MadGraphProcess process)
    {
        this.values = values;
        List<SlhaEntry> entries = values.ParameterCard?.Card.Entries ?? [];
        foreach (SlhaEntry entry in entries.Where(one => one.Block is not (SlhaCard.QuantumNumbers or "LOOP")))
        {
            values.Enter(entry.Address.ToLowerInvariant(),
                entry.IsAuto ? "auto" : entry.Scan is null ? Quantity.Text(entry.Value) : "scan");
        }

        values.Parameters.ToList().ForEach(one => values.Enter(one.Key, one.Value));
        if (!Restrictions.Contains(Restriction) && values.ParameterCard is null)
        {
            card.Lose($"import model {run.Model}", "this restriction was guessed from its name. Import the param_card.dat too.");
        }

        Fermions(process);
        Bosons();
        if (process.Names(Pdg.Higgs))
        {
            Loops();
        }

        // The rest follow from these, or belong to Goldstone bosons and to heft's pseudoscalar.
        foreach (int code in StandardModel.Default.Species.Select(kind => kind.Code).Concat([250, 251, 9000006]))
        {
            _ = (values.Text($"mass {code}", ""), values.Text($"decay {code}", ""));
        }

        return values.Number("sminputs 3", 0.118);
    }

    /// <summary>
    /// In heft the vertex with gluons ranks with a Yukawa coupling, and typing any order frees it. In the built-in model it comes
    /// after that coupling, and must be asked for.
    /// </summary>
    public OrderBound[] OrdersOf(ProcessPattern term, Settings settings)
    {
        OrderBound[] typed = term.Choice.Orders;
        if (!IsHeft)
        {
            return typed;
        }

        bool Bars(string order) => typed.Any(bound => bound.Order == order && bound.Most == 0);
        IReadOnlyDictionary<string, int>[] Orders(OrderBound[] bounds) =>
        [
            .. FeynmanDiagrams.Of(settings with
            {
                Process = new ProcessPattern(term.Incoming, [.. term.Particles.Select(one => new Chain(one.Kind))])
                {
                    Choice = term.Choice with { Orders = bounds },
                }.ToString(),
            }).ByOrders.Select(row => row.Orders),
        ];
        bool makesHiggs = term.Outgoing.Concat(term.Choice.Filter.Required).Contains(Pdg.Higgs);
        int weak = Orders(typed).Max(orders => orders.GetValueOrDefault("QED"));
        if (makesHiggs ? typed is not [] && weak > 0 && !Bars("HIW") : weak > 0 && !(Bars("HIG") && Bars("HIW")))
        {
            card.Lose(
                $"import model {run.Model}", "the built-in model has the effective vertices only for a Higgs boson that the "
                + "process names, and with photons only in its decay. Give heft itself with --model.");
        }

        OrderBound[] freed = [.. typed.DefaultIfEmpty(new("QED", false, "<=", weak)), new("HIG", false, "<=", 1)];
        return makesHiggs && !typed.Any(bound => bound.Order == "HIG") && !Orders(typed).Any(orders => orders.ContainsKey("HIG"))
            && Orders(freed).Any(orders => orders.ContainsKey("HIG")) ? freed : typed;
    }

    private double DefaultMass(int fermion)
    {
        bool Says(params string[] words) => words.Any(Restriction.Contains);
        return fermion switch
        {
            Pdg.Top => IsFull ? 172 : 173,
            Pdg.Bottom => Says("no_b_mass", "no_masses", "zeromass") ? 0 : 4.7,
            Pdg.Charm => IsFull ? 1.27 : Says("c_mass") ? 1.55 : 0,
            Pdg.Tau => Says("no_tau_mass", "no_masses", "zeromass") ? 0 : 1.777,
            _ => !Says("lepton_masses", "full") ? 0 : fermion == Pdg.Muon ? 0.10566 : 0.000511,
        };
    }

    /// <summary>A parameter that the restriction makes zero is not in MadGraph's card, and nothing can set it.</summary>
    private double Restricted(string entry, double usual)
    {
        bool isKnown = Restrictions.Contains(Restriction);
        double given = values.Number(entry, !isKnown && values.ParameterCard is not null ? 0 : usual);
        if (isKnown && usual == 0 && given != 0)
        {
            values.Note(entry, $"MadGraph ignores it too, since the restriction of {run.Model} makes it zero.");
            return 0;
        }

        return given;
    }

    private void Fermions(MadGraphProcess process)
    {
        card.Set("flavours", process.Flavours);
        bool hasHiggsTable = values.Text("decay 25", "") == "auto" || process.DecaysLater(Pdg.Higgs);
        foreach ((string yukawaName, int code) in StandardInputs.Yukawas)
        {
            string species = StandardModel.Default[code].Species;
            double usual = DefaultMass(code), mass = Restricted($"mass {code}", usual);
            double yukawa = Restricted($"yukawa {code}",
                !(IsHeft || IsFull) || usual == 0 ? usual : code switch { Pdg.Top => 164.5, Pdg.Bottom => 4.2, _ => usual });
            if (mass > 0 && code <= process.Flavours)
            {
                bool isLeftOut = process.Flavours < Pdg.Bottom;
                card.Lose(FormattableString.Invariant($"m{species} = {mass}"),
                    $"a quark of the beams and jets is massless here{(isLeftOut ? ", so this one is left out of them" : "")}.");
                mass = isLeftOut ? mass : 0;
            }

            if (code == Pdg.Top || (mass > 0 && (Pdg.IsQuark(code) || process.Names(code))))
            {
                card.Add("mass", $"{species}={mass}");
            }

            // The built-in model has a coupling for each fermion that is named or massive, and the top's follows its mass.
            if (code == Pdg.Top ? yukawa != mass : process.Names(code) || mass > 0 || hasHiggsTable)
            {
                card.Add("set", $"{yukawaName}={yukawa}");
            }

            if (Pdg.IsLepton(code) && mass == 0 && process.Names(code))
            {
                card.Set("lepton-masses", "zero");
            }
        }
    }

    private void Bosons()
    {
        // MadGraph derives m_W from α, G_F and m_Z. With that m_W, the G_μ scheme has the same couplings.
        (double z, double fermi) = (values.Number("mass 23", 91.188), values.Number("sminputs 2", 1.16639e-5));
        double a = Math.PI / (Math.Sqrt(2) * fermi * values.Number("sminputs 1", 132.507) * z * z);
        card.Add("mass", $"z={z}");
        card.Add("mass", $"w={Math.Round(z * Math.Sqrt(0.5 + Math.Sqrt(Math.Max(0, 0.25 - a))), 6)}");
        card.Add("mass", $"h={values.Number("mass 25", 125)}");
        card.Set("fermi-constant", fermi);
        (int, double)[] widths =
            [(Pdg.Z, 2.441404), (Pdg.W, 2.0476), (Pdg.Higgs, 6.382339e-3), (Pdg.Top, IsFull ? 1.508336 : 1.4915)];
        foreach ((int code, double usual) in widths)
        {
            object width = values.Text($"decay {code}", "") == "auto" ? "auto" : values.Number($"decay {code}", usual);
            card.Add("width", $"{StandardModel.Default[code].Species}={width}");
        }

        // s₁₂ = λ, s₂₃ = Aλ² and s₁₃ e^(iδ) = Aλ³ (ρ + iη).
        double[] usuals = Restriction.Contains("ckm") || IsFull ? [0.2253, 0.808, 0.132, 0.341] : new double[4];
        double[] given = [.. usuals.Select((usual, i) => Restricted($"wolfenstein {i + 1}", usual))];
        (double lambda, double s23, double rho, double eta) = (given[0], given[1] * given[0] * given[0], given[2], given[3]);
        card.Set("ckm", lambda == 0 ? "unit" : FormattableString.Invariant(
            $"{lambda},{s23:G6},{s23 * lambda * double.Hypot(rho, eta):G6},{Math.Atan2(eta, rho):G6}"));
    }

    /// <summary>
    /// The model sm has no vertex of the Higgs boson with gluons or photons, and heft has series for both. Neither has H → Zγ.
    /// </summary>
    private void Loops()
    {
        card.Add("set", $"kappa_za=0");
        if (!IsHeft)
        {
            card.Add("set", $"kappa_g=0");
            card.Add("set", $"kappa_a=0");
            return;
        }

        StandardInputs inputs = StandardSettings.InputsOf(card.Settings);
        double t = Math.Pow(inputs.Mass(Pdg.Higgs) / inputs.Mass(Pdg.Top), 2);
        double w = Math.Pow(inputs.Mass(Pdg.Higgs) / inputs.Mass(Pdg.W), 2);
        double gluons = 1 + (7 * t / 120) + (t * t / 168) + (13 * t * t * t / 16800);
        double series = ((double[])[1, 33.0 / 470, 57.0 / 6580, 87.0 / 65800, 41.0 / 180950, 5.0 / 119756, 213 / 2.634632e7])
            .Select((factor, power) => factor * Math.Pow(w, power)).Sum() - (14 * t / 705) - (2 * t * t / 987);
        double photons = 47 * series / (18 * Math.PI * values.Number("sminputs 1", 132.507) * inputs.Vev);

        // The built-in vertex with gluons also goes with the top's Yukawa coupling, and heft's does not.
        double[] kappas =
            [gluons * inputs.Mass(Pdg.Top) / inputs.Yukawa(Pdg.Top),
                Math.Abs(photons) / new HiggsLoops(inputs).Photons.Magnitude];
        if (!kappas.All(double.IsFinite))
        {
            throw new InputException("the built-in model cannot stand in for heft with a top mass or a ymt of zero. "
                + "Give heft itself with --model.");
        }

        card.Add("set", $"kappa_g={kappas[0]:G9}");
        card.Add("set", $"kappa_a={kappas[1]:G9}");
    }
}
