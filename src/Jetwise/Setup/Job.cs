using Jetwise.Amplitudes;
using Jetwise.Channels;
using Jetwise.Integrand;
using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Pdfs;
using Jetwise.Processes;
using Jetwise.Sampling;

namespace Jetwise.Setup;

/// <summary>Settings that have been checked, with all that follows from them before any random number is drawn.</summary>
internal sealed partial class Job
{
    /// <param name="settings">What to compute.</param>
    /// <param name="makesEvents">Whether the points are to become events.</param>
    /// <param name="process">One part of the process.</param>
    /// <param name="observables">Its cuts, scales and histograms.</param>
    /// <param name="hypotheses">Those of the whole, or null.</param>
    /// <param name="other">Another part of the same whole, whose PDFs it shares.</param>
    /// <param name="isLower">Whether it is a lower multiplicity of a merged sample.</param>
    private Job(Settings settings, bool makesEvents, Process process,
        JobObservables observables, Hypotheses? hypotheses, Job? other, bool isLower)
    {
        (Process, Observables, Hypotheses) = (process, observables, hypotheses);
        (MakesEvents, Collider) = (makesEvents, Colliders.Of(settings, process));
        AmplitudeLegs =
            new(Process, new(Process, PathsOf(settings))) { Polarised = BeamHelicities.Of(process, settings.BeamPolarisation) };
        settings = settings with { Process = Process.Order?.Text ?? Process.Text };
        Settings = settings = settings with { Beams = BeamsOf(settings), Method = MethodOf(settings) };
        Collision collision = SettingsCheck.Collision(settings, Process, Observables.Selection, Collider);
        Windows = new(Process, collision.Energy, collision.FixedEnergy);
        Windows.Check(collision, needsPoles: settings.ResonanceWindow is null && !isLower);
        Refusal = SettingsCheck.HiddenPeak(settings, Process, collision) ?? SettingsCheck.FlatPeak(Process, collision)
            ?? SlowBeams.Refusal(settings, Collider);
        Tree = Samplers.TreeOf(this, collision);
        if (Collider is not null)
        {
            new BeamPoles(Process, Tree!, Observables.Selection)
                .Check(code => !isLower && LeptonThresholds.MayGainMass(settings, code));
        }

        Resonances = new(Process, collision, Observables.Selection.Bounds, Windows);
        Collision = collision with { Topologies = Resonances.Topologies };
        if (Observables.NeedsFlavours && settings.Method == Method.Paper)
        {
            throw new InputException(
                "--method paper gives no jet a flavour, and an expression or the MLM clustering asks for one. "
                + "Leave out --method.");
        }

        // Leptons and photons need no set for their coupling, but take that of one which was chosen.
        bool hasHadrons = HasHadrons = Collider?.HasPdf ?? settings.Beams != Beams.Partons;
        bool takesCoupling = settings is { AlphaS: null, AlphaSAtZ: null };
        bool lendsCoupling = takesCoupling && (Collider is null || settings.Pdf != new Settings("").Pdf);
        Pdf = hasHadrons || lendsCoupling ? other?.Pdf ?? Pdf.Load(settings.Pdf) : null;
        if (takesCoupling)
        {
            // Refuses a set without a coupling now, not at the first point.
            Pdf?.AlphaS(Math.Log(1e4));
        }

        Colliders.CheckPhotons(Collider, Pdf);
        BeamVariations = other?.BeamVariations ?? new(
            hasHadrons ? Pdf : null, settings.ScalePairs, settings.PdfVariations, [.. settings.OtherScales.Select(ScaleText.Of)],
            settings.OtherPdfs);
        Members = other?.Members ?? new(BeamVariations.Sets, Pdf, needsAlphaS: takesCoupling);
        Variations = other?.Variations ?? Reweighting.After(BeamVariations.List, settings, hypotheses);
        Observables.Histograms.CheckMemory(Variations.All.Count + Variations.OfParameters);
        IdleSettings =
        [
            .. SettingsWarnings.Idle(settings, Process, Observables.Selection), .. Colliders.Idle(settings, Process, Collider),
            .. BeamVariations.Warnings,
        ];
        Classes = SubprocessClass.Of(Process, settings.Beams == Beams.ProtonAntiproton || Process.ImpliesAntiproton);
        Channels = Channel.Of(Classes, Process, Plans, Tree is null ? Resonances.PeaksOf : _ => "");
        Groups = Channels.Max(channel => channel.Group) + 1;
        OtherWarnings = isLower ? [] :
        [
            .. SettingsWarnings.Of(settings, Process, Observables.Selection, hasHadrons ? Pdf : null),
            .. MergingCheck.Warnings(settings, Process, Observables), .. FilterWarnings.Of(this),
            .. Resonances.Warnings(settings.Cuts), .. hypotheses?.Warnings ?? [],
        ];
    }

