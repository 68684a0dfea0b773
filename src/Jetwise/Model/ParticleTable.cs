namespace Jetwise.Model;

internal enum Spin : byte
{
    Scalar,
    Fermion,
    Vector,
}

/// <summary>One row of the <see cref="ParticleTable"/>: a particle together with its antiparticle.</summary>
/// <param name="Code">The PDG code of the particle.</param>
/// <param name="Name">MadGraph's name.</param>
/// <param name="AntiName">That of the antiparticle; the same if it is its own.</param>
/// <param name="Word">The name in plain English.</param>
/// <param name="Spin">The spin.</param>
/// <param name="Colours">The number of colour states: 1, 3 or 8.</param>
/// <param name="ThreeCharge">Three times the electric charge.</param>
/// <param name="Generation">From 1 to 3 for a fermion, else 0.</param>
internal sealed record ParticleKind(
    int Code, string Name, string AntiName, string Word, Spin Spin, int Colours, int ThreeCharge, int Generation = 0)
{
    /// <summary>The weak isospin T₃ of the left-handed fermion.</summary>
    public double Isospin => Code % 2 == 0 ? 0.5 : -0.5;
}

/// <summary>The particles of the Standard Model. Their masses and widths are settings, and stand in the model.</summary>
internal static class ParticleTable
{
    public const int Down = 1, Up = 2, Charm = 4, Bottom = 5, Top = 6, Electron = 11, Muon = 13, Tau = 15;
    public const int Gluon = 21, Photon = 22, Z = 23, W = 24, Higgs = 25;

    public static IReadOnlyList<ParticleKind> All { get; } =
    [
        new(1, "d", "d~", "down", Spin.Fermion, 3, -1, 1),
        new(2, "u", "u~", "up", Spin.Fermion, 3, 2, 1),
        new(3, "s", "s~", "strange", Spin.Fermion, 3, -1, 2),
        new(4, "c", "c~", "charm", Spin.Fermion, 3, 2, 2),
        new(5, "b", "b~", "bottom", Spin.Fermion, 3, -1, 3),
        new(6, "t", "t~", "top", Spin.Fermion, 3, 2, 3),
        new(11, "e-", "e+", "electron", Spin.Fermion, 1, -3, 1),
        new(12, "ve", "ve~", "nue", Spin.Fermion, 1, 0, 1),
        new(13, "mu-", "mu+", "muon", Spin.Fermion, 1, -3, 2),
        new(14, "vm", "vm~", "numu", Spin.Fermion, 1, 0, 2),
        new(15, "ta-", "ta+", "tau", Spin.Fermion, 1, -3, 3),
        new(16, "vt", "vt~", "nutau", Spin.Fermion, 1, 0, 3),
        new(21, "g", "g", "gluon", Spin.Vector, 8, 0),
        new(22, "a", "a", "photon", Spin.Vector, 1, 0),
        new(23, "z", "z", "zboson", Spin.Vector, 1, 0),
        new(24, "w+", "w-", "wboson", Spin.Vector, 1, 3),
        new(25, "h", "h", "higgs", Spin.Scalar, 1, 0),
    ];

    private static readonly ParticleKind?[] ByCode =
        [.. Enumerable.Range(0, Higgs + 1).Select(code => All.FirstOrDefault(kind => kind.Code == code))];

    /// <summary>Every code, antiparticles included.</summary>
    public static IEnumerable<int> Codes => All.SelectMany(kind => new[] { kind.Code, Anti(kind.Code) }).Distinct();

    public static ParticleKind Of(int pdg) => ByCode[Math.Abs(pdg)]!;

    public static bool Exists(int pdg) =>
        pdg is >= -Higgs and <= Higgs && ByCode[Math.Abs(pdg)] is { } kind && (pdg > 0 || kind.Name != kind.AntiName);

    public static string Name(int pdg) => pdg > 0 ? Of(pdg).Name : Of(pdg).AntiName;

    public static int Anti(int pdg) => Of(pdg).Name == Of(pdg).AntiName ? pdg : -pdg;

    public static int ThreeCharge(int pdg) => Math.Sign(pdg) * Of(pdg).ThreeCharge;

    /// <summary>
    /// The mass of a fermion that the amplitudes take as massless. A lepton has it in an event, and it gives the Yukawa coupling
    /// in a decay of the Higgs boson.
    /// </summary>
    public static double NeglectedMass(int pdg) => Math.Abs(pdg) switch
    {
        Charm => 1.5,
        Bottom => 4.75,
        Electron => 0.00051099895,
        Muon => 0.1056583755,
        Tau => 1.77686,
        _ => 0,
    };

    public static bool IsColoured(int pdg) => Of(pdg).Colours > 1;

    public static bool IsQuark(int pdg) => Math.Abs(pdg) is >= Down and <= Top;

    public static bool IsLepton(int pdg) => Math.Abs(pdg) is >= Electron and <= Tau + 1;

    public static bool IsChargedLepton(int pdg) => IsLepton(pdg) && pdg % 2 != 0;

    public static bool IsNeutrino(int pdg) => IsLepton(pdg) && pdg % 2 == 0;
}
