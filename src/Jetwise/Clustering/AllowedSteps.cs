using System.Runtime.CompilerServices;
using Jetwise.Skeletons;

namespace Jetwise.Clustering;

/// <summary>
/// Which clusters may be merged: those that meet at a vertex of three legs, if a diagram has that step and all earlier ones. A
/// cluster is known by a number, which stands for the currents that it can be. One instance serves one thread.
/// </summary>
/// <param name="skeleton">The diagrams.</param>
/// <param name="flavours">Those of the model's particles.</param>
/// <param name="legs">The number of legs of the hard process.</param>
internal sealed class AllowedSteps(Skeleton skeleton, Flavour[] flavours, int legs)
{
    private readonly List<Cluster> clusters = [];
    private readonly Dictionary<string, int> byCurrents = [];
    private readonly int[] ofLegs = [.. Enumerable.Repeat(-1, skeleton.Table.Kinds.Length)];
    private readonly Dictionary<ulong, int[]> mothers = [];
    private readonly Dictionary<ulong, bool> joinable = [];

    public Flavour FlavourOf(int cluster) => clusters[cluster].Flavour;

    /// <summary>An external leg, counted as outgoing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OfLeg(int code, bool isIncoming) => skeleton.Table.Leg(code, isIncoming) is var leg && ofLegs[leg] >= 0
        ? ofLegs[leg] : ofLegs[leg] = NumberOf(skeleton.Table.CurrentsOf(default(LegSet).With(leg)));

    /// <summary>What a vertex makes of two clusters: each coloured particle by itself, and last all others as one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] Joined(int one, int other) =>
        clusters[one].Joined is var known && other < known.Length && known[other] is { } found ? found : Join(one, other);

    /// <summary>Those of them with which all clusters, these two among them, still have a diagram of one order QCD.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Mothers(ReadOnlySpan<int> all, int one, int other, int strongOrder)
    {
        ulong key = KeyOf(all, strongOrder) + Scrambled(one + (1L << 32)) + Scrambled(other + (1L << 32));
        return mothers.TryGetValue(key, out int[]? known) ? known : mothers[key] = Search([.. all], one, other, strongOrder);
    }

    /// <summary>The finaliser of SplitMix64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Scrambled(long number)
    {
        ulong bits = (ulong)(number + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>A sum, which is the same in any order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong KeyOf(ReadOnlySpan<int> all, int strongOrder)
    {
        ulong sum = (ulong)strongOrder;
        foreach (int cluster in all)
        {
            sum += clusters[cluster].Key;
        }

        return sum;
    }

    private int[] Search(List<int> all, int one, int other, int strongOrder)
    {
        all.Remove(one);
        all.Remove(other);
        return Array.FindAll(Joined(one, other), mother => HaveDiagram([mother, .. all], strongOrder));
    }

    private bool HaveDiagram(int[] all, int strongOrder)
    {
        ulong key = KeyOf(all, strongOrder);
        if (joinable.TryGetValue(key, out bool found))
        {
            return found;
        }

        found = all is [int first, int second] && clusters[first].Currents.Any(
            one => clusters[second].Currents.Any(other => skeleton.Whole(one, other, legs)?.Orders[0] == strongOrder));
        for (int i = 1; i < all.Length && all.Length > 2 && !found; i++)
        {
            for (int j = 0; j < i && !found; j++)
            {
                found = Joined(all[i], all[j]) is not [] && Mothers(all, all[i], all[j], strongOrder) is not [];
            }
        }

        return joinable[key] = found;
    }

    private int[] Join(int one, int other)
    {
        Cluster cluster = clusters[one];
        int[] found =
        [
            .. from first in cluster.Currents
               from second in clusters[other].Currents
               from junction in first.Alone.With(second).Junctions
               group junction.Result by junction.Result.Kind.IsColoured ? junction.Result.Kind.Code : int.MaxValue into same
               orderby same.Key
               select NumberOf([.. same.Distinct().OrderBy(current => current.Id)]),
        ];
        Array.Resize(ref cluster.Joined, Math.Max(cluster.Joined.Length, clusters.Count));
        return cluster.Joined[other] = found;
    }

    private int NumberOf(Current[] currents)
    {
        string key = string.Join(' ', currents.Select(current => current.Id));
        if (byCurrents.TryAdd(key, clusters.Count))
        {
            clusters.Add(new(currents, flavours[skeleton.Model.IndexOf(currents[0].Kind.Code)], Scrambled(clusters.Count)));
        }

        return byCurrents[key];
    }

    private sealed record Cluster(Current[] Currents, Flavour Flavour, ulong Key)
    {
        public int[]?[] Joined = [];
    }
}