    /// <summary>The settings in effect.</summary>
    public Settings Settings { get; private set; }

    public bool MakesEvents { get; }

    /// <summary>What the settings alone give cause to warn of.</summary>
    public IReadOnlyList<string> Warnings => [.. IdleSettings, .. OtherWarnings];

    public Process Process { get; }

    public JobObservables Observables { get; }

    public Collision Collision { get; }

    /// <summary>Null if both beams bring partons.</summary>
    public Collider? Collider { get; }

    /// <summary>Null unless its phase space follows the diagrams.</summary>
    public PhaseSpaceTree? Tree { get; }

    /// <summary>Whether a beam has the densities of the PDF set.</summary>
    public bool HasHadrons { get; }

    /// <summary>α_s(m_Z), from which the coupling runs if there is no PDF.</summary>
    public double AlphaSAtZ => Settings.AlphaSAtZ ?? Settings.CardAlphaS ?? Process.Model.Decays.AlphaSAtZ;

    public Resonances Resonances { get; }

    public MassWindows Windows { get; }

    /// <summary>Why no point may be drawn, or null. A stored run with such settings can still be read.</summary>
    public string? Refusal { get; private set; }

    /// <summary>Why release 1.1 had another cross section with these settings, or null.</summary>
    public string? FaultOfRelease11 => FormerFaults.InRelease11(Process, Settings);

    /// <summary>Null if neither the beams nor the coupling need one.</summary>
    public Pdf? Pdf { get; }

    /// <summary>All its extra weights. Those of <see cref="BeamVariations"/> come first.</summary>
    public Variations Variations { get; }

    public BeamVariations BeamVariations { get; }

    /// <summary>Null if it weighs its points at the central values alone.</summary>
    public Hypotheses? Hypotheses { get; }

    /// <summary>The PDF members that have a weight.</summary>
    public MemberTable Members { get; }

    /// <summary>
    /// The weights that are computed for events alone, and not for every point: those of the PDF members, which may be
    /// thousands. The run's own members are not among them if a histogram is to show their band.
    /// </summary>
    public Range EventWeights => new(
        !MakesEvents ? BeamVariations.List.All.Count
            : BeamVariations.ScaleCount + (Settings.Histograms.Count > 0 ? BeamVariations.OwnMembers : 0),
        BeamVariations.List.All.Count);

    public SubprocessClass[] Classes { get; private set; }

    public Channel[] Channels { get; }

    /// <summary>For each <see cref="Channel.Family"/>, the indices of the topologies that it can have.</summary>
    public int[][] TopologiesOfFamilies => field ??=
    [
        .. Channels.GroupBy(channel => channel.Family).OrderBy(family => family.Key)
            .Select(family => Resonances.TopologiesOf(family.SelectMany(channel => channel.Subprocesses))),
    ];

    /// <summary>How many sets of phase-space tables there are: one for each <see cref="Channel.Group"/>.</summary>
    public int Groups { get; }

    public AmplitudeLegs AmplitudeLegs { get; }

    public ProcessPlans Plans => AmplitudeLegs.Plans;

