using System.Text;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Pdfs;
using Jetwise.Processes;
using Jetwise.Sampling;
using Jetwise.Setup;
using Jetwise.Ufo;
using static System.FormattableString;

namespace Jetwise.Formats;

/// <summary>The settings with which Pythia 8.3 showers a sample, and the PDF grid that those of a merged one name.</summary>
/// <param name="jobs">Those whose events share a file, and so a scheme.</param>
internal sealed class PythiaCard(params Job[] jobs)
{
    /// <summary>No jet above the matching scale has a larger |η| at any collider.</summary>
    private const double AnyEta = 10;

    /// <summary>Linux's name for the working folder. Pythia looks for a grid of a relative path among its own.</summary>
    private const string WorkingFolder = "/proc/self/cwd/";

    private readonly Job job = jobs[0];
    private readonly Merging merging = jobs[0].Settings.Merging!;
    private readonly Process process = jobs[0].Process;

    public NewParticles Others { get; } = new(jobs);

    /// <summary>Only merging ties the shower to the events' PDF. Any other sample leaves Pythia the PDF of its tune.</summary>
    public bool NeedsGrid => job.Settings.Merging is not null && job.HasHadrons;

    /// <summary>The lines of the merging scheme. Samples can share a file only if they agree on these.</summary>
    public string Scheme => merging.Scheme == MergingScheme.Mlm ? Mlm : CkkwL;

    private int JetFlavours =>
        Math.Max(3, Enumerable.Range(1, job.Settings.Flavours).LastOrDefault(quark => process.Model.Mass(quark) == 0));

    /// <summary>MLM also matches the quarks that the process names, if the clustering took them for jets.</summary>
    private int MatchedFlavours =>
        process.Slots[..process.Jets].SelectMany(slot => slot.Codes).Where(Pdg.IsQuark).Select(Math.Abs)
        .Append(JetFlavours).Append(job.Settings.ClusteringFlavours ?? 0).Max();

    /// <summary>What Pythia must know of beams of leptons or photons.</summary>
    private string BeamLines
    {
        get
        {
            IncomingBeam[] beams = job.Collider is var (first, second) ? [first, second] : [];
            (bool Applies, string Lines)[] table =
            [
                (beams.Any(beam => !beam.HasRemnant && Pdg.IsLepton(beam.Code))
                    && beams.All(beam => beam.Kind != BeamKind.PhotonsOfLepton),
                    "! The leptons come in whole. What they have radiated, if anything, is in the events.\nPDF:lepton = off"),
                (beams.Any(beam => beam.Code == Pdg.Photon), "! The photons collide as they are.\nPhoton:ProcessType = "
                    + (beams.Any(beam => beam.HasPdf) ? beams[0].HasPdf ? "2" : "3" : "4")),
                (beams.Count(beam => beam.Kind == BeamKind.Partons) == 1,
                    "! The shower leaves the scattered lepton as it is.\nSpaceShower:dipoleRecoil = on"),
                (job.Collider?.Spread > 0, Invariant($"""
                    ! Each event has its own beam energies, and Pythia would hold it to the nominal ones.
                    LesHouches:matchInOut = off
                    Check:epTolWarn = {4 * Collider.Deviations * job.Collider?.Spread:G3}
                    Check:epTolErr = {4 * Collider.Deviations * job.Collider?.Spread:G3}
                    """)),
            ];
            return string.Concat(table.Where(row => row.Applies).Select(row => $"\n{row.Lines}\n"));
        }
    }

    private string FinalShower => Invariant($"""
        ! The shower continues the matrix elements, so it has their coupling, and starts at each event's scale.
        TimeShower:alphaSvalue = {job.Settings.AlphaS ?? AlphaSAtZ(job)}
        TimeShower:alphaSorder = 2
        TimeShower:pTmaxMatch = 1

        ! Giving c and b quarks a mass would move them across the merging cut.
        LesHouches:setQuarkMass = 0
        """);

    private string Mlm => Invariant($"""
        ! kT-MLM matching. Pythia does it only if the main program installs the hook JetMatchingMadgraph, as main164 and
        ! Jetwise's merged-shower.cc do. Without the hook these lines do nothing, and jets are counted several times.
        JetMatching:merge = on
        JetMatching:scheme = 1
        JetMatching:setMad = off
        ! The matching scale may be changed to any value above the sample's xqcut of {merging.Scale} GeV.
        JetMatching:qCut = {merging.QCut ?? 1.5 * merging.Scale}
        JetMatching:nJetMax = {job.MaxJets + process.Heavy.Count(code => Math.Abs(code) <= MatchedFlavours)}
        JetMatching:nQmatch = {MatchedFlavours}
        JetMatching:etaJetMax = {Math.Min(AnyEta, job.Collision.Cuts.EtaMax)}
        JetMatching:jetAlgorithm = 2
        JetMatching:slowJetPower = 1
        JetMatching:coneRadius = 1
        JetMatching:doShowerKt = off
        ! With "on", each parton's shower starts at its pt_clust tag, and a parton that is not QCD radiation is not matched.
        Beams:setProductionScalesFromLHEF = off
        """);

