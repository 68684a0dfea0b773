using Jetwise.Model;
using Jetwise.Observables;
using Jetwise.Processes;
using Jetwise.Sampling;

namespace Jetwise.Integrand;

/// <summary>
/// Finds the propagators of a process that can reach their poles, and from them the topologies that the sampler mixes.
/// </summary>
/// <remarks>
/// Leptons are always drawn in pairs, over all masses. Any other resonance is drawn only near its pole, beside the topology that
/// has its products apart. Resonances in the t channel need no map of their own, since they are peaks in pT and rapidity.
/// </remarks>
internal sealed class Resonances
{
    /// <summary>Larger sets resonate so rarely that the other topologies cover them.</summary>
    private const int MostProducts = 5, MostJets = 3, MostTopologies = 48;

    private readonly Process process;
    private readonly StandardModel model;
    private readonly ClusterBuilder builder;
    private readonly Collision collision;
    private readonly List<Candidate> candidates = [];

    public Resonances(Process process, Collision collision, CutBounds bounds, MassWindows windows)
    {
        (this.process, model, builder, this.collision) = (process, process.Model, new(process, bounds, windows), collision);
        foreach (IEnumerable<Subprocess> alike in process.Subprocesses.GroupBy(s => s.NonJets)
            .DistinctBy(same => NameOf(same.Key)))
        {
            Search([.. alike]);
        }

        candidates.RemoveAll(candidate => ClusterOf(candidate, 0) is null);
        int others = (1 << process.Outgoing) - (1 << process.Jets);
        Topologies = [.. Partitions(others, 0, 0, 0).OrderBy(topology => topology.JetsInside)
            .ThenByDescending(topology => topology.Clusters.Length).Take(MostTopologies)];
        Poles = [.. Topologies.SelectMany(topology => topology.Clusters)
            .Concat(candidates.Select(candidate => ClusterOf(candidate, 0)!)).SelectMany(PolesIn).Distinct()];
    }

    public Topology[] Topologies { get; }

    /// <summary>
    /// Each set of slots that may be the products of a massive particle which the process does not name, and whether a photon
    /// may take that particle's place.
    /// </summary>
    public (int Slots, int Code, bool MayBePhoton)[] Poles { get; }

    private static string NameOf(NonJets final) => string.Join(' ', final.Codes.Take(final.Hard.Length));

    private static IEnumerable<int[]> Multisets(int[] codes, int size) => size == 0
        ? [[]]
        : codes.SelectMany((code, i) => Multisets(codes[i..], size - 1).Select(rest => (int[])[code, .. rest]));

    private IEnumerable<(int Slots, int Code, bool MayBePhoton)> PolesIn(Cluster cluster)
    {
        int allJets = (1 << process.Jets) - 1, jets = int.PopCount(cluster.Slots & allJets);
        IEnumerable<(int, int, bool)> own =
            from pole in cluster.Poles
            where pole.Width > 0 && cluster.Slot < 0
            from some in Enumerable.Range(0, jets == 0 ? 1 : allJets + 1)
            where int.PopCount(some) == jets
            from code in new[] { pole.Code, ParticleTable.Anti(pole.Code) }
            select ((cluster.Slots & ~allJets) | some, code, cluster.Poles.Any(other => other.Code == ParticleTable.Photon));
        return own.Concat(cluster.Splits.SelectMany(split => PolesIn(split.First).Concat(PolesIn(split.Second))));
    }

