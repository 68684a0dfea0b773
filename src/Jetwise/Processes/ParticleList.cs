using Jetwise.Models;
using static Jetwise.Processes.SyntaxTree;

namespace Jetwise.Processes;

/// <summary>The names and numbers on one side of an arrow, read as particles and their repeats.</summary>
internal sealed class ParticleList(IReadOnlyList<Item> items, string text, Vocabulary vocabulary)
{
    /// <summary>Whether some number can be nothing but a PDG code.</summary>
    public bool HasCode => items.Where((item, i) => item is Number && !MayRepeat(i)).Any();

    /// <summary>The first number that may be a repeat or a PDG code, as in "2 j".</summary>
    public Number? Doubtful => (Number?)items.Where((_, i) => MayBeEither(i)).FirstOrDefault();

    /// <summary>The particles and their number. The list is cut short once that passes <paramref name="limit"/>.</summary>
    public (Chain[] Particles, long Count) Read(bool preferCodes, int limit, bool areBeams = false)
    {
        List<Chain> particles = [];
        long count = 0;
        for (int i = 0; i < items.Count; i++)
        {
            bool isRepeat = MayRepeat(i) && !(preferCodes && MayBeEither(i));
            int repeats = isRepeat ? ((Number)items[i++]).Value : 1, code = CodeAt(i, isRepeat, areBeams);
            count += repeats;
            particles.AddRange(Enumerable.Repeat(ParticleAt(i, code), count <= limit ? repeats : 0));
        }

        return ([.. particles], count);
    }

    private Chain ParticleAt(int i, int code)
    {
        (Sums sums, ParticleKind kind) = (vocabulary.Sums, vocabulary.Kinds[code]);
        int[] members = sums.Members(code);
        var particle = new Chain(kind)
        {
            Options = sums.Defined.ContainsKey(code) && !sums.IsJet(kind)
                ? [.. members.Select(one => new Chain(sums.Model[one]))] : [],
        };
        if (items[i].Polarisation is not { } braces)
        {
            return particle;
        }

        int[] possible = [.. members.SelectMany(sums.Model.Helicities).Distinct()];
        string written = $"{kind.Name}{{{braces.ToUpperInvariant()}}}";
        return Polarisation.Read(braces) is not { } polarisation || !polarisation.Helicities.All(possible.Contains)
            ? throw new InputException($"{Quantity.Quote(written)} is no polarisation of {kind.Name}, which has "
                + $"{Spelling.List(possible.Select(helicity => Polarisation.Of(helicity).ToString()))}. {{T}} is both "
                + "{L} and {R}.")
            : particle.Options is not [] && members.Any(sums.Model.IsJet)
                ? throw new InputException($"{written} is a sum of jets and other particles. Polarise each by itself.")
            : particle with { Polarisation = polarisation };
    }

    private int CodeAt(int i, bool isCounted, bool isBeam) => items[i] switch
    {
        Name { IsWord: true } word when i > 0 && items[i - 1] is Name before && IsOneParticle(before, word) =>
            throw new InputException(
                $"\"{text[before.Start..word.End]}\" would be two particles. Write {vocabulary.NameOf(before.Code)} if you "
                + $"mean one, or {vocabulary.NameOf(before.Code)} {vocabulary.NameOf(word.Code)} if you mean both."),
        Name { IsPlural: true } word when !isCounted => throw new InputException(
            $"How many {WordAt(i)}? Give their number, as in 2{vocabulary.NameOf(word.Code)}."),
        Name name => name.Code,
        Number when TouchesName(i) => throw new InputException(
            $"Cannot read \"{WordAt(i)}\". A repeat is a count before its parton, as in 4j."),
        Number number => vocabulary.OfPdg(number.Value, isBeam) is not 0 and int code ? code : throw InputException.Of(
            $"{number.Value} is not the PDG code of a particle. For a repeat, add the parton, as in 4j."),
        _ => throw new InputException(
            $"The range \"{WordAt(i)}\" stands for several processes, and a single one is needed here. Give one number."),
    };

    /// <summary>"b quark" and "bjet" mean one particle to their writer, and would be read as two.</summary>
    private bool IsOneParticle(Name before, Name word) =>
        Vocabulary.Qualifies(before.Code, word.Code) || char.IsAsciiLetter(text[word.Start - 1]);

    private bool MayRepeat(int i) =>
        items[i] is Number { Value: >= 0, Polarisation: null } && i + 1 < items.Count && items[i + 1] is Name;

    private bool MayBeEither(int i) => MayRepeat(i) && vocabulary.OfPdg(((Number)items[i]).Value, false) != 0 && !TouchesName(i)
        && items[i + 1] is Name { IsPlural: false };

    private bool TouchesName(int i) => (i > 0 && items[i - 1] is Name before && before.End == items[i].Start)
        || (i + 1 < items.Count && items[i + 1] is Name after && after.Start == items[i].End);

    private string WordAt(int i) => ProcessText.WordAt(text, items[i].Start);
}
