using static Jetwise.Processes.SyntaxTree;

namespace Jetwise.Processes;

/// <summary>A process with a range of multiplicities, such as <c>p p &gt; t t~ 0..2j</c>.</summary>
/// <param name="Processes">The text of each multiplicity, lowest first. The ranges of a sum step together.</param>
/// <param name="Vocabulary">The names with which it was read.</param>
internal sealed record JetRange(string[] Processes, Vocabulary Vocabulary)
{
    /// <summary>Whether it has an order such as <c>QCD=0</c>.</summary>
    public bool TypesOrders => ProcessGrammar.Parse(Processes[0], Vocabulary).Any(term => term.Parts.OfType<Order>().Any());

    /// <summary>Null if the text has no range.</summary>
    public static JetRange? In(string? text, Func<Vocabulary>? names = null)
    {
        if (text is null || !text.AsSpan().ContainsAny('.', '…'))
        {
            return null;
        }

        Vocabulary vocabulary = names?.Invoke() ?? Vocabulary.BuiltIn;
        Reaction[] ranged =
            [.. ProcessGrammar.Parse(text, vocabulary).SelectMany(term => term.WithDecays).Where(step => RangesOf(step).Any())];
        Repeats[] ranges = [.. ranged.SelectMany(RangesOf)];
        if (ranges.Length == 0)
        {
            return null;
        }

        int span = ranges[0].High - ranges[0].Low;
        string? fault = ranges switch
        {
            _ when ranges.Any(range => range.High < range.Low) => "must name its lower end first, as in 0..4j",
            _ when ranges.Any(range => range.High > Process.MaxOutgoing) =>
                $"goes beyond the limit of {Quantity.Text(Process.MaxOutgoing)} outgoing partons",
            _ when ranged.Any(step => PartonOfRange(step) is null) => "must be followed by its parton, as in 0..4j",
            _ when ranges.Any(range => range.High - range.Low != span) =>
                "must be equally long in every term of the sum. Run the terms apart, then use jetwise merge --add",
            _ when ranges.Length > ranged.Length => "may stand only once in a process",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException($"The range in {Quantity.Quote(text)} {fault}.");
        }

        IEnumerable<Edit> Edits(Reaction step, int more) => RangesOf(step)
            .Select(range => new Edit(range.Start, PartonOfRange(step)!.Start, " " + Quantity.Text(range.Low + more)))
            .Concat(WithMoreStrong(step, more));
        string At(int more) =>
            Edited(text, ranged.SelectMany(step => Edits(step, more))).Replace("  ", " ", StringComparison.Ordinal);
        return new([.. Enumerable.Range(0, span + 1).Select(At)], vocabulary);
    }

    /// <summary>The terms of a sum without a range, sorted by their number of jets. Null if they all have the same.</summary>
    public static (int Jets, string Terms)[]? OfSum(string text, Vocabulary vocabulary) =>
        (from term in ProcessSyntax.Read(text, Process.MaxOutgoing, terms => terms, vocabulary)
         group term.ToString() by term.Particles.Count(particle => vocabulary.Sums.IsJet(particle.Kind)) into same
         orderby same.Key
         select (same.Key, string.Join(" + ", same))).ToArray() is [_, _, ..] steps ? steps : null;

    /// <summary>The standard spelling of a range of jets, from that of its highest multiplicity, where jets stand last.</summary>
    public string Text(Process highest)
    {
        int span = Processes.Length - 1;
        IEnumerable<Edit> Edits(Reaction term)
        {
            Item jets = term.Outgoing[^1];
            (int start, int most) = term.Outgoing is [.., Number count, _] ? (count.Start, count.Value) : (jets.Start, 1);
            return WithMoreStrong(term, -span)
                .Append(new(start, jets.Start, FormattableString.Invariant($"{most - span}..{most}")));
        }

        return Edited(highest.Text, ProcessGrammar.Parse(highest.Text, Vocabulary).SelectMany(Edits));
    }

    private static IEnumerable<Repeats> RangesOf(Reaction step) => step.Parts.OfType<Repeats>();

    private static Name? PartonOfRange(Reaction step) =>
        step.Parts.SkipWhile(part => part is not Repeats).ElementAtOrDefault(1) as Name;

    /// <summary>A QCD= is that of the lowest multiplicity. Each further jet adds one to it, and two to a QCD^2.</summary>
    private static IEnumerable<Edit> WithMoreStrong(Reaction step, int more) =>
        from order in step.Parts.OfType<Order>()
        where order.Coupling is "QCD" or "WEIGHTED"
        let power = order.Power.Value + (order.IsSquared ? 2 * more : more)
        select new Edit(order.Power.Start, order.Power.End, Quantity.Text(power));

    private static string Edited(string text, IEnumerable<Edit> edits) => edits.OrderByDescending(edit => edit.Start)
        .Aggregate(text, (made, edit) => made[..edit.Start] + edit.Text + made[edit.End..]);

    private sealed record Edit(int Start, int End, string Text);
}
