using static Jetwise.Models.Pdg;

namespace Jetwise.Models;

/// <summary>All the numbers from which the built-in model follows.</summary>
internal sealed record StandardInputs(QuarkMasses Quarks, Electroweak Electroweak)
{
    public const string KappaV = "kappa_v", KappaLambda = "kappa_lambda", KappaG = "kappa_g", KappaA = "kappa_a",
        KappaZA = "kappa_za";

    /// <summary>The name of the mass in the Yukawa coupling of each fermion that has one.</summary>
    public static (string Name, int Code)[] Yukawas { get; } =
        [("ymt", Top), ("ymb", Bottom), ("ymc", Charm), ("ymtau", Tau), ("ymm", Muon), ("yme", Electron)];

    /// <summary>The names that <c>--set</c> takes.</summary>
    public static string[] Names { get; } = [.. Yukawas.Select(one => one.Name), KappaV, KappaLambda, KappaG, KappaA, KappaZA];

    /// <summary>Those of the <see cref="Names"/> that were given.</summary>
    public IReadOnlyDictionary<string, double> Given { get; init; } = new Dictionary<string, double>();

    /// <summary>The masses that charged leptons have in the amplitudes, by their codes.</summary>
    public IReadOnlyDictionary<int, double> Leptons { get; init; } = new Dictionary<int, double>();

    /// <summary>The species whose width is the sum of their partial widths.</summary>
    public int[] ComputedWidths { get; init; } = [];

    /// <inheritdoc cref="Settings.WidthsFollow"/>
    public bool WidthsFollow { get; init; } = true;

    /// <inheritdoc cref="Settings.RunningYukawas"/>
    public bool RunningYukawas { get; init; } = true;

    public DecayRules Decays { get; init; } = new();

    /// <summary>Equal for equal models.</summary>
    public string Key => FormattableString.Invariant(
        $"{Numbers} {string.Join(' ', ComputedWidths)} {WidthsFollow} {RunningYukawas} ")
        + string.Join(' ', Electroweak.Unstable.Select(code => Electroweak.GivenWidth(code) is { } width ? Text(width) : "-"));

    /// <summary>v = (√2 G_F)^(−1/2).</summary>
    public double Vev => 1 / Math.Sqrt(Math.Sqrt(2) * Electroweak.FermiConstant);

    /// <summary>
    /// The defaults, but for what the measured widths already hold: the mixing, and the masses of c, b and the leptons up to
    /// their true ones.
    /// </summary>
    public StandardInputs Usual => new(
        new() { Charm = Math.Min(Quarks.Charm, 2), Bottom = Math.Min(Quarks.Bottom, 5) }, new() { Ckm = Electroweak.Ckm })
    {
        Leptons = Leptons.ToDictionary(lepton => lepton.Key, lepton => Math.Min(lepton.Value, 2)),
        RunningYukawas = RunningYukawas,
    };

    /// <summary>All on which the partial widths depend, as text.</summary>
    public string Numbers => string.Join(' ', [
        .. ((double[])[
            Quarks.Charm, Quarks.Bottom, Quarks.Top, Electroweak.ZMass, Electroweak.WMass, Electroweak.HiggsMass,
            Electroweak.FermiConstant, Electroweak.Ckm.S12, Electroweak.Ckm.S23, Electroweak.Ckm.S13, Electroweak.Ckm.Delta,
            Mass(Electron), Mass(Muon), Mass(Tau), Decays.AlphaSAtZ, Decays.FixedAlphaS ?? 0]).Select(Text),
        .. Names.Select(name => Given.TryGetValue(name, out double value) ? Text(value) : "-")]);

    /// <summary>The measured mass of a charged lepton.</summary>
    public static double LeptonMass(int code) =>
        Math.Abs(code) switch { Electron => 0.00051099895, Muon => 0.1056583755, _ => 1.77686 };

    public double Mass(int code) => Math.Abs(code) switch
    {
        Z => Electroweak.ZMass,
        W => Electroweak.WMass,
        Higgs => Electroweak.HiggsMass,
        var species => Leptons.GetValueOrDefault(species) + Quarks.Of(species),
    };

    /// <summary>One of the factors on the couplings of the Higgs boson.</summary>
    public double Kappa(string name) => Given.GetValueOrDefault(name, 1);

    /// <summary>That of one of the <see cref="Names"/>.</summary>
    public double ValueOf(string name) =>
        Array.Find(Yukawas, one => one.Name == name).Code is not 0 and int code ? Yukawa(code) : Kappa(name);

    public double? GivenYukawa(int fermion) =>
        Given.TryGetValue(Array.Find(Yukawas, one => one.Code == fermion).Name ?? "", out double given) ? given : null;

    /// <summary>The mass in the coupling of the Higgs boson to a fermion.</summary>
    public double Yukawa(int fermion) => GivenYukawa(fermion) ?? fermion switch
    {
        Charm or Bottom when RunningYukawas => EffectiveMass(fermion == Charm ? 0.62 : 2.79),
        _ when Mass(fermion) > 0 => Mass(fermion),
        Charm => 1.5,
        Bottom => 4.75,
        _ => IsChargedLepton(fermion) ? LeptonMass(fermion) : 0,
    };

    /// <summary>
    /// The same where the Higgs boson decays. A quark that is massless in the amplitudes lacks the factor β³ of its threshold.
    /// That is under 1% from 125 GeV on, and below it the coupling falls as its root.
    /// </summary>
    public double YukawaInDecay(int fermion)
    {
        double BetaSquared(double higgs) => Math.Max(0, 1 - Math.Pow(2 * (fermion == Charm ? 1.5 : 4.75) / higgs, 2));
        bool lacksThreshold = fermion is Charm or Bottom && RunningYukawas && Mass(fermion) == 0 && Mass(Higgs) < 125;
        return Yukawa(fermion) * (lacksThreshold ? Math.Pow(BetaSquared(Mass(Higgs)) / BetaSquared(125), 0.75) : 1);
    }

    private static string Text(double number) => number.ToString(System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>
    /// The running mass at m_H, from that at 125 GeV, times the root of the QCD correction to H → q q̄, which is
    /// 1 + 5.67 a + 29.15 a² with a = α_s/π (Djouadi, hep-ph/0503172, section 2.1.2).
    /// </summary>
    private double EffectiveMass(double at125)
    {
        double alphaS = StrongCoupling.Running(Decays.AlphaSAtZ, Electroweak.HiggsMass), a = alphaS / Math.PI;
        return at125 * Math.Pow(alphaS / StrongCoupling.Running(Decays.AlphaSAtZ, 125), 12.0 / 23)
            * Math.Sqrt(1 + (5.67 * a) + (29.15 * a * a));
    }
}