    /// <summary>The number of coloured legs, incoming ones included.</summary>
    public int Legs => Process.Coloured;

    /// <summary>Whether the first step sums all flavours through the luminosity. If not, it draws them for each point.</summary>
    public bool SumsFlavours => Process.IsQcd && Hypotheses is null && Plans.Paths.Rings > 0 && !Observables.NeedsFlavours;

    /// <summary>Whether it has an interference, and so weights of either sign.</summary>
    public bool IsSigned => Parts is [] ? Process.Diagrams.Orders.IsSigned : Array.Exists(Parts, part => part.IsSigned);

    /// <summary>Whether points are drawn by anything other than their cross section.</summary>
    public bool IsBiased => Settings.Bias is not null || Settings.Flatten is not null || Settings.Merging?.Enhancement.Count > 0;

    /// <summary>
    /// Enough points to fill the vectors of the full-colour step, and few enough for a batch to take well under a second.
    /// </summary>
    public int BatchSize => Settings.Method switch
    {
        _ when Parts.Length > 0 => Math.Clamp(Parts.Length / 4, 2, 16) * Parts.Max(part => part.BatchSize),
        _ when Collider is not null => 4096,
        Method.Paper => Math.Max(32, 2048 >> Math.Max(0, 3 * (Legs - 6) / 2)),
        Method.SampledColour when MakesEvents => 512,
        Method.SampledColour => Math.Max(64, 2048 >> Math.Max(0, Legs - 8)),
        _ when MakesEvents && Settings.Weighted => 4096 >> Math.Max(0, 2 * (Legs - 7)),
        _ when MakesEvents && Process.Slots.Length == Process.Jets => 4096 << Math.Max(0, Legs - 9),
        _ => 4096 << Math.Max(0, Legs - 7),
    };

    /// <summary>Those of the central point and of each hypothesis.</summary>
    public ChainFactors[] Chains => [.. Hypotheses!.Models.Zip(Windows.Covered, ChainsAt)];

    private string[] IdleSettings { get; set; }

    private string[] OtherWarnings { get; set; }

    /// <exception cref="InputException">The settings cannot be run.</exception>
    public static Job Create(Settings settings, bool makesEvents) => settings.Merging is not null ? Merged(settings, makesEvents)
        : JetRange.In(settings.Process, () => settings.Vocabulary) is null
            ? PartsOf(settings, makesEvents, null) switch { [var only] => only, var parts => Whole(parts, parts) }
        : throw new InputException($"{Quantity.Quote(settings.Process)} has several multiplicities. Make them one sample with "
            + "--merging (Settings.Merged in C#), or run each by itself.");

    private ChainFactors ChainsAt(Model model, MassWindows own)
    {
        double Factor(NonJets final) =>
            ClusterBuilder.ChainFactor(Process, final, model) / ClusterBuilder.ChainFactor(Process, final, Process.Model);
        IEnumerable<int> narrower = Enumerable.Range(0, Process.Slots.Length)
            .Where(slot => own.Least(slot) > Windows.Least(slot) || own.Most(slot) < Windows.Most(slot));
        return new(
            Array.ConvertAll(Plans.Finals, Factor), [.. narrower.Select(slot => (2 + slot, own.Least(slot), own.Most(slot)))]);
    }

    private Beams BeamsOf(Settings settings)
    {
        if (settings.Beams == Beams.Partons && Process.SumsBeams)
        {
            throw new InputException(
                $"--beams partons collides two named partons, but \"{Process.Text}\" sums over several. " +
                "Name them, as in \"g g > 3g\".");
        }

        return Process.ImpliesAntiproton && Collider is null ? Beams.ProtonAntiproton : settings.Beams;
    }

