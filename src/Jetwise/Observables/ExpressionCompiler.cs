namespace Jetwise.Observables;

/// <summary>Writes an expression out as steps, once for each choice of its objects.</summary>
internal sealed class ExpressionCompiler
{
    private readonly Expression expression;
    private readonly ObjectKinds kinds;
    private readonly FormulaBuilder builder;
    private readonly ObjectChoices choices;

    // For each word with a rank, and each slot: whether that slot holds it.
    private readonly Dictionary<string, Register[]> holders = [];
    private readonly Dictionary<string, MomentumRegisters> rankedMomenta = [];
    private readonly Dictionary<TotalNode, Register> totals = [];

    public ExpressionCompiler(Expression expression, ObjectKinds kinds, FormulaBuilder builder)
    {
        (this.expression, this.kinds, this.builder) = (expression, kinds, builder);
        choices = kinds.MayLackJets ? new(expression, kinds) : new ObjectChoices(expression, kinds).Checked();
        Array.ForEach(Array.FindAll(choices.Ranked, word => choices.MembersOf(word).Length >= word.Rank), Rank);
    }

    /// <summary>Whether the point has every object that is named with a rank.</summary>
    private Register HasRanked => builder.All(choices.Ranked.Select(word =>
        choices.MembersOf(word).Count(member => member.Always) >= word.Rank
            ? builder.Number(1)
            : builder.Sum(holders.GetValueOrDefault(word.Key, []))));

    /// <summary>The formula of a scale or a bias, whose one output is NaN at a point that lacks its objects.</summary>
    public static Formula OneNumber(Expression expression, ObjectKinds kinds, bool mayBeMissing = false)
    {
        var builder = new FormulaBuilder(kinds.Slots.Length);
        var compiler = new ExpressionCompiler(expression, kinds, builder);
        if (compiler.Values() is [Register one])
        {
            return builder.Build([one]);
        }

        if (compiler.choices.All.Count == 0)
        {
            return mayBeMissing ? builder.Build([builder.Number(double.NaN)]) : throw expression.Fault(
                compiler.choices.Lacking?.At ?? 0,
                "this must have a value in every multiplicity, and the lower ones lack this jet. "
                    + "Use ht, or ht(j), which is 0 without jets.");
        }

        ObjectWord word = compiler.choices.Free.MaxBy(free => compiler.choices.MembersOf(free).Length)!;
        throw expression.Fault(word.At, $"one number is needed, and there is one for each {word.Kind}. "
            + $"Write {word.Kind}1 for the hardest, or ht({word.Kind}) for a sum over all.");
    }

    public static MomentumRegisters MomentumOf(int slot, ObjectKinds kinds, FormulaBuilder builder) =>
        new(builder.Input(slot, 0), builder.Input(slot, 1), builder.Input(slot, 2), builder.Input(slot, 3), kinds.MassOf(slot));

    /// <summary>Whether a slot holds an object of its kind at this point.</summary>
    public static Register Holds(KindMember member, FormulaBuilder builder) => member.Always
        ? builder.Number(1)
        : builder.Sum(member.Codes.Select(code => builder.Code(member.Slot).Apply(Operation.Equal, code)));

    /// <summary>Whether a cut holds: for every choice that the point has, and never without its ranked objects.</summary>
    public Register Passes() => HasRanked & builder.All(choices.All.Select(choice =>
        Applies(choice).Not | builder.All(expression.Inequalities.Select(one =>
            Value(one.Lesser, choice).Apply(one.OrEqual ? Operation.LessOrEqual : Operation.Less, Value(one.Greater, choice))))));

    /// <summary>
    /// A value for each choice, NaN where the point does not have it. Swapping two objects to no effect is no choice.
    /// </summary>
    public Register[] Values()
    {
        HashSet<string> seen = [];
        List<Register> values = [];
        Register hasRanked = HasRanked;
        foreach (KindMember[] choice in choices.All)
        {
            Register value = Value(expression.Value!, choice).Apply(Operation.Where, hasRanked & Applies(choice));
            if (seen.Add(FormattableString.Invariant($"{value.Index} {choice.Sum(member => 1 << member.Slot)}")))
            {
                values.Add(value);
            }
        }

        return [.. values];
    }

    private Register Holds(KindMember member) => Holds(member, builder);

