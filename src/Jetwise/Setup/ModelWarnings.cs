using Jetwise.Processes;

namespace Jetwise.Setup;

/// <summary>Finds the settings of the model that were changed, but cannot enter a process.</summary>
internal static class ModelWarnings
{
    /// <summary>One warning for them all, or none.</summary>
    public static string[] Of(Settings settings, Process process)
    {
        var idle = Array.FindAll(Rows(settings, process), row => row.Changed && !row.Acts());
        IEnumerable<string> lacks = idle.Select(row => process.IsQcd && row.Flag is not ("mass t" or "width t")
            ? "no electroweak coupling"
            : row.Lack);
        return idle.Length == 0 ? [] :
        [
            $"{Spelling.Subject(idle.Select(row => "--" + row.Flag), "acts", "act")} on nothing: \"{process.Text}\" has "
                + $"{Spelling.List(lacks.Distinct())}. Leave {(idle.Length == 1 ? "it" : "them")} out.",
        ];
    }

    /// <summary>The settings that cannot enter, changed or not, such as <c>ckm</c> or <c>width z</c>.</summary>
    public static IEnumerable<string> Idle(Settings settings, Process process) =>
        Rows(settings, process).Where(row => !row.Acts()).Select(row => row.Flag);

    private static (string Flag, bool Changed, Func<bool> Acts, string Lack)[] Rows(Settings settings, Process process)
    {
        (Electroweak model, Settings usual) = (settings.Electroweak, new(""));
        Electroweak standard = usual.Electroweak;
        Lazy<HashSet<string>> parameters = new(() => ProcessParameters.Of(process));
        (string, bool, Func<bool>, string) Parameter(string name, bool changed, string lack) =>
            (name, changed, () => parameters.Value.Contains(name), lack);
        bool SumsLeptons() => process.Text.Split(' ', ',', '(', ')')
            .Any(word => word.TrimStart("0123456789".ToCharArray()) is "l+" or "l-" or "vl" or "vl~");
        return
        [
            Parameter("mass t", settings.Masses.Top != usual.Masses.Top, "no top quark"),
            Parameter("mass z", model.ZMass != standard.ZMass, "no coupling or particle that depends on it"),
            Parameter("mass w", model.WMass != standard.WMass, "no coupling or particle that depends on it"),
            Parameter("mass h", model.HiggsMass != standard.HiggsMass, "no Higgs boson"),
            Parameter("width t", model.TopWidth != standard.TopWidth, "no top quark that decays"),
            Parameter("width z", model.ZWidth != standard.ZWidth, "no Z that decays"),
            Parameter("width w", model.WWidth != standard.WWidth, "no W that decays"),
            Parameter("width h", model.HiggsWidth != standard.HiggsWidth, "no Higgs boson that decays"),
            ("width-scheme", model.WidthScheme == WidthScheme.ComplexMass, () => !process.IsQcd, "no electroweak coupling"),
            ("resonance-window", settings.ResonanceWindow is < double.PositiveInfinity,
                () => process.Slots.Length > process.Outgoing, "no decay chain"),
            Parameter("fermi-constant", model.FermiConstant != standard.FermiConstant, "no electroweak coupling"),
            Parameter("ckm", model.Ckm != standard.Ckm, "no W that meets a quark"),
            ("leptons", settings.Leptons != usual.Leptons, SumsLeptons, "none of l+, l-, vl and vl~"),
        ];
    }
}
