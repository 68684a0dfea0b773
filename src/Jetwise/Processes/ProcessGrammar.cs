using System.Globalization;
using Parlot;
using Parlot.Fluent;
using static Jetwise.Processes.SyntaxTree;
using static Jetwise.Processes.Terminals;
using static Parlot.Fluent.Parsers;

namespace Jetwise.Processes;

/// <summary>
/// The grammar of a process. It holds MadGraph's syntax at tree level, and the spellings of papers and other programs.
/// <code>
/// sum      = ["generate"] term {("+" | "add process") term}
/// term     = step {"," step}
/// step     = "(" term ")" | reaction
/// reaction = {item} arrow [items {"|" items} arrow] {order | item | filter | loops | "@" number}
/// item     = (number ".." number | number | name) ["{" polarisation "}"]
/// name     = "anti" known | known ["~" | "bar" | "boson"]
/// order    = coupling ["^2"] ("=" | "&lt;=" | "==" | "&gt;") number
/// filter   = ("/" | "$" | "$$") items
/// </code>
/// A + or a comma that starts no reaction is a blank, as in "g + g &gt; t, t~".
/// </summary>
internal static class ProcessGrammar
{
    /// <summary>Bounds the search for an order in a long run of names without blanks.</summary>
    private const int LongestCoupling = 40;

    private static readonly Parser<IReadOnlyList<Reaction>> Sum = Build();

    /// <summary>The terms of the sum.</summary>
    public static IReadOnlyList<Reaction> Parse(string text, Vocabulary vocabulary)
    {
        ProcessText.CheckShape(text);
        var context = new Reading(text, vocabulary);
        ParseResult<IReadOnlyList<Reaction>> terms = default;
        return Sum.Parse(context, ref terms) && context.Scanner.Cursor.Span.IsWhiteSpace() ? terms.Value : throw Stuck(context);
    }

    private static Parser<IReadOnlyList<Reaction>> Build()
    {
        Parser<Number> number = Of(LengthOfNumber).Then(ToNumber), count = number.When((_, read) => read.Value >= 0);
        Parser<Order> order = Orders(count);
        Parser<Item> item = Not(order).SkipAnd(Items(number, count));
        Parser<IReadOnlyList<Item>> items = OneOrMany(item);
        Parser<Piece> arrow = Sign("-->", "->", "=>", ">"), plus = Sign("+"), comma = Sign(","), open = Sign("(");
        Parser<Piece> addProcess = ZeroOrOne(Sign(";")).SkipAnd(Keyword("add")).SkipAnd(Keyword("process"));

        // "+ 2, -2 >" starts a term, but in "+ j, z >" the comma starts a decay.
        Parser<Piece> start = ZeroOrMany(open).SkipAnd(items).SkipAnd(arrow);
        Parser<Item> stable = item.When((context, read) => !VocabularyOf(context).Decaying.Contains(CodeOf(read)));
        Parser<Piece> pair = item.SkipAnd(comma).SkipAnd(stable).SkipAnd(arrow);
        Parser<Piece> nextStep = OneOf(addProcess, plus.SkipAnd(OneOf(start, pair)), comma.SkipAnd(start));

        Parser<Part?> blank = Sign("+", ",").Then<Part?>(_ => null), particle = item.Then<Part?>(read => read);
        Parser<Part?> part = Not(nextStep).SkipAnd(OneOf(
            order.Then<Part?>(read => read),
            particle,
            Both(Sign("/", "$$", "$"), ZeroOrMany(item), (sign, particles) => (Part?)new Filter(sign.Text, particles)),
            Between(Sign("["), Run(letter => letter != ']'), Sign("]")).Then<Part?>(_ => new Loops()),
            Sign("@").SkipAnd(count).Then<Part?>(_ => null),
            blank));

        Parser<Piece> stuck = Always("").Then<Piece>((context, _) => throw Stuck(context));
        Parser<IReadOnlyList<Part?>> incoming = ZeroOrMany(OneOf(particle, blank)).AndSkip(OneOf(arrow, stuck));
        Parser<Reaction> head = Both(
            incoming, ZeroOrOne(Separated(Sign("|"), items).AndSkip(arrow)),
            (left, through) => new Reaction([.. left.OfType<Item>()], through is [var channels] ? channels : [], []));
        Parser<Reaction> reaction =
            Both(head, ZeroOrMany(part), (read, parts) => read with { Parts = [.. parts.OfType<Part>()] });

        Deferred<Reaction> term = Deferred<Reaction>();
        term.Parser = Separated(comma, OneOf(Between(open, term, OneOf(Sign(")"), stuck)), reaction))
            .Then(steps => steps[0] with { Decays = [.. steps[0].Decays, .. steps.Skip(1)] });
        return ZeroOrOne(OneOf(Keyword("generate"), addProcess)).SkipAnd(Separated(OneOf(plus, addProcess), term));
    }

