namespace Jetwise.Observables;

/// <summary>
/// A cut that is a range of one function, such as <c>66 &lt; m(l+ l-) &lt; 116</c> or <c>abs(eta(j)) &lt; 2</c>.
/// </summary>
internal sealed class SimpleCut
{
    private readonly ExpressionNode node;
    private readonly ObjectKinds kinds;
    private readonly ObjectChoices choices;

    private SimpleCut(ExpressionNode node, Bound range, Expression cut, ObjectKinds kinds) =>
        (this.node, Range, this.kinds, choices) = (node, range, kinds, new(cut, kinds));

    public Bound Range { get; }

    /// <summary>Null if the cut is not of this form.</summary>
    public static SimpleCut? Of(Expression cut, ObjectKinds kinds)
    {
        ExpressionNode[] sides = [.. cut.Inequalities.SelectMany(one => new[] { one.Lesser, one.Greater }).Distinct()];
        if (Array.FindAll(sides, side => side is not NumberNode) is not [ExpressionNode node])
        {
            return null;
        }

        double low = cut.Inequalities.Max(one => (one.Lesser as NumberNode)?.Value ?? double.NegativeInfinity);
        double high = cut.Inequalities.Min(one => (one.Greater as NumberNode)?.Value ?? double.PositiveInfinity);
        if (node is ArithmeticNode
            {
                Operation: Operation.Abs,
                Left: (MeasureNode or ArithmeticNode { Operation: Operation.Cos }) and var inner
            })
        {
            (node, low) = (inner, low < high ? -high : low);
        }

        if (node is ArithmeticNode { Operation: Operation.Cos, Left: MeasureNode { Function.Name: "theta" or "angle" } angle })
        {
            (node, low, high) = (angle, Math.Acos(Math.Clamp(high, -1, 1)), Math.Acos(Math.Clamp(low, -1, 1)));
        }

        return node is MeasureNode or TotalNode ? new(node, new(low, high, $"{cut}", $"{cut}"), cut, kinds) : null;
    }

    /// <summary>Every quantity that the cut may act on at one point or another.</summary>
    public IEnumerable<Bounded> Reach() => node is MeasureNode { Arguments: [[{ Rank: > 0 } word]] } measure
        ? choices.MembersOf(word).Select(member => new Bounded(measure.Function.Name, 1 << member.Slot))
        : Quantities(always: false);

    /// <summary>Notes what the cut says of every point.</summary>
    public void Narrow(CutBounds bounds)
    {
        foreach (Bounded quantity in Quantities(always: true))
        {
            bounds.Narrow(quantity, Range);
        }

        if (node is MeasureNode { Function.Name: "pt", Arguments: [[{ Rank: > 0 } word]] })
        {
            KindMember[] members = choices.MembersOf(word);
            bounds.Narrow(new("pt", CutBounds.SetOf(members), Rank: word.Rank), Range);

            // All are at most as hard as the first, and at least as hard as the last.
            Bound each = Range with
            {
                Low = word.Rank == members.Length ? Range.Low : 0,
                High = word.Rank == 1 ? Range.High : double.PositiveInfinity,
            };
            Array.ForEach(Array.FindAll(members, member => member.Always), member =>
                bounds.Narrow(new("pt", 1 << member.Slot), each));
        }
    }

    private IEnumerable<Bounded> Quantities(bool always)
    {
        if (node is TotalNode total)
        {
            KindMember[] members = choices.MembersOf(total.Kind);
            return total.Function.OfSet is { } function && members.All(member => member.Always)
                ? [new(function, CutBounds.SetOf(members))]
                : [];
        }

        var measure = (MeasureNode)node;
        bool IsMassless(KindMember member) => kinds.MassOf(member.Slot) == 0;
        Bounded For(Func<ObjectWord, KindMember> chosen) => new(
            measure is { Function.Name: "dry", Arguments: [[var a], [var b]] } && IsMassless(chosen(a)) && IsMassless(chosen(b))
                ? "dr" : measure.Function.Name,
            CutBounds.SetOf(measure.Arguments[0].Select(chosen)),
            measure.Arguments is [_, ObjectWord[] second] ? CutBounds.SetOf(second.Select(chosen)) : 0);

        if (choices.Ranked.Length == 0)
        {
            return choices.All.Where(choice => !always || choice.All(member => member.Always))
                .Select(choice => For(word => choices.Chosen(choice, word)));
        }

        // Where all objects of their kinds are named, as in m(j1 j2) of two jets, it does not matter which is which.
        bool orderIsIdle = choices.Free.Length == 0 && (measure.Arguments.Length == 1 || choices.Ranked.Length == 2)
            && choices.Ranked.All(word =>
                choices.MembersOf(word).Length == choices.Ranked.Count(other => other.Kind == word.Kind))
            && choices.Ranked.DistinctBy(word => choices.MembersOf(word)[word.Rank - 1].Slot).Count() == choices.Ranked.Length;
        return orderIsIdle ? [For(word => choices.MembersOf(word)[word.Rank - 1])] : [];
    }
}
