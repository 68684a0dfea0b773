using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Processes;
using Jetwise.Sampling;

namespace Jetwise.Setup;

/// <summary>Refuses settings that are out of range, that leave a divergence open, or that no point can pass.</summary>
internal static class SettingsCheck
{
    private const double MaxEnergy = 1e7;

    /// <summary>The checks that need no process, but for those of the <see cref="Model"/>.</summary>
    public static void Ranges(Settings settings)
    {
        (Cuts cuts, bool hasProtons) = (settings.Cuts, settings.Beams is not (Beams.Partons or Beams.Named));
        if (settings.BeamEnergies is var (first, second))
        {
            Range("beam-energies", Math.Min(first, second), 1e-3, MaxEnergy, "7000,2760 (GeV)");
            Range("beam-energies", Math.Max(first, second), 1e-3, MaxEnergy, "7000,2760 (GeV)");
            if (hasProtons && settings.Energy <= 100 && cuts.PtMin >= 30)
            {
                throw InputException.Of(
                    $"--beam-energies {first},{second} are in GeV, too little for jets. Did you mean {first}TeV,{second}TeV?");
            }
        }

        Range("energy", settings.Energy, 1e-3, MaxEnergy, "14000 (GeV) or 14TeV");

        // 100 GeV with the usual cuts is a slip for a 100 TeV collider; a real one of that energy had softer jets.
        bool tooLittle = settings.Energy <= Math.Max(20, 2 * cuts.PtMin) || cuts.PtMin >= 30;
        if (hasProtons && settings.Energy <= 100 && tooLittle)
        {
            double energy = settings.Energy;
            throw InputException.Of($"--energy {energy} means {energy} GeV, too little for jets. Did you mean {energy}TeV?");
        }

        Range("pt-min", cuts.PtMin, 0, MaxEnergy, "30");
        Range("eta-max", cuts.EtaMax, 1e-3, double.PositiveInfinity, "5");
        Range("dr-min", cuts.DrMin, 0, 20, "0.4");
        Range("angle-min", cuts.AngleMin, 0, 179.9, "30 (degrees)");
        Range("mjj-min", cuts.MjjMin, 0, MaxEnergy, "100");
        Range("durham-min", cuts.DurhamMin, 0, MaxEnergy, "5");
        Range("lead-pt-min", cuts.LeadPtMin, 0, MaxEnergy, "500");
        Range("ht-min", cuts.HtMin, 0, MaxEnergy, "1000");
        Range("mll-min", cuts.MllMin, 0, MaxEnergy, "50");
        Range("photon-pt-min", cuts.PhotonPtMin, 0, MaxEnergy, "20");
        Range("photon-dr-min", cuts.PhotonDrMin, 0, 20, "0.4");
        if (cuts.PhotonIsolation is { } cone)
        {
            Range("photon-isolation's radius", cone.Radius, 1e-3, 3, "0.4");
            Range("photon-isolation's exponent", cone.Exponent, 0.1, 100, "1");
            Range("photon-isolation's epsilon", cone.Epsilon, 0, 100, "0.1");
        }

        Above("pt-max", cuts.PtMax, "pt-min", cuts.PtMin);
        Above("pt-max", cuts.PtMax, "lead-pt-min", cuts.LeadPtMin);
        Above("lead-pt-max", cuts.LeadPtMax, "pt-min", cuts.PtMin);
        Above("lead-pt-max", cuts.LeadPtMax, "lead-pt-min", cuts.LeadPtMin);
        Above("ht-max", cuts.HtMax, "ht-min", cuts.HtMin);
        Range("resonance-window", settings.ResonanceWindow ?? 0, 0, double.PositiveInfinity, "15");
        if (settings.ResonanceWindow is > 0 and < 1e-3)
        {
            throw new InputException("--resonance-window must be at least 0.001 widths, or 0 for particles on their shells.");
        }

        Range("max-overweight", settings.MaxOverweight, 1e-6, 0.5, "0.001 (0.1%)");
        (string, Scale)[] scales =
            settings.MuR == settings.MuF ? [("scale", settings.MuR)] : [("mu-r", settings.MuR), ("mu-f", settings.MuF)];
        foreach ((string name, Scale scale) in scales)
        {
            bool isFixed = scale.Kind == ScaleKind.Fixed;
            Range(
                isFixed ? name : $"{name}'s factor", scale.Factor,
                isFixed ? 1 : 1e-3, isFixed ? MaxEnergy : 1e3, "91.2 (GeV) or ht/2");
        }

        if (!(Enum.IsDefined(settings.Beams) && Enum.IsDefined(settings.Method) && Enum.IsDefined(settings.PhaseSpace)))
        {
            throw new InputException("The beams, the method and the phase space must each be one of their named values.");
        }

        MergingCheck.Ranges(settings);
    }

