using System.Collections.Concurrent;
using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>What tells one class of whole diagrams from another, in a way that radiation does not change.</summary>
/// <param name="Orders">Theirs, less one gluon for each leg beyond two.</param>
/// <param name="Singlets">The number of colourless lines between their coloured legs.</param>
internal sealed record Signature(OrderVector Orders, int Singlets);

/// <summary>
/// The diagrams that count, with flavours and coupling orders alone: no momenta, spins or colours. It answers every question of
/// the form "which diagrams exist?". All particles count as outgoing. Shared by all threads.
/// </summary>
internal sealed class Skeleton
{
    private readonly ConcurrentDictionary<object, Lazy<object>> derived = new();
    private readonly Dictionary<LegSet, Signature[]> signatures = [];
    private readonly Func<Signature, bool> counts;
    private readonly string conditions;

    private Skeleton(CurrentTable table, string conditions, Func<Signature, bool> counts) =>
        (Table, this.conditions, this.counts) = (table, conditions, counts);

    public CurrentTable Table { get; }

    public Model Model => Table.Model;

    public DiagramRule Rule => Table.Rule;

    /// <summary>The diagrams of the same orders, with no line forbidden or required.</summary>
    public Skeleton Unfiltered => Of(Rule with { Filter = DiagramFilter.None }, conditions, counts);

    /// <summary>The same, for legs that are not told apart as incoming and outgoing.</summary>
    public Skeleton Unmarked => Rule.Incoming == 0 ? this
        : Of(Rule with { Filter = new(Rule.Filter.Nowhere, [], [], []), Incoming = 0 }, conditions, counts);

    /// <param name="rule">The currents.</param>
    /// <param name="conditions">A text that is the same for the same condition.</param>
    /// <param name="counts">The condition on whole diagrams.</param>
    public static Skeleton Of(DiagramRule rule, string conditions, Func<Signature, bool> counts) =>
        rule.Vertices.Remembered($"{rule.Key} if {conditions}", () => new Skeleton(CurrentTable.Of(rule), conditions, counts));

    /// <summary>Those of its diagrams that meet a further condition.</summary>
    public Skeleton Where(string condition, Func<Signature, bool> holds) =>
        Of(Rule, $"{conditions}, {condition}", signature => counts(signature) && holds(signature));

    /// <inheritdoc cref="Model.Remembered"/>
    public T Remembered<T>(object key, Func<T> make)
        where T : class => (T)derived.GetOrAdd(key, _ => new(make)).Value;

    /// <summary>Some outgoing legs.</summary>
    public LegSet Set(params ReadOnlySpan<int> codes) => Table.Set(codes);

    /// <summary>The legs of a process. The incoming ones are given as their antiparticles.</summary>
    public LegSet Set(ReadOnlySpan<int> incoming, ReadOnlySpan<int> outgoing)
    {
        LegSet set = Table.Set(outgoing);
        foreach (int code in incoming)
        {
            set = set.With(Table.Leg(code, isIncoming: true));
        }

        return set;
    }

    public bool HasDiagram(LegSet legs) => SignaturesOf(legs).Length > 0;

    /// <summary>Those of the diagrams of some legs.</summary>
    public Signature[] SignaturesOf(LegSet legs)
    {
        lock (Table.Lock)
        {
            if (!signatures.TryGetValue(legs, out Signature[]? found))
            {
                Current closer = Table.CurrentsOf(default(LegSet).With(legs[0]))[0];
                found = [];
                foreach (Current top in Table.CurrentsOf(legs.Without(0)))
                {
                    found = Whole(top, closer, legs.Count) is { } one && !found.Contains(one) ? [.. found, one] : found;
                }

                signatures[legs] = found;
            }

            return found;
        }
    }

    /// <summary>The currents of some legs that are a line of a whole diagram, whose other legs are the rest.</summary>
    public Current[] LinesBetween(LegSet legs, LegSet rest)
    {
        Current[] own = Table.CurrentsOf(legs), others = own is [] ? [] : Table.CurrentsOf(rest);
        return others is [] ? []
            : Array.FindAll(own, one => Array.Exists(others, other => Whole(one, other, legs.Count + rest.Count) is not null));
    }

    /// <summary>
    /// For each of <see cref="LinesBetween"/>, the first that is the same particle and fits the same rests of a diagram. Their
    /// sum can be one current, although their orders differ.
    /// </summary>
    public Dictionary<Current, Current> AlikeLines(LegSet legs, LegSet rest) => Remembered((legs, rest), () =>
    {
        Current[] others = Table.CurrentsOf(rest);
        string Fits(Current line) =>
            string.Concat(others.Select(other => Whole(line, other, legs.Count + rest.Count) is null ? '-' : '+'));
        return LinesBetween(legs, rest).GroupBy(Fits)
            .SelectMany(same => same, (same, line) => (line, same.First())).ToDictionary();
    });

    /// <summary>That of the diagrams in which two currents are the two sides of a line; null if they do not count.</summary>
    public Signature? Whole(Current one, Current other, int legs)
    {
        if (one.Kind.AntiCode != other.Kind.Code || (one.EndsDiagram && !other.Facts.IsLeg)
            || (other.EndsDiagram && !one.Facts.IsLeg))
        {
            return null;
        }

        int through = one.Facts.Through | other.Facts.Through | (one.Facts.IsLeg || other.Facts.IsLeg ? 0 : Rule.Requires(one));
        OrderVector orders = one.Orders + other.Orders;
        var whole = new Signature(
            orders.WithGluons(2 - legs), Math.Max(0, one.Singlets + other.Singlets - (one.Kind.IsColoured ? 0 : 1)));
        return Rule.Allows(orders) && Rule.Filter.IsMet(through) && counts(whole) ? whole : null;
    }
}
