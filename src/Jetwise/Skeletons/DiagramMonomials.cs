using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>
/// The products of parameters that occur in an amplitude, from those in its vertices. A monomial is the sorted string of its
/// factors, each a character. The gluon's own vertices must have none.
/// </summary>
/// <param name="skeleton">The diagrams.</param>
/// <param name="ofVertex">Gives the monomials of a vertex; none if it vanishes.</param>
internal sealed class DiagramMonomials(Skeleton skeleton, Func<Interaction, string[]> ofVertex)
{
    private readonly Dictionary<(LegSet, Meeting), HashSet<string>> known = [];

    public static IEnumerable<string> Products(IEnumerable<string> first, IEnumerable<string> second) =>
        (from one in first from other in second select string.Concat((one + other).Order())).Distinct();

    /// <summary>Those of the whole diagrams of some legs.</summary>
    public IEnumerable<string> Of(LegSet legs) =>
        skeleton.LinesBetween(legs.Without(0), default(LegSet).With(legs[0])).SelectMany(top => Of(legs.Without(0), top.Alone));

    /// <summary>Those with which some legs make one or more inputs of a vertex.</summary>
    private HashSet<string> Of(LegSet legs, Meeting meeting)
    {
        if (known.TryGetValue((legs, meeting), out HashSet<string>? found))
        {
            return found;
        }

        found = legs.Count == 1 ? [""] : [];
        Current? current = meeting.Currents is [var only] ? only : null;
        if (legs.Count > 1 && current is not null && skeleton.Table.WithLessRadiation(legs) is { } fewer)
        {
            found.UnionWith(
                from set in fewer
                from less in skeleton.Table.CurrentsOf(set)
                where less.Facts.WithOneGluon == current.Facts
                from monomial in Of(set, less.Alone)
                select monomial);
        }
        else if (legs.Count > 1)
        {
            skeleton.Table.ForEachMeeting(legs, (part, one, rest, others) =>
            {
                Meeting all = others.With(one);
                string[] last = all == meeting ? [""]
                    : [.. all.Junctions.Where(junction => junction.Result == current)
                        .SelectMany(way => ofVertex(way.Interaction))];
                found.UnionWith(last is [] ? [] : Products(Products(Of(part, one.Alone), Of(rest, others)), last));
            });
        }

        return known[(legs, meeting)] = found;
    }
}
