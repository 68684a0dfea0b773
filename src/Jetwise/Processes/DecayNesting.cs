namespace Jetwise.Processes;

/// <summary>
/// Gives each written decay to its particles. One decay serves all particles of its kind, and several serve one each, in turn. A
/// decay inside brackets belongs to the products of the first decay there. Any other belongs to the hard process or, if that has
/// no such particle, to the products of earlier decays.
/// </summary>
internal static class DecayNesting
{
    /// <summary>Far more than can be computed. Each further decay could multiply their number.</summary>
    private const int MostEnds = 64;

    public static Chain[] Attach(Chain[] particles, IEnumerable<Chain> decays)
    {
        Chain[] written = [.. decays];
        return written.Length == 0 ? particles
            : written.GroupBy(decay => decay.Code).Aggregate(particles, (all, alike) => Apply(all, [.. alike]));
    }

    /// <summary>
    /// The decays of one bracket. From the first that is of no product there, as in "(t &gt; b w+, t~ &gt; b~ w-)", they stand
    /// beside the first decay and not below it.
    /// </summary>
    public static Chain[] Bracket(Chain first, Chain[] others)
    {
        static bool Gives(Chain decay, int code) =>
            decay.Products.SelectMany(product => product.Alternatives)
                .Any(product => product.Code == code || Gives(product, code));
        int held = others.TakeWhile((next, i) => others.Take(i).Append(first).Any(decay => Gives(decay, next.Code))).Count();
        return [first with { Products = Attach(first.Products, others[..held]) }, .. others[held..]];
    }

    private static Chain[] Apply(Chain[] particles, Chain[] decays)
    {
        int code = decays[0].Code, used = 0;
        bool isHere = particles.SelectMany(particle => particle.Alternatives).Any(particle => particle.Code == code);
        Chain Decayed(Chain particle) =>
            particle.Code == code && particle.IsStable
                ? decays[used++ % decays.Length] with { Polarisation = particle.Polarisation }
            : particle.Options is not [] ? particle with { Options = Array.ConvertAll(particle.Options, Decayed) }
            : isHere ? particle
            : particle with { Products = Array.ConvertAll(particle.Products, Decayed) };
        Chain[] decayed = Array.ConvertAll(particles, Decayed);
        string name = decays[0].Kind.Name;
        return used == 0 && decays.All(decay => decay.IsOptional) ? particles
            : used == 0 ? throw new InputException($"\"{decays[0]}\" has no {name} to act on. Name a {name} before the comma.")
            : decays.Length > 1 && used != decays.Length
                ? throw InputException.Of(
                    $"There are {decays.Length} decays for {used} of {name}. Give one for all, or one for each.")
            : decayed.Any(particle => particle.Ends.Count() > MostEnds)
                ? throw InputException.Of($"A decay chain ends in more than {MostEnds} particles. Leave some decays out.")
            : decayed;
    }
}
