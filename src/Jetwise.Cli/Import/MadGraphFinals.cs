namespace Jetwise.Cli;

/// <summary>
/// The final particles of the imported processes, as MadGraph's cuts see them: the stable ones, after all decays. Each goes by
/// its word in the language of observables, such as j, l, v, a, b or t.
/// </summary>
internal sealed class MadGraphFinals
{
    private const int MostVariants = 500;

    private readonly Sums sums;

    // One for each process, and for each choice among the members of a label that decay.
    private readonly Final[][] variants;

    public MadGraphFinals(ProcessPattern[] terms, Sums sums)
    {
        this.sums = sums;
        variants = [.. terms.SelectMany(term => Variants(term.Particles, areProducts: false))];
    }

    public bool HasDecays => variants.Any(all => all.Any(one => one.IsProduct));

    public bool AreOnlyJets => variants.All(all => all.All(one => one is { Words: ["j"], IsProduct: false }));

    /// <summary>The names of the stable particles of each process, in MadGraph's order.</summary>
    public IEnumerable<string[]> Names =>
        variants.Select(all => all.Where(one => one.Particle.IsStable).Select(one => one.Particle.Kind.Name).ToArray());

    public Model Model => sums.Model;

    public string WordOf(int code) => Model.IsJet(code) ? "j" : Pdg.IsNeutrino(code) ? "v" : Pdg.IsLepton(code) ? "l"
        : Model[Math.Abs(code)].Species.ToLowerInvariant();

    /// <summary>The PDG codes of the stable particles, with or without the products of decays.</summary>
    public IEnumerable<int> Codes(bool withProducts) => variants.SelectMany(all => Stable(all, withProducts))
        .SelectMany(one => sums.Members(one.Particle.Code)).Distinct();

    /// <summary>Whether some process has all of these at once.</summary>
    public bool Have(bool withProducts, params string[] words) => variants.Any(all => words.CountBy(word => word).All(
        wanted => Stable(all, withProducts).Count(one => one.Words.Contains(wanted.Key)) >= wanted.Value));

    /// <summary>The number of such stable particles if every event has the same; else null.</summary>
    public int? Always(string word) => variants.Select(all => Stable(all, true).Where(one => one.Words.Contains(word)))
        .Select(some => some.All(one => one.Words.Length == 1) ? some.Count() : -1).Distinct().ToArray() is [>= 0 and int count]
        ? count : null;

    public bool IsProduct(string word) => variants.Any(all => all.Any(one => one.IsProduct && one.Words.Contains(word)));

    public bool Decays(string word) => variants.Any(all => all.Any(one => !one.Particle.IsStable && one.Words.Contains(word)));

    private static IEnumerable<Final> Stable(Final[] all, bool withProducts) =>
        all.Where(one => one.Particle.IsStable && (withProducts || !one.IsProduct));

    private Final[][] Variants(Chain[] particles, bool areProducts) => particles.Aggregate<Chain, Final[][]>(
        [[]],
        (made, particle) =>
        [
            .. (from before in made
                from one in particle.Alternatives.All(member => member.IsStable) ? [particle] : particle.Alternatives
                from products in Variants(one.Products, areProducts: true)
                let own = new Final(one, [.. sums.Members(one.Code).Select(WordOf).Distinct()], areProducts)
                select (Final[])[.. before, own, .. products]).Take(MostVariants),
        ]);

    private sealed record Final(Chain Particle, string[] Words, bool IsProduct);
}
