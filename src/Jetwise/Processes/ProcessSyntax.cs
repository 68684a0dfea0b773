using Jetwise.Model;
using static Jetwise.Processes.ProcessText;
using Token = Jetwise.Processes.PartonScanner.Token;

namespace Jetwise.Processes;

/// <summary>Reads "a b &gt; c d …" with its decays, or several of them joined by "+", into patterns.</summary>
internal static class ProcessSyntax
{
    public const int MaxColourless = 6;

    /// <summary>Sherpa's code for any massless parton.</summary>
    private const int SherpaJet = 93;

    /// <summary>
    /// Reads the text and hands its patterns to <paramref name="build"/>, which throws if they make no process.
    /// A lone number before a name, as in "4 j", is a repeat. In a text that uses PDG codes it may be one of those instead;
    /// then both readings are built, and the text is ambiguous if both work.
    /// </summary>
    public static T Read<T>(string text, int maxOutgoing, Func<ProcessPattern[], T> build)
        where T : class
    {
        List<Step> steps = Split(text);
        List<Token>[] sides = [.. steps.SelectMany(step => new[] { step.Before, step.After }).Select(PartonScanner.Scan)];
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
            + $"or the PDG code of {Parton.Name(doubtful.Value == SherpaJet ? Parton.Jet : doubtful.Value)}. "
            + $"Join a repeat to its parton, as in {doubtful.Word}j, or write the parton's name.");

        T Build(bool preferCodes)
        {
            List<ProcessPattern> terms = [];
            for (int first = 0, end; first < steps.Count; first = end)
            {
                end = steps.FindIndex(first + 1, step => !step.IsDecay) is >= 0 and int next ? next : steps.Count;
                ProcessPattern hard = Pattern(text, sides[2 * first], sides[(2 * first) + 1], preferCodes, maxOutgoing);
                IEnumerable<(Chain, int)> decays = Enumerable.Range(first + 1, end - first - 1)
                    .Select(i => (Decay(sides[2 * i], sides[(2 * i) + 1], preferCodes), steps[i].Depth));
                terms.Add(new(hard.A, hard.B, DecayNesting.Attach(hard.Particles, [.. decays])) { Orders = steps[first].Orders });
            }

            return build([.. terms]);
        }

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

    private static ProcessPattern Pattern(string text, List<Token> left, List<Token> right, bool preferCodes, int maxOutgoing)
    {
        (int[] incoming, long incomingCount) = Partons(left, preferCodes, 2);
        (int[] outgoing, long count) = Partons(right, preferCodes, maxOutgoing + MaxColourless);
        string quoted = $"\"{Excerpt(text)}\"";
        int colourless = outgoing.Count(code => !Parton.IsColoured(code));
        FormattableString? fault = (incomingCount, count) switch
        {
            (not 2, _) when left.Exists(token => token.Word is "pb" or "au" or "ppb" or "pbpb" or "pau") =>
                $"{quoted} names a nucleus, and the beams can only be protons and antiprotons. Write \"p p > ...\".",
            (not 2, _) => $"{quoted} needs two incoming partons, and has {incomingCount}.",
            _ when !incoming.All(Parton.IsColoured) =>
                $"{quoted} has an incoming lepton or boson, but only partons can come from a beam.",
            (_, < 2) when outgoing is not [ParticleTable.Z or ParticleTable.W or (-ParticleTable.W) or ParticleTable.Higgs] =>
                $"{quoted} needs at least two outgoing particles, or one W, Z or Higgs boson, and has {count}.",
            _ when colourless > MaxColourless =>
                $"{quoted} has more than {MaxColourless} leptons and bosons, which is the limit.",
            _ when count - colourless > maxOutgoing =>
                $"{quoted} has {count - colourless} outgoing partons; the limit is {maxOutgoing}.",
            _ => (FormattableString?)null,
        };
        int Beam(int side) =>
            left.Count == 2 && left[side] is { IsNumber: true, Value: SherpaJet } ? Parton.Proton : incoming[side];
        return fault is null ? new(Beam(0), Beam(1), Array.ConvertAll(outgoing, code => new Chain(code)))
            : throw InputException.Of(fault);
    }

    private static Chain Decay(List<Token> left, List<Token> right, bool preferCodes)
    {
        (int[] parent, long parents) = Partons(left, preferCodes, 1);
        (int[] products, long count) = Partons(right, preferCodes, Chain.MaxProducts);
        return parents != 1
            || Math.Abs(parent[0]) is not (ParticleTable.Top or ParticleTable.Z or ParticleTable.W or ParticleTable.Higgs)
            ? throw new InputException(
                "After a comma comes the decay of one t, w+, w-, z or h, as in \"p p > t t~, t > b e+ ve\". To add processes, "
                + "join them with \"+\".")
            : count is < 2 or > Chain.MaxProducts
                ? throw InputException.Of(
                    $"The decay of {Parton.Name(parent[0])} has {count} products, and must have from 2 to {Chain.MaxProducts}.")
            : new(parent[0], Array.ConvertAll(products, code => new Chain(code)));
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
                    $"{token.Value} is not the PDG code of a particle. For a repeat, add the parton, as in 4j.");
            }

            count += repeats;
            int code = token is { IsNumber: true, Value: SherpaJet } ? Parton.Jet : token.Value;
            partons.AddRange(Enumerable.Repeat(code, count <= limit ? repeats : 0));
        }

        return ([.. partons], count);
    }

    private static bool IsCode(int number) =>
        Parton.IsDefinite(number) || number is Parton.Proton or (-Parton.Proton) or SherpaJet;

    private static bool MayRepeat(List<Token> side, int i) =>
        side[i] is { IsNumber: true, Value: >= 0 } && i + 1 < side.Count && !side[i + 1].IsNumber;

    private static bool MayBeEither(List<Token> side, int i) =>
        MayRepeat(side, i) && IsCode(side[i].Value) && !TouchesName(side, i) && !side[i + 1].IsPlural;

    private static bool TouchesName(List<Token> side, int i) =>
        (side[i].TouchesPrevious && !side[i - 1].IsNumber)
        || (i + 1 < side.Count && side[i + 1] is { IsNumber: false, TouchesPrevious: true });
}
