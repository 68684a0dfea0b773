using System.Numerics;
using Jetwise.Models;

namespace Jetwise.Processes;

/// <summary>
/// The order of the final particles in a process that names them all. A particle that decays is replaced, in its place, by its
/// products. Matrix elements take momenta in this order, so events are handed out in it too.
/// </summary>
internal sealed class WrittenOrder
{
    private readonly ProcessPattern term;
    private readonly int[] codes;
    private readonly (int Code, int First, int End)[] decays;

    public WrittenOrder(ProcessPattern term)
    {
        static IEnumerable<(int Code, int First, int End)> Decays(Chain[] particles, int first) =>
            from particle in particles.Index()
            where !particle.Item.IsStable
            let start = first + particles[..particle.Index].Sum(earlier => earlier.Ends.Count())
            from decay in Decays(particle.Item.Products, start)
                .Prepend((particle.Item.Code, start, start + particle.Item.Ends.Count()))
            select decay;
        this.term = term;
        codes = [.. term.Particles.SelectMany(particle => particle.Ends)];
        decays = [.. Decays(term.Particles, 0).OrderByDescending(decay => decay.End - decay.First)];
    }

    /// <summary>The standard spelling of the process, but for the order.</summary>
    public string Text => term.Choice.Spell(term.IncomingText, Spell(term.Particles)) + SpellDecays(term.Particles);

    /// <summary>Null for a sum of terms, or if an outgoing particle is a sum such as <c>j</c> or <c>l+</c>.</summary>
    public static WrittenOrder? Of(ProcessPattern[] terms) => terms.DistinctBy(term => term.ToString()).ToArray() is [var only]
        && only.Particles.SelectMany(particle => particle.Ends).All(Labels.IsDefinite) ? new(only) : null;

    /// <summary>That of stable particles of the Standard Model, given after the two incoming ones.</summary>
    public static WrittenOrder Of(int[] codes) => new(new(
        [.. codes[..2].Select(code => new Chain(StandardModel.Default[code]))],
        [.. codes[2..].Select(code => new Chain(StandardModel.Default[code]))]));

    /// <summary>The same from the text of a process; null also for a range of multiplicities.</summary>
    public static WrittenOrder? In(string process, Vocabulary? vocabulary = null)
    {
        try
        {
            return Of(ProcessSyntax.Read(process, Process.MaxExplicitOutgoing, terms => terms, vocabulary));
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The one spelling of processes that differ only in their order, and so have the same events.</summary>
    public static string Standard(string process, Vocabulary? vocabulary = null) =>
        In(process, vocabulary)?.term.ToString() ?? process;

    /// <summary>
    /// Finds each written particle among the final ones of an event, which must start with the same codes. Identical particles
    /// are told apart by the resonances that they come from, and otherwise keep their order.
    /// </summary>
    /// <param name="finals">The PDG codes of the event's final particles.</param>
    /// <param name="resonances">The code of each of its resonances, and the set of final particles that descend from it.</param>
    /// <param name="places">Receives the index in <paramref name="finals"/> of each written particle.</param>
    public void Find(ReadOnlySpan<int> finals, ReadOnlySpan<(int Code, ulong Ends)> resonances, Span<int> places)
    {
        Span<ulong> allowed = stackalloc ulong[codes.Length];
        allowed.Fill(ulong.MaxValue);
        foreach ((int code, int first, int end) in decays)
        {
            foreach ((int found, ulong ends) in resonances)
            {
                if (found == code && (ends & ~allowed[first]) == 0 && AreThe(codes.AsSpan(first..end), finals, ends))
                {
                    for (int i = 0; i < codes.Length; i++)
                    {
                        allowed[i] &= i >= first && i < end ? ends : ~ends;
                    }

                    break;
                }
            }
        }

        ulong free = ulong.MaxValue;
        for (int i = 0; i < codes.Length; i++)
        {
            places[i] = FirstOf(codes[i], finals, free & allowed[i]);
            free &= ~(1UL << places[i]);
        }
    }

    /// <summary>
    /// The particles that decay and their final ones, in an event that stands in this order; none in any other.
    /// </summary>
    public (int Code, ulong Ends)[] ResonancesIn(ReadOnlySpan<int> finals) => !finals.SequenceEqual(codes) ? []
        : Array.ConvertAll(decays, decay => (decay.Code, (1UL << decay.End) - (1UL << decay.First)));

    private static bool AreThe(ReadOnlySpan<int> wanted, ReadOnlySpan<int> finals, ulong set)
    {
        foreach (int code in wanted)
        {
            if (FirstOf(code, finals, set) is not (>= 0 and int place))
            {
                return false;
            }

            set &= ~(1UL << place);
        }

        return set == 0;
    }

    private static int FirstOf(int code, ReadOnlySpan<int> finals, ulong set)
    {
        for (; BitOperations.TrailingZeroCount(set) is var place && place < finals.Length; set &= set - 1)
        {
            if (finals[place] == code)
            {
                return place;
            }
        }

        return -1;
    }

    /// <summary>Only neighbours are counted together, as in "g u 2g".</summary>
    private static string Spell(Chain[] particles) => string.Join(
        ' ',
        from start in Enumerable.Range(0, particles.Length)
        let name = particles[start].Name
        where start == 0 || particles[start - 1].Name != name
        select Labels.Repeat(particles[start..].TakeWhile(next => next.Name == name).Count(), name));

    private static string SpellDecays(Chain[] particles) => string.Concat(
        from particle in particles
        where !particle.IsStable
        let inner = SpellDecays(particle.Products)
        let step = particle.Choice.Spell(particle.Kind.Name, Spell(particle.Products))
        group inner.Length == 0 ? $", {step}" : $", ({step}{inner})" by particle.Code into alike
        orderby Labels.Rank(alike.Key)
        from decay in alike.Distinct().Count() == 1 ? alike.Take(1) : alike
        select decay);
}