    /// <summary>The checks that a matrix element needs.</summary>
    public static void Model(Settings settings)
    {
        settings.Masses.Check();
        settings.Electroweak.Check(settings.Masses);
        if (settings.AlphaS is { } alphaS)
        {
            StrongCoupling.Check(alphaS);
        }

        Range("alpha-s at the mass of the Z", settings.AlphaSAtZ ?? 0.118, 0.01, 0.15, "running:0.118");
    }

    /// <summary>What the samplers need to know, once the cuts are found to be both sufficient and passable.</summary>
    public static Collision Collision(Settings settings, Process process, Selection selection, Collider? collider)
    {
        Cuts cuts = selection.Folded;
        if (selection.PassesNothing || (selection.Flags.Jets.Length == 0 && settings.Cuts.LeadPtMin > 0))
        {
            throw Impassable($"\"{process.Text}\" has no jet for --lead-pt-min to act on. Use --ht-min instead.");
        }

        if (collider is not null)
        {
            return Collision(process, selection, collider);
        }

        if (process.Outgoing > 2 && cuts is { DrMin: 0, AngleMin: 0, MjjMin: 0 } && JetPoles.BetweenJets(process))
        {
            throw new InputException($"\"{process.Text}\" diverges with --dr-min 0: two jets can become collinear.\n"
                + "Set --dr-min (0.4 is usual), --angle-min or --mjj-min.");
        }

        double softest = Softest(settings with { Cuts = cuts }, process);
        if (process.Jets > 0 && !(softest >= 1e-7 * settings.Energy) && JetPoles.AtLowPt(process))
        {
            throw new InputException(FormattableString.Invariant($"\"{process.Text}\" diverges with --pt-min {cuts.PtMin}: ")
                + "a jet can become soft, or collinear to a beam.\nSet --pt-min (30 is usual).");
        }

        if (settings.Beams == Beams.Partons && process.Outgoing == 1 && process.Slots[0].IsOnShell)
        {
            throw new InputException(
                $"\"{process.Text}\" happens at one energy alone, so it needs hadron beams. Leave out --beams partons"
                + (process.Slots.Length > 1 ? ", or give --resonance-window some widths." : "."));
        }

        PhotonPoles.Check(process, selection);
        var collision = new Collision(
            settings.Energy, settings.Beams == Beams.Partons, process.Jets,
            Array.ConvertAll(process.Slots[process.Jets..process.Outgoing], slot => slot.IsOnShell ? slot.Mass : 0),
            cuts with { PtMin = softest })
        {
            BeamEnergies = settings.BeamEnergies ?? (settings.Energy / 2, settings.Energy / 2),
            Bounds = selection.Bounds,
            Partons = process.Partons,
            HasSoftJets = process.Jets > 0 && softest < Sampling.Species.SoftScale && !JetPoles.AtLowPt(process),
            LeastKt = settings.Merging is { } merging
                ? merging.Scale * (merging.Scheme == MergingScheme.Mlm ? 1 : merging.Radius) : 0,
        };
        CheckPassable(collision, process.Text);
        return collision;
    }

    /// <summary>A peak that no point can resolve is made flat, which is right only where the energy varies across it.</summary>
    public static string? FlatPeak(Process process, Collision collision) => !collision.FixedEnergy ? null : (
        from code in process.Diagrams.Hard.SelectMany(diagrams => diagrams.Propagators)
        let mass = process.Model.Mass(code)
        where Math.Abs((collision.Energy * collision.Energy) - (mass * mass)) < NarrowPoles.Range(mass)
            && process.Model.IsUnresolved(code)
        select $"the energy is exactly on the peak of {process.Model[code].Species}, which is too narrow to be resolved. "
            + "Give beams of leptons --beam-spread or --isr, or move --energy off the peak.").FirstOrDefault();

    /// <summary>
    /// Why RAMBO or SARGE cannot be used, or null. Only its mass m cuts off the collinear peaks of a massive quark, at angles of
    /// m/E. Those samplers do not look there, and a run that has not met the peak shows no sign of it in its error.
    /// </summary>
    public static string? HiddenPeak(Settings settings, Process process, Collision collision)
    {
        // Without cuts, the hard quarks in the tail of a light one's spectrum have such peaks too.
        const double LightMass = 20;
        double energy = collision.FixedEnergy ? collision.Energy : collision.Threshold;
        bool IsHidden(int slot) => process.Partons == 2
            ? collision.LeastPt(slot) == 0 && energy > 50 * collision.MassOf(slot)
            : (energy > 10 * collision.MassOf(slot) || (!collision.FixedEnergy && collision.MassOf(slot) < LightMass))
                && (collision.LeastPt(slot) == 0 || Enumerable.Range(0, process.Partons)
                    .Any(other => other != slot && collision.Bounds!.LeastDr(slot, other) == 0));
        if (settings.PhaseSpace == PhaseSpace.Antenna
            || Enumerable.Range(process.Jets, process.Heavy.Length).Where(IsHidden).ToArray() is not [int quark, ..])
        {
            return null;
        }

        return $"RAMBO and SARGE miss the collinear peaks of {process.Model[process.Slots[quark].Codes[0]].Species} quarks in "
            + $"\"{process.Text}\", which only their mass cuts off, and σ would come out too low. Leave out --phase-space.";
    }