    /// <summary>Tries each small set of the particles of some subprocesses, which have the same ones beside their jets.</summary>
    private void Search(Subprocess[] subprocesses)
    {
        NonJets final = subprocesses[0].NonJets;
        int[] colourless = [.. final.Colourless], hard = final.Codes[..final.Hard.Length];

        // Without an exchange only a top quark can decay to a jet, and it needs a second W or another top at its other end.
        // One that decays below its mass can also have been on its shell before it radiated a jet.
        int sources = FlavourChange.Sources(colourless, 1) + FlavourChange.Sources(colourless, -1);
        bool takesJets = process.Orders.Exchanges > 0
            || (sources > 0 && sources + hard.Count(code => Math.Abs(code) == Parton.Top) > 1)
            || process.Slots[..process.Partons].Any(slot => !slot.IsOnShell);
        int[] jetCodes = process.Jets > 0 ? [.. process.Slots[0].Codes.OrderBy(Parton.Rank)] : [];
        int[][] jetSets = [.. Enumerable.Range(0, 1 + (takesJets ? Math.Min(MostJets, process.Jets) : 0))
            .SelectMany(size => Multisets(jetCodes, size)).Where(jets => jets.AsSpan().Count(Parton.Gluon) <= 1)];
        for (int set = 0; set < 1 << hard.Length; set++)
        {
            int[] inside = [.. ClusterBuilder.SlotsOf(set).Select(i => hard[i])];
            int[] outside = [.. hard.Where((_, i) => (set >> i & 1) == 0)];
            foreach (int[] jets in jetSets.Where(jets => jets.Length + inside.Length is >= 2 and <= MostProducts))
            {
                bool isPair = jets is [] && inside.Length == 2 && inside.All(ParticleTable.IsLepton);
                foreach (Current current in builder.InHardProcess.Of([.. jets, .. inside]))
                {
                    bool isHeavy = Math.Abs(current.Code) is Parton.Top or >= ParticleTable.Z;
                    if (isPair || (isHeavy && CanBeMade(current, jets, inside, outside, subprocesses)))
                    {
                        Candidate? known =
                            candidates.Find(other => other.Jets == jets.Length && other.Others == set << process.Jets);
                        if (known is null)
                        {
                            candidates.Add(known = new(jets.Length, set << process.Jets, isPair, current.Exchanges, []));
                        }

                        known.Ways.Add((jets, final, current.Code));
                    }
                }
            }
        }
    }

    /// <summary>Whether a subprocess has these jets, and its other particles can make the resonance in their place.</summary>
    private bool CanBeMade(Current resonance, int[] jets, int[] inside, int[] outside, Subprocess[] subprocesses)
    {
        int exchanges = process.Orders.Exchanges - resonance.Exchanges;
        if (resonance.Code == ParticleTable.Higgs && exchanges == 0
            && outside.All(code => code is ParticleTable.Photon or ParticleTable.Higgs))
        {
            return false;
        }

        List<int[]> changes = FlavourChange.Of(
            [.. outside.Append(resonance.Code).Where(code => !ParticleTable.IsColoured(code))], exchanges, model);
        static int Net(IEnumerable<int> codes, int flavour) => codes.Sum(code => Math.Abs(code) == flavour ? Math.Sign(code) : 0);
        int[] taken = [.. Enumerable.Range(0, Parton.Top + 1)
            .Select(flavour => Net([.. jets, .. inside], flavour) - Net([resonance.Code], flavour))];
        return subprocesses.Any(
            s => jets.All(jet => s.Outgoing.AsSpan().Count(jet) >= jets.AsSpan().Count(jet)) && changes.Exists(change =>
            Enumerable.Range(1, Parton.Top)
                .All(flavour => Net(s.Outgoing, flavour) - Net([s.A, s.B], flavour) - taken[flavour] == change[flavour])));
    }

    /// <summary>The cluster whose jets start at a slot, or null if no pole of it is within reach.</summary>
    private Cluster? ClusterOf(Candidate candidate, int firstJet)
    {
        Cluster cluster = builder.Of(
            candidate.Others | (((1 << candidate.Jets) - 1) << firstJet),
            candidate.Ways.ConvertAll(way => new ClusterBuilder.Way(
                [.. new int[firstJet], .. way.Jets, .. new int[process.Jets - firstJet - candidate.Jets], .. way.Final.Codes],
                way.Code)));
        bool isAll = int.PopCount(cluster.Slots) == process.Outgoing && collision.FixedEnergy;
        Resonance[] reached = Array.FindAll(
            cluster.Poles,
            pole => !isAll && pole.Mass > cluster.LeastMass && pole.Mass < Math.Min(cluster.MostMass, collision.Energy));
        foreach (Resonance pole in reached.Where(pole => pole.Width == 0))
        {
            throw Divergence(pole, candidate);
        }

        static double Window(Resonance pole) => Math.Max(0.2 * pole.Mass, 20 * pole.Width);
        return candidate.IsPair ? cluster : reached is [] ? null : cluster with
        {
            LeastMass = Math.Max(cluster.LeastMass, reached.Min(pole => pole.Mass - Window(pole))),
            MostMass = Math.Min(cluster.MostMass, reached.Max(pole => pole.Mass + Window(pole))),
        };
    }