    /// <summary>
    /// With a colourless beam, rings pay only for many partons that are all in one. Nor do they for the jets of required lines,
    /// since a ring does not know which jets resonate.
    /// </summary>
    private FastPaths? PathsOf(Settings settings) =>
        (Collider is null ? Process.HasJetsOfDecays && settings is { Merging: null, FastPaths: null } && Process.Coloured <= 8
            : Process.Diagrams.Singlets > 0 || (Process.Coloured < 4 && settings.FastPaths is not { Rings: > 0 }))
            ? new(settings.FastPaths?.GaugeKernels ?? !Process.Diagrams.Skeleton.Rule.FiltersColour, Lines: false, Rings: 0)
            : settings.FastPaths;

    private Method MethodOf(Settings settings)
    {
        int most = ExactColourSum.MaxLegs - 2 + Process.ColourlessBeams.Length;
        if (MakesEvents && settings.Me2 && Process.Partons > most)
        {
            throw InputException.Of($"--me2 is the exact colour sum, which reaches {most} outgoing partons. Leave it out.");
        }

        if (Hypotheses is not null && (Process.Partons > most || settings.Method is Method.Paper or Method.SampledColour))
        {
            throw InputException.Of(
                $"--reweight and --polynomial need --method exact-colour, which reaches {most} outgoing partons.");
        }

        if (MakesEvents && Process is { IsQcd: true, PartonHelicities: null }
            && Process.Jets > most && Process.Jets <= most + 2 && Process.Slots.Length == Process.Jets
            && settings.Method is Method.Auto or Method.SampledColour)
        {
            return Method.SampledColour;
        }

        foreach (Subprocess one in Plans.Paths.Rings == 0 ? Process.Subprocesses : [])
        {
            GeneralColourSum.CheckSize(Process.Text,
                one.Outgoing.Concat([Process.Model.Anti(one.A), Process.Model.Anti(one.B)]).Select(code => Process.Model[code]));
        }

        bool maySample = Plans is { SharesAllFlavours: true, Paths.Rings: 1 } && !AmplitudeLegs.HasHeavyOctets
            && Plans.Wholes.All(whole => whole.Parts.Length == 1)
            && Process.Diagrams is { Orders.Count: 1, Skeleton.Rule.Incoming: 0 }
            && Process.PartonHelicities is null && Collider is null;
        if (Process.Partons > most && !maySample)
        {
            throw InputException.Of(
                $"\"{Process.Text}\" needs the exact colour sum, which reaches {most} outgoing partons. Ask for fewer jets.");
        }

        if (Process.Partons > most && (MakesEvents || settings.Method == Method.ExactColour))
        {
            throw new InputException(MakesEvents
                ? $"Events reach {most} outgoing partons, or {most + 2} jets with nothing else. "
                    + $"For \"{Process.Text}\", xsec gives histograms."
                : $"--method exact-colour is limited to {most} outgoing partons. For \"{Process.Text}\" use --method auto.");
        }

        if (MakesEvents && settings.Method is Method.Paper or Method.SampledColour)
        {
            throw new InputException("Events need a colour flow, which only --method exact-colour gives. Leave out --method.");
        }

        if (Process.PartonHelicities is not null && (settings.Method == Method.Paper || (MakesEvents && settings.Me2)
            || (Plans.Paths.Rings == 0 && !Process.Diagrams.Orders.IsComplete)))
        {
            throw new InputException(
                $"\"{Process.Text}\" polarises a massless parton. That does not go with --method paper, with --me2, "
                + "or with terms of a square whose colour does not run in rings. Leave one out.");
        }

        if (!Process.IsQcd && (settings.Method == Method.Paper || settings.PhaseSpace != PhaseSpace.Antenna))
        {
            throw new InputException(
                $"The paper's method, SARGE and RAMBO are for QCD alone. "
                + $"For \"{Process.Text}\" leave out --method and --phase-space.");
        }

        if (settings.Method == Method.SampledColour && !maySample)
        {
            throw new InputException(
                "--method sampled-colour takes beams of partons and one colour ring, with at most one W on its lines. "
                + $"Leave it out for \"{Process.Text}\".");
        }

        Method fastest = Process.Partons > most ? Method.SampledColour : Method.ExactColour;
        return settings.Method == Method.Auto ? fastest : settings.Method;
    }
}
