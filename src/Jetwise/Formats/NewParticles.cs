using Jetwise.Models;
using Jetwise.Setup;
using Jetwise.Ufo;
using static System.FormattableString;

namespace Jetwise.Formats;

/// <summary>What a shower must be told of the particles that the Standard Model lacks.</summary>
/// <param name="jobs">Those whose events share a file. They have one model.</param>
internal sealed class NewParticles(params Job[] jobs)
{
    /// <summary>With less than this width in GeV, a coloured particle surely outlives hadronisation.</summary>
    private const double Hadronising = 1e-4;

    /// <summary>The codes from here to a million are those of hadrons and of Pythia's own objects.</summary>
    private const int FirstReserved = 81;

    private readonly Model model = jobs[0].Process.Model.Central;

    private readonly int[] inEvents = [.. jobs.SelectMany(job => job.Species).Distinct()];

    /// <summary>The card for the header of a Les Houches file; null for the built-in model.</summary>
    public string? Slha => jobs[0].Settings.UfoPoint?.CardForShower(inEvents) ?? (Kinds is [] ? null : SlhaWriter.Declare(model));

    /// <summary>The lines of Pythia's card, each after a line break.</summary>
    public string ForPythia => Kinds is [] ? "" : string.Concat(((string[])
    [
        "", "! The header of the events has the masses and decay tables of the new particles. Pythia is to take them for light",
        "! and long-lived ones too, and to forget what it knows of other particles by these codes.",
        "SLHA:minMassSM = 0", "SLHA:verbose = 0", "ResonanceWidths:minWidth = 1e-30",
        .. Kinds.Where(kind => kind.Code is < FirstReserved or >= 1_000_000).SelectMany(Declaration), .. Hadrons(),
    ]).Select(line => line + "\n"));

    /// <summary>What Herwig's input needs after it has made its reader; null if it needs nothing.</summary>
    public string? ForHerwig => Tabled is [] ? null : string.Concat(((string[])
    [
        "# Read this file in Herwig's input, after the line that creates LesHouchesReader.",
        "set /Herwig/EventHandlers/LesHouchesReader:QNumbers Yes",
        "set /Herwig/EventHandlers/LesHouchesReader:Decayer /Herwig/Decays/Mambo",
        .. Kinds.Where(kind => model.Width(kind.Code) > 0)
            .Select(kind => Invariant($"insert /Herwig/Shower/ShowerHandler:DecayInShower 0 {kind.Code}")),
        .. from code in Tabled.Where(StandardModel.Default.Has)
           let path = "/Herwig/Particles/" + (code == Pdg.Top ? "t" : "h0")
           from line in new[] { $"set {path}:Mass_generator NULL",
               $"set {path}:Width_generator NULL", $"do {path}:SelectDecayModes none" }
           select line,
    ]).Select(line => line + "\n"));

    /// <summary>The particles whose decays the header describes: those of the events, and their descendants.</summary>
    private int[] Tabled => field ??= [.. (jobs[0].Settings.UfoPoint?.DecayTables(inEvents).Keys.AsEnumerable()
        ?? inEvents.Where(code => !StandardModel.Default.Has(code))).Order()];

    private ParticleKind[] Kinds =>
        field ??= [.. Tabled.Where(code => !StandardModel.Default.Has(code)).Select(code => model[code])];

    private IEnumerable<string> Declaration(ParticleKind kind)
    {
        int colour = Math.Sign(kind.Colour) * Math.Abs(kind.Colour) switch { 3 => 1, 8 => 2, 6 => 3, _ => 0 };
        string antiName = kind.AntiCode == kind.Code ? "void" : SlhaWriter.ShowerName(kind.Anti());
        yield return Invariant($"{kind.Code}:new = {SlhaWriter.ShowerName(kind)} {antiName} ")
            + Invariant($"{(int)kind.Spin} {kind.ThreeCharge} {colour} {model.Mass(kind.Code)} {model.Width(kind.Code)} 0 0");
        if (kind is { ThreeCharge: 0, IsColoured: false })
        {
            yield return Invariant($"{kind.Code}:isVisible = off");
        }
    }

    /// <summary>Pythia can bind one octet and one triplet of each charge.</summary>
    private IEnumerable<string> Hadrons()
    {
        string[] lines =
        [
            .. from kind in Kinds
               where kind.IsColoured && model.Width(kind.Code) < Hadronising && model.Mass(kind.Code) > 0
               let role = (kind.Colour, kind.ThreeCharge) switch { (8, 0) => "Gluino",
                   (3, 2) => "Stop", (3, -1) => "Sbottom", _ => null }
               where role is not null
               orderby model.Mass(kind.Code)
               group kind by role into same
               select Invariant($"RHadrons:id{same.Key} = {same.First().Code}"),
        ];
        return lines is [] ? [] : ["", "! A coloured particle that lives long is bound into hadrons.", "RHadrons:allow = on",
            Invariant($"RHadrons:maxWidth = {Hadronising}"), .. lines];
    }
}
