using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>The diagrams of some subprocesses and of their decays, with the values of the model that go with them.</summary>
internal sealed class ProcessDiagrams
{
    /// <summary>
    /// How far <c>$</c> and a decay chain reach by default. A chain lacks the diagrams without its resonances. Far from the pole
    /// they are as large, and cancel its growth with energy.
    /// </summary>
    public const double UsualWidths = 15;

    private readonly Dictionary<string, LegSet[]> legsByHard;
    private readonly Dictionary<string, Diagrams> byHard;

    /// <param name="orders">Those of the hard process.</param>
    /// <param name="subprocesses">The subprocesses.</param>
    /// <param name="options">How widths enter.</param>
    /// <param name="vetoes">Whether <c>$</c> acts. It does in a run, and leaves a matrix element as it is.</param>
    public ProcessDiagrams(OrderSum orders, IReadOnlyList<Subprocess> subprocesses, ProcessOptions options, bool vetoes)
    {
        (Orders, Skeleton skeleton, Model model) = (orders, orders.Skeleton, options.Model);
        (WidthScheme scheme, double? window) = (options.Scheme, options.Window);
        Finals = [.. subprocesses.Select(subprocess => subprocess.NonJets).Distinct()];
        legsByHard = subprocesses.GroupBy(subprocess => subprocess.NonJets.HardKey)
            .ToDictionary(same => same.Key, same => same.Select(one => one.LegsIn(skeleton)).Distinct().ToArray());
        byHard = legsByHard.ToDictionary(same => same.Key, same => new Diagrams(skeleton, same.Value));
        Decays = [.. Finals.SelectMany(final => final.Decays).DistinctBy(decay => decay.Key)
            .Select(decay => (decay, decay.DiagramsIn(model)))];
        if (All.SelectMany(some => some.Faults).FirstOrDefault() is { } fault)
        {
            throw new InputException(fault);
        }

        // Decays that come later leave the hard process as it is without them.
        bool areLater = options.Vocabulary.Sums.DecaysLater;
        int[] onShell = options.KeepsAllWidths ? []
            : [.. Finals.SelectMany(final => areLater ? final.Codes.Take(final.Hard.Length) : final.OnShell(model, window)),
                .. subprocesses.SelectMany(one => new[] { one.A, one.B }).Where(model.Has)];
        var real = ModelValues.Of(model, onShell, complexMasses: false);
        FaultOfFixedWidths = Hard.Select(diagrams => GaugeInvariance.Fault(diagrams, code => real.Width(code) > 0))
            .Concat(Decays.Select(one => GaugeInvariance.Fault(one.Diagrams, code => one.Decay.WidthIn(real, code) > 0)))
            .FirstOrDefault(cause => cause is not null);

        // A UFO model is written for real masses, and its mixing matrices do not follow complex ones.
        bool isBuiltIn = StandardModel.Underlies(model);
        Scheme = scheme != WidthScheme.Auto ? scheme
            : FaultOfFixedWidths is null || !isBuiltIn ? WidthScheme.Fixed : WidthScheme.ComplexMass;
        FaultOfFixedWidths = isBuiltIn ? FaultOfFixedWidths : null;
        IEnumerable<int> species = onShell.Select(Math.Abs).Distinct();
        int[] resonant = Resonant(subprocesses, !vetoes ? [] : isBuiltIn ? species.Intersect([Pdg.Higgs])
            : Scheme == WidthScheme.Fixed ? species.Except(areLater ? [] : Decays.Select(one => Math.Abs(one.Decay.Code))) : []);
        Values = ModelValues.Of(
            model, onShell.Where(code => !resonant.Contains(Math.Abs(code))), Scheme == WidthScheme.ComplexMass,
            !vetoes ? 0 : window is > 0 and < double.PositiveInfinity ? window.Value : UsualWidths);
        ValuesOfMe2 = isBuiltIn || Scheme == WidthScheme.ComplexMass ? Values
            : ModelValues.Of(model, [.. onShell, .. Decays.Select(one => one.Decay.Code)], complexMasses: false);
        Values = vetoes ? Values : ValuesOfMe2;
        IsPolarised = Finals.Any(final => final.All.Any(particle => particle.Polarisation.IsSet));
        IsQcd = Hard.All(diagrams => diagrams.HasGaugeVerticesOnly) && skeleton.Rule.Filter.Species is [] && !IsPolarised
            && Finals.All(final => final.Codes.All(Pdg.IsQuark) && final.Products.IsEmpty);
    }

    public OrderSum Orders { get; }

    /// <summary>That of the hard process.</summary>
    public Skeleton Skeleton => Orders.Skeleton;

    /// <summary>Those of the hard process and of the decays.</summary>
    public IEnumerable<Diagrams> All => Hard.Concat(Decays.Select(one => one.Diagrams));

