using Jetwise.Models;
using Jetwise.Skeletons;

namespace Jetwise.Processes;

/// <summary>One "a b &gt; …" as it was written, with <see cref="Labels"/> such as <c>j</c> among its particles.</summary>
/// <param name="Incoming">Two particles, or the one that decays.</param>
/// <param name="Particles">The outgoing ones of the hard process, each with its decay.</param>
internal sealed record ProcessPattern(Chain[] Incoming, Chain[] Particles)
{
    /// <summary>Its sums may stand for so many sets of particles beside the jets.</summary>
    private const int MostFinals = 200_000;

    public int A => Incoming[0].Code;

    /// <summary>0 in a decay.</summary>
    public int B => Incoming is [_, var second] ? second.Code : 0;

    /// <summary>The outgoing particles of the hard process.</summary>
    public int[] Outgoing { get; } = Array.ConvertAll(Particles, particle => particle.Code);

    public DiagramChoice Choice { get; init; } = DiagramChoice.Lowest;

    /// <summary>The number of legs of the hard process.</summary>
    public int Legs => Incoming.Length + Particles.Length;

    /// <summary>The number of its coloured outgoing particles.</summary>
    public int Partons => Particles.Count(particle => particle.Kind.IsColoured);

    public string IncomingText => string.Join(' ', Incoming.Select(particle => particle.Name));

    /// <summary>What the hard processes of some terms name.</summary>
    public static Occasion OccasionOf(ProcessPattern[] terms, Sums sums)
    {
        IEnumerable<int> named =
            terms.SelectMany(term => term.Incoming.Concat(term.Particles)).SelectMany(particle => sums.Named(particle.Code));
        return new(terms[0].B == 0, [.. named.Select(Math.Abs).Distinct()])
        {
            Through = [.. terms.SelectMany(term => term.Choice.Filter.Required).Select(Math.Abs)],
        };
    }

    public override string ToString() =>
        Choice.Spell(IncomingText, Labels.Spell(Particles.Select(particle => particle.AsWritten))) + Chain.SpellDecays(Particles);

    /// <summary>
    /// Every choice of the particles that are not jets, once each: of the members of a label, and of the modes of each decay.
    /// Each comes with the jets as they were written. The hard process may have no diagram for some of them.
    /// </summary>
    public List<(Chain[] Jets, NonJets Final)> Finals(Sums sums)
    {
        Chain[] jets = Array.FindAll(Particles, particle => sums.IsJet(particle.Kind));
        Chain[] written = Array.FindAll(Particles, particle => !sums.IsJet(particle.Kind));
        Chain[][] choices = [[]];
        foreach (Chain particle in written)
        {
            // A label that has jets among its members stays as it is, for all of those.
            Chain[] modes = [.. particle.Modes(sums)];
            Chain[] options = [.. modes.Where(mode => !sums.IsJet(mode.Kind)),
                .. modes.Any(mode => sums.IsJet(mode.Kind)) ? new[] { particle with { Options = [] } } : []];
            choices = (long)choices.Length * options.Length <= MostFinals
                ? [.. choices.SelectMany(chosen => options.Select(option => (Chain[])[.. chosen, option]))
                    .DistinctBy(Chain.KeyOf)]
                : throw InputException.Of(
                    $"The sums of \"{this}\" stand for more than {MostFinals:N0} final states. Narrow them.");
        }

        // Heaviest coloured particles first, each followed by an antiparticle. A place holds the modes of one written decay.
        Chain[] Sorted(Chain[] particles) =>
        [
            .. particles.Select((particle, i) => (
                particle, Earlier: particles[..i].Count(other => other.Code == particle.Code),
                Decay: particle.IsStable ? "" : written[i].ToString()))
                .Where(entry => Labels.IsDefinite(entry.particle.Code))
                .OrderByDescending(entry => entry.particle.Kind.IsColoured ? sums.Model.Mass(entry.particle.Code) : -1)
                .ThenBy(entry => entry.particle.Kind.IsColoured ? entry.Earlier - (100L * Math.Abs(entry.particle.Code)) : 0)
                .ThenBy(entry => Labels.Rank(entry.particle.Code))
                .ThenBy(entry => entry.Decay, StringComparer.Ordinal)
                .ThenBy(entry => entry.particle.Name + entry.particle, StringComparer.Ordinal)
                .Select(entry => entry.particle),
        ];
        return [.. choices.Select(particles =>
            ((Chain[])[.. jets, .. particles.Where(one => !Labels.IsDefinite(one.Code))], new NonJets(Sorted(particles))))];
    }
}
