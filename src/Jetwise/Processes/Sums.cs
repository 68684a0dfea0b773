using Jetwise.Models;

namespace Jetwise.Processes;

/// <summary>What the sums of a process run over.</summary>
/// <param name="Model">The particles.</param>
/// <param name="Light">The flavours in <c>p</c>, <c>j</c> and <c>q</c>.</param>
/// <param name="Leptons">The charged leptons in <c>l-</c>.</param>
internal sealed record Sums(Model Model, int[] Light, int[] Leptons)
{
    public int[] Members(int code) => Math.Abs(code) switch
    {
        _ when Labels.IsDefinite(code) => [code],
        int label when label == Labels.Quark.Code => Array.ConvertAll(Light, flavour => Math.Sign(code) * flavour),
        int label when label == Labels.Lepton.Code => Array.ConvertAll(Leptons, lepton => Math.Sign(code) * lepton),
        int label when label == Labels.Neutrino.Code => Array.ConvertAll(Leptons, lepton => Math.Sign(code) * (lepton + 1)),
        _ => [Pdg.Gluon, .. Light, .. Array.ConvertAll(Light, flavour => -flavour)],
    };

    /// <summary>Whether a name stands for a massless parton, or for a sum of them.</summary>
    public bool IsJet(ParticleKind kind) => Labels.IsDefinite(kind.Code) ? Model.IsJet(kind.Code) : kind.IsColoured;
}
