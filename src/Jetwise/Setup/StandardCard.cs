using System.Runtime.CompilerServices;
using Jetwise.Models;
using Jetwise.Ufo;

namespace Jetwise.Setup;

/// <summary>
/// What a parameter card of MadGraph's model <c>sm</c> means to the built-in model. An entry that it lacks keeps its default.
/// </summary>
internal sealed class StandardCard
{
    public const string Inputs = "SMINPUTS", Yukawa = "YUKAWA", Wolfenstein = "WOLFENSTEIN", Kappa = "KAPPA";

    private static readonly ConditionalWeakTable<ParameterFile, StandardCard> Known = [];

    private readonly Dictionary<string, SlhaEntry> entries;

    private StandardCard(SlhaCard card)
    {
        entries = card.EntriesFor(
            [.. Rows.Select(row =>
                new UfoParameter(row.Name, new("", "", 0), 0) { Block = row.Block, Indices = [row.Index], WhyFixed = "" })],
            Warnings);
        Masses = new() { Charm = Value("MC") ?? 0, Bottom = Value("MB") ?? 0, Top = Value("MT") ?? Masses.Top };
        Electroweak =
            Electroweak.Unstable.Aggregate(Bosons(card), (all, code) => all.WithWidth(code, Value(SlhaCard.Widths, code)));
        AutoWidths = [.. Electroweak.Unstable.Where(code => Entry(SlhaCard.Widths, code) is { IsAuto: true })];

        // A restriction takes the Yukawa couplings that are zero out of MadGraph's card.
        bool hasYukawas = card.Entries.Exists(entry => entry.Block == Yukawa);
        Parameters = Rows.Where(row => (row.Block == Yukawa && hasYukawas) || (row.Block == Kappa && Value(row.Name) is not null))
            .ToDictionary(row => row.Name, row => Value(row.Name) ?? 0);
        LeptonMasses =
            Rows.Where(row => row.Block == SlhaCard.Masses && Pdg.IsChargedLepton(row.Index) && Value(row.Name) is not null)
            .ToDictionary(row => StandardModel.Default[row.Index].Species, row => Value(row.Name)!.Value);
        if (AlphaS is { } alphaS and not (>= 1e-6 and <= 10))
        {
            throw Entry(Inputs, 3)!.Place.Error($"the strong coupling aS is {Quantity.Text(alphaS)}. Give one such as 0.118.");
        }

        string[] unknown =
        [
            .. card.Entries.Where(entry => entry.Value != 0 && entry.Block is not (SlhaCard.QuantumNumbers or "LOOP"))
                .Select(entry => entry.Address).Except(Rows.Select(row => row.Address)),
        ];
        Warnings.AddRange(unknown is [] ? [] :
            [$"The built-in model has no parameter for {SlhaCard.Some(unknown)} of {card.Name}. Is --model missing?"]);
    }

    /// <summary>The entries, with MadGraph's names. The block KAPPA is this model's own.</summary>
    public static Row[] Rows { get; } =
    [
        new("aEWM1", Inputs, 1), new("Gf", Inputs, 2), new("aS", Inputs, 3),
        .. Block(SlhaCard.Masses, "MC MB MT Me MM MTA MZ MW MH", 4, 5, 6, 11, 13, 15, 23, 24, 25),
        .. Block(SlhaCard.Widths, "WT WZ WW WH", 6, 23, 24, 25),
        .. Block(Wolfenstein, "lamWS AWS rhoWS etaWS", 1, 2, 3, 4),
        .. StandardInputs.Yukawas.Select(one => new Row(one.Name, Yukawa, one.Code)),
        .. Block(Kappa, string.Join(' ', StandardInputs.Names[StandardInputs.Yukawas.Length..]), 1, 2, 3, 4),
    ];

    public QuarkMasses Masses { get; } = new();

    public Electroweak Electroweak { get; }

