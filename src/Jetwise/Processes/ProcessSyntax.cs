using Jetwise.Models;
using Jetwise.Skeletons;
using static Jetwise.Processes.SyntaxTree;

namespace Jetwise.Processes;

/// <summary>Resolves the syntax tree of a process into patterns, and refuses what it cannot stand for.</summary>
internal sealed class ProcessSyntax(string text, Vocabulary vocabulary, int maxOutgoing, bool preferCodes)
{
    public const int MaxColourless = 6;

    private const int MostAlternatives = 200, MostRequired = 30, MostFiltered = 5000;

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
        DiagramChoice choice = ChoiceOf(term);
        (Chain[] incoming, long incomingCount) = Read(term.Incoming, 2, areBeams: true);
        (Chain[] outgoing, long count) = Read(term.Outgoing, maxOutgoing + MaxColourless);
        int colourless = outgoing.Count(particle => !particle.Kind.IsColoured);
        FormattableString? fault = (incomingCount, count) switch
        {
            (not 2, _) when term.Incoming.Any(IsNucleus) =>
                $"{Quoted} names a nucleus, and the beams can only be protons and antiprotons. Write \"p p > ...\".",
            (not (1 or 2), _) => $"{Quoted} needs two incoming partons, and has {incomingCount}.",
            (_, < 2) when incomingCount == 1 || !(outgoing is [var only] && only.Alternatives.All(CanBeAlone)) =>
                $"{Quoted} needs at least two outgoing particles, or one {Either(vocabulary.MadeAlone)}, and has {count}.",
            _ when colourless > MaxColourless =>
                $"{Quoted} has more than {MaxColourless} leptons and bosons, which is the limit.",
            _ when count - colourless > maxOutgoing =>
                $"{Quoted} has {count - colourless} outgoing partons; the limit is {maxOutgoing}.",
            _ => (FormattableString?)null,
        };
        return fault is not null ? throw InputException.Of(fault)
            : new(incoming, Distinguishable(DecayNesting.Attach(outgoing, term.Decays.SelectMany(Decays)))) { Choice = choice };