    /// <summary>That of leptons or photons, whose divergences are left to <see cref="BeamPoles"/>.</summary>
    private static Collision Collision(Process process, Selection selection, Collider collider)
    {
        if (!collider.LosesEnergy && process.Outgoing == 1 && process.Slots[0].IsOnShell)
        {
            throw new InputException($"\"{process.Text}\" happens at one energy alone. Write the products of its decay in its "
                + "place, which gives the line shape, or add --isr or --photons-from.");
        }

        PhotonPoles.CheckDecays(process, selection.Bounds);
        var collision = new Collision(
            collider.MostEnergy, collider.IsFixed, process.Jets,
            Array.ConvertAll(process.Slots[process.Jets..process.Outgoing], slot => slot.IsOnShell ? slot.Mass : 0),
            selection.Folded)
        {
            BeamEnergies = (collider.First.Energy, collider.Second.Energy),
            Bounds = selection.Bounds,
            Partons = process.Partons,
        };
        CheckPassable(collision, process.Text, suggestsTev: false);
        return collision;
    }

    /// <summary>The smallest pT of a jet that the cuts allow.</summary>
    private static double Softest(Settings settings, Process process)
    {
        Cuts cuts = settings.Cuts;

        // m_jj² ≤ 4 pT pT′ cosh² η_max, and pT′ ≤ √S / 2.
        double cosh = Math.Cosh(cuts.EtaMax);
        double softest = Math.Max(
            cuts.PtMin, process.Jets < 2 ? 0 : cuts.MjjMin * cuts.MjjMin / (2 * settings.Energy * cosh * cosh));
        if (process.Jets == 1 || process.Outgoing == 2)
        {
            softest = Math.Max(softest, cuts.LeadPtMin);
        }

        double mass = settings.Beams == Beams.Partons ? settings.Energy : cuts.MjjMin;
        return process.Outgoing == 2 && process.Jets == 2
            ? Math.Max(softest, Math.Max(cuts.HtMin / 2, mass / (2 * cosh)))
            : softest;
    }

    private static void CheckPassable(Collision collision, string process, bool suggestsTev = true)
    {
        Cuts cuts = collision.Cuts;
        string nothing = $"No \"{process}\" event can pass the cuts:";
        if (collision.Threshold >= collision.Energy)
        {
            string unit = suggestsTev && collision.Energy <= 100
                ? FormattableString.Invariant($" Did you mean --energy {collision.Energy}TeV?")
                : "";
            string fix = "Lower the cuts or raise the energy." + unit;
            throw Impassable(
                $"{nothing} it needs more than {collision.Threshold:G6} GeV, and --energy is {collision.Energy:G12} GeV. {fix}");
        }

        double leastHt = collision.LeastHt;
        if (leastHt >= cuts.HtMax)
        {
            throw Impassable(
                $"{nothing} its H_T is at least {leastHt:G6} GeV, and is cut at {cuts.HtMax}. Raise --ht-max, or that --cut.");
        }

        if (Enumerable.Range(0, collision.Outgoing).Any(slot => collision.MostPt(slot) <= collision.LeastPt(slot)))
        {
            throw Impassable($"{nothing} together they leave no range of pT to a particle. Loosen one of them.");
        }

        if (collision.Bounds?.Pt((1 << collision.Outgoing) - 1) is { Low: > 0 } recoil)
        {
            throw Impassable($"{nothing} nothing recoils against the particles of {recoil.LowCause}. Add a jet.");
        }

        double mostHt = collision switch
        {
            { Masses: [] } => collision.Jets * Math.Min(cuts.PtMax, cuts.LeadPtMax),
            { Jets: 0, Masses: [> 0 and var mass] } => mass,
            _ => double.PositiveInfinity,
        };
        if (mostHt <= cuts.HtMin)
        {
            throw Impassable(
                $"{nothing} its H_T is at most {mostHt:G6} GeV, and is cut at {cuts.HtMin}. Lower --ht-min, or that --cut.");
        }
    }

    /// <summary>For cuts that another number of jets could pass.</summary>
    private static InputException Impassable(FormattableString message) =>
        new(FormattableString.Invariant(message)) { NothingPasses = true };

    private static void Range(string name, double value, double low, double high, string example)
    {
        if (!(value >= low && value <= high))
        {
            string range = FormattableString.Invariant(
                double.IsFinite(high) ? (FormattableString)$"from {low} to {high}" : $"at least {low}");
            throw InputException.Of($"--{name} is {value}, but must be a number {range}, such as {example}.");
        }
    }

    private static void Above(string name, double value, string otherName, double other)
    {
        if (!(value > other))
        {
            throw InputException.Of(
                $"--{name} is {value}, but must be above --{otherName}, which is {other}. Nothing could pass these cuts.");
        }
    }
}
