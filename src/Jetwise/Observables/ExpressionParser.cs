using System.Globalization;
using System.Text.RegularExpressions;

namespace Jetwise.Observables;

/// <summary>
/// Reads the language of docs/observables.md by recursive descent. Without the names of a process it takes any
/// word for an object, and so checks only the form of a text.
/// </summary>
internal sealed partial class ExpressionParser
{
    public const int MaxLength = 1000, MaxDepth = 32;

    private static readonly Dictionary<string, Operation> NumberFunctions = new()
    {
        ["sqrt"] = Operation.Sqrt,
        ["abs"] = Operation.Abs,
        ["exp"] = Operation.Exp,
        ["log"] = Operation.Log,
        ["cos"] = Operation.Cos,
        ["min"] = Operation.Min,
        ["max"] = Operation.Max,
    };

    private readonly Expression source;
    private readonly string text;
    private readonly bool isScale;
    private readonly ObjectNames? names;

    // Where the short name stands, if this text is what one stands for.
    private readonly int? origin;
    private int at, depth;

    private ExpressionParser(string flag, string typed, ObjectNames? names, bool isScale, int? origin = null)
    {
        if (typed.Length > MaxLength)
        {
            throw InputException.Of(
                $"The expression {Quantity.Quote(typed)} has {typed.Length:N0} characters, and the limit is {MaxLength:N0}.");
        }

        source = new(flag, Tidy(typed));
        text = string.Concat(source.Text.Select(c => char.IsAsciiLetter(c) ? char.ToLowerInvariant(c) : c));
        (this.names, this.isScale, this.origin) = (names, isScale, origin);
    }

    private static IEnumerable<string> FunctionNames =>
        [.. MomentumFunction.All.Select(function => function.Name), .. KindFunction.Called.Keys, "isolation",
            .. NumberFunctions.Keys];

    private static IEnumerable<string> ShortNames => [.. Observable.All.Select(known => known.Name), .. KindFunction.Names];

    private int Place => origin ?? at;

    /// <summary>The next character that is not a blank.</summary>
    private char Next
    {
        get
        {
            at += at < text.Length && text[at] == ' ' ? 1 : 0;
            return at < text.Length ? text[at] : '\0';
        }
    }

    private bool IsAtIf => Next == 'i' && Word().Match(text, at).Value == "if";

    /// <summary>One line, with single blanks, and with the signs that a word processor puts in as they are typed.</summary>
    public static string Tidy(string text) =>
        Blanks().Replace(text, " ").Trim().Replace('−', '-').Replace('–', '-').Replace("≤", "<=").Replace("≥", ">=");

    /// <summary>Reads a value, for a histogram, a scale or a bias.</summary>
    public static Expression Value(string flag, string text, ObjectNames? names = null, bool isScale = false)
    {
        var parser = new ExpressionParser(flag, text, names, isScale);
        ExpressionNode value = parser.Sum();
        if (parser.Next is '<' or '>')
        {
            throw parser.Fault("a value is needed here, and a comparison is a cut. Give that to --cut.");
        }

        parser.End();
        return parser.source with { Value = value };
    }

    /// <summary>Reads a cut: values with &lt; or &gt; between them, and perhaps "if" and a second such comparison.</summary>
    public static Expression Cut(string flag, string text, ObjectNames? names = null)
    {
        var parser = new ExpressionParser(flag, text, names, isScale: false);
        Expression cut = parser.Comparison(mayHaveCondition: true);
        return parser.TakeIf() ? cut with { Condition = parser.Comparison(mayHaveCondition: false) } : cut;
    }

    private bool TakeIf()
    {
        bool found = IsAtIf;
        at += found ? "if".Length : 0;
        return found;
    }

