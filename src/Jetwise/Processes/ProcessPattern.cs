using Jetwise.Models;

namespace Jetwise.Processes;

/// <summary>One "a b &gt; …" as it was written, with <see cref="Labels"/> such as <c>j</c> among its particles.</summary>
internal sealed record ProcessPattern(ParticleKind First, ParticleKind Second, Chain[] Particles)
{
    public int A => First.Code;

    public int B => Second.Code;

    /// <summary>The outgoing particles of the hard process.</summary>
    public int[] Outgoing { get; } = Array.ConvertAll(Particles, particle => particle.Code);

    /// <summary>The highest powers of g_s and of e in the amplitude, where they were written.</summary>
    public (int? Strong, int? Weak) Orders { get; init; }

    /// <summary>The number of its coloured outgoing particles.</summary>
    public int Partons => Particles.Count(particle => particle.Kind.IsColoured);

    public override string ToString() =>
        $"{First.Name} {Second.Name} > {Labels.Spell(Particles.Select(particle => particle.Kind))}"
        + (Orders.Strong is { } strong ? FormattableString.Invariant($" QCD={strong}") : "") + Chain.SpellDecays(Particles);

    /// <summary>
    /// Every choice of the particles that are not jets, once each: of the leptons in <c>l</c>, and of the modes of each decay.
    /// The hard process may have no diagram for some of them.
    /// </summary>
    public List<NonJets> NonJets(Sums sums)
    {
        Chain[] written = Array.FindAll(Particles, particle => !sums.IsJet(particle.Kind));
        IEnumerable<Chain[]> choices = [[]];
        foreach (Chain particle in written)
        {
            Chain[] options = [.. particle.Modes(sums)];
            choices = [.. choices.SelectMany(chosen => options.Select(option => (Chain[])[.. chosen, option]))];
        }

        // Heaviest coloured particles first, each followed by an antiparticle. A place holds the modes of one written decay.
        Chain[] Sorted(Chain[] particles) =>
        [
            .. particles.Select((particle, i) => (
                    particle, Earlier: particles[..i].Count(other => other.Code == particle.Code),
                    Decay: particle.IsStable ? "" : written[i].ToString()))
                .OrderByDescending(entry => entry.particle.Kind.IsColoured ? sums.Model.Mass(entry.particle.Code) : -1)
                .ThenBy(entry => entry.particle.Kind.IsColoured ? entry.Earlier - (100L * Math.Abs(entry.particle.Code)) : 0)
                .ThenBy(entry => Labels.Rank(entry.particle.Code))
                .ThenBy(entry => entry.Decay, StringComparer.Ordinal)
                .ThenBy(entry => entry.particle.ToString(), StringComparer.Ordinal)
                .Select(entry => entry.particle),
        ];
        return [.. choices.DistinctBy(Chain.KeyOf).Select(particles => new NonJets(Sorted(particles)))];
    }
}