    private InputException Divergence(Resonance pole, Candidate candidate)
    {
        (_, NonJets final, _) = candidate.Ways.Find(way => way.Code == pole.Code);
        string name = Parton.Name(pole.Code), species = name.TrimEnd('~', '+', '-');
        string products = string.Join(' ', ClusterBuilder.SlotsOf(candidate.Others >> process.Jets)
            .Select(i => Parton.Name(final.Codes[i])).Concat(Enumerable.Repeat("j", candidate.Jets)));
        var kinds = new ObjectKinds(process.Slots, process.Named);
        string words = string.Join(' ', ClusterBuilder.SlotsOf(candidate.Others >> process.Jets)
            .Select(i => kinds.WordFor(process.Jets + i) ?? Parton.Name(final.Codes[i]))
            .Concat(Enumerable.Repeat("j", candidate.Jets)));
        string cut = FormattableString.Invariant($"--cut \"m({words}) > {Math.Ceiling(pole.Mass * 0.125) * 10}\"");
        string flavours = species == "t" && candidate.Jets > 0 && !products.StartsWith('t')
            ? " With --mass b=4.75 no jet is a b quark." : "";
        string remedy = process.Window is null or double.PositiveInfinity
            ? $"Write the products of each {species} in its place"
            : $"Let each {species} decay with a --resonance-window above 0, or write its products in its place";
        return new(model.DecayWidth(pole.Code) == 0
            ? $"\"{process.Text}\" diverges with --width {species}=0, since {name} > {products} is a resonance of it. "
                + "Give a width."
            : $"\"{process.Text}\" has {species} on its shell, so without a width, "
                + $"and diverges at the resonance {name} > {products}.\n"
                + $"{remedy}, or keep away from the pole with {cut}.{flavours}");
    }

    /// <summary>
    /// Every way to group some slots, and after them some jets alone, from candidate <paramref name="next"/> on.
    /// </summary>
    private IEnumerable<Topology> Partitions(int left, int jets, int exchanges, int next)
    {
        int lowest = left & -left, slot = int.TrailingZeroCount(left);
        if (left == 0)
        {
            yield return new(jets, []);
        }
        else if (!ParticleTable.IsLepton(process.Slots[slot].Codes[0]))
        {
            Cluster alone = builder.OfSlot(slot);
            foreach (Topology rest in Partitions(left ^ lowest, jets, exchanges, 0))
            {
                yield return rest with { Clusters = [alone, .. rest.Clusters] };
            }
        }

        int mostJets = Math.Min(process.Jets, Math.Max(MostJets, 2 * process.Orders.Exchanges));
        foreach ((int index, Candidate one) in candidates.Index().Skip(next))
        {
            if ((one.Others & lowest) == lowest && (one.Others & ~left) == 0 && jets + one.Jets <= mostJets
                && exchanges + one.Exchanges <= process.Orders.Exchanges && ClusterOf(one, jets) is { } cluster)
            {
                foreach (Topology rest in Partitions(
                    left ^ one.Others, jets + one.Jets, exchanges + one.Exchanges, left == 0 ? index : 0))
                {
                    yield return rest with { Clusters = [cluster, .. rest.Clusters] };
                }
            }
        }
    }

    /// <summary>So many jets and some other slots, with the flavours by which they can come from one particle.</summary>
    private sealed record Candidate(
        int Jets, int Others, bool IsPair, int Exchanges, List<(int[] Jets, NonJets Final, int Code)> Ways);
}
