using Jetwise.Skeletons;

namespace Jetwise.Sampling;

/// <summary>The PDG code of each slot in one subprocess, and what can turn into some set of them.</summary>
/// <param name="Codes">The codes.</param>
/// <param name="Whole">The code of that particle, or 0 for several inputs of one vertex.</param>
/// <param name="Skeleton">The diagrams.</param>
internal sealed record Origin(int[] Codes, int Whole, Skeleton Skeleton)
{
    /// <summary>Those several inputs.</summary>
    public Meeting? Inputs { get; init; }

    public LegSet LegsIn(int set) => Skeleton.Set([.. Cluster.SlotsOf(set).Select(slot => Codes[slot])]);
}

/// <summary>Builds the trees of two-body decays that lead from a propagator to a set of slots.</summary>
/// <param name="ofSlot">Gives the cluster of one slot.</param>
/// <param name="limits">Gives the least and the most mass that the cuts leave to a set.</param>
/// <param name="polesOf">Gives the pole of a particle in some diagrams, and those under other hypotheses.</param>
internal sealed class ClusterTrees(
    Func<int, Cluster> ofSlot, Func<int, (double Least, double Most)> limits, Func<int, Skeleton, Resonance[]> polesOf)
{
    /// <summary>The particles without a width that can reach their poles among the parts of a cluster of some mass.</summary>
    public static IEnumerable<Resonance> BarePoles(Cluster whole, double mass) =>
        from split in whole.Splits
        from parts in new[] { (One: split.First, Other: split.Second), (One: split.Second, Other: split.First) }
        where parts.One.Slot < 0
        let room = Math.Min(parts.One.MostMass, mass - parts.Other.LeastMass)
        from pole in parts.One.Poles.Where(pole => pole.Width == 0 && pole.Mass >= parts.One.LeastMass && pole.Mass < room)
            .Concat(BarePoles(parts.One, room))
        select pole;

    public Cluster Of(int set, List<Origin> origins)
    {
        if (int.IsPow2(set))
        {
            return ofSlot(int.TrailingZeroCount(set));
        }

        origins = [.. origins.DistinctBy(origin =>
            string.Join(
                ' ', [.. Cluster.SlotsOf(set).Select(slot => origin.Codes[slot]), origin.Whole, .. CodesOf(origin.Inputs)]))];
        List<(Cluster First, Cluster Second)> splits = [];
        for (int part = (set - 1) & set; part > (set ^ part); part = (part - 1) & set)
        {
            List<(Origin First, Origin Second)> joins =
            [
                .. from origin in origins
                   from one in origin.Skeleton.Table.CurrentsOf(origin.LegsIn(part))
                   from others in origin.Skeleton.Table.MeetingsOf(origin.LegsIn(set ^ part))
                   let all = others.With(one)
                   where origin.Inputs is null ? all.Junctions.Any(junction => junction.Result.Kind.Code == origin.Whole)
                       : CodesOf(all).SequenceEqual(CodesOf(origin.Inputs))
                   select (origin with { Whole = one.Kind.Code, Inputs = null },
                       others.Currents is [var only] ? origin with { Whole = only.Kind.Code, Inputs = null }
                           : origin with { Whole = 0, Inputs = others }),
            ];
            if (joins.Count > 0)
            {
                Cluster first = Of(part, joins.ConvertAll(join => join.First)),
                second = Of(set ^ part, joins.ConvertAll(join => join.Second));

                // Either of two parts may be the one that reaches its pole, and leaves the other what room there is.
                splits.AddRange(first.IsOnShell || second.IsOnShell ? [(second, first)] : [(first, second), (second, first)]);
            }
        }

        double least = splits.Select(split => split.First.LeastMass + split.Second.LeastMass).DefaultIfEmpty().Min();
        return new(set, Math.Max(least, limits(set).Least), limits(set).Most)
        {
            Splits = [.. splits],
            Poles = [.. origins.Where(origin => origin.Whole != 0).DistinctBy(origin => Math.Abs(origin.Whole))
                .SelectMany(origin => polesOf(origin.Whole, origin.Skeleton))],
        };
    }

    private static IEnumerable<int> CodesOf(Meeting? inputs) =>
        inputs?.Currents.Select(current => current.Kind.Code).Order() ?? Enumerable.Empty<int>();
}
