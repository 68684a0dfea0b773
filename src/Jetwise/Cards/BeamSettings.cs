namespace Jetwise.Cards;

/// <summary>The rows of the <see cref="SettingTable"/> for beams of leptons and photons.</summary>
internal static class BeamSettings
{
    private static readonly Choices<PhotonSource> Sources = new(
        ("none", PhotonSource.None), ("e", PhotonSource.Electron), ("mu", PhotonSource.Muon), ("p", PhotonSource.Proton));

    /// <summary>Those that a summary shows only if they were changed.</summary>
    public static string[] Keys { get; } = ["isr", "beam-polarisation", "beam-spread", "photons-from", "durham-min"];

    public static Setting[] All(Choices<bool> switches) =>
    [
        Of("isr", "", "Let each beam of charged leptons radiate photons before it collides.",
            s => s.Isr, (s, text) => s with { Isr = switches.Read(text) }),
        Of("beam-polarisation", "P1,P2", "The polarisations of lepton or photon beams, from -1 for left to 1 for right.",
            s => s.BeamPolarisation == default ? null : SettingSyntax.Show([s.BeamPolarisation.First, s.BeamPolarisation.Second]),
            (s, text) => s with { BeamPolarisation = SettingSyntax.IsNone(text) ? default : ReadPolarisations(text) })
            with { Aliases = ["beam-polarization"] },
        Of("beam-spread", "SHARE", "A Gaussian spread of the energy of each lepton or photon beam, such as 0.1%.",
            s => s.BeamSpread == 0 ? null : s.BeamSpread,
            (s, text) => s with { BeamSpread = SettingSyntax.IsNone(text) ? 0 : Quantity.Share(text) }) with { Unit = "%" },
        Of("photons-from", Sources.Hint, "The beams that incoming photons come from; with none they are the beams themselves.",
            s => Sources.Name(s.PhotonsFrom), (s, text) => s with { PhotonsFrom = Sources.Read(text) }),
    ];

    private static (double First, double Second) ReadPolarisations(string text)
    {
        static double One(string item) => item.EndsWith('%') ? Quantity.Number(item[..^1]) / 100 : Quantity.Number(item);
        return SettingSyntax.Items(text) is [string first, string second] ? (One(first), One(second))
            : throw new InputException(
                $"{Quantity.Quote(text)} is not the polarisations of two beams. Write them like 0.3,-0.8.");
    }

    private static Setting Of(
        string key, string hint, string help, Func<Settings, object?> get, Func<Settings, string, Settings> set) =>
        new(key, hint, help, (p, text) => p with { Settings = set(p.Settings, text) }) { Value = p => get(p.Settings) };
}
