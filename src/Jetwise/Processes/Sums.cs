using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>What the sums of a process run over.</summary>
/// <param name="Light">The flavours in <c>p</c>, <c>j</c> and <c>q</c>.</param>
/// <param name="Leptons">The charged leptons in <c>l-</c>.</param>
internal sealed record Sums(int[] Light, int[] Leptons)
{
    public int[] Members(int code) => Math.Abs(code) switch
    {
        Parton.AnyQuark => Array.ConvertAll(Light, flavour => Math.Sign(code) * flavour),
        Parton.AnyLepton => Array.ConvertAll(Leptons, lepton => Math.Sign(code) * lepton),
        Parton.AnyNeutrino => Array.ConvertAll(Leptons, lepton => Math.Sign(code) * (lepton + 1)),
        Parton.Jet or Parton.Proton => [Parton.Gluon, .. Light, .. Array.ConvertAll(Light, Parton.Anti)],
        _ => [code],
    };
}
