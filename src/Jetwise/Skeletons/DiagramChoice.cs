using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>A condition on a coupling order, such as <c>QED=4</c> or <c>NP^2==1</c>.</summary>
/// <param name="Order">Its name, or <see cref="Weighted"/>.</param>
/// <param name="IsSquared">Whether it holds for the sum of the orders of the two factors in a term of |M|².</param>
/// <param name="Relation">One of &lt;=, == and &gt;.</param>
/// <param name="Power">The number.</param>
internal sealed record OrderBound(string Order, bool IsSquared, string Relation, int Power)
{
    /// <summary>Stands for Σ hierarchy × order.</summary>
    public const string Weighted = "WEIGHTED";

    /// <summary>The highest power that it leaves to an amplitude.</summary>
    public int Most => Relation == ">" ? int.MaxValue : Power;

    public bool Holds(int power) => Relation switch { "==" => power == Power, ">" => power > Power, _ => power <= Power };

    public override string ToString() => FormattableString.Invariant(
        $"{Order}{(IsSquared ? "^2" : "")}{(Relation == "<=" && !IsSquared ? "=" : Relation)}{Power}");
}

/// <summary>The inner lines that a process forbids or requires, by their PDG codes. An s channel counts as outgoing.</summary>
/// <param name="Nowhere">After <c>/</c>: the species that no line may be.</param>
/// <param name="NotInS">After <c>$$</c>: the particles that no s channel may be.</param>
/// <param name="NotOnShell">After <c>$</c>: those that an s channel may be only far from its pole.</param>
/// <param name="Through">Between two arrows: alternatives, of one of which a diagram has every s channel.</param>
internal sealed record DiagramFilter(int[] Nowhere, int[] NotInS, int[] NotOnShell, int[][] Through)
{
    public static DiagramFilter None { get; } = new([], [], [], []);

    /// <summary>The s channels of all alternatives.</summary>
    public int[] Required { get; } = [.. Through.SelectMany(all => all).Distinct()];

    /// <summary>All that it names, by their positive codes.</summary>
    public int[] Species { get; } =
        [.. Nowhere.Concat(NotInS).Concat(NotOnShell).Concat(Through.SelectMany(all => all)).Select(Math.Abs).Distinct()];

    public bool SeesSChannels => NotInS.Length + NotOnShell.Length + Through.Length > 0;

    /// <summary>Equal for equal filters.</summary>
    public string Key =>
        string.Join(';', ((int[][])[Nowhere, NotInS, NotOnShell, .. Through]).Select(all => string.Join(' ', all)));

    public bool IsRequired(int code) => Required.Contains(code) || Required.Contains(-code);

    /// <summary>Whether the <see cref="Required"/> ones that a diagram has, one bit for each, are enough.</summary>
    public bool IsMet(int found) =>
        Through is []
            || Array.Exists(Through, all => Array.TrueForAll(all, code => (found >> Array.IndexOf(Required, code) & 1) != 0));
}

/// <summary>
/// What a process, or one decay in it, says of its diagrams. With nothing said it has those of the lowest order.
/// </summary>
internal sealed record DiagramChoice(OrderBound[] Orders, DiagramFilter Filter)
{
    public static DiagramChoice Lowest { get; } = new([], DiagramFilter.None);

    /// <summary>Whether it has the diagrams of every order that its bounds allow, and not only the lowest.</summary>
    public bool FreesOrders { get; init; }

    /// <summary>A limit on the <see cref="OrderVector.Excess"/> of the orders that it frees.</summary>
    public int MostExcess { get; init; } = int.MaxValue;

    /// <summary>The particles of its filter, by their codes.</summary>
    public Dictionary<int, ParticleKind> Kinds { get; init; } = [];

    /// <summary>Equal for equal choices, and empty for <see cref="Lowest"/>.</summary>
    public string Key => Orders is [] && Filter.Species is [] && !FreesOrders ? ""
        : $"{string.Join(' ', Orders.Select(bound => bound.ToString()))} {FreesOrders} {Filter.Key}";

    /// <summary>A reaction in its standard spelling, with the names of its two sides.</summary>
    public string Spell(string incoming, string outgoing)
    {
        string Names(int[] codes) => string.Join(' ', codes.Select(code => Kinds[code].Name));
        string After(string sign, int[] codes) => codes is [] ? "" : $" {sign} {Names(codes)}";
        return $"{incoming} > {(Filter.Through is [] ? "" : string.Join(" | ", Filter.Through.Select(Names)) + " > ")}{outgoing}"
            + After("/", Filter.Nowhere) + After("$$", Filter.NotInS) + After("$", Filter.NotOnShell)
            + string.Concat(Orders.Select(bound => $" {bound}"));
    }
}