    private Expression Comparison(bool mayHaveCondition)
    {
        List<Inequality> inequalities = [];
        ExpressionNode left = Sum();
        for (char first = Next; Next is '<' or '>';)
        {
            if (Next != first)
            {
                throw Fault("the signs of a range must point the same way, as in 66 < m(l+ l-) < 116.");
            }

            at++;
            bool orEqual = Take('=');
            ExpressionNode right = Sum();
            inequalities.Add(first == '<' ? new(left, right, orEqual) : new(right, left, orEqual));
            left = right;
        }

        if (!(mayHaveCondition && IsAtIf))
        {
            End();
        }

        return inequalities.Count == 0 ? throw Fault("a cut needs < or >, as in \"pt(j) > 50\", quotes included.")
            : inequalities.Find(one => one is { Lesser: NumberNode, Greater: NumberNode }) is { } idle
            ? throw source.Fault(idle.Lesser.At, "this compares two numbers. A cut needs an observable, as in pt(j) > 50.")
            : source with { Inequalities = inequalities };
    }

    private void End()
    {
        if (Next != '\0' || at < text.Length)
        {
            throw Unexpected("an operator such as * or +");
        }
    }

    private InputException Unexpected(string wanted) => Fault(Next switch
    {
        _ when at == text.Length => $"the text ends where {wanted} is needed.",
        _ when Conjunction().IsMatch(text.AsSpan(at)) =>
            "there is no \"and\" or \"or\". Give each condition its own --cut; for either of two, use max or min.",
        '=' or '!' => "the comparisons are <, >, <= and >=.",
        '|' => "write abs(...) for an absolute value.",
        ',' when at > 0 && char.IsAsciiDigit(text[at - 1]) => "this comma is out of place. Write numbers with a decimal point.",
        ')' when depth == 0 => "this bracket closes nothing.",
        _ => $"{wanted} is needed here.",
    });

    private InputException Fault(string message) => source.Fault(at, message);

    private bool Take(char wanted)
    {
        bool found = Next == wanted;
        at += found ? 1 : 0;
        return found;
    }

    private void Close()
    {
        if (!Take(')'))
        {
            throw Unexpected("a closing bracket");
        }
    }

    private ExpressionNode Sum()
    {
        ExpressionNode sum = Product();
        while (Next is '+' or '-')
        {
            sum = Apply(Place, text[at++] == '+' ? Operation.Add : Operation.Subtract, sum, Product());
        }

        return sum;
    }

    private ExpressionNode Product()
    {
        ExpressionNode product = Signed();
        while (Next is '*' or '/')
        {
            product = Apply(Place, text[at++] == '*' ? Operation.Multiply : Operation.Divide, product, Signed());
        }

        return product;
    }

    /// <summary>A power binds more tightly than a sign, and from the right. Every nesting passes through here.</summary>
    private ExpressionNode Signed()
    {
        if (depth++ > MaxDepth)
        {
            throw Fault(FormattableString.Invariant($"this is nested too deeply: the limit is {MaxDepth} levels."));
        }

        ExpressionNode value = Take('-') ? Apply(Place, Operation.Negate, Signed()) : Take('+') ? Signed() : Atom();
        if (Next == '^' || text.AsSpan(at).StartsWith("**"))
        {
            int place = Place;
            at += Next == '^' ? 1 : 2;
            value = Apply(place, Operation.Power, value, Signed());
        }

        depth--;
        return value;
    }

    private ExpressionNode Atom()
    {
        if (Take('('))
        {
            ExpressionNode inner = Sum();
            Close();
            return inner;
        }

        int start = at;
        if (Numeral().Match(text, at) is { Success: true } numeral)
        {
            at += numeral.Length;
            try
            {
                return new NumberNode(origin ?? start, Quantity.Energy(numeral.Value));
            }
            catch (InputException problem)
            {
                throw source.Fault(start, problem.Message);
            }
        }

        string word = Word().Match(text, at).Value;
        if (word == "")
        {
            throw Unexpected("a number or an observable");
        }

        // The dashes of pt-max and sqrt-s-hat are no minus signs.
        string dashed = DashedWord().Match(text, at).Value;
        if (dashed.Split('-') is [_, string second, ..] && Named(second, start) is null && Named(dashed, start) is null
            && Spelling.Closest(dashed, ShortNames.Where(name => name.Contains('-'))) is { } meant && !dashed.Any(char.IsDigit)
            && !dashed.StartsWith(meant + "-", StringComparison.Ordinal))
        {
            throw Fault($"there is no observable \"{dashed}\". Did you mean \"{meant}\"?");
        }

        while (dashed.Length > word.Length && Named(dashed, start) is null)
        {
            dashed = dashed[..dashed.LastIndexOf('-')];
        }

        word = dashed.Length > word.Length ? dashed : word;
        at += word.Length;
        return Take('(') ? Call(word, start) : Named(word, start) ?? throw source.Fault(start, UnknownName(word));
    }

