using static Jetwise.Processes.SyntaxTree;

namespace Jetwise.Processes;

/// <summary>Resolves the syntax tree of a process into patterns, and refuses what it cannot stand for.</summary>
internal sealed class ProcessSyntax(string text, Vocabulary vocabulary, int maxOutgoing, bool preferCodes)
{
    public const int MaxColourless = 6;

    private string Quoted => $"\"{ProcessText.Excerpt(text)}\"";

    /// <summary>
    /// Reads the text and hands its patterns to <paramref name="build"/>, which throws if they make no process.
    /// A lone number before a name, as in "4 j", is a repeat. In a text that uses PDG codes it may be one of those instead;
    /// then both readings are built, and the text is ambiguous if both work.
    /// </summary>
    public static T Read<T>(string text, int maxOutgoing, Func<ProcessPattern[], T> build, Vocabulary? vocabulary = null)
        where T : class
    {
        vocabulary ??= Vocabulary.BuiltIn;
        IReadOnlyList<Reaction> terms = ProcessGrammar.Parse(text, vocabulary);
        ParticleList[] sides =
        [
            .. terms.SelectMany(term => term.WithDecays).SelectMany(step => new[] { step.Incoming, step.Outgoing })
                .Select(side => new ParticleList(side, text, vocabulary)),
        ];
        if (!sides.Any(side => side.HasCode)
            || sides.FirstOrDefault(side => side.Doubtful is not null)?.Doubtful is not { } number
            || Attempt(preferCodes: true) is not { } withCodes)
        {
            return Build(preferCodes: false);
        }

        return Attempt(preferCodes: false) is null ? withCodes : throw new InputException(
            $"\"{ProcessText.Excerpt(text)}\" is ambiguous: {Quantity.Text(number.Value)} may be a repeat "
            + $"or the PDG code of {vocabulary.NameOf(vocabulary.OfPdg(number.Value, false))}. "
            + $"Join a repeat to its parton, as in {Quantity.Text(number.Value)}j, or write the parton's name.");

        T Build(bool preferCodes) => build([.. terms.Select(new ProcessSyntax(text, vocabulary, maxOutgoing, preferCodes).Term)]);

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

    private ProcessPattern Term(Reaction term)
    {
        CheckIsSupported(term);
        (int[] incoming, long incomingCount) = Read(term.Incoming, 2, areBeams: true);
        (int[] outgoing, long count) = Read(term.Outgoing, maxOutgoing + MaxColourless);
        int colourless = outgoing.Length - outgoing.Count(vocabulary.IsColoured);
        FormattableString? fault = (incomingCount, count) switch
        {
            (not 2, _) when term.Incoming.Any(IsNucleus) =>
                $"{Quoted} names a nucleus, and the beams can only be protons and antiprotons. Write \"p p > ...\".",
            (not 2, _) => $"{Quoted} needs two incoming partons, and has {incomingCount}.",
            _ when !incoming.All(vocabulary.IsColoured) =>
                $"{Quoted} has an incoming lepton or boson, but only partons can come from a beam.",
            (_, < 2) when !(outgoing is [int only] && vocabulary.MadeAlone.Contains(only)) =>
                $"{Quoted} needs at least two outgoing particles, or one {Either(vocabulary.MadeAlone)}, and has {count}.",
            _ when colourless > MaxColourless =>
                $"{Quoted} has more than {MaxColourless} leptons and bosons, which is the limit.",
            _ when count - colourless > maxOutgoing =>
                $"{Quoted} has {count - colourless} outgoing partons; the limit is {maxOutgoing}.",
            _ => (FormattableString?)null,
        };
        if (fault is not null)
        {
            throw InputException.Of(fault);
        }

        Chain[] particles = DecayNesting.Attach(Stable(outgoing), term.Decays.SelectMany(Decays));
        return new(vocabulary.Kinds[incoming[0]], vocabulary.Kinds[incoming[1]], particles)
        {
            Orders = (Power(term, "QCD"), Power(term, "QED")),
        };
    }

    /// <summary>A decay with those in its brackets, followed by any of these that its products have no use for.</summary>
    private IEnumerable<Chain> Decays(Reaction decay)
    {
        CheckIsSupported(decay);
        (int[] parent, long parents) = Read(decay.Incoming, 1);
        (int[] products, long count) = Read(decay.Outgoing, Chain.MaxProducts);
        if (parents != 1 || !vocabulary.Decaying.Contains(parent[0]))
        {
            throw new InputException(
                $"After a comma comes the decay of one {Either(vocabulary.Decaying)}, as in \"p p > t t~, t > b e+ ve\". "
                + "To add processes, join them with \"+\".");
        }

        return count is < 2 or > Chain.MaxProducts
            ? throw InputException.Of(
                $"The decay of {vocabulary.NameOf(parent[0])} has {count} products, and must have from 2 to {Chain.MaxProducts}.")
            : DecayNesting.Bracket(new(vocabulary.Kinds[parent[0]], Stable(products)), [.. decay.Decays.SelectMany(Decays)]);
    }

    /// <summary>Refuses the parts of MadGraph's syntax that choose other diagrams than those of the lowest order.</summary>
    private void CheckIsSupported(Reaction reaction)
    {
        string? Fault(Part part) => part switch
        {
            Loops => ProcessText.NoLoops,
            Filter filter => $"\"{filter.Sign}\" leaves out diagrams in MadGraph, which breaks gauge invariance. Leave it out, "
                + "or write a decay chain.",
            Order order when !vocabulary.Couplings.Contains(order.Coupling) =>
                $"{Quoted}: the model has no order {order.Coupling}. It has {string.Join(" and ", vocabulary.Couplings)}.",
            Order { IsSquared: true } order =>
                $"{order.Coupling}^2 chooses terms of the square, and Jetwise squares one order. Set {order.Coupling}= instead.",
            Order { Relation: ">" } order =>
                $"{order.Coupling}> asks for a sum of orders, and Jetwise computes one. Set {order.Coupling}= instead.",
            _ => null,
        };
        if (reaction.Through.Count > 0)
        {
            throw new InputException(
                $"{Quoted} has more than one \">\", and Jetwise cannot require an s channel. {ProcessText.AfterOneArrow}");
        }

        if (reaction.Parts.Select(Fault).FirstOrDefault(fault => fault is not null) is { } first)
        {
            throw new InputException(first);
        }
    }

    private (int[] Codes, long Count) Read(IReadOnlyList<Item> side, int limit, bool areBeams = false) =>
        new ParticleList(side, text, vocabulary).Read(preferCodes, limit, areBeams);

    private bool IsNucleus(Item item) =>
        ProcessText.Plain(ProcessText.WordAt(text, item.Start)) is "pb" or "au" or "ppb" or "pbpb" or "pau";

    private string Either(int[] codes) =>
        $"{string.Join(", ", codes.SkipLast(1).Select(vocabulary.NameOf))} or {vocabulary.NameOf(codes[^1])}";

    private static int? Power(Reaction reaction, string coupling) =>
        reaction.Parts.OfType<Order>().LastOrDefault(order => order.Coupling == coupling)?.Power.Value;

    private Chain[] Stable(int[] codes) => Array.ConvertAll(codes, code => new Chain(vocabulary.Kinds[code]));
}
