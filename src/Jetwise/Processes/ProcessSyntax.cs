using Jetwise.Model;
using Token = Jetwise.Processes.PartonScanner.Token;

namespace Jetwise.Processes;

/// <summary>Reads "a b &gt; c d …", or several of them joined by "+", into patterns.</summary>
internal static class ProcessSyntax
{
    public const int MaxLength = 10_000;
    public const int MaxTerms = 200;

    /// <summary>
    /// Reads the text and hands its patterns to <paramref name="build"/>, which throws if they make no process.
    /// A lone number before a name, as in "4 j", is a repeat. In a text that uses PDG codes it may be one of those instead;
    /// then both readings are built, and the text is ambiguous if both work.
    /// </summary>
    public static T Read<T>(string text, int maxOutgoing, Func<ProcessPattern[], T> build)
        where T : class
    {
        List<Token>[] sides = [.. Sides(text).Select(PartonScanner.Scan)];
        bool usesCodes = false;
        Token? doubtful = null;
        foreach (List<Token> side in sides)
        {
            for (int i = 0; i < side.Count; i++)
            {
                usesCodes |= side[i].IsNumber && !MayRepeat(side, i);
                doubtful ??= MayBeEither(side, i) ? side[i] : null;
            }
        }

        if (!usesCodes || doubtful is null || Attempt(preferCodes: true) is not { } withCodes)
        {
            return Build(preferCodes: false);
        }

        return Attempt(preferCodes: false) is null ? withCodes : throw new InputException(
            $"\"{Excerpt(text)}\" is ambiguous: {doubtful.Word} may be a repeat "
            + $"or the PDG code of {Parton.Name(doubtful.Value)}. "
            + $"Join a repeat to its parton, as in {doubtful.Word}j, or write the parton's name.");

        T Build(bool preferCodes) =>
            build([.. sides.Chunk(2).Select(term => Pattern(text, term[0], term[1], preferCodes, maxOutgoing))]);

        T? Attempt(bool preferCodes)
        {
            try
            {
                return Build(preferCodes);
            }
            catch (InputException)
            {
                return null;
            }
        }
    }

    /// <summary>
    /// The incoming and outgoing sides in turn. The last + before an arrow starts a new term; any other is a space.
    /// </summary>
    private static List<string> Sides(string text)
    {
        if (text.Length > MaxLength)
        {
            throw InputException.Of($"The process is {text.Length} characters long; the limit is {MaxLength}.");
        }

        string[] pieces = text.ToLowerInvariant()
            .Replace('−', '-').Replace("-->", ">").Replace("->", ">").Replace("=>", ">").Replace('→', '>').Replace('⟶', '>')
            .Replace("ū", "u~").Replace('\u0304', '~').Replace('\u0305', '~')
            .Split('>');
        if (pieces.Length == 1)
        {
            throw new InputException($"The process \"{Excerpt(text)}\" has no \">\". Write it in quotes, like \"p p > 4j\".");
        }

        if (pieces.Length - 1 > MaxTerms)
        {
            throw InputException.Of($"The process is a sum of {pieces.Length - 1} terms; the limit is {MaxTerms}.");
        }

        List<string> sides = [pieces[0]];
        foreach (string between in pieces[1..^1])
        {
            int plus = between.LastIndexOf('+');
            sides.AddRange(plus >= 0 ? [between[..plus], between[(plus + 1)..]] : throw new InputException(
                $"\"{Excerpt(text)}\" has more than one \">\". There are no decays; to add processes, join them with \"+\"."));
        }

        return [.. sides, pieces[^1]];
    }

    private static ProcessPattern Pattern(string text, List<Token> left, List<Token> right, bool preferCodes, int maxOutgoing)
    {
        (int[] incoming, long incomingCount) = Partons(left, preferCodes, 2);
        (int[] outgoing, long count) = Partons(right, preferCodes, maxOutgoing);
        string quoted = $"\"{Excerpt(text)}\"";
        return incomingCount != 2 ? throw InputException.Of($"{quoted} needs two incoming partons, and has {incomingCount}.")
            : count < 2 ? throw InputException.Of($"{quoted} needs at least two outgoing partons, and has {count}.")
            : count > maxOutgoing ? throw InputException.Of($"{quoted} has {count} outgoing partons; the limit is {maxOutgoing}.")
            : new(incoming[0], incoming[1], outgoing);
    }

    /// <summary>
    /// The partons of one side and their number; the list is cut short once that passes <paramref name="limit"/>.
    /// </summary>
    private static (int[] Partons, long Count) Partons(List<Token> side, bool preferCodes, int limit)
    {
        List<int> partons = [];
        long count = 0;
        for (int i = 0; i < side.Count; i++)
        {
            Token token = side[i];
            int repeats = 1;
            if (MayRepeat(side, i) && !(preferCodes && MayBeEither(side, i)))
            {
                (repeats, token) = (token.Value, side[++i]);
            }
            else if (token.IsPlural)
            {
                throw new InputException($"How many {token.Word}? Give their number, as in 2{Parton.Name(token.Value)}.");
            }
            else if (token.IsNumber && TouchesName(side, i))
            {
                throw new InputException($"Cannot read \"{token.Word}\". A repeat is a count before its parton, as in 4j.");
            }
            else if (token.IsNumber && !IsCode(token.Value))
            {
                throw InputException.Of(
                    $"{token.Value} is not the PDG code of a parton (21, or ±1 to ±6). For a repeat, add the parton, as in 4j.");
            }

            count += repeats;
            partons.AddRange(Enumerable.Repeat(token.Value, count <= limit ? repeats : 0));
        }

        return ([.. partons], count);
    }

    private static bool IsCode(int number) => Parton.IsDefinite(number) || Math.Abs(number) == Parton.Proton;

    private static bool MayRepeat(List<Token> side, int i) =>
        side[i] is { IsNumber: true, Value: >= 0 } && i + 1 < side.Count && !side[i + 1].IsNumber;

    private static bool MayBeEither(List<Token> side, int i) =>
        MayRepeat(side, i) && IsCode(side[i].Value) && !TouchesName(side, i) && !side[i + 1].IsPlural;

    private static bool TouchesName(List<Token> side, int i) =>
        (side[i].TouchesPrevious && !side[i - 1].IsNumber)
        || (i + 1 < side.Count && side[i + 1] is { IsNumber: false, TouchesPrevious: true });

    private static string Excerpt(string text) => text.Length <= 80 ? text.Trim() : text[..77] + "...";
}
