using Jetwise.Model;
using Jetwise.Numerics;

namespace Jetwise.Processes;

/// <summary>
/// A particle with what it decays to, if anything. As written, a product may be a sum such as <c>j</c> or <c>l+</c>.
/// </summary>
internal sealed record Chain(int Code, Chain[] Products)
{
    public const int MaxProducts = 4;

    public Chain(int code)
        : this(code, [])
    {
    }

    public bool IsStable => Products.Length == 0;

    /// <summary>The stable particles at its ends, in the order in which they are written.</summary>
    public IEnumerable<int> Ends => IsStable ? [Code] : Products.SelectMany(product => product.Ends);

    /// <summary>The same for equal chains, in whatever order their products stand.</summary>
    public string Key => IsStable ? Parton.Name(Code) : $"{Parton.Name(Code)}({KeyOf(Products)})";

    /// <summary>The symmetry factor of identical products, at every step.</summary>
    public long Symmetry => SymmetryOf(Products) * Products.Aggregate(1L, (all, product) => all * product.Symmetry);

    /// <summary>Particles are identical if their decays are too.</summary>
    public static long SymmetryOf(IEnumerable<Chain> particles) =>
        Combinatorics.Symmetry<string>([.. particles.Select(particle => particle.Key)]);

    public static string KeyOf(IEnumerable<Chain> particles) =>
        string.Join(' ', particles.Select(particle => particle.Key).Order(StringComparer.Ordinal));

    /// <summary>The decays of some particles as they follow a process: ", t > b e+ ve, (t~ > b~ w-, w- > 2j)".</summary>
    public static string SpellDecays(IEnumerable<Chain> particles) => string.Concat(
        from particle in particles
        where !particle.IsStable
        group particle by particle.Code into alike
        orderby Parton.Rank(alike.Key)
        from decay in alike.DistinctBy(one => one.ToString()).Count() == 1 ? alike.Take(1) : alike
        select decay.Products.All(product => product.IsStable) ? $", {decay}" : $", ({decay})");

    /// <summary>Every decay to definite particles that fits what was written and conserves charge and flavour.</summary>
    public IEnumerable<Chain> Modes(Sums sums, StandardModel model)
    {
        IEnumerable<Chain[]> choices = [[]];
        foreach (Chain product in Products)
        {
            Chain[] options = product.IsStable
                ? [.. sums.Members(product.Code).Where(code => code != Parton.Gluon).Select(code => new Chain(code))]
                : [.. product.Modes(sums, model)];
            choices = [.. choices.SelectMany(chosen => options.Select(option => (Chain[])[.. chosen, option]))];
        }

        return IsStable ? [this] : choices
            .Where(products => FlavourChange.AllowsDecay(Code, [.. products.Select(product => product.Code)], model))
            .Select(products => new Chain(Code, [.. products.OrderBy(product => !ParticleTable.IsQuark(product.Code))
                .ThenByDescending(product => model.Mass(product.Code)).ThenBy(product => Place(product.Code))]))
            .DistinctBy(mode => mode.Key);
    }

    public override string ToString() =>
        IsStable ? Parton.Name(Code)
            : $"{Parton.Name(Code)} > {SpellProducts()}{SpellDecays(Products)}";

    /// <summary>A b quark comes first, as in "t > b e+ ve".</summary>
    private string SpellProducts() => string.Join(
        ' ', Products.Select(p => p.Code).GroupBy(code => Math.Abs(code) == ParticleTable.Bottom).OrderBy(same => !same.Key)
            .Select(Parton.Spell));

    /// <summary>The quark that takes a top's colour comes first, and in the pair from a W the down-type fermion.</summary>
    private int Place(int product) => !ParticleTable.IsQuark(product) ? Parton.Rank(product)
        : ParticleTable.IsQuark(Code) && product * Code > 0 && product % 2 != 0 ? -1
        : Math.Abs(Code) == ParticleTable.Z ? Math.Sign(-product) + 1
        : product % 2 == 0 ? 1 : 0;
}