    /// <summary>Whether a particle beside the jets is.</summary>
    public bool IsPolarised { get; }

    /// <summary>
    /// Whether the frame of the momenta can matter, through helicities or through the gauge of massless vectors.
    /// </summary>
    public bool NeedsFrame => IsPolarised || All.Any(some => some.Skeleton.Rule.Filter.Species.Any(
        code => Values.Model[code] is { IsColoured: true } or { ThreeCharge: not 0 }));

    /// <summary>The different sets of particles that follow the jets.</summary>
    public NonJets[] Finals { get; }

    /// <summary>Those of the hard process, for each set of its particles that are not jets.</summary>
    public IEnumerable<Diagrams> Hard => byHard.Values;

    /// <summary>Each different step of a chain.</summary>
    public (Chain Decay, Diagrams Diagrams)[] Decays { get; }

    public ModelValues Values { get; }

    /// <summary>
    /// Those of the plain matrix element. With a UFO model and fixed widths, a species that decays in a chain has its width in
    /// the chain alone. A run needs it in its other lines too, which can reach their poles.
    /// </summary>
    public ModelValues ValuesOfMe2 { get; }

    /// <summary>The one in use, and never <see cref="WidthScheme.Auto"/>.</summary>
    public WidthScheme Scheme { get; }

    /// <summary>Why fixed widths would not be gauge invariant in the built-in model, or null.</summary>
    public string? FaultOfFixedWidths { get; }

    /// <summary>Whether it has nothing but quarks, gluons and their gauge vertices.</summary>
    public bool IsQcd { get; }

    /// <summary>The most colourless lines that a diagram has between coloured legs, as in vector-boson fusion.</summary>
    public int Singlets => Hard.Max(diagrams => diagrams.Singlets.Max());

    /// <summary>
    /// The massive colourless bosons that coloured lines may exchange; none unless there are <see cref="Singlets"/>.
    /// </summary>
    public int[] Exchanged => Singlets == 0 ? [] : [.. Hard.SelectMany(diagrams => diagrams.Propagators).Distinct().Order().Where(
        code => Skeleton.Model[code] is { IsColoured: false, IsFermion: false } && Skeleton.Model.Mass(code) > 0)];

    /// <summary>Whether a colourless particle can sit on gluons.</summary>
    public bool HasGluonFusion => Hard.SelectMany(diagrams => diagrams.Interactions).Any(
        vertex =>
            vertex.Legs.Contains(Qcd.Gluon) && vertex.Legs.Any(leg => !leg.IsColoured) && !vertex.Legs.Any(leg => leg.IsTriplet));

    public Diagrams Of(NonJets final) => byHard[final.HardKey];

    /// <summary>Those of them that another skeleton has.</summary>
    public Diagrams Of(NonJets final, Skeleton part) => part == Skeleton ? Of(final) : new(part, legsByHard[final.HardKey]);

    /// <summary>The power of g_s in a decay.</summary>
    public int StrongOrderOf(Chain decay) => decay.DiagramsIn(Values.Model).Orders.First().StrongCoupling;

    public string[] Warnings(string process) => FaultOfFixedWidths is null || Scheme != WidthScheme.Fixed ? []
        : [$"\"{process}\" is not gauge invariant with fixed widths, since {FaultOfFixedWidths}. Leave out --width-scheme."];

    /// <summary>
    /// The stable species that other outgoing particles can also come from, on its shell, as a squark and a jet can come from a
    /// gluino in <c>p p &gt; ul go j</c>. In a run of a UFO model they keep their widths, as in MadEvent. So does the
    /// built-in Higgs boson, whose width breaks no gauge invariance.
    /// </summary>
    private int[] Resonant(IReadOnlyList<Subprocess> subprocesses, IEnumerable<int> onShell)
    {
        Model model = Skeleton.Model;
        bool Resonates(int species, Subprocess subprocess)
        {
            int[] lighter = [.. subprocess.Outgoing.Concat(subprocess.NonJets.Colourless.ToArray())
                .Where(code => model.Mass(code) < model.Mass(species))];
            return (from subset in Enumerable.Range(1, (1 << lighter.Length) - 1)
                    let products = lighter.Where((_, leg) => (subset >> leg & 1) != 0).ToArray()
                    where products.Length > 1 && products.Sum(model.Mass) < model.Mass(species)
                    select Skeleton.Set(products)).Distinct()
                .Any(legs => subprocess.LegsIn(Skeleton).Less(legs) is { Count: > 1 } rest
                    && Skeleton.LinesBetween(legs, rest).Any(line => Math.Abs(line.Kind.Code) == species));
        }

        return [.. onShell.Where(
            species => model.Width(species) > 0 && Hard.Any(some => some.Propagators.Contains(species))
                && subprocesses.Any(subprocess => Resonates(species, subprocess)))];
    }
}
