using Jetwise.Integrand;
using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Processes;
using static System.FormattableString;

namespace Jetwise.Setup;

/// <summary>Refuses a merged sample that a shower could not use, and warns of what would spoil one.</summary>
internal static class MergingCheck
{
    public static void Ranges(Settings settings)
    {
        if (settings.ClusteringFlavours is < 0 or > Pdg.Top)
        {
            throw InputException.Of(
                $"--clustering-flavours is {settings.ClusteringFlavours}, but must be from 0 to 6, such as 5.");
        }

        if (settings.Merging is not { } merging)
        {
            if (settings.MuR.Kind == ScaleKind.Core || settings.MuF.Kind == ScaleKind.Core)
            {
                throw new InputException(
                    "The scale \"core\" is that of a merging scheme. Add --merging, or choose one like auto or ht/2.");
            }

            return;
        }

        string? fault = merging switch
        {
            _ when !Enum.IsDefined(merging.Scheme) => "The merging scheme must be one of its named values.",
            { Scale: double.NaN } => "--merging needs --merging-scale, the kT in GeV above which jets come from the matrix "
                + "elements and not from the shower. Usual values are 20 to 30 for ckkw-l, and 10 to 20 for mlm.",
            { Scale: not (>= 1 and <= 1e6) } =>
                Invariant($"--merging-scale is {merging.Scale}, but must be from 1 GeV to 1000 TeV, such as 20."),
            { Radius: not (>= 0.1 and <= 2) } =>
                Invariant($"--merging-radius is {merging.Radius}, but must be from 0.1 to 2, such as 0.4 or 1."),
            { AlphaSFactor: not (>= 0.1 and <= 10) } =>
                Invariant($"--merging-alpha-s-factor is {merging.AlphaSFactor}, but must be from 0.1 to 10, such as 0.5 or 2."),
            { AlphaSFlavours: < 0 or > Pdg.Top } =>
                Invariant($"--merging-alpha-s-flavours is {merging.AlphaSFlavours}, but must be from 0 to 6, such as 5."),
            { QCut: { } cut } when !(cut >= merging.Scale && double.IsFinite(cut)) =>
                Invariant($"--merging-qcut is {cut}, but must be at least --merging-scale, which is {merging.Scale}. ")
                    + "No event would have the jets between the two. 1.5 times the merging scale is usual.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    /// <summary>
    /// A shower radiates from every parton of a beam, so the matrix elements that replace it must have them all.
    /// </summary>
    public static void Inclusive(Settings settings, Process[] parts)
    {
        Process process = parts[0];
        static string Core(Process part) =>
            string.Join(' ', part.Finals[0].Hard.Select(one => Pdg.IsLepton(one.Code) ? 0 : Math.Abs(one.Code)));
        if (process.ColourlessBeams is not [])
        {
            CheckLeptons(settings, process);
        }
        else if (settings.Beams == Beams.Partons || !process.HasBeamHadron)
        {
            throw new InputException($"A merged sample needs hadron beams with all their partons, and \"{process.Text}\" names "
                + "them. Start it with \"p p >\".");
        }

        if (settings.Merging!.Scheme == MergingScheme.CkkwL
            && (parts.DistinctBy(Core).Count() > 1 || process.Slots[process.Jets..process.Outgoing].Any(slot =>
            slot.Codes.Length > 1 && !slot.Codes.All(code => Pdg.IsLepton(code) || Math.Abs(code) == Pdg.W))))
        {
            throw new InputException($"Pythia's CKKW-L takes one core process at a time, and \"{process.Text}\" has several. "
                + "Make and shower each by itself, or use --merging mlm.");
        }

        if (process.NamesAJet && settings.Merging.Scheme == MergingScheme.CkkwL)
        {
            throw new InputException($"CKKW-L needs jets of all flavours, and \"{process.Text}\" names one. Write j for each, "
                + "give a b or c quark its mass, as in --mass b=4.75, or use --merging mlm.");
        }

        if (parts.Any(part => part.Jets != process.Jets))
        {
            throw new InputException($"A label in \"{process.Text}\" stands both for jets and for other particles, so the shower "
                + "could not tell how many jets to match. Write j for the jets, and name the others.");
        }
    }

    /// <summary>The warnings, from the highest multiplicity.</summary>
    public static IEnumerable<string> Warnings(Settings settings, Process process, JobObservables observables) =>
        OfMerging(settings, process, observables).Concat(IdleFlavours(settings, process, observables));

    private static IEnumerable<string> IdleFlavours(Settings settings, Process process, JobObservables observables)
    {
        bool IsIdle(int? flavours) =>
            flavours is not null && !process.Parts.SelectMany(part => part.Heavy).Any(code => Math.Abs(code) <= flavours);
        if (settings.ClusteringFlavours is not null && !observables.IsClustered)
        {
            yield return "--clustering-flavours does nothing without --scale clustered or --merging mlm.";
        }
        else if (IsIdle(settings.ClusteringFlavours))
        {
            yield return "--clustering-flavours does nothing, since the process has no massive quark that is so light.";
        }

        if (settings.Merging is { Scheme: MergingScheme.Mlm } merging && IsIdle(merging.AlphaSFlavours))
        {
            yield return "--merging-alpha-s-flavours does nothing, since the process has no massive quark that is so light.";
        }
    }

    private static string[] OfMerging(Settings settings, Process process, JobObservables observables) =>
        settings.Merging is not { } merging ? [] : process.ColourlessBeams is not [] ? OfLeptons(settings, merging) :
        [
            .. IdleSettings(settings, merging),
            .. OneFor(TighterCuts(settings.Cuts, merging, process, observables.Selection.Bounds), "is", "are",
                "tighter than the merging cut. The shower is vetoed wherever a jet passes the merging cut, so nothing makes the "
                + "jets that only such a cut removes: the merged cross section and the jet rates come out too low. "
                + "Cut after the shower instead."),
            .. OneFor(GrowingScales(settings, process, observables), "changes", "change",
                "with the extra jets, and the merging keeps such a scale for the core process. The multiplicities then "
                + "disagree on the core's couplings and PDFs and on where the shower starts, which leaves a step in the jet "
                + "rates at the merging scale. Leave the scale at its default, or use one without jets."),
        ];

    /// <summary>What Pythia's CKKW-L can do between lepton beams.</summary>
    private static void CheckLeptons(Settings settings, Process process)
    {
        string? fault = settings switch
        {
            _ when Math.Abs(process.IncomingCode(0)) is not (Pdg.Electron or Pdg.Muon)
                || process.IncomingCode(1) != -process.IncomingCode(0)
                || process.Slots.Length > process.Jets || process.Diagrams.Singlets > 0 =>
                "takes only e+ e- or mu+ mu- into jets. Write it like \"e+ e- > 2..5j\", or leave out --merging",
            { Merging.Scheme: MergingScheme.Mlm } => "is done in the Durham measure. Write --merging ckkw-l",
            { Isr: true } or { BeamSpread: > 0 } or { BeamEnergies: not null } =>
                "needs equal beams of fixed energy. Leave out --isr, --beam-spread and --beam-energies",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException($"Merging with a lepton or photon beam {fault}.");
        }
    }

    private static string[] OfLeptons(Settings settings, Merging merging) =>
    [
        .. IdleSettings(settings, merging),
        .. merging.Radius == 1 ? [] : (string[])["--merging-radius does nothing between lepton beams. Leave it out."],
        .. settings.Cuts is { PtMin: 0, DrMin: 0, AngleMin: 0, EtaMax: double.PositiveInfinity } cuts
            && Math.Max(cuts.DurhamMin, cuts.MjjMin) <= merging.Scale
            ? [] : (string[])["A cut on jets is tighter than the merging cut, so nothing makes the jets that only it removes. "
                + "Cut after the shower instead."],
    ];

    /// <summary>One warning for all the flags that share a cause, or none if there is no such flag.</summary>
    private static string[] OneFor(IEnumerable<string> flags, string singular, string plural, string rest) =>
        flags.Distinct().ToArray() is [_, ..] some ? [$"{Spelling.Subject(some, singular, plural)} {rest}"] : [];

    private static IEnumerable<string> IdleSettings(Settings settings, Merging merging)
    {
        bool isMlm = merging.Scheme == MergingScheme.Mlm;
        (bool Idle, string Flag)[] table =
        [
            (isMlm && merging.Radius != 1, "--merging-radius"), (!isMlm && merging.QCut is not null, "--merging-qcut"),
            (!isMlm && merging.ReweightPdfs, "--merging-pdf-weights"), (!isMlm && merging.CutsStepsOnly, "--merging-steps-only"),
            (!isMlm && merging.AlphaSFactor != 1, "--merging-alpha-s-factor"),
            (!isMlm && merging.AlphaSFlavours is not null, "--merging-alpha-s-flavours"),
        ];
        foreach (string warning in OneFor(table.Where(row => row.Idle).Select(row => row.Flag), "does", "do",
            $"nothing with --merging {(isMlm ? "mlm" : "ckkw-l")}, but only with the other scheme."))
        {
            yield return warning;
        }

        if (isMlm && settings.AlphaS is not null)
        {
            yield return "With a fixed --alpha-s, "
            + "the jets of an MLM sample do not get the running coupling that the shower gives "
                + "its own, so the jet rates have a step at the merging scale. Leave out --alpha-s.";
        }
    }

    /// <summary>Slices in H_T or in the hardest jet's pT are not among them, since those add up to the whole.</summary>
    private static IEnumerable<string> TighterCuts(Cuts cuts, Merging merging, Process process, CutBounds bounds)
    {
        if (process.Jets <= process.CoreJets)
        {
            yield break;
        }

        int jets = (1 << process.Jets) - 1;
        List<(Bounded Quantity, double Implied)> lower = [(new("pt", 1), merging.Scale)];
        lower.AddRange(Enumerable.Range(1, process.Jets).Skip(Math.Max(1, process.CoreJets))
            .Select(rank => (new Bounded("pt", jets, Rank: rank), merging.Scale)));
        lower.AddRange(
            Enumerable.Range(1, process.Outgoing - 1).Where(slot => process.Slots[slot].Codes[0] != Pdg.Photon)
            .Select(slot => (new Bounded("dr", 1, 1 << slot), 0.0)));
        if (process.Jets > 1)
        {
            lower.Add((new("m", 0b11), MergingCut.LeastPairMass(merging)));
        }

        foreach ((Bounded quantity, _) in lower.Where(one => bounds.Of(one.Quantity).Low > one.Implied))
        {
            yield return bounds.Of(quantity).LowCause;
        }

        if (cuts.AngleMin > 0 && process.Jets > 1)
        {
            yield return $"--angle-min {Quantity.Text(cuts.AngleMin)}";
        }

        // MLM leaves the jets beyond its η limit to the shower. CKKW-L has no such limit, but hardly a jet lies beyond 5.
        if (merging.Scheme == MergingScheme.CkkwL && bounds.LargestEta(0) < 5)
        {
            yield return bounds.Of(new(bounds.Of(new("eta", 1)).High < 5 ? "eta" : "y", 1)).HighCause;
        }
    }

    private static IEnumerable<string> GrowingScales(Settings settings, Process process, JobObservables observables)
    {
        // Pythia replaces the scales of pp → jj and of pp → γj.
        bool isReset = settings.Merging!.Scheme == MergingScheme.CkkwL && process.CoreJets + process.Outgoing - process.Jets == 2
            && process.Diagrams.Singlets == 0 && process.CoreJets > 0;
        bool oneScale = settings.MuR == settings.MuF;
        foreach ((string flag, (Scale scale, NumberFormula? number)) in
            new[] { ("--mu-r", observables.MuR ?? observables.MuF), ("--mu-f", observables.MuF) })
        {
            bool grows =
                scale.Kind is ScaleKind.Auto or ScaleKind.Ht or ScaleKind.SqrtSHat or ScaleKind.PtMax or ScaleKind.PtMean
                || (scale.Kind == ScaleKind.Expression
                    && number!.Expression.Nodes.Any(node => TakesExtraJets(node, process.CoreJets)));
            if (grows && !isReset && process.Jets > process.CoreJets)
            {
                yield return oneScale ? "--scale" : flag;
            }
        }
    }

    private static bool TakesExtraJets(ExpressionNode node, int coreJets) => node switch
    {
        TotalNode total => total.Kind.Kind is "j" or "all",
        MeasureNode measure => measure.Arguments.SelectMany(sum => sum)
            .Any(word => word.Kind == "all" || (word.Kind == "j" && (word.Rank == 0 || word.Rank > coreJets))),
        _ => false,
    };
}
