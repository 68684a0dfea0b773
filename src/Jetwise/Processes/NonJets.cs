using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>
/// The outgoing particles of a subprocess that follow its jets, in the order of their momenta: the massive quarks, the colourless
/// particles, and the products of decay chains.
/// </summary>
internal sealed class NonJets
{
    /// <param name="hard">The massive quarks and then the colourless particles, each with its decay.</param>
    public NonJets(Chain[] hard)
    {
        Hard = hard;
        List<(Chain Chain, int Parent)> all = [.. hard.Select(particle => (particle, -1))];
        for (int parent = 0; parent < all.Count; parent++)
        {
            all.AddRange(all[parent].Chain.Products.Select(product => (product, parent)));
        }

        (Codes, Parents) = ([.. all.Select(entry => entry.Chain.Code)], [.. all.Select(entry => entry.Parent)]);
        MassiveQuarks = [.. hard.Select(particle => particle.Code).Where(ParticleTable.IsColoured)];
    }

    public static NonJets None { get; } = new([]);

    public Chain[] Hard { get; }

    /// <summary>The same for equal sets of colourless particles and decays.</summary>
    public string Key => field ??= Chain.KeyOf(Hard.Where((particle, i) => i >= MassiveQuarks.Length || !particle.IsStable));

    public int[] Codes { get; }

    /// <summary>For each, the index of the one that decayed to it, or −1.</summary>
    public int[] Parents { get; }

    public int[] MassiveQuarks { get; }

    public ReadOnlySpan<int> Colourless => Codes.AsSpan(MassiveQuarks.Length..Hard.Length);

    public ReadOnlySpan<int> Products => Codes.AsSpan(Hard.Length);

    /// <summary>The symmetry factor of identical particles.</summary>
    public long Symmetry => Chain.SymmetryOf(Hard) * Hard.Aggregate(1L, (all, particle) => all * particle.Symmetry);

    /// <summary>The species that are on their shells, with a <see cref="Settings.ResonanceWindow"/>.</summary>
    public IEnumerable<int> OnShell(double? window = null) => Codes.Where((_, i) => IsOnShell(i, window));

    public bool IsOnShell(int index, double? window) => !Decays(index) || window == 0
        || (window is null or double.PositiveInfinity && Math.Abs(Codes[index]) is ParticleTable.Top or ParticleTable.Higgs);

    public bool Decays(int index) => Parents.Contains(index);
}