    private string CkkwL => Invariant($"""
        ! CKKW-L merging. The weight of an event is info.weight() * info.mergingWeight(), and 0 if it was vetoed.
        ! The cross section is the sum of these over info.nSelected(); info.sigmaGen() and stat() miss the merging weight.
        Merging:doKTMerging = on
        Merging:ktType = 1
        Merging:Dparameter = {merging.Radius}
        ! The merging scale may be raised, but not lowered.
        Merging:TMS = {merging.Scale}
        Merging:Process = {Core()}
        Merging:nJetMax = {job.MaxJets - process.CoreJets}
        Merging:nQuarksMerge = {JetFlavours}
        Merging:mayRemoveDecayProducts = {(job.HidesDecays ? "on" : "off")}
        """);

    /// <summary>Pythia ends a value at a blank, and gives a meaning to a few other signs.</summary>
    public static bool CanName(string path) =>
        !path.Any(c => char.IsWhiteSpace(c) || char.IsControl(c) || c is '=' or '{' or '}');

    /// <summary>The member's LHAPDF file in the plain form that Pythia's own reader needs.</summary>
    public string Grid()
    {
        var grid = new StringBuilder();
        for (PdfText text = job.Pdf!.OpenFile(); text.Next(out ReadOnlySpan<char> line);)
        {
            grid.Append(line).Append('\n');
        }

        return grid.ToString();
    }

    /// <param name="events">The name of the Les Houches file beside the card, or null if the card cannot name one.</param>
    /// <param name="count">Its number of events.</param>
    /// <param name="grid">The name of the <see cref="Grid"/> beside the card, or null likewise.</param>
    public string Text(string? events, long count, string? grid) => Invariant($"""
        ! Run Pythia in the folder of this card, as Jetwise's shower.py and merged-shower.cc do by themselves.
        Main:numberOfEvents = {Math.Min(count, int.MaxValue)}
        Beams:frameType = 4
        {(events is null
            ? "! Name a Les Houches file here, or give Pythia a reader of LHEH5 and frameType 5:\n! Beams:LHEF = FILE"
            : $"Beams:LHEF = {events}")}
        {BeamLines}{(job.Settings.Merging is null ? "" : $"\n{Scheme}\n\n{(NeedsGrid ? Showers(grid) : FinalShower)}\n")}
        ! Each tau decays with the helicity that it has in the file.
        TauDecays:externalMode = 0

        ! The masses with which the events were made.

        """) + string.Concat(
        from kind in StandardModel.Default.Species
        where process.Model.Has(kind.Code) && process.Model.Mass(kind.Code) > 0
        select Invariant($"{kind.Code}:m0 = {process.Model.Central.Mass(kind.Code)}\n")) + Others.ForPythia;

    private string Showers(string? grid)
    {
        double alphaS = job.Pdf!.HasAlphaS ? AlphaSAtZ(job) : job.Settings.AlphaS ?? job.AlphaSAtZ;
        return Invariant($"""
            ! The showers continue the matrix elements, so they have their PDF and coupling, and start at each event's scale.
            ! {WorkingFolder} is the working folder. On macOS, a main program of your own needs the folder's path in its place.
            {(grid is null ? "! " : "")}PDF:pSet = LHAGrid1:{WorkingFolder}{grid ?? "FILE"}
            SpaceShower:alphaSvalue = {alphaS}
            SpaceShower:alphaSorder = 2
            SpaceShower:pTmaxMatch = 1
            SpaceShower:rapidityOrder = {(merging.Scheme == MergingScheme.Mlm ? "on" : "off")}
            TimeShower:alphaSvalue = {alphaS}
            TimeShower:alphaSorder = 2
            TimeShower:pTmaxMatch = 1

            ! Giving c and b quarks a mass would move them across the merging cut.
            LesHouches:setQuarkMass = 0
            """);
    }

    /// <summary>
    /// Pythia's containers for any leptons work only by themselves. Beside other particles one flavour stands for all, since
    /// Pythia only counts them. It finds the names by searching the text, so their order is one in which no two form a third.
    /// </summary>
    private string Core()
    {
        if (job.Collider is not null)
        {
            return Math.Abs(job.Collider.First.Code) == Pdg.Electron ? "e+e->jj" : "mu+mu->jj";
        }

        Slot[] hard = process.Slots[process.Jets..process.Outgoing];
        hard = job.BosonOfLeptons is [] ? hard
            : [.. hard.Where(slot => !Pdg.IsLepton(slot.Codes[0])), new(job.BosonOfLeptons, 0, SlotRole.Decayed)];
        string NameOf(Slot slot) => slot.Codes is [Pdg.W or (-Pdg.W), _] ? "W"
            : StandardModel.Default.Has(slot.Codes[0]) ? StandardModel.Default[slot.Codes[0]].Name
            : Invariant($"{{{SlhaWriter.ShowerName(process.Model[slot.Codes[0]])},{slot.Codes[0]}}}");
        string names = string.Concat(hard.OrderBy(slot => StandardModel.Default.Has(slot.Codes[0]))
            .ThenByDescending(slot => Math.Abs(slot.Codes[0])).Select(NameOf));
        return process.CoreJets == 0 && hard.All(slot => Pdg.IsLepton(slot.Codes[0]))
            ? "pp>LEPTONS,NEUTRINOS"
            : "pp>" + names + new string('j', process.CoreJets);
    }

    private static double AlphaSAtZ(Job job) =>
        Math.Round(job.Settings.AlphaSAtZ ?? job.Pdf?.AlphaS(2 * Math.Log(91.1876)) ?? job.AlphaSAtZ, 4);
}