    /// <summary>Whether the slots of a choice hold objects of the right kinds, none of which is also named by its rank.</summary>
    private Register Applies(KindMember[] choice)
    {
        Register applies = builder.All(choice.OrderBy(member => member.Slot).Select(member =>
            Holds(member) & builder.All(holders.Values.Select(holder => holder[member.Slot].Not))));

        // Ranked objects of two kinds can be one particle, as j1 and b1 can. No function takes it twice.
        foreach (MeasureNode node in choices.Ranked.Length > 1 ? expression.Nodes.OfType<MeasureNode>() : [])
        {
            ObjectWord[] ranked = [.. node.Arguments.SelectMany(sum => sum).Where(word => word.Rank > 0)];
            applies &= builder.All(
                from a in ranked
                from b in ranked
                where string.CompareOrdinal(a.Kind, b.Kind) < 0
                select builder.All(holders[a.Key].Zip(holders[b.Key], (first, second) => (first & second).Not)));
        }

        return applies;
    }

    /// <summary>
    /// An object's rank is one more than the number of harder ones. Of two equally hard, the earlier slot leads.
    /// </summary>
    private void Rank(ObjectWord word)
    {
        KindMember[] members = choices.MembersOf(word);
        Register[] holder = holders[word.Key] = [.. kinds.Slots.Select(_ => builder.Number(0))];
        Register Harder(int a, int b) =>
            a < b ? Momentum(b).PtSquared.Apply(Operation.LessOrEqual, Momentum(a).PtSquared) : Harder(b, a).Not;

        foreach (KindMember member in members)
        {
            Register harder = builder.Sum(
                members.Where(other => other.Slot != member.Slot)
                    .Select(other => Holds(other) & Harder(other.Slot, member.Slot)));
            holder[member.Slot] = Holds(member) & harder.Apply(Operation.Equal, word.Rank - 1);
        }

        double? mass = kinds.MassOf(members[0].Slot);
        MomentumRegisters sum = members.Select(member => Momentum(member.Slot).If(holder[member.Slot]))
            .Aggregate((a, b) => a + b);
        rankedMomenta[word.Key] = sum with { KnownMass = members.All(member => kinds.MassOf(member.Slot) == mass) ? mass : null };
    }

    private MomentumRegisters Momentum(int slot) => MomentumOf(slot, kinds, builder);

    private Register Value(ExpressionNode node, KindMember[] choice) => node switch
    {
        NumberNode number => builder.Number(number.Value),
        ArithmeticNode step =>
            Value(step.Left, choice).Apply(step.Operation, step.Right is null ? null : Value(step.Right, choice)),
        MeasureNode measure => measure.Function.Of(
            [.. measure.Arguments.Select(sum => InFrame(Sum(sum, choice), measure.Function.InPartonFrame)),
                .. measure.Function.TakesWhole ? [Whole()] : Array.Empty<MomentumRegisters>()]),
        IsolationNode isolation => Isolation(isolation, choice),
        _ => Total((TotalNode)node),
    };

    private MomentumRegisters Whole() => kinds.BeamMomentum is { } p
        ? new(builder.Number(p.E), builder.Number(0), builder.Number(0), builder.Number(p.Pz))
        : Hard();

    private MomentumRegisters Hard() => kinds.Members("all").Select(member => Momentum(member.Slot)).Aggregate((a, b) => a + b);

    private MomentumRegisters InFrame(MomentumRegisters momentum, bool ofPartons) =>
        ofPartons ? momentum.InRestOf(Hard()) : momentum;

    /// <summary>An object does not crowd itself.</summary>
    private Register Isolation(IsolationNode node, KindMember[] choice)
    {
        ObjectWord centre = node.Centre.Arguments[0][0];
        return node.Cone.LeastEpsilon(Sum([centre], choice),
        [
            .. from member in kinds.Members(node.Kind.Kind)
               where centre.Rank > 0 || member.Slot != choices.Chosen(choice, centre).Slot
               let isOther = centre.Rank > 0 ? holders[centre.Key][member.Slot].Not : builder.Number(1)
               select (Momentum(member.Slot), Holds(member) & isOther),
        ]);
    }

    private MomentumRegisters Sum(ObjectWord[] words, KindMember[] choice) => words
        .Select(word => word.Rank > 0 ? rankedMomenta[word.Key] : Momentum(choices.Chosen(choice, word).Slot))
        .OrderBy(momentum => momentum.E.Index).Aggregate((a, b) => a + b);

    private Register Total(TotalNode node) => totals.TryGetValue(node, out Register? total)
        ? total
        : totals[node] = choices.MembersOf(node.Kind) switch
        {
            [] => builder.Number(0),
            var members when node.Function.Counts && !members.All(member => member.Always) => builder.Sum(members.Select(Holds)),
            var members => node.Function.Of(
            [
                .. members.GroupBy(member => node.Function.JoinsLeptons && kinds.IsHardLepton(member.Slot) ? -1 : member.Slot)
                    .Select(group => group.Select(member => Momentum(member.Slot).If(Holds(member))).Aggregate((a, b) => a + b))
                    .Select(momentum => InFrame(momentum, node.Function.InPartonFrame)),
            ]),
        };
}
