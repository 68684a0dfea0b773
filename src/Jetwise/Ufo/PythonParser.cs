using System.Globalization;
using System.Numerics;
using System.Text;

namespace Jetwise.Ufo;

/// <summary>
/// Parses the expressions of Python 2 and 3 that models use. It descends by hand, since a model has megabytes of them and is
/// read at every start, before .NET has optimised anything.
/// </summary>
internal sealed class PythonParser
{
    private static readonly string[] Comparisons = ["==", "!=", "<>", "<=", ">=", "<", ">"];

    private readonly string source;
    private readonly int end;
    private readonly bool recovers;
    private readonly List<PythonNode> pending = [];
    private int at, lastEnd, depth;

    private PythonParser(string source, int start, int end, bool recovers)
    {
        (this.source, at, this.end, this.recovers) = (source, start, end, recovers);
        Advance(0);
    }

    private char Next => at < end ? source[at] : '\0';

    /// <summary>Parses a formula. A message has no place, which the caller knows.</summary>
    public static PythonNode Parse(string formula) => new PythonParser(formula, 0, formula.Length, false).Whole();

    /// <summary>The same for a part of a file, where a named argument that cannot be parsed spoils only itself.</summary>
    public static PythonNode Parse(string source, int start, int end) => new PythonParser(source, start, end, true).Whole();

    public static bool IsInName(char c) => char.IsLetterOrDigit(c) || c == '_';

    private PythonNode Whole()
    {
        PythonNode node = Conditional();
        return at == end ? node : throw Unexpected();
    }

    private PythonNode Conditional()
    {
        int start = Enter();
        PythonNode node = Junction("or");
        if (TakeWord("if"))
        {
            PythonNode condition = Junction("or");
            node = TakeWord("else")
                ? Node(PythonForm.Conditional, start, "", condition, node, Conditional()) : throw Unexpected();
        }

        depth--;
        return node;
    }

    private PythonNode Junction(string word)
    {
        int start = at;
        PythonNode node = word == "or" ? Junction("and") : Comparison();
        if (TakeWord(word))
        {
            Enter();
            node = Node(PythonForm.Logic, start, word, node, Junction(word));
            depth--;
        }

        return node;
    }

    private PythonNode Comparison()
    {
        int start = at;
        if (TakeWord("not"))
        {
            Enter();
            PythonNode denied = Comparison();
            depth--;
            return Node(PythonForm.Logic, start, "not", denied);
        }

        PythonNode left = Terms();
        for (int i = 0; Next is '=' or '!' or '<' or '>' && i < Comparisons.Length; i++)
        {
            if (source.AsSpan(at, end - at).StartsWith(Comparisons[i]))
            {
                Advance(Comparisons[i].Length);
                return Node(PythonForm.Logic, start, Comparisons[i], left, Terms());
            }
        }

        return left;
    }

    private PythonNode Terms()
    {
        (int start, int first) = (at, pending.Count);
        pending.Add(Factors());
        while (Next is '+' or '-')
        {
            (int sign, bool subtracts) = (at, Next == '-');
            Advance(1);
            pending.Add(subtracts ? Node(PythonForm.Negative, sign, "", Factors()) : Factors());
        }

        return Joined(PythonForm.Sum, start, first);
    }

    private PythonNode Factors()
    {
        (int start, int first) = (at, pending.Count);
        pending.Add(Signed());
        while (Next is '*' or '/')
        {
            (int sign, bool divides) = (at, Next == '/');
            Advance(1);
            pending.Add(divides ? Node(PythonForm.Inverse, sign, "", Signed()) : Signed());
        }

        return Joined(PythonForm.Product, start, first);
    }

    private PythonNode Signed()
    {
        (int start, char sign) = (at, Next);
        PythonNode? basis = sign is '-' or '+' ? null : Primary();
        if (basis is not null && !(Next == '*' && at + 1 < end && source[at + 1] == '*'))
        {
            return basis;
        }

        Enter();
        Advance(basis is null ? 1 : 2);
        PythonNode operand = Signed();
        depth--;
        return basis is not null ? Node(PythonForm.Power, start, "", basis, operand)
            : sign == '-' ? Node(PythonForm.Negative, start, "", operand) : operand;
    }

    private PythonNode Primary()
    {
        (int start, int outer) = (at, depth);
        PythonNode node = Atom();
        while (Next is '.' or '(')
        {
            Enter();
            if (Take('.'))
            {
                node = Node(PythonForm.Attribute, start, Word(), node);
                continue;
            }

            int first = pending.Count;
            pending.Add(node);
            for (Advance(1); !Take(')'); EndItem(')'))
            {
                pending.Add(Argument());
            }

            node = Node(PythonForm.Call, start, "", Since(first));
        }

        depth = outer;
        return node;
    }

    private PythonNode Argument()
    {
        int start = at;
        PythonNode name = Conditional();
        if (name.Form != PythonForm.Name || !Take('='))
        {
            return name;
        }

        (int valueStart, int count, int outer) = (at, pending.Count, depth);
        try
        {
            PythonNode value = Conditional();
            return Next is ',' or ')' ? Node(PythonForm.Keyword, start, name.Text, value) : throw Unexpected();
        }
        catch (InputException error) when (recovers)
        {
            pending.RemoveRange(count, pending.Count - count);
            (at, depth) = (PythonStatements.Skip(source, valueStart, end, ",)") is >= 0 and int next ? next : end, outer);
            Advance(0);
            return Node(PythonForm.Keyword, start, name.Text, Node(PythonForm.Unparsed, valueStart, error.Message));
        }
    }

