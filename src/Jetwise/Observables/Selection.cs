namespace Jetwise.Observables;

/// <summary>All the cuts of a run, checked against its process and compiled.</summary>
internal sealed class Selection
{
    public const int MaxCuts = 100;

    private readonly List<(string Cut, string Flag)> loose = [];

    public Selection(Cuts cuts, ObjectKinds kinds, Merging? merging = null)
    {
        if (cuts.Expressions.Count > MaxCuts)
        {
            throw InputException.Of($"{cuts.Expressions.Count:N0} cuts are given, and the limit is {MaxCuts}.");
        }

        (Flags, Bounds) = (new(cuts, kinds), new(kinds));
        Flags.Narrow(Bounds);
        var builder = new FormulaBuilder(kinds.Slots.Length);
        List<Register> conditions = [.. Flags.Conditions(builder)];
        if (merging is not null)
        {
            var mergingCut = new MergingCut(merging, kinds);
            mergingCut.Narrow(Bounds);
            conditions.AddRange(mergingCut.Conditions(builder));
        }

        List<SimpleCut> simple = [];
        foreach (string text in cuts.Expressions)
        {
            Expression cut = ExpressionParser.Cut("--cut", text ?? "", kinds.Names);
            Register applies = cut.Condition is null
                ? builder.Number(1) : new ExpressionCompiler(cut.Condition, kinds with { MayLackJets = true }, builder).Passes();
            conditions.Add(applies.Not | new ExpressionCompiler(cut, kinds, builder).Passes());
            if (kinds.MayLackJets && conditions[^1].Constant is { } passes)
            {
                // With too few jets the cut is decided, and says nothing of the momenta.
                PassesNothing |= passes == 0;
            }
            else if (applies.Constant == 1 && SimpleCut.Of(cut, kinds) is { } range)
            {
                WarnIfLooser(range);
                simple.Add(range);
            }
        }

        simple.ForEach(cut => cut.Narrow(Bounds));
        Flags.LeptonPairs.ForEach(pair => Bounds.DeriveMass(pair.A.Slot, pair.B.Slot));
        Folded = Bounds.Fold(cuts);
        foreach (var group in conditions.GroupBy(condition => builder.Build([condition]).NeedsFlavours))
        {
            Formulae.Add(builder.Build([builder.All(group)]));
        }
    }

    public CutFlags Flags { get; }

    public CutBounds Bounds { get; }

    /// <summary>The flags for the sampler's own filter, tightened by the simple cuts.</summary>
    public Cuts Folded { get; }

    /// <summary>At most one that needs no flavours, and one that does. The one output is 1 for a point that passes.</summary>
    public List<Formula> Formulae { get; } = [];

    /// <summary>Whether a cut needs more jets than this lower multiplicity of a merged sample has.</summary>
    public bool PassesNothing { get; }

    /// <summary>One for each flag that is tighter than some cuts.</summary>
    public IEnumerable<string> Warnings => loose.GroupBy(one => one.Flag, one => one.Cut).Select(cuts =>
        $"{Spelling.Subject(cuts, "is", "are")} looser than {cuts.Key}, which still applies: a cut adds to the others. "
        + $"To loosen that bound, change {cuts.Key.Split(' ')[0]} too.");

    /// <summary>A cut adds to the flags, so one that is looser than a flag does not do what it seems to.</summary>
    private void WarnIfLooser(SimpleCut cut)
    {
        Bound range = cut.Range;
        Bound[] flags = [.. cut.Reach().Select(Bounds.Of)];
        string? tighter = flags.Length == 0 ? null
            : double.IsFinite(range.High) && flags.All(flag => flag.High < range.High) ? flags[0].HighCause
            : double.IsFinite(range.Low) && flags.All(flag => flag.Low > range.Low && flag.LowCause != "")
                && (range.Low != 0 || !double.IsFinite(range.High)) ? flags[0].LowCause
            : null;
        if (tighter is not null)
        {
            loose.Add((range.LowCause, tighter));
        }
    }
}
