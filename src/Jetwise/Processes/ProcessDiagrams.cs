using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>The diagrams of some subprocesses and of their decays, with the values of the model that go with them.</summary>
internal sealed class ProcessDiagrams
{
    private readonly Dictionary<string, Diagrams> byHard;

    /// <param name="skeleton">That of the hard process.</param>
    /// <param name="subprocesses">The subprocesses.</param>
    /// <param name="scheme">How widths enter.</param>
    /// <param name="window">See <see cref="Settings.ResonanceWindow"/>.</param>
    public ProcessDiagrams(Skeleton skeleton, IReadOnlyList<Subprocess> subprocesses, WidthScheme scheme, double? window)
    {
        (Skeleton, Model model) = (skeleton, skeleton.Model);
        Finals = [.. subprocesses.Select(subprocess => subprocess.NonJets).Distinct()];
        byHard = subprocesses.GroupBy(subprocess => subprocess.NonJets.HardKey)
            .ToDictionary(same => same.Key, same => new Diagrams(skeleton, same.Select(one => one.LegsIn(skeleton))));
        Decays = [.. Finals.SelectMany(final => final.Decays).DistinctBy(decay => decay.Key)
            .Select(decay => (decay, decay.DiagramsIn(model)))];
        int[] onShell = [.. Finals.SelectMany(final => final.OnShell(window))];
        var real = ModelValues.Of(model, onShell, complexMasses: false);
        FaultOfFixedWidths = Hard.Select(diagrams => GaugeInvariance.Fault(diagrams, code => real.Width(code) > 0))
            .Concat(Decays.Select(one => GaugeInvariance.Fault(one.Diagrams, code => one.Decay.WidthIn(real, code) > 0)))
            .FirstOrDefault(fault => fault is not null);
        Scheme = scheme != WidthScheme.Auto ? scheme : FaultOfFixedWidths is null ? WidthScheme.Fixed : WidthScheme.ComplexMass;
        Values = ModelValues.Of(model, onShell, Scheme == WidthScheme.ComplexMass);
        int PowerOf(Diagrams diagrams) => diagrams.Orders.First().StrongCoupling;
        StrongOrder = Finals.Select(final => PowerOf(Of(final)) + final.Decays.Sum(decay => PowerOf(decay.DiagramsIn(model))))
            .Distinct().ToArray()
            is [int only] ? only
            : throw new InputException(
                "The channels of this process differ in their power of the strong coupling. Run each by itself.");
        IsQcd = Hard.All(diagrams => diagrams.HasGaugeVerticesOnly)
            && Finals.All(final => final.Codes.All(Pdg.IsQuark) && final.Products.IsEmpty);
    }

    public Skeleton Skeleton { get; }

    /// <summary>The different sets of particles that follow the jets.</summary>
    public NonJets[] Finals { get; }

    /// <summary>Those of the hard process, for each set of its particles that are not jets.</summary>
    public IEnumerable<Diagrams> Hard => byHard.Values;

    /// <summary>Each different step of a chain.</summary>
    public (Chain Decay, Diagrams Diagrams)[] Decays { get; }

    public ModelValues Values { get; }

    /// <summary>The one in use, and never <see cref="WidthScheme.Auto"/>.</summary>
    public WidthScheme Scheme { get; }

    /// <summary>Why fixed widths would not be gauge invariant, or null.</summary>
    public string? FaultOfFixedWidths { get; }

    /// <summary>The power of α_s in the square.</summary>
    public int StrongOrder { get; }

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

    public string[] Warnings(string process) => FaultOfFixedWidths is null || Scheme != WidthScheme.Fixed ? []
        : [$"\"{process}\" is not gauge invariant with fixed widths, since {FaultOfFixedWidths}. Leave out --width-scheme."];
}
