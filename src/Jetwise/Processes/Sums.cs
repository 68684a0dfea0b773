using Jetwise.Models;

namespace Jetwise.Processes;

/// <summary>What the sums of a process run over.</summary>
/// <param name="Model">The particles.</param>
/// <param name="Light">The flavours in <c>p</c>, <c>j</c> and <c>q</c>.</param>
/// <param name="Leptons">The charged leptons in <c>l-</c>.</param>
internal sealed record Sums(Model Model, int[] Light, int[] Leptons)
{
    /// <summary>The members of each label that the user has defined, or defined anew.</summary>
    public Dictionary<int, int[]> Defined { get; init; } = [];

    /// <summary>Whether a decay has only its open modes of two bodies, as in <see cref="DecayScheme.MadSpin"/>.</summary>
    public bool DecaysLater { get; init; }

    /// <summary>With the massless ones of the first flavours.</summary>
    public static Sums Of(Model model, int flavours = 5, Leptons leptons = Jetwise.Leptons.Electron | Jetwise.Leptons.Muon) =>
        flavours is < 0 or >= Pdg.Top
            ? throw InputException.Of($"The number of massless flavours must be from 0 to 5, not {flavours}.")
        : (leptons & (Jetwise.Leptons)7) == 0 ? throw new InputException("--leptons needs at least one of e, mu and ta.")
        : new(
            model, [.. Enumerable.Range(1, flavours).Where(model.Has).Where(model.IsJet)],
            [.. Enumerable.Range(0, 3).Where(i => leptons.HasFlag((Leptons)(1 << i))).Select(i => Pdg.Electron + (2 * i))]);

    public int[] Members(int code) => Math.Abs(code) switch
    {
        _ when Labels.IsDefinite(code) => [code],
        _ when Defined.TryGetValue(code == -Labels.Proton.Code ? -code : code, out int[]? own) => own,
        int label when label == Labels.Quark.Code => Array.ConvertAll(Light, flavour => Math.Sign(code) * flavour),
        int label when label == Labels.Lepton.Code => [.. Leptons.Select(lepton => Math.Sign(code) * lepton).Where(Model.Has)],
        int label when label == Labels.Neutrino.Code =>
            [.. Leptons.Select(lepton => Math.Sign(code) * (lepton + 1)).Where(Model.Has)],
        _ => [Pdg.Gluon, .. Light, .. Array.ConvertAll(Light, flavour => -flavour)],
    };

    /// <summary>Whether a name stands for a massless parton, or for a sum of them.</summary>
    public bool IsJet(ParticleKind kind) => kind.IsColoured && Array.TrueForAll(Members(kind.Code), Model.IsJet);

    /// <summary>
    /// The particles that a name picks out. A sum over the light quarks, as p, j and q are, picks out no quark.
    /// </summary>
    public int[] Named(int code) => Members(code) is var members && Labels.IsDefinite(code) ? members
        : Array.Exists(members, member => Math.Abs(member) is Pdg.Down or Pdg.Up) || !Labels.IsOwn(code)
            ? Array.FindAll(members, member => !Model.IsJet(member)) : members;
}
