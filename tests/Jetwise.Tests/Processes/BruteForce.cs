namespace Jetwise.Tests;

/// <summary>Subprocesses and diagrams found the slow way, to test the fast ones against.</summary>
internal static class BruteForce
{
    /// <summary>Fills each slot, incoming first, with each of its partons, and keeps what conserves flavour.</summary>
    public static HashSet<Subprocess> Subprocesses(int[][] slots) =>
    [
        .. slots.Aggregate(
            (IEnumerable<int[]>)[[]], (filled, slot) => filled.SelectMany(start => slot.Select(p => (int[])[.. start, p])))
            .Where(partons => Crossed(partons).Where(p => p != 21).GroupBy(Math.Abs).All(flavour => flavour.Sum() == 0))
            .Select(partons => Partonic.Of(
                partons[0], partons[1], [.. partons[2..].OrderBy(p => p == 21 ? 0 : Math.Abs(p)).ThenByDescending(p => p)])),
    ];

    /// <summary>Builds every tree of three- and four-point vertices, one by one, and counts those that QCD allows.</summary>
    public static int Diagrams(int[] partons)
    {
        int[] legs = Crossed(partons);
        return Trees(legs, (1 << (legs.Length - 1)) - 1).Count(root => root == Pdg.AntiParton(legs[^1]));
    }

    private static int[] Crossed(int[] partons) => [Pdg.AntiParton(partons[0]), Pdg.AntiParton(partons[1]), .. partons[2..]];

    /// <summary>The parton at the root of each tree over a set of legs.</summary>
    private static List<int> Trees(int[] legs, int set)
    {
        if (int.IsPow2(set))
        {
            return [legs[int.Log2(set)]];
        }

        IEnumerable<int> threePoint =
            from first in Parts(set)
            from a in Trees(legs, first)
            from b in Trees(legs, set - first)
            where a == 21 || b == 21 || a == -b
            select a == 21 ? b : b == 21 ? a : 21;
        IEnumerable<int> fourPoint =
            from first in Parts(set)
            from second in Parts(set - first)
            from a in Trees(legs, first)
            from b in Trees(legs, second)
            from c in Trees(legs, set - first - second)
            where (a, b, c) == (21, 21, 21)
            select 21;
        return [.. threePoint, .. fourPoint];
    }

    /// <summary>The proper subsets that hold the lowest leg.</summary>
    private static IEnumerable<int> Parts(int set) =>
        Enumerable.Range(0, set).Where(part => (part & set) == part && (part & set & -set) != 0);
}
