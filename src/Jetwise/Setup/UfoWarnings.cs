using Jetwise.Models;
using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>Finds the values that were given to a UFO model, and do not do what they seem to in a process.</summary>
internal static class UfoWarnings
{
    /// <summary>On the settings that only the built-in model has.</summary>
    public static string[] OfBuiltInSettings(Settings settings)
    {
        (Electroweak given, Electroweak usual) = (settings.Electroweak, new());
        (string Name, bool Changed)[] rows =
        [
            ("--fermi-constant", given.FermiConstant != usual.FermiConstant), ("--ckm", given.Ckm != usual.Ckm),
            ("--yukawas", !settings.RunningYukawas), ("--lepton-masses", !settings.AutoLeptonMasses),
            ("Settings.Masses", settings.Masses != new QuarkMasses()),
            ("a mass or a width in Settings.Electroweak",
                given with { FermiConstant = usual.FermiConstant, Ckm = usual.Ckm, WidthScheme = usual.WidthScheme } != usual),
        ];
        string[] idle = [.. rows.Where(row => row.Changed).Select(row => row.Name)];
        return idle is [] ? [] :
        [
            $"{Spelling.Subject(idle, "acts", "act")} only on the built-in model. Give the parameters of "
                + $"{settings.ModelChoice.Loaded!.Files.Name} with --set, --mass and --width; \"jetwise model\" lists them.",
        ];
    }

    public static string[] Of(Settings settings, UfoPoint point, Process process) =>
        [.. Idle(settings, point, process), .. TooNarrow(point, process), .. TooWide(process)];

    private static string[] Idle(Settings settings, UfoPoint point, Process process)
    {
        Model model = process.Model;
        int[] withWidth = ProcessParameters.WithWidth(process);
        Interaction[] vertices = [.. process.Diagrams.All.SelectMany(some => some.Interactions).Distinct()];

        // The vertices hold those of the gluon with every coloured particle. A light quark's mass takes it out of the beams.
        ParticleKind[] lines =
        [
            .. vertices.Where(vertex => !vertex.IsGauge).SelectMany(vertex => vertex.Legs),
            .. process.Diagrams.All.SelectMany(some => some.Propagators).Select(code => model[code]),
            .. process.Finals.SelectMany(final => final.All).Select(particle => particle.Kind),
            .. model.Species.Where(kind => kind.Code is > 0 and <= Pdg.Bottom),
        ];
        ModelFormula?[] formulae =
        [
            .. vertices.SelectMany(vertex => vertex.Terms).Select(term => term.Coupling.Value).Distinct(),
            .. vertices.SelectMany(vertex => vertex.Terms).SelectMany(term => term.Lorentz.FormFactors),
            .. lines.Select(kind => kind.Mass), .. withWidth.Select(code => model[code].Width),
        ];
        bool Acts(Parameter input) => formulae.Any(formula => formula?.DependsOn(input) == true)
            || lines.Any(kind => kind.Width == input && model.Width(kind.Code) == 0)
            || withWidth.Any(code => point.Widths.IsComputed(code) && point.Widths.MayDepend(code, one => one.DependsOn(input)))
            || (input.Name is "aS" or "G"
                && (settings.Beams is Beams.Partons or Beams.Named || withWidth.Any(point.Widths.IsComputed)));

        // A zero acts by what it takes away. A shower decays a new particle by its table, in which any value may matter.
        bool mayAll = lines.Any(kind => kind.Propagator is not null);
        string[] idle = mayAll
            ? [] : [.. point.Given.Where(one => one.Value != 0 && !Acts(one.Input)).Select(one => "--" + one.Flag)];
        bool leavesDecays = process.Finals.SelectMany(final => final.All)
            .Any(one => one.IsStable && UfoWidths.IsNew(one.Code) && model[one.Code].Width is not null);
        return idle is [] ? [] :
        [
            $"{Spelling.Subject(idle, "does", "do")} not enter the amplitudes of \"{process.Text}\""
                + (leavesDecays ? ", and can matter only to the decays in a shower."
                    : $". Leave {(idle is [_] ? "it" : "them")} out."),
        ];
    }

    private static IEnumerable<string> TooNarrow(UfoPoint point, Process process) =>
        from code in process.Finals.SelectMany(final => final.Decays).Select(decay => Math.Abs(decay.Code)).Distinct()
        where !point.Widths.IsComputed(code) && !process.DecaysLater
        from warning in ModelWarnings.OfWidth(process.Model, code, point.Widths.TwoBody(code))
        select warning;

    private static IEnumerable<string> TooWide(Process process) =>
        from code in ProcessParameters.WithWidth(process)
        let model = process.Model
        where model.Width(code) > model.Mass(code) && model[code].Propagator is null
        select FormattableString.Invariant($"The width of {model[code].Name}, {model.Width(code):G4} GeV, is above its mass. ")
            + "A Breit-Wigner propagator does not describe such a particle, so the result means little. Check its couplings.";
}
