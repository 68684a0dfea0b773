using Jetwise.Models;

namespace Jetwise.Clustering;

/// <summary>What the clustering asks of a particle, counted as outgoing.</summary>
/// <param name="Code">Its PDG code.</param>
/// <param name="Colour">The dimension of its representation, without a sign; 0 for no particle.</param>
/// <param name="IsJet">Whether it can be a jet.</param>
/// <param name="IsParton">Whether its branchings take α_s at their own scale, as those of jets do.</param>
internal readonly record struct Flavour(int Code, byte Colour, bool IsJet, bool IsParton)
{
    /// <summary>Some legs of a vertex that has more than three. They count as coloured.</summary>
    public static Flavour Gathered => new(0, 2, false, false);

    public bool IsColoured => Colour > 1;

    public bool IsOctet => Colour == 8;

    public bool Equals(Flavour other) => Code == other.Code && Colour == other.Colour;

    public override int GetHashCode() => Code;
}

/// <summary>What the clustering of a point takes from the settings.</summary>
/// <param name="Model">The particles.</param>
/// <param name="Mlm">Null unless the sample is merged by MLM.</param>
internal sealed record ClusteringRules(Model Model, Merging? Mlm)
{
    /// <summary>See <see cref="Settings.ClusteringFlavours"/>.</summary>
    public int JetFlavours { get; init; }

    /// <summary>False for beams of fixed energy, where energies and angles take the place of pT and ΔR.</summary>
    public bool IsLongitudinal { get; init; } = true;

    /// <summary>Whether each beam has a density that depends on μ_F.</summary>
    public (bool First, bool Second) HasDensity { get; init; } = (true, true);

    /// <inheritdoc cref="Processes.Process.HasMirrors"/>
    public bool HasMirrors { get; init; }

    /// <summary>The multiple of the clustering's own μ_F that the run takes; null if it takes another scale.</summary>
    public double? MuFFactor { get; init; } = 1;

    /// <summary>Within so many widths of its mass, a line of the diagram is a resonance.</summary>
    public double Widths { get; init; } = Processes.ProcessDiagrams.UsualWidths;

    /// <summary>√s, the tag of a particle that is no jet; null if no tags are wanted.</summary>
    public double? Energy { get; init; }

    /// <summary>For each particle of the model in turn.</summary>
    public Flavour[] Flavours() => Array.ConvertAll(Model.Particles, kind =>
    {
        bool IsUpTo(int quark) => Model.IsJet(kind.Code) || Math.Abs(kind.Code) <= quark;
        return new Flavour(
            kind.Code, (byte)Math.Abs(kind.Colour), IsUpTo(JetFlavours), IsUpTo(Math.Max(JetFlavours, Mlm?.AlphaSFlavours ?? 0)));
    });
}