    private static string UnknownName(string word) =>
        FunctionNames.Contains(word) ? $"{word} needs an argument in brackets, as in {Example(word)}."
        : ObjectNames.IsStandard(word.TrimEnd("0123456789".ToCharArray())) ? $"{word} is an object. Measure it, as in pt({word})."
        : $"there is no observable \"{word}\"."
            + Spelling.Suggest(word, [.. ShortNames, .. FunctionNames])
            + " Write a function of objects, such as pt(j1) or m(j j), or a name such as ht or met.";

    private static string Example(string function) =>
        NumberFunctions.TryGetValue(function, out Operation operation)
            ? operation is Operation.Min or Operation.Max ? $"{function}(pt(j1), 100)" : $"{function}(pt(j1))"
            : function == "isolation" ? "isolation(a, j, 0.4, 1)"
            : MomentumFunction.Find(function)?.Arguments == 2 ? $"{function}(j1, j2)" : $"{function}(j)";

    /// <summary>A name that needs no brackets. In a scale, pt-max counts every particle, and elsewhere only the jets.</summary>
    private ExpressionNode? Named(string word, int start)
    {
        int place = origin ?? start;
        return Observable.Fold(word) switch
        {
            "pi" => new NumberNode(place, Math.PI),
            var name when (isScale || name != "ptmax") && KindFunction.Named(name) is var (function, kind) =>
                new TotalNode(place, function, new(place, kind)),
            _ => Observable.Find(word) is { } known
                ? new ExpressionParser("", known.Definition, names, false, place).Sum() : null,
        };
    }

    private ExpressionNode Call(string name, int start)
    {
        int place = origin ?? start;
        InputException Misused(string takes) => source.Fault(start, $"{name} takes {takes}, as in {Example(name)}.");

        if (NumberFunctions.TryGetValue(name, out Operation operation))
        {
            List<ExpressionNode> numbers = List(Sum);
            bool several = operation is Operation.Min or Operation.Max;
            return several != numbers.Count > 1 ? throw Misused(several ? "two or more numbers" : "one number")
                : several ? numbers.Aggregate((a, b) => Apply(place, operation, a, b))
                : Apply(place, operation, numbers[0]);
        }

        List<ObjectWord> seen = [];
        if (KindFunction.Called.TryGetValue(name, out KindFunction? total))
        {
            return List(() => Objects(seen)) is [[{ Rank: 0 } kind]]
                ? new TotalNode(place, total, kind)
                : throw Misused("one kind of object");
        }

        if (name == "isolation")
        {
            return Objects(seen) is [var centre] && Take(',') && Objects([]) is [{ Rank: 0 } kind] && Take(',')
                && List(Sum) is [NumberNode { Value: > 0 and <= Math.PI } radius, NumberNode { Value: >= 0 } exponent]
                ? new IsolationNode(
                    place, new(place, MomentumFunction.Find("pt")!, [[centre]]), kind, new(radius.Value, exponent.Value))
                : throw Misused("an object, a kind of object, a radius up to pi and an exponent");
        }

        MomentumFunction function = MomentumFunction.Find(name) ?? throw source.Fault(start,
            $"there is no function \"{name}\".{Spelling.Suggest(name, FunctionNames)} "
            + $"The functions are {string.Join(' ', FunctionNames)}.");
        List<ObjectWord[]> arguments = List(() => Objects(seen));
        return arguments.Count == function.Arguments
            ? new MeasureNode(place, function, [.. arguments])
            : throw Misused(function.Arguments == 1 ? "one object, or a sum with no commas" : "two objects with a comma between");
    }

    private List<T> List<T>(Func<T> item)
    {
        List<T> items = [item()];
        while (Take(','))
        {
            items.Add(item());
        }

        Close();
        return items;
    }

