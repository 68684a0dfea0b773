namespace Jetwise.Observables;

/// <summary>A part of an expression, with the place in the text where it starts.</summary>
internal abstract record ExpressionNode(int At)
{
    public virtual IEnumerable<ExpressionNode> Parts => [];

    /// <summary>This node and all below it.</summary>
    public IEnumerable<ExpressionNode> Tree => Parts.SelectMany(part => part.Tree).Prepend(this);
}

internal sealed record NumberNode(int At, double Value) : ExpressionNode(At);

/// <summary>An operator or a function of numbers. It has one argument or two.</summary>
internal sealed record ArithmeticNode(int At, Operation Operation, ExpressionNode Left, ExpressionNode? Right = null)
    : ExpressionNode(At)
{
    public override IEnumerable<ExpressionNode> Parts => Right is null ? [Left] : [Left, Right];
}

/// <summary>A function of momenta, such as <c>dr(l+ l-, j)</c>. Each argument is a sum of objects.</summary>
internal sealed record MeasureNode(int At, MomentumFunction Function, ObjectWord[][] Arguments) : ExpressionNode(At);

/// <summary>One number from all objects of a kind, such as <c>ht(j)</c> or <c>met</c>.</summary>
internal sealed record TotalNode(int At, KindFunction Function, ObjectWord Kind) : ExpressionNode(At);

/// <summary>How far the objects of a kind crowd one object, as in <c>isolation(a, j, 0.4, 1)</c>.</summary>
/// <param name="At">Its place in the text.</param>
/// <param name="Centre">The pT of that object.</param>
/// <param name="Kind">The others.</param>
/// <param name="Cone">The shape of the cone.</param>
internal sealed record IsolationNode(int At, MeasureNode Centre, ObjectWord Kind, SmoothCone Cone) : ExpressionNode(At)
{
    public override IEnumerable<ExpressionNode> Parts => [Centre];
}

/// <summary>An object as typed.</summary>
/// <param name="At">Its place in the text.</param>
/// <param name="Kind">The name without the rank: <c>j</c>, <c>l+</c>, <c>t~</c>, <c>stable.j|b</c>.</param>
/// <param name="Rank">1 for the hardest, and 0 for each of them.</param>
/// <param name="Repeat">How often the function has named it before: the second j of <c>dr(j, j)</c> is another jet.</param>
internal sealed record ObjectWord(int At, string Kind, int Rank = 0, int Repeat = 0)
{
    /// <summary>Words with one key are one object throughout an expression.</summary>
    public string Key => FormattableString.Invariant($"{Kind} {Rank} {Repeat}");
}

/// <summary>One comparison of a cut.</summary>
internal sealed record Inequality(ExpressionNode Lesser, ExpressionNode Greater, bool OrEqual);

/// <summary>A parsed text: a value, or the inequalities of a cut.</summary>
/// <param name="Flag">The setting that it was given to, for messages.</param>
/// <param name="Text">The text, on one line.</param>
internal sealed record Expression(string Flag, string Text)
{
    private const int Shown = 50;

    /// <summary>Null for a cut.</summary>
    public ExpressionNode? Value { get; init; }

    public IReadOnlyList<Inequality> Inequalities { get; init; } = [];

    /// <summary>What follows the "if" of a cut. A point that fails it passes the cut.</summary>
    public Expression? Condition { get; init; }

    public IEnumerable<ExpressionNode> Nodes =>
        Value?.Tree ?? Inequalities.SelectMany(one => one.Lesser.Tree.Concat(one.Greater.Tree));

    public override string ToString() => $"{Flag} \"{Text}\"";

    /// <summary>The message, and under it the text with a caret at the place.</summary>
    public InputException Fault(int at, string message)
    {
        int from = Math.Max(0, at - Shown), to = Math.Min(Text.Length, at + Shown);
        string before = (from > 0 ? "..." : "") + Text[from..at], after = Text[at..to] + (to < Text.Length ? "..." : "");
        return new($"{(Flag == "" ? "" : Flag + ": ")}{message}\n  {before}{after}\n  {new string(' ', before.Length)}^");
    }
}