    /// <summary>The Yukawa masses and the κ factors.</summary>
    public Dictionary<string, double> Parameters { get; }

    public Dictionary<string, double> LeptonMasses { get; }

    /// <summary>The codes of the particles whose widths are to be computed.</summary>
    public int[] AutoWidths { get; }

    /// <summary>At the mass of the Z boson.</summary>
    public double? AlphaS => Value("aS");

    public List<string> Warnings { get; } = [];

    public static StandardCard Of(ParameterFile file) => Known.GetValue(file, _ => new(file.Card));

    /// <summary>The mass that MadGraph derives from 1/α, G_F and m_Z; NaN if none fits.</summary>
    public static double WMass(double inverseAlpha, double fermi, double z) =>
        z * Math.Sqrt(0.5 + Math.Sqrt(0.25 - (Math.PI / (Math.Sqrt(2) * fermi * inverseAlpha * z * z))));

    /// <summary>The entry with a name, or with an address such as "MASS 6"; null if there is none.</summary>
    public static Row? Find(string name) => Array.Find(Rows, row =>
        string.Join(' ', name.Split(' ', StringSplitOptions.RemoveEmptyEntries)) is var typed
        && (row.Name.Equals(typed, StringComparison.OrdinalIgnoreCase)
            || row.Address.Equals(typed, StringComparison.OrdinalIgnoreCase)));

    private static IEnumerable<Row> Block(string block, string names, params int[] indices) =>
        names.Split(' ').Zip(indices, (name, index) => new Row(name, block, index));

    private SlhaEntry? Entry(string block, int index) => entries.GetValueOrDefault(SlhaCard.Address(block, [index]));

    private double? Value(string block, int index) => Entry(block, index) is { IsAuto: false } entry ? entry.Value : null;

    private double? Value(string name) => Value(Find(name)!.Block, Find(name)!.Index);

    /// <summary>MadGraph derives m_W from α, G_F and m_Z. With that m_W, the G_μ scheme has the same couplings.</summary>
    private Electroweak Bosons(SlhaCard card)
    {
        var usual = new Electroweak();
        (double z, double fermi, double? listed) = (Value("MZ") ?? usual.ZMass, Value("Gf") ?? usual.FermiConstant, Value("MW"));
        double? derived = Value("aEWM1") is { } inverse ? WMass(inverse, fermi, z) : null;
        if (derived is double.NaN)
        {
            throw new InputException($"In {card.Name}, no mass of the W boson fits aEWM1 (SMINPUTS 1), Gf (SMINPUTS 2) and MZ "
                + "(MASS 23). Usual values are 132.507, 1.16639e-5 and 91.188.");
        }

        double off = Math.Abs((listed / derived) - 1 ?? double.NaN);
        Warnings.AddRange(off > 1e-4 ? [FormattableString.Invariant(
            $"{Entry(SlhaCard.Masses, Pdg.W)!.Place}: MASS 24 has no effect, since aEWM1, Gf and MZ give {derived:G7}.")] : []);

        // s₁₂ = λ, s₂₃ = Aλ² and s₁₃ e^(iδ) = Aλ³ (ρ + iη).
        (double lambda, double a, double rho, double eta) =
            (Value("lamWS") ?? 0, Value("AWS") ?? 0, Value("rhoWS") ?? 0, Value("etaWS") ?? 0);
        return new()
        {
            ZMass = z,
            WMass = (off < 1e-12 ? listed : derived ?? listed) ?? usual.WMass,
            HiggsMass = Value("MH") ?? usual.HiggsMass,
            FermiConstant = fermi,
            Ckm = lambda == 0 ? default
                : new(lambda, a * lambda * lambda, a * Math.Pow(lambda, 3) * double.Hypot(rho, eta), Math.Atan2(eta, rho)),
        };
    }

    internal sealed record Row(string Name, string Block, int Index)
    {
        public string Address => SlhaCard.Address(Block, [Index]);
    }
}
