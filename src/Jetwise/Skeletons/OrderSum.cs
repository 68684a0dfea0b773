namespace Jetwise.Skeletons;

/// <summary>
/// The amplitude of a process as a sum of parts, and the terms of its square that count. The diagrams of a part have one power of
/// g_s, and one power of each order that a condition on the square names.
/// </summary>
internal sealed class OrderSum
{
    /// <summary>The most powers of g_s that the terms may span.</summary>
    public const int MostPowers = 21;

    private readonly Func<Signature, string> nameOf;
    private readonly string[] names;

    private OrderSum(
        Skeleton skeleton, Func<Signature, string> nameOf, Signature[] found, int legs, Func<Signature, Signature, bool> counts)
    {
        (this.nameOf, Signatures) = (nameOf, found);
        Signature[] first =
            [.. found.DistinctBy(nameOf).OrderBy(one => one.Orders.StrongCoupling).ThenBy(nameOf, StringComparer.Ordinal)];
        names = Array.ConvertAll(first, one => nameOf(one));
        Strong = Array.ConvertAll(first, one => one.Orders.StrongCoupling + legs - 2);
        Terms = [.. first.Select((one, i) => Enumerable.Range(0, i + 1).Where(j => counts(one, first[j])).ToArray())];
        Skeleton = skeleton;
    }

    /// <summary>The diagrams of all parts.</summary>
    public Skeleton Skeleton { get; private set; }

    /// <summary>Those that occur.</summary>
    public Signature[] Signatures { get; }

    public int Count => Strong.Length;

    /// <summary>The power of g_s in each part, from the lowest up.</summary>
    public int[] Strong { get; }

    /// <summary>For each part, those up to itself whose product with it counts.</summary>
    public int[][] Terms { get; }

    /// <summary>Whether every term counts, so that their sum is one square.</summary>
    public bool IsComplete => Terms.Index().All(row => row.Item.Length == row.Index + 1);

    /// <summary>Whether the sum of the terms can be negative.</summary>
    public bool IsSigned => !IsComplete && Terms.Index().Any(row => row.Item.Any(other => other != row.Index));

    /// <summary>The powers of g_s in the terms.</summary>
    public int[] Powers => [.. Terms.SelectMany((others, i) => others.Select(j => Strong[i] + Strong[j])).Distinct().Order()];

    /// <summary>Equal for equal sums on one skeleton.</summary>
    public string Key => string.Join(';', names.Zip(Terms, (name, others) => $"{name}: {string.Join(' ', others)}"));

    /// <summary>The same without the filter.</summary>
    public OrderSum Unfiltered
    {
        get
        {
            var copy = (OrderSum)MemberwiseClone();
            copy.Skeleton = Skeleton.Unfiltered.Where(Key, signature => names.Contains(nameOf(signature)));
            return copy;
        }
    }

    /// <summary>Whether some term of the square of a set of legs counts.</summary>
    public static bool HasTerm(Skeleton skeleton, DiagramSearch search, DiagramChoice choice, LegSet legs) =>
        skeleton.SignaturesOf(legs) is var own && own.Any(one => own.Any(other => Counts(search, choice, one, other)));

    /// <summary>That of some sets of legs, each of which <see cref="HasTerm"/>. Parts that are in no term are left out.</summary>
    public static OrderSum Of(Skeleton skeleton, DiagramSearch search, DiagramChoice choice, IEnumerable<LegSet> processes)
    {
        OrderBound[] squared = Array.FindAll(choice.Orders, bound => bound.IsSquared);
        string NameOf(Signature one) => $"{one.Orders.StrongCoupling}"
            + string.Concat(squared.Select(bound => $" {bound} {search.PowerOf(bound, one)} of {search.Legs}"));
        bool Counts(Signature one, Signature other) => OrderSum.Counts(search, choice, one, other);
        HashSet<Signature> all = [], inTerms = [];
        foreach (LegSet set in processes)
        {
            Signature[] own = skeleton.SignaturesOf(set);
            all.UnionWith(own);
            inTerms.UnionWith(squared is [] ? own : own.Where(one => own.Any(other => Counts(one, other))));
        }

        string[] needed = [.. inTerms.Select(NameOf).Distinct().Order(StringComparer.Ordinal)];
        bool IsNeeded(Signature one) => needed.Contains(NameOf(one));
        var sum = new OrderSum(
            all.All(IsNeeded) ? skeleton : skeleton.Where(string.Join(';', needed), IsNeeded),
            NameOf, [.. all.Where(IsNeeded)], search.Legs, Counts);
        return 2 * (sum.Strong[^1] - sum.Strong[0]) < MostPowers ? sum
            : throw new InputException(
                "The diagrams of this process span too many powers of the strong coupling. Bound more orders.");
    }

    /// <summary>The diagrams of one part.</summary>
    public Skeleton SkeletonOf(int part) =>
        Count == 1 ? Skeleton : Skeleton.Where($"part {names[part]} of {Key}", signature => nameOf(signature) == names[part]);

    /// <summary>
    /// The same, split further by the number of colourless lines between coloured legs, and so of colour rings.
    /// </summary>
    public IEnumerable<Skeleton> ByRings(int part) =>
        Signatures.Where(one => nameOf(one) == names[part])
            .Select(one => one.Singlets).Distinct().Order().ToArray() is [_, _, ..] all
            ? all.Select(singlets => SkeletonOf(part).Where($"{singlets} singlets", one => one.Singlets == singlets))
            : [SkeletonOf(part)];

    private static bool Counts(DiagramSearch search, DiagramChoice choice, Signature one, Signature other) => Array.TrueForAll(
        choice.Orders, bound => !bound.IsSquared || bound.Holds(search.PowerOf(bound, one) + search.PowerOf(bound, other)));
}