    private static Parser<Item> Items(Parser<Number> number, Parser<Number> count)
    {
        Parser<Name> known = Of((rest, vocabulary) => vocabulary.LongestAt(rest)?.Text.Length ?? 0).Then(ToName);
        Parser<Name> unbarred = known.When((context, name) => !VocabularyOf(context).NameOf(name.Code).EndsWith('~'));

        // A ~ may also start the next name, as in "u ~xd".
        Parser<Name> name = OneOf(
            Both(Sign("anti-", "anti"), unbarred, (anti, read) => read with { Start = anti.Start, IsWord = false }).Then(Anti),
            unbarred.AndSkip(OneOf(Sign("bar"), Not(known).SkipAnd(Sign("~")))).Then(Anti),
            known);
        Parser<Item> plain = OneOf(
            Both(count.AndSkip(Sign("...", "..", "…")), count, Item (low, high) => new Repeats(low, high)),
            number.Then<Item>(read => read),
            name.AndSkip(ZeroOrOne(Keyword("bosons", "boson"))).Then<Item>(read => read));
        Parser<Piece> polarisation = Between(Sign("{"), Run(letter => letter != '}'), Sign("}"));
        return Both(
            plain, ZeroOrOne(polarisation),
            (read, braces) => braces is [var state] ? read with { Polarisation = state.Text.Trim() } : read);
    }

    private static Parser<Order> Orders(Parser<Number> count)
    {
        Parser<Piece> coupling = Run(Vocabulary.IsInWord, LongestCoupling).When((_, word) => char.IsAsciiLetter(word.Text[0]));
        Parser<Order> bound = Both(Sign("<=", "==", "=", ">"), count, (sign, power) => new Order("", false, sign.Text, power));
        Parser<Order> square = Sign("^2").SkipAnd(bound).Then(order => order with { IsSquared = true });

        // In "z > 11 -11" the sign is an arrow.
        return Both(coupling, OneOf(square, bound), (word, order) => order with { Coupling = word.Text.ToUpperInvariant() })
            .When((context, order) => order.Relation != ">" || order.IsSquared
                || VocabularyOf(context).Couplings.Contains(order.Coupling)
                || VocabularyOf(context).LongestAt(order.Coupling.ToLowerInvariant()) is null)
            .AndSkip(Not(Run(char.IsAsciiLetter, 1, afterBlanks: false)));
    }

    /// <summary>One after the other. Longer sequences would each have to be compiled at the start.</summary>
    private static Parser<T> Both<TA, TB, T>(Parser<TA> first, Parser<TB> second, Func<TA, TB, T> join) =>
        first.And(second).Then(read => join(read.Item1, read.Item2));

    private static int LengthOfNumber(ReadOnlySpan<char> rest, Vocabulary _)
    {
        int sign = rest is ['-', ..] ? 1 : 0, end = sign;
        while (end < rest.Length && char.IsAsciiDigit(rest[end]))
        {
            end++;
        }

        return end > sign ? end : 0;
    }

    private static Number ToNumber(ParseContext context, Piece digits) =>
        int.TryParse(digits.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value)
        && value != int.MinValue
            ? new(digits.Start, digits.End, value)
            : throw new InputException(
                $"The number in \"{ProcessText.WordAt(TextOf(context), digits.Start)}\" is too large for a repeat, "
                + "a PDG code or an order.");

    private static Name ToName(ParseContext context, Piece piece)
    {
        Vocabulary.Entry entry = VocabularyOf(context).LongestAt(piece.Text)!;
        return new(piece.Start, piece.End, entry.Code, entry.IsWord, entry.IsPlural);
    }

    private static Name Anti(ParseContext context, Name name)
    {
        Vocabulary vocabulary = VocabularyOf(context);
        return vocabulary.Anti(name.Code) != name.Code
            ? name with { Code = vocabulary.Anti(name.Code), End = context.Scanner.Cursor.Offset }
            : throw new InputException(
                $"\"{ProcessText.WordAt(TextOf(context), name.Start)}\": {vocabulary.NameOf(name.Code)} is its own antiparticle, "
                + "so write it plain.");
    }

    private static int CodeOf(Item item) => item switch { Name name => name.Code, Number number => number.Value, _ => 0 };

    private static InputException Stuck(ParseContext context) =>
        ProcessText.Unreadable(TextOf(context), context.Scanner.Cursor.Offset, VocabularyOf(context));

    private static Vocabulary VocabularyOf(ParseContext context) => ((Reading)context).Vocabulary;

    private static string TextOf(ParseContext context) => ((Reading)context).Text;
}