    /// <summary>A sum of objects. A plus sign may stand between them, unless it is the charge of the first.</summary>
    private ObjectWord[] Objects(List<ObjectWord> seen)
    {
        int first = seen.Count;
        do
        {
            int start = Next == '\0' ? text.Length : at;
            string kind = Kind();
            Match ranked = Rank().Match(text, at);
            string digits = ranked.Groups[1].Value;
            int rank = digits.Length is 1 or 2 ? int.Parse(digits, CultureInfo.InvariantCulture) : 0;
            int repeat = seen.Count(word => word.Kind == kind && word.Rank == rank);
            if (digits != "" && (rank == 0 || repeat > 0))
            {
                throw source.Fault(start, rank == 0
                    ? $"objects are numbered from {kind}1, the hardest, to {kind}99."
                    : $"{kind}{digits} is named twice, where different objects are needed.");
            }

            seen.Add(new(origin ?? start, kind, rank, repeat));
            at += ranked.Length;
        }
        while (Take('+') || char.IsAsciiLetter(Next) || Next == '(');
        return [.. seen[first..]];
    }

    /// <summary>An object up to its rank: <c>j</c>, <c>hard.l</c>, <c>j|b</c> or <c>stable.(j|b)</c>.</summary>
    private string Kind()
    {
        string scope = Scope().Match(text, at).Value;
        at += scope.Length;
        bool hasBrackets = Take('(');
        List<string> words = [];
        do
        {
            string typed = char.IsAsciiLetter(Next)
                ? AnyObject().Match(text, at).Value : throw Unexpected("an object such as j1");
            words.Add(names is null ? typed : names.WordAt(text[at..]) ?? throw Fault(
                $"there is no object \"{Word().Match(text, at).Value}\".{names.Suggest(Letters().Match(text, at).Value)}"));
            at += words[^1].Length;
        }
        while (at < text.Length && text[at] == '|' && Take('|'));
        if (hasBrackets)
        {
            Close();
        }
        else if (words.Count > 1 && Rank().IsMatch(text, at))
        {
            throw Fault("a rank among several kinds needs brackets, as in (j|b)1.");
        }

        return scope + string.Join('|', words);
    }

    /// <summary>Works out at once what depends on no point, so that <c>pt(j) &gt; 2*40</c> is a simple range.</summary>
    private ExpressionNode Apply(int place, Operation operation, ExpressionNode left, ExpressionNode? right = null)
    {
        if (operation == Operation.Divide && right is NumberNode { Value: 0 })
        {
            throw source.Fault(place, "this divides by zero.");
        }

        if ((left, right ?? left) is not (NumberNode a, NumberNode b))
        {
            return new ArithmeticNode(place, operation, left, right);
        }

        double value = FormulaLanes.Apply(operation, new(a.Value), new(b.Value))[0];
        return double.IsFinite(value)
            ? new NumberNode(left.At, value)
            : throw source.Fault(place, "this is not a finite number.");
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"\G(?:[0-9][0-9_]*\.?[0-9]*|\.[0-9]+)(?:[ed][+-]?[0-9]+)?(?: ?[mgt]ev\b)?")]
    private static partial Regex Numeral();

    [GeneratedRegex(@"\G[a-z][a-z0-9_]*")]
    private static partial Regex Word();

    [GeneratedRegex(@"\G(?>[a-z]+)(?:-(?>[a-z0-9]+)(?! ?\())*")]
    private static partial Regex DashedWord();

    [GeneratedRegex(@"\G[a-z]+")]
    private static partial Regex Letters();

    [GeneratedRegex(@"\G[a-z][a-z0-9_'~+-]*")]
    private static partial Regex AnyObject();

    [GeneratedRegex(@"\G(?:hard\.|stable\.)*")]
    private static partial Regex Scope();

    /// <summary>After a name that ends in a digit, as <c>n1</c> does, the rank needs its underscore.</summary>
    [GeneratedRegex(@"\G_?([0-9]+)")]
    private static partial Regex Rank();

    [GeneratedRegex(@"^(?:&|\|\||and\b|or\b)")]
    private static partial Regex Conjunction();
}
