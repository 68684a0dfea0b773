namespace Jetwise.Cli;

/// <summary>
/// The parameters of MadGraph's Standard Model: its defaults, a restriction, and what a parameter card changes.
/// </summary>
internal sealed class MadGraphModel
{
    private static readonly string[] Restrictions =
        ["", "default", "no_b_mass", "ckm", "c_mass", "lepton_masses", "no_masses", "no_tau_mass", "zeromass_ckm"];

    private readonly MadGraphValues values;
    private readonly ImportedCard card;
    private readonly string restriction;

    public MadGraphModel(IEnumerable<string> commands, MadGraphValues values, ImportedCard card)
    {
        (this.values, this.card) = (values, card);
        string command = commands.LastOrDefault(line => line.StartsWith("import model ", StringComparison.Ordinal)) ?? "i m sm";
        string[] name = Path.GetFileName(command.Split(' ')[2].TrimEnd('/')).Split('-', 2);
        restriction = name.ElementAtOrDefault(1) ?? "";
        if (name[0] is not ("sm" or "loop_sm" or "heft"))
        {
            card.Lose(command, "Jetwise has the Standard Model only, with an effective vertex for gg → H.");
        }
        else if (!Restrictions.Contains(restriction) && !values.Has("mass 6"))
        {
            card.Lose(command, "this restriction was guessed from its name. Import the param_card.dat too.");
        }

        bool massless = restriction.Contains("no_b_mass") || restriction.Contains("no_masses")
            || restriction.Contains("zeromass");
        BottomMass = values.Number("mass 5", massless ? 0 : 4.7);
        CharmMass = values.Number("mass 4", restriction.Contains("c_mass") ? 1.55 : 0);
        ZMass = values.Number("mass 23", 91.188);

        // MadGraph derives m_W from α, G_F and m_Z. With that m_W, the G_μ scheme has the same couplings.
        FermiConstant = values.Number("sminputs 2", 1.16639e-5);
        double a = Math.PI / (Math.Sqrt(2) * FermiConstant * values.Number("sminputs 1", 132.507) * ZMass * ZMass);
        WMass = Math.Round(ZMass * Math.Sqrt(0.5 + Math.Sqrt(Math.Max(0, 0.25 - a))), 6);
        (ZWidth, WWidth) = (values.Number("decay 23", 2.441404), values.Number("decay 24", 2.0476));
    }

    public double BottomMass { get; }

    public double CharmMass { get; }

    public double ZMass { get; }

    public double ZWidth { get; }

    public double WMass { get; }

    public double WWidth { get; }

    private double FermiConstant { get; }

    /// <summary>Sets the parameters on which this process depends.</summary>
    public void Import(MadGraphProcess process)
    {
        card.Set("flavours", process.Flavours);
        foreach ((string quark, int code, double mass) in new[] { ("c", 4, CharmMass), ("b", 5, BottomMass) })
        {
            if (mass > 0 && code <= process.Flavours)
            {
                card.Lose(FormattableString.Invariant($"m{quark} = {mass}"), "a quark of the beams and jets is massless here.");
            }
            else if (mass > 0 && process.Names(quark))
            {
                card.Add("mass", $"{quark}={mass}");
            }
        }

        (double top, double topWidth) = (values.Number("mass 6", 173), values.Number("decay 6", 1.4915));
        (double higgs, double higgsWidth) = (values.Number("mass 25", 125), values.Number("decay 25", 6.382339e-3));
        string mixing = Mixing();
        card.Add("mass", $"t={top}");
        if (process.IsElectroweak)
        {
            foreach ((string boson, double mass, double width) in
                new[] { ("z", ZMass, ZWidth), ("w", WMass, WWidth), ("h", higgs, higgsWidth) })
            {
                card.Add("mass", $"{boson}={mass}");
                card.Add("width", $"{boson}={width}");
            }

            card.Add("width", $"t={topWidth}");
            card.Set("fermi-constant", FermiConstant);
            card.Set("ckm", mixing);
        }

        // The rest follow from these, or are masses of leptons, which amplitudes leave out here.
        foreach (int code in StandardModel.Default.Species.Select(kind => kind.Code))
        {
            _ = (values.Text($"mass {code}", ""), values.Text($"decay {code}", ""));
        }
    }

    /// <summary>s₁₂ = λ, s₂₃ = Aλ² and s₁₃ e^(iδ) = Aλ³ (ρ + iη).</summary>
    private string Mixing()
    {
        bool mixes = restriction.Contains("ckm");
        double lambda = values.Number("wolfenstein 1", mixes ? 0.2253 : 0), a = values.Number("wolfenstein 2", mixes ? 0.808 : 0);
        double rho = values.Number("wolfenstein 3", 0.132), eta = values.Number("wolfenstein 4", 0.341);
        return lambda == 0 ? "unit" : FormattableString.Invariant(
            $"{lambda},{a * lambda * lambda:G6},{a * Math.Pow(lambda, 3) * double.Hypot(rho, eta):G6},{Math.Atan2(eta, rho):G6}");
    }
}
