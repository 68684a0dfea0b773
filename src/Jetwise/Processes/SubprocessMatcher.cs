namespace Jetwise.Processes;

/// <summary>One way in which the particles of an event are those of a subprocess.</summary>
/// <param name="Subprocess">The subprocess.</param>
/// <param name="Sources">
/// For each leg of its points, the particle of the event, where the incoming ones are 0 and 1; or −1 for one that decays.
/// </param>
/// <param name="Decays">The code of each leg that decays, with a bit for each final particle that descends from it.</param>
internal sealed record EventMatch(Subprocess Subprocess, int[] Sources, (int Code, ulong Ends)[] Decays);

/// <summary>Finds the subprocess of an event from its flavours, in whatever order they stand.</summary>
internal sealed class SubprocessMatcher(Process[] parts)
{
    private readonly ILookup<string, Subprocess> byFlavours = parts.SelectMany(part => part.Subprocesses).Distinct().ToLookup(
        one => KeyOf(one.A, one.B, [.. JetsOf(one), .. one.NonJets.Hard.SelectMany(particle => particle.Ends)]));

    /// <summary>The codes of the legs of a subprocess's points: the beams, the jets, and all that follows those.</summary>
    public static int[] LegsOf(Subprocess one) => [one.A, one.B, .. JetsOf(one), .. one.NonJets.Codes];

    /// <summary>
    /// The matches that fit best; none if the event is of another process. Identical particles are told apart by the resonances
    /// that they come from and by written polarisations, or else by standing in the order that a run gives them. Several are left
    /// only where none of these decides.
    /// </summary>
    /// <param name="codes">The PDG codes, the incoming ones first.</param>
    /// <param name="resonances">The code of each resonance of the event, and the final particles that descend from it.</param>
    /// <param name="helicities">Those of the particles, with 9 for an unknown one.</param>
    public EventMatch[] Find(int[] codes, (int Code, ulong Ends)[] resonances, int[] helicities)
    {
        EventMatch[] all =
            [.. byFlavours[KeyOf(codes[0], codes[1], codes[2..])].SelectMany(one => Matches(one, codes, first: 0))];
        all = all is [] ? [.. byFlavours[KeyOf(codes[1], codes[0], codes[2..])].SelectMany(one => Matches(one, codes, 1))] : all;
        WrittenOrder? order = parts[0].Order;
        bool goesByOrder = resonances is [];
        resonances = goesByOrder && order is not null ? order.ResonancesIn(codes.AsSpan(2)) : resonances;
        int Score(EventMatch match)
        {
            Chain[] others = match.Subprocess.NonJets.All;
            int polarised =
                others.Zip(match.Sources[^others.Length..]).Count(one => one is { First.Polarisation.IsSet: true, Second: >= 0 }
                && helicities[one.Second] != 9 && one.First.Polarisation.Allows(helicities[one.Second]));
            return (2 * (match.Decays.Count(resonances.Contains) + polarised))
                + (goesByOrder && order is null && IsInOrder(match) ? 1 : 0);
        }

        return all.GroupBy(Score).MaxBy(same => same.Key)?.ToArray() ?? [];
    }

    private static string KeyOf(int a, int b, int[] finals) => string.Join(' ', [a, b, .. finals.Order()]);

    private static List<int> JetsOf(Subprocess one)
    {
        List<int> jets = [.. one.Outgoing];
        Array.ForEach(one.NonJets.Heavy, code => jets.Remove(code));
        return jets;
    }

    /// <summary>A run puts the products of a particle in its place, and the jets last.</summary>
    private static bool IsInOrder(EventMatch match)
    {
        NonJets final = match.Subprocess.NonJets;
        int[] sources = match.Sources[^final.All.Length..];
        IEnumerable<int> Ends(int i) =>
            sources[i] >= 0
                ? [sources[i]] : Enumerable.Range(0, sources.Length).Where(j => final.Parents[j] == i).SelectMany(Ends);
        return Enumerable.Range(0, final.Hard.Length).SelectMany(Ends).Index().All(one => one.Item == 2 + one.Index);
    }

    /// <summary>Every choice for the products and the polarised particles. The order of the others does not matter.</summary>
    private static IEnumerable<EventMatch> Matches(Subprocess subprocess, int[] codes, int first)
    {
        (NonJets final, int[] legs) = (subprocess.NonJets, LegsOf(subprocess));
        int start = legs.Length - final.All.Length;
        bool Matters(int leg) => leg >= start && (final.Parents[leg - start] >= 0 || final.All[leg - start].Polarisation.IsSet);
        IEnumerable<int[]> choices = [[first, 1 - first, .. Enumerable.Repeat(-1, legs.Length - 2)]];
        foreach (int leg in Enumerable.Range(2, legs.Length - 2).Where(leg => leg < start || final.All[leg - start].IsStable)
            .OrderByDescending(Matters))
        {
            choices = choices.SelectMany(
                chosen =>
                    Enumerable.Range(2, codes.Length - 2).Where(place => codes[place] == legs[leg] && !chosen.Contains(place))
                    .Take(Matters(leg) ? codes.Length : 1),
                int[] (chosen, place) => [.. chosen[..leg], place, .. chosen[(leg + 1)..]]);
        }

        return choices.Select(sources =>
        {
            ulong Ends(int i) => sources[start + i] >= 0 ? 1UL << (sources[start + i] - 2)
                : Enumerable.Range(0, final.All.Length).Where(j => final.Parents[j] == i)
                .Aggregate(0UL, (all, j) => all | Ends(j));
            return new EventMatch(
                subprocess, sources,
                [.. final.All.Index().Where(one => !one.Item.IsStable).Select(one => (one.Item.Code, Ends(one.Index)))]);
        });
    }
}
