using Jetwise.Model;

namespace Jetwise.Processes;

/// <summary>
/// Gives each written decay to its particles. One decay serves all particles of its kind, and several serve one each, in turn. A
/// decay inside brackets belongs to the products of the first decay there. Any other belongs to the hard process or, if that has
/// no such particle, to the products of earlier decays.
/// </summary>
internal static class DecayNesting
{
    public static Chain[] Attach(Chain[] particles, (Chain Decay, int Depth)[] written, int depth = 0)
    {
        List<Chain> decays = [];
        for (int first = 0, end; first < written.Length; first = end)
        {
            // Two brackets side by side are told apart by what they hold: a new one starts with a particle of this level.
            (Chain decay, int own) = written[first];
            end = first + 1;
            while (own > depth && end < written.Length && written[end].Depth >= own
                && Holds(decay, written[first..end], written[end].Decay))
            {
                end++;
            }

            decays.Add(decay with { Products = Attach(decay.Products, written[(first + 1)..end], own) });
        }

        return decays.GroupBy(decay => decay.Code).Aggregate(particles, (all, alike) => Apply(all, [.. alike]));
    }

    private static bool Holds(Chain first, (Chain Decay, int Depth)[] inside, Chain next) =>
        next.Code != first.Code && inside.Any(step => step.Decay.Products.Any(product => product.Code == next.Code));

    private static Chain[] Apply(Chain[] particles, Chain[] decays)
    {
        int code = decays[0].Code, used = 0;
        bool isHere = particles.Any(particle => particle.Code == code);
        Chain Decayed(Chain particle) => particle.Code == code && particle.IsStable ? decays[used++ % decays.Length]
            : isHere ? particle
            : particle with { Products = Array.ConvertAll(particle.Products, Decayed) };
        Chain[] decayed = Array.ConvertAll(particles, Decayed);
        string name = Parton.Name(code);
        return used == 0 ? throw new InputException($"\"{decays[0]}\" has no {name} to act on. Name a {name} before the comma.")
            : decays.Length > 1 && used != decays.Length
                ? throw InputException.Of(
                    $"There are {decays.Length} decays for {used} of {name}. Give one for all, or one for each.")
            : decayed;
    }
}
