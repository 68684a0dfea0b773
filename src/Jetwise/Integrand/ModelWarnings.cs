using Jetwise.Processes;
using static Jetwise.Model.ParticleTable;

namespace Jetwise.Integrand;

/// <summary>
/// Finds the parameters of the model that were changed, but cannot enter a process. It judges by the external particles, and
/// stays silent where some diagram might hold the parameter.
/// </summary>
internal static class ModelWarnings
{
    /// <summary>One warning for them all, or none.</summary>
    public static string[] Of(Settings settings, Process process)
    {
        var idle = Array.FindAll(Parameters(settings, process), row => row.Changed && !row.Acts);
        IEnumerable<string> lacks = idle.Select(row => process.IsQcd && row.Flag is not ("mass t" or "width t")
            ? "no electroweak coupling"
            : row.Lack);
        return idle.Length == 0 ? [] :
        [
            $"{Spelling.Subject(idle.Select(row => "--" + row.Flag), "acts", "act")} on nothing: \"{process.Text}\" has "
                + $"{Spelling.List(lacks.Distinct())}. Leave {(idle.Length == 1 ? "it" : "them")} out.",
        ];
    }

    /// <summary>The parameters that cannot enter, changed or not, such as <c>ckm</c> or <c>width z</c>.</summary>
    public static IEnumerable<string> Idle(Settings settings, Process process) =>
        Parameters(settings, process).Where(row => !row.Acts).Select(row => row.Flag);

    private static (string Flag, bool Changed, bool Acts, string Lack)[] Parameters(Settings settings, Process process)
    {
        (Electroweak model, Settings usual) = (settings.Electroweak, new(""));
        Electroweak standard = usual.Electroweak;
        HashSet<int> inner = [.. process.Finals.SelectMany(final => InnerSpecies(final, process.Orders.Exchanges))];
        bool hasLongDecay = process.Finals[0].Parents.CountBy(parent => parent).Any(decay => decay.Key >= 0 && decay.Value > 2);
        bool Names(int code) => process.Finals.Any(final => final.Codes.Any(other => Math.Abs(other) == code));
        bool Has(int code) => Names(code) || inner.Contains(code);
        bool HasWidth(int code) => process.Finals.Any(final => Decays(final, code))
            || (inner.Contains(code) && (process.Model.Width(code) > 0 || process.Model.DecayWidth(code) == 0
                || hasLongDecay));

        // The Higgs boson couples to gluons and fermions by G_F alone. Complex masses put both widths into every coupling.
        bool isComplex = process.Model.Parameters.WidthScheme == WidthScheme.ComplexMass && !process.IsQcd;
        bool hasGaugeCoupling = Has(W) || Has(Z) || Names(Photon) || isComplex;
        bool sumsLeptons = process.Text.Split(' ', ',', '(', ')')
            .Any(word => word.TrimStart("0123456789".ToCharArray()) is "l+" or "l-" or "vl" or "vl~");
        return
        [
            ("mass t", settings.Masses.Top != usual.Masses.Top, Has(Top), "no top quark"),
            ("mass z", model.ZMass != standard.ZMass, hasGaugeCoupling, "no W, Z or photon"),
            ("mass w", model.WMass != standard.WMass, hasGaugeCoupling, "no W, Z or photon"),
            ("mass h", model.HiggsMass != standard.HiggsMass, Has(Higgs), "no Higgs boson"),
            ("width t", model.TopWidth != standard.TopWidth, HasWidth(Top), "no top quark that decays"),
            ("width z", model.ZWidth != standard.ZWidth, HasWidth(Z) || isComplex, "no Z that decays"),
            ("width w", model.WWidth != standard.WWidth, HasWidth(W) || isComplex, "no W that decays"),
            ("width h", model.HiggsWidth != standard.HiggsWidth, HasWidth(Higgs), "no Higgs boson that decays"),
            ("width-scheme", model.WidthScheme == WidthScheme.ComplexMass, !process.IsQcd, "no electroweak coupling"),
            ("resonance-window", settings.ResonanceWindow is < double.PositiveInfinity,
                process.Slots.Length > process.Outgoing, "no decay chain"),
            ("fermi-constant", model.FermiConstant != standard.FermiConstant, !process.IsQcd, "no electroweak coupling"),
            ("ckm", model.Ckm != standard.Ckm, Has(W), "no W"),
            ("leptons", settings.Leptons != usual.Leptons, sumsLeptons, "none of l+, l-, vl and vl~"),
        ];
    }

    private static bool Decays(NonJets final, int code) =>
        final.Codes.Where((other, i) => Math.Abs(other) == code && final.Decays(i)).Any();

    /// <summary>Those of t, Z, W and H that may stand in a propagator.</summary>
    private static IEnumerable<int> InnerSpecies(NonJets final, int exchanges)
    {
        int[] hard = final.Colourless.ToArray();
        int bosons = hard.Count(code => Math.Abs(code) is W or Z or Higgs) + (hard.Count(IsLepton) / 2);
        if (exchanges > 0 || bosons > 1 || (Decays(final, Higgs) && !HiggsDecaysToPairs(final)))
        {
            return [Top, Z, W, Higgs];
        }

        // What is left has one boson at most, beside photons. A pair of leptons comes from a W if it is charged.
        int charge = hard.Where(IsLepton).Sum(ThreeCharge);
        int[] fromLeptons = !hard.Any(IsLepton) ? [] : charge == 0 ? [Z] : [W];
        int[] fromTops = Decays(final, Top) ? [W] : [];
        return [.. fromLeptons, .. fromTops];
    }

    private static bool HiggsDecaysToPairs(NonJets final) => final.Hard.All(
        particle => particle.Code != Higgs || particle.Products is [] or [{ Code: < Gluon and > -Gluon }, _]);
}
