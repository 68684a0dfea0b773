namespace Jetwise.Models;

/// <summary>
/// The numbering scheme of the Particle Data Group. Parton densities, event files and the documented cuts go by it in any model.
/// </summary>
internal static class Pdg
{
    public const int Down = 1, Up = 2, Strange = 3, Charm = 4, Bottom = 5, Top = 6, Electron = 11, Muon = 13, Tau = 15;
    public const int Gluon = 21, Photon = 22, Z = 23, W = 24, Higgs = 25, Proton = 2212;

    public static bool IsQuark(int code) => Math.Abs(code) is >= Down and <= Top;

    /// <summary>Whether experiments tag the jets of this quark.</summary>
    public static bool IsTagged(int code) => code is Charm or Bottom;

    public static bool IsParton(int code) => code == Gluon || IsQuark(code);

    public static bool IsLepton(int code) => Math.Abs(code) is >= Electron and <= Tau + 1;

    public static bool IsChargedLepton(int code) => IsLepton(code) && code % 2 != 0;

    public static bool IsNeutrino(int code) => IsLepton(code) && code % 2 == 0;

    /// <summary>
    /// The parton of an antiproton that this one is in a proton, and the outgoing one that it is when incoming.
    /// </summary>
    public static int AntiParton(int parton) => parton == Gluon ? Gluon : -parton;
}