    private PythonNode Atom()
    {
        (int start, char open, int first) = (at, Next, pending.Count);
        if (char.IsAsciiDigit(open) || open == '.')
        {
            return Numeral();
        }

        if (open is not ('(' or '[' or '{'))
        {
            return StartsText() ? Literal() : Node(PythonForm.Name, start, Word());
        }

        (char close, bool hasComma) = (open == '(' ? ')' : open == '[' ? ']' : '}', false);
        for (Advance(1); !Take(close); hasComma |= EndItem(close))
        {
            pending.Add(Conditional());
            if (open == '{')
            {
                pending.Add(Take(':') ? Conditional() : throw Unexpected());
            }
        }

        PythonNode[] items = Since(first);
        return open == '(' && items.Length == 1 && !hasComma ? items[0]
            : Node(open == '{' ? PythonForm.Dictionary : PythonForm.List, start, "", items);
    }

    private PythonNode Numeral()
    {
        int start = at, stop = at;
        while (stop < end && (char.IsAsciiDigit(source[stop]) || source[stop] is '.' or 'e' or 'E'
            || (source[stop] is '+' or '-' && source[stop - 1] is 'e' or 'E')))
        {
            stop++;
        }

        if (!double.TryParse(
            source.AsSpan(start, stop - start), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || !double.IsFinite(value))
        {
            throw Unexpected();
        }

        char suffix = stop < end ? char.ToLowerInvariant(source[stop]) : ' ';
        Advance(stop - start + (suffix is 'j' or 'l' ? 1 : 0));
        return new(PythonForm.Number, source, start, lastEnd, "", []) { Value = suffix == 'j' ? new Complex(0, value) : value };
    }

    private bool StartsText() =>
        Next is '\'' or '"' || (Next is 'r' or 'R' or 'u' or 'U' && at + 1 < end && source[at + 1] is '\'' or '"');

    /// <summary>Strings that follow each other are one.</summary>
    private PythonNode Literal()
    {
        int start = at;
        var text = new StringBuilder();
        while (StartsText())
        {
            bool isRaw = Next is 'r' or 'R';
            at += char.IsLetter(Next) ? 1 : 0;
            (int quotes, int stop) = PythonStatements.SkipText(source, at, end);
            ReadOnlySpan<char> rest = stop >= 0 ? source.AsSpan()[(at + quotes)..(stop - quotes)] : throw Unexpected();
            for (; !isRaw && rest.IndexOf('\\') is >= 0 and int slash; rest = rest[(slash + 2)..])
            {
                text.Append(rest[..slash]).Append(rest[slash + 1] switch
                {
                    '\n' => "",
                    'n' => "\n",
                    't' => "\t",
                    '\\' or '\'' or '"' => rest.Slice(slash + 1, 1),
                    _ => rest.Slice(slash, 2),
                });
            }

            text.Append(rest);
            Advance(stop - at);
        }

        return Node(PythonForm.Text, start, text.ToString());
    }

    private string Word()
    {
        int stop = at;
        while (stop < end && IsInName(source[stop]))
        {
            stop++;
        }

        string word = stop > at && source[at..stop] is not "lambda" and var name ? name : throw Unexpected();
        Advance(word.Length);
        return word;
    }

    private bool EndItem(char close) => Take(',') || (Next == close ? false : throw Unexpected());

    private bool Take(char sign)
    {
        bool isNext = Next == sign;
        if (isNext)
        {
            Advance(1);
        }

        return isNext;
    }

    private bool TakeWord(string word)
    {
        bool isNext = Next == word[0] && source.AsSpan(at, end - at).StartsWith(word)
            && (at + word.Length == end || !IsInName(source[at + word.Length]));
        if (isNext)
        {
            Advance(word.Length);
        }

        return isNext;
    }

    /// <summary>Passes some characters, and the blanks and comments after them.</summary>
    private void Advance(int count)
    {
        for (lastEnd = at += count; at < end; at++)
        {
            char c = source[at];
            if (c == '#')
            {
                at = (source.IndexOf('\n', at, end - at) is >= 0 and int line ? line : end) - 1;
            }
            else if (c is not (' ' or '\n' or '\t' or '\f' or '\\'))
            {
                break;
            }
        }
    }

    private int Enter() => ++depth <= ModelLimits.Nesting ? at
        : throw InputException.Of($"it nests more than {ModelLimits.Nesting} deep");

    private PythonNode Joined(PythonForm form, int start, int first)
    {
        if (pending.Count > first + 1)
        {
            return Node(form, start, "", Since(first));
        }

        PythonNode only = pending[first];
        pending.RemoveAt(first);
        return only;
    }

    private PythonNode[] Since(int first)
    {
        var parts = new PythonNode[pending.Count - first];
        pending.CopyTo(first, parts, 0, parts.Length);
        pending.RemoveRange(first, parts.Length);
        return parts;
    }

    private PythonNode Node(PythonForm form, int start, string text, params PythonNode[] parts) =>
        new(form, source, start, lastEnd, text, parts);

    private InputException Unexpected() => new(at == end ? "it ends too early"
        : $"Jetwise cannot read the Python at {SourcePlace.Quote(source.AsSpan(at, end - at))}");
}
