using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>
/// A particle with what it decays to, if anything. As written, a product may be a sum such as <c>j</c> or <c>l+</c>.
/// </summary>
internal sealed record Chain(ParticleKind Kind, Chain[] Products)
{
    public const int MaxProducts = 4;

    public Chain(ParticleKind kind)
        : this(kind, [])
    {
    }

    public int Code => Kind.Code;

    public bool IsStable => Products.Length == 0;

    public Polarisation Polarisation { get; init; }

    /// <summary>The diagrams of its decay.</summary>
    public DiagramChoice Choice { get; init; } = DiagramChoice.Lowest;

    /// <summary>Of a label that the user has defined: its members, each with its own decay. None if all are jets.</summary>
    public Chain[] Options { get; init; } = [];

    /// <summary>Of a decay that was written for a label: whether it may find no particle to act on.</summary>
    public bool IsOptional { get; init; }

    /// <summary>With its polarisation.</summary>
    public string Name => Polarisation.IsSet ? Kind.Name + Polarisation : Kind.Name;

    /// <summary>Its kind under that <see cref="Name"/>, for spelling.</summary>
    public ParticleKind AsWritten => Polarisation.IsSet ? Kind with { Name = Name } : Kind;

    /// <summary>Itself, or the members of its label.</summary>
    public Chain[] Alternatives => Options is [] ? [this] : Options;

    public int[] ProductCodes => Array.ConvertAll(Products, product => product.Code);

    /// <summary>The stable particles at its ends, in the order in which they are written.</summary>
    public IEnumerable<int> Ends => IsStable ? [Code] : Products.SelectMany(product => product.Ends);

    /// <summary>The same for equal chains, in whatever order their products stand.</summary>
    public string Key => IsStable ? Name : $"{Name}({KeyOf(Products)}{Choice.Key})";

    /// <summary>The symmetry factor of identical products, at every step.</summary>
    public long Symmetry => SymmetryOf(Products) * Products.Aggregate(1L, (all, product) => all * product.Symmetry);

    /// <summary>Particles are identical if their decays are too.</summary>
    public static long SymmetryOf(IEnumerable<Chain> particles) =>
        Combinatorics.Symmetry<string>([.. particles.Select(particle => particle.Key)]);

    public static string KeyOf(IEnumerable<Chain> particles) =>
        string.Join(' ', particles.Select(particle => particle.Key).Order(StringComparer.Ordinal));

    /// <summary>The decays of some particles as they follow a process: ", t > b e+ ve, (t~ > b~ w-, w- > 2j)".</summary>
    public static string SpellDecays(IEnumerable<Chain> particles) => string.Concat(
        from particle in particles.SelectMany(one => one.Alternatives)
        where !particle.IsStable
        group particle by particle.Code into alike
        orderby Labels.Rank(alike.Key)
        from decay in alike.DistinctBy(one => one.ToString()).Count() == 1 ? alike.Take(1) : alike
        select SpellDecays(decay.Products) == "" ? $", {decay}" : $", ({decay})");

    /// <summary>
    /// Every choice of definite particles that fits what was written. A decay must have a diagram, and is left to the shower if
    /// it radiates a gluon or has more than one pair of quarks.
    /// </summary>
    public IEnumerable<Chain> Modes(Sums sums)
    {
        Model model = sums.Model;
        if (IsStable)
        {
            return from member in Options is [] ? sums.Members(Code).Select(code => new Chain(model[code]))
                       : Options.SelectMany(option => option.Modes(sums))
                   where Polarisation.Of(model, member.Code) is not []
                   select member with { Polarisation = Polarisation };
        }

        IEnumerable<Chain[]> choices = [[]];
        foreach (Chain product in Products)
        {
            Chain[] options = [.. product.Modes(sums).Where(mode => mode.Code != Pdg.Gluon || Products.Length == 2)];
            choices = [.. choices.SelectMany(chosen => options.Select(option => (Chain[])[.. chosen, option]))];
        }

        return choices
            .Where(products => !sums.DecaysLater
                || (products.Length == 2 && products.Sum(product => model.Mass(product.Code)) < model.Mass(Code)))
            .Where(products => products.Count(product => product.Kind.IsColoured) <= 3
                && DiagramSearch.OfDecay(model, Code, Array.ConvertAll(products, product => product.Code), Choice) is not null)
            .Select(products => this with
            {
                Products = [.. products.OrderBy(product => !product.Kind.IsColoured)
                    .ThenByDescending(product => model.Mass(product.Code)).ThenBy(product => Place(product.Code))],
            })
            .DistinctBy(mode => mode.Key);
    }

    /// <summary>Those of its first step, whose particles must be definite.</summary>
    public Diagrams DiagramsIn(Model model) =>
        Diagrams.OfDecay(model, Code, ProductCodes, Choice)!;

    /// <summary>
    /// The width of an inner line of its first step. A decay is gauge invariant by itself, so only its own particles count.
    /// </summary>
    public double WidthIn(ModelValues values, int code) =>
        Products.Prepend(this).Any(one => Math.Abs(one.Code) == Math.Abs(code)) ? values.Width(code) : values.Model.Width(code);

    public override string ToString() =>
        IsStable ? Kind.Name
        : Choice.Spell(Kind.Name, Labels.SpellProducts(Products.Select(product => product.AsWritten))) + SpellDecays(Products);

    /// <summary>
    /// Puts like products of different modes in one place: first the quark that takes its parent's colour, then in a charged pair
    /// the down-type quark, and in a neutral pair the quark before the antiquark.
    /// </summary>
    private long Place(int product) => !Pdg.IsQuark(product) ? Labels.Rank(product)
        : Kind.IsColoured && product * Math.Sign(Code) > 0 && product % 2 != 0 ? -1
        : Kind.ThreeCharge == 0 ? Math.Sign(-product) + 1
        : product % 2 == 0 ? 1 : 0;
}