        bool CanBeAlone(Chain particle) => vocabulary.MadeAlone.Contains(particle.Code);
    }

    /// <summary>A decay with those in its brackets, followed by any of these that its products have no use for.</summary>
    private IEnumerable<Chain> Decays(Reaction decay)
    {
        DiagramChoice choice = ChoiceOf(decay);
        (Chain[] parent, long parents) = Read(decay.Incoming, 1);
        (Chain[] products, long count) = Read(decay.Outgoing, Chain.MaxProducts);
        Chain[] members = parents != 1
            ? [] : Array.FindAll(parent[0].Alternatives, one => vocabulary.Decaying.Contains(one.Code));
        const string Example = "\"p p > t t~, t > b e+ ve\". To add processes, join them with \"+\".";
        FormattableString? fault = members switch
        {
            [] => $"After a comma comes the decay of one {Either(vocabulary.Decaying)}, as in {Example}",
            _ when count is < 2 or > Chain.MaxProducts =>
                $"The decay of {parent[0].Name} has {count} products, and must have from 2 to {Chain.MaxProducts}.",
            _ when parent[0].Polarisation.IsSet =>
                $"Write {parent[0].Name} where it is made, and {parent[0].Kind.Name} without braces where it decays.",
            _ when choice.Orders.Any(bound => bound.IsSquared) =>
                $"The decay of {parent[0].Name} cannot choose terms of the square. Write that condition before the first comma.",
            _ => (FormattableString?)null,
        };
        if (fault is not null)
        {
            throw InputException.Of(fault);
        }

        Chain[] bracket =
            DecayNesting.Bracket(new(members[0].Kind, products) { Choice = choice }, [.. decay.Decays.SelectMany(Decays)]);
        Distinguishable(bracket[0].Products);
        return [.. members.Select(one => bracket[0] with { Kind = one.Kind, IsOptional = parent[0].Options is not [] }),
            .. bracket[1..]];
    }

    /// <summary>
    /// Refuses like particles whose polarisations share some helicities and not all, since no symmetry factor fits.
    /// </summary>
    private Chain[] Distinguishable(Chain[] particles)
    {
        Polarisation Of(Chain one) => Polarisation.Of(one.Polarisation.Of(vocabulary.Sums.Model, one.Code));
        return (from one in particles
                from other in particles
                where one.Polarisation.IsSet && Labels.IsDefinite(one.Code) && one.Name != other.Name
                    && one.ToString() == other.ToString() && (Of(one).Bits & Of(other).Bits) != 0
                select $"{one.Name} and {other.Name}").FirstOrDefault() is { } both
            ? throw new InputException(
                $"{both} overlap, so some final states would count twice. Give them the same polarisation or "
                + "separate ones, and add processes with \"+\".")
            : particles;
    }

    private DiagramChoice ChoiceOf(Reaction reaction)
    {
        if (reaction.Parts.OfType<Loops>().Any())
        {
            throw new InputException(ProcessText.NoLoops);
        }

        Sums sums = vocabulary.Sums;
        int[][] Lines(IReadOnlyList<Item> items) =>
            Read(items, MostFiltered) is ([_, ..] named, <= MostFiltered) && !named.Any(one => one.Polarisation.IsSet)
            ? Array.ConvertAll(named, one => sums.Members(one.Code))
            : throw new InputException($"{Quoted}: a filter needs particles without braces after it, as in \"/ z a\".");
        int[] After(string sign) => [.. reaction.Parts.OfType<Filter>().Where(filter => filter.Sign == sign)
            .SelectMany(filter => Lines(filter.Particles)).SelectMany(members => members).Distinct().OrderBy(Labels.Rank)];

        // A label among the required s channels gives one alternative for each member.
        int[][] through = [.. reaction.Through.SelectMany(items => Lines(items).Aggregate<int[], IEnumerable<int[]>>(
            [[]], (chosen, members) =>
                chosen.SelectMany(some => members.Select(member => (int[])[.. some, member])).Take(MostAlternatives + 1)))];
        var filter = new DiagramFilter(
            After("/"), After("$$"), After("$"), [.. through.Where(all => all.Distinct().Count() == all.Length)]);
        if (through.Length > MostAlternatives || filter.Required.Length > MostRequired
            || (through is not [] && filter.Through is []))
        {
            throw new InputException(
                $"{Quoted}: between two arrows stand different particles, up to {MostRequired} in {MostAlternatives} "
                + $"alternatives. To require one twice, write a decay chain, as in \"p p > z z, z > e+ e-\".");
        }

        OrderBound[] bounds = [.. reaction.Parts.OfType<Order>().Select(BoundOf).Reverse()
            .DistinctBy(bound => (bound.Order, bound.IsSquared, bound.Relation))
            .OrderBy(bound => bound.IsSquared)
            .ThenBy(bound => Array.IndexOf(vocabulary.Couplings, bound.Order.ToUpperInvariant()))];
        return bounds is [] && filter.Species is [] ? DiagramChoice.Lowest : new(bounds, filter)
        {
            FreesOrders = bounds.Any(bound => vocabulary.FreesOrders || bound.IsSquared),
            Kinds = vocabulary.Kinds,
        };
    }

    private OrderBound BoundOf(Order order) => Array.IndexOf(vocabulary.Couplings, order.Coupling) is >= 0 and int place
        ? new(vocabulary.Sums.Model.Orders.ElementAtOrDefault(place)?.Name ?? OrderBound.Weighted, order.IsSquared,
            order.Relation == "=" ? "<=" : order.Relation, Math.Min(order.Power.Value, 9999))
        : throw new InputException($"{Quoted}: the model has no order {order.Coupling}."
            + $"{Spelling.Suggest(order.Coupling, vocabulary.Couplings)} It has "
            + $"{Some([.. vocabulary.Sums.Model.Orders.Select(own => own.Name)], "and")}.");

    private (Chain[] Particles, long Count) Read(IReadOnlyList<Item> side, int limit, bool areBeams = false) =>
        new ParticleList(side, text, vocabulary).Read(preferCodes, limit, areBeams);

    private bool IsNucleus(Item item) =>
        ProcessText.Plain(ProcessText.WordAt(text, item.Start)) is "pb" or "au" or "ppb" or "pbpb" or "pau";

    private string Either(int[] codes) => Some(Array.ConvertAll(codes, vocabulary.NameOf), "or");

    private static string Some(string[] names, string last) =>
        names.Length > 12 ? $"{string.Join(", ", names[..12])} {last} others"
        : names is [_, .., string final] ? $"{string.Join(", ", names[..^1])} {last} {final}" : string.Concat(names);
}
