using System.Runtime.InteropServices;
using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Processes;
using Jetwise.Sampling;
using Jetwise.Skeletons;

namespace Jetwise.Setup;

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
    private readonly Model model;
    private readonly Skeleton skeleton;
    private readonly ClusterBuilder builder;
    private readonly Collision collision;
    private readonly List<Candidate> candidates = [];
    private readonly Partition[] partitions;

    public Resonances(Process process, Collision collision, CutBounds bounds, MassWindows windows)
    {
        (this.process, model, builder, this.collision) = (process, process.Model, new(process, bounds, windows), collision);
        skeleton = process.Diagrams.Skeleton;
        foreach (IEnumerable<Subprocess> alike in process.Subprocesses.GroupBy(s => s.NonJets.HardKey))
        {
            Search([.. alike]);
        }

        candidates.RemoveAll(candidate => ClusterOf(candidate, 0) is null);
        int others = (1 << process.Outgoing) - (1 << process.Jets);
        Partition[] all = [.. Partitions(others, 0, 0, 0).OrderBy(one => one.Topology.JetsInside)
            .ThenByDescending(one => one.Topology.Clusters.Length)];
        partitions = process.RequiresSeveralLines && all.Length > MostTopologies
            ? [.. all[..(MostTopologies / 3)], .. all[^(2 * MostTopologies / 3)..]] : [.. all.Take(MostTopologies)];
        Topologies = Array.ConvertAll(partitions, one => one.Topology);
        Poles = [.. Topologies.SelectMany(topology => topology.Clusters)
            .Concat(candidates.Select(candidate => ClusterOf(candidate, 0)!)).SelectMany(PolesIn).Distinct()];
        int leptons = Enumerable.Range(0, process.Outgoing)
            .Where(slot => process.Slots[slot].Codes.All(Pdg.IsLepton)).Sum(slot => 1 << slot);
        Hidden =
        [
            .. from pole in Poles
               where pole.Slots >> process.Outgoing == 0 && !process.Named.Contains(pole.Code)
                   && !process.Named.Contains(-pole.Code)
                   && !skeleton.Rule.Filter.IsRequired(pole.Code)
                   && !(Math.Abs(pole.Code) is Pdg.W or Pdg.Z && (pole.Slots & ~leptons) == 0)
               group pole.Slots by Math.Abs(pole.Code) into same
               select (same.Key, same.Distinct().ToArray()),
        ];
    }

    public Topology[] Topologies { get; }

    /// <summary>
    /// Each set of slots that may be the products of a massive particle which the process does not name, and whether a massless
    /// one may take that particle's place.
    /// </summary>
    public (int Slots, int Code, bool MayBeMassless)[] Poles { get; }

    /// <summary>
    /// The species of those that a user may not expect in the hard process, each with its sets of slots. Leptons are expected to
    /// come from a W or Z.
    /// </summary>
    public (int Code, int[] Sets)[] Hidden { get; }

    /// <summary>
    /// The same for subprocesses whose jets can come from the same resonances, apart from the W and Z. A b quark that comes from
    /// a top weighs hundreds of times what a d quark does in its place, so the two must not share a channel.
    /// </summary>
    public string PeaksOf(Subprocess subprocess) => !candidates.Exists(one => one.Jets > 0) ? "" : string.Join(' ',
        from one in candidates.Index()
        from pole in one.Item.PolesBySubprocess.GetValueOrDefault(subprocess) ?? []
        where pole.Species is not (Pdg.W or Pdg.Z)
        select (one.Index, pole));

    /// <summary>The indices of the <see cref="Topologies"/> whose resonances with jets occur in some subprocesses.</summary>
    public int[] TopologiesOf(IEnumerable<Subprocess> subprocesses) =>
    [
        .. Enumerable.Range(0, partitions.Length).Where(i => subprocesses.Any(
            subprocess => Array.TrueForAll(partitions[i].WithJets, one => one.PolesBySubprocess.ContainsKey(subprocess)))),
    ];

    /// <summary>Of each new particle that a pair of charged leptons can come from, but only far above its mass.</summary>
    public IEnumerable<string> Warnings(Cuts cuts) =>
        from code in candidates.Where(one => one.IsPair).SelectMany(one => one.Origins
            .Where(origin => Cluster.SlotsOf(one.Others >> process.Jets).All(i => Pdg.IsChargedLepton(origin.Final.Codes[i]))))
            .Select(origin => origin.Code).Distinct()
        where !StandardModel.Default.Has(code) && model.Mass(code) > 0 && model.Mass(code) <= cuts.MllMin
        select FormattableString.Invariant($"--mll-min {cuts.MllMin} cuts away the peak of {model[code].Name} at ")
            + FormattableString.Invariant($"{model.Mass(code):G6} GeV, and leaves only its tail. Lower it to keep the peak.");

    private static IEnumerable<int[]> Multisets(int[] codes, int size) => size == 0
        ? [[]]
        : codes.SelectMany((code, i) => Multisets(codes[i..], size - 1).Select(rest => (int[])[code, .. rest]));

    private IEnumerable<(int Slots, int Code, bool MayBeMassless)> PolesIn(Cluster cluster)
    {
        int allJets = (1 << process.Jets) - 1, jets = int.PopCount(cluster.Slots & allJets);
        IEnumerable<(int, int, bool)> own =
            from pole in cluster.Poles
            where pole.Width > 0 && cluster.Slot < 0 && !skeleton.Rule.Filter.NotOnShell.Contains(pole.Code)
            from some in Enumerable.Range(0, jets == 0 ? 1 : allJets + 1)
            where int.PopCount(some) == jets
            from code in new[] { pole.Code, model.Anti(pole.Code) }
            select ((cluster.Slots & ~allJets) | some, code, cluster.Poles.Any(other => other.Mass == 0));
        return own.Concat(cluster.Splits.SelectMany(split => PolesIn(split.First).Concat(PolesIn(split.Second))));
    }

    /// <summary>Tries each small set of the particles of some subprocesses, which have the same ones beside their jets.</summary>
    private void Search(Subprocess[] subprocesses)
    {
        NonJets final = subprocesses[0].NonJets;
        int[] hard = final.Codes[..final.Hard.Length];

        // A heavy particle that decays below its mass can have been on its shell before it radiated a jet.
        bool takesJets = process.Diagrams.Singlets > 0 || process.ColourlessBeams is not []
            || process.Slots[..process.Partons].Any(slot => !slot.IsOnShell)
            || process.Diagrams.Of(final).Interactions.Any(vertex => !vertex.IsGauge
                && vertex.Legs.Any(leg => model.IsJet(leg.Code))
                && vertex.Legs.Any(leg => leg.IsColoured && model.Mass(leg.Code) > 0));
        int[] jetCodes = process.Jets > 0 ? [.. process.Slots[0].Codes.OrderBy(Labels.Rank)] : [];
        int[][] jetSets = [.. Enumerable.Range(0, 1 + (takesJets ? Math.Min(MostJets, process.Jets) : 0))
            .SelectMany(size => Multisets(jetCodes, size)).Where(jets => jets.AsSpan().Count(Pdg.Gluon) <= MostGluons(jets))];
        ILookup<LegSet, Subprocess> crossings = subprocesses.ToLookup(subprocess => subprocess.LegsIn(skeleton));
        LegSet[] wholes = [.. crossings.Select(same => same.Key)];
        for (int set = 0; set < 1 << hard.Length; set++)
        {
            int[] inside = [.. Cluster.SlotsOf(set).Select(i => hard[i])];
            foreach (int[] jets in jetSets.Where(jets => jets.Length + inside.Length is >= 2 and <= MostProducts))
            {
                bool isPair = jets is [] && inside.Length == 2 && inside.All(IsLightFermion);
                LegSet legs = skeleton.Set([.. jets, .. inside]);
                foreach (Current current in skeleton.Table.CurrentsOf(legs).Where(current => !current.EndsDiagram))
                {
                    // Any pole may guide the mass of a pair, but one without a width counts only if a diagram has it.
                    bool isBare = model.Mass(current.Kind.Code) > 0 && process.Diagrams.Values.Width(current.Kind.Code) == 0;
                    bool IsIn(LegSet whole) => model.Mass(current.Kind.Code) > 0 && IsLineOf(whole, current, legs);
                    LegSet[] having = jets is [] ? [] : Array.FindAll(wholes, IsIn);
                    if (jets is [] ? (isPair && !isBare) || Array.Exists(wholes, IsIn) : having is not [])
                    {
                        Candidate? known =
                            candidates.Find(other => other.Jets == jets.Length && other.Others == set << process.Jets);
                        if (known is null)
                        {
                            candidates.Add(known = new(jets.Length, set << process.Jets, isPair, current.Singlets, []));
                        }

                        known.Origins.Add((jets, final, current.Kind.Code));
                        known.Note(having.SelectMany(whole => crossings[whole]), jets, current.Kind.Code);
                    }
                }
            }
        }

        // A resonance may radiate one gluon, or decay to nothing else.
        static int MostGluons(int[] jets) => jets.Length == 2 ? 2 : 1;
    }

    private bool IsLightFermion(int code) =>
        Pdg.IsLepton(code) || (model[code] is { IsFermion: true, IsColoured: false } && model.Mass(code) == 0);

    /// <summary>Whether the current of some legs is a line in a diagram of a subprocess.</summary>
    private bool IsLineOf(LegSet whole, Current current, LegSet legs) =>
        whole.Less(legs) is { Count: > 1 } rest && skeleton.LinesBetween(legs, rest).Contains(current);

    /// <summary>The cluster whose jets start at a slot, or null if no pole of it is within reach.</summary>
    private Cluster? ClusterOf(Candidate candidate, int firstJet)
    {
        Cluster cluster = builder.Of(
            candidate.Others | (((1 << candidate.Jets) - 1) << firstJet),
            candidate.Origins.ConvertAll(origin => new Origin(
                [.. new int[firstJet], .. origin.Jets,
                    .. new int[process.Jets - firstJet - candidate.Jets], .. origin.Final.Codes],
                origin.Code, skeleton)));
        bool isAll = int.PopCount(cluster.Slots) == process.Outgoing && collision.FixedEnergy;

        // A muon or a tau that has its mass for the sake of a collinear pole is stable. The peak of its decay belongs to the
        // process that makes it, and has no tail that any point could see: Γ/m is below 10⁻¹¹.
        bool IsStable(Resonance pole) => pole.Width == 0 && Pdg.IsChargedLepton(pole.Code) && process.ColourlessBeams is not [];
        Resonance[] reached = Array.FindAll(cluster.Poles, pole =>
            !isAll && !IsStable(pole) && pole.Mass > cluster.LeastMass
                && pole.Mass < Math.Min(cluster.MostMass, collision.Energy));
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
        (_, NonJets final, _) = candidate.Origins.Find(origin => origin.Code == pole.Code);
        string name = model[pole.Code].Name, species = model[pole.Code].Species;
        string products = string.Join(' ', Cluster.SlotsOf(candidate.Others >> process.Jets)
            .Select(i => process.Model[final.Codes[i]].Name).Concat(Enumerable.Repeat("j", candidate.Jets)));
        var kinds = new ObjectKinds(process.Model, process.Slots, process.Named);
        string words = string.Join(' ', Cluster.SlotsOf(candidate.Others >> process.Jets)
            .Select(i => kinds.WordFor(process.Jets + i) ?? process.Model[final.Codes[i]].Name)
            .Concat(Enumerable.Repeat("j", candidate.Jets)));
        string cut = FormattableString.Invariant($"--cut \"m({words}) > {Math.Ceiling(pole.Mass * 0.125) * 10}\"");
        string flavours = Pdg.IsQuark(pole.Code) && candidate.Jets > 0 && !products.StartsWith(species[0])
            ? " With --mass b=4.75 no jet is a b quark." : "";
        string remedy = process.Window is null or double.PositiveInfinity
            ? $"Write the products of each {species} in its place"
            : $"Let each {species} decay with a --resonance-window above 0, or write its products in its place";
        return new(model.Width(pole.Code) == 0
            ? $"\"{process.Text}\" diverges with --width {species}=0, since {name} > {products} is a resonance of it. "
                + "Give a width."
            : $"\"{process.Text}\" has {species} on its shell, so without a width, "
                + $"and diverges at the resonance {name} > {products}.\n"
                + $"{remedy}, or keep away from the pole with {cut}.{flavours} \"$$ {name}\" after the process leaves out "
                + "its diagrams.");
    }

    /// <summary>
    /// Every way to group some slots, and after them some jets alone, from candidate <paramref name="next"/> on.
    /// </summary>
    private IEnumerable<Partition> Partitions(int left, int jets, int singlets, int next)
    {
        int lowest = left & -left, slot = int.TrailingZeroCount(left);
        if (left == 0)
        {
            yield return new(new(jets, []), []);
        }
        else if (!candidates.Exists(one => one.IsPair && (one.Others & lowest) != 0))
        {
            Cluster alone = builder.OfSlot(slot);
            foreach (Partition rest in Partitions(left ^ lowest, jets, singlets, 0))
            {
                yield return rest.With(alone, null);
            }
        }

        int mostJets = process.RequiresSeveralLines ? process.Jets
            : Math.Min(process.Jets, Math.Max(MostJets, 2 * process.Diagrams.Singlets));
        foreach ((int index, Candidate one) in candidates.Index().Skip(next))
        {
            if ((one.Others & lowest) == lowest && (one.Others & ~left) == 0 && jets + one.Jets <= mostJets
                && singlets + one.Singlets <= process.Diagrams.Singlets && ClusterOf(one, jets) is { } cluster)
            {
                foreach (Partition rest in Partitions(
                    left ^ one.Others, jets + one.Jets, singlets + one.Singlets, left == 0 ? index : 0))
                {
                    yield return rest.With(cluster, one);
                }
            }
        }
    }

    /// <summary>So many jets and some other slots, with the flavours by which they can come from one particle.</summary>
    private sealed record Candidate(
        int Jets, int Others, bool IsPair, int Singlets, List<(int[] Jets, NonJets Final, int Code)> Origins)
    {
        /// <summary>If it has jets: what it can be in each subprocess that has it.</summary>
        public Dictionary<Subprocess, SortedSet<(int Species, bool GivesB)>> PolesBySubprocess { get; } =
            new(ReferenceEqualityComparer.Instance);

        /// <summary>Notes a line of some subprocesses. It resonates only in those where its jets go out.</summary>
        public void Note(IEnumerable<Subprocess> subprocesses, int[] jets, int code)
        {
            foreach (Subprocess one in subprocesses.Where(
                one => Array.TrueForAll(jets, jet => one.Outgoing.AsSpan().Count(jet) >= jets.AsSpan().Count(jet))))
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(PolesBySubprocess, one, out _) ??= [])
                    .Add((Math.Abs(code), jets.ContainsAny(Pdg.Bottom, -Pdg.Bottom)));
            }
        }
    }

    /// <summary>A topology, and the candidates of those of its clusters that hold jets.</summary>
    private sealed record Partition(Topology Topology, Candidate[] WithJets)
    {
        public Partition With(Cluster cluster, Candidate? candidate) => new(
            Topology with { Clusters = [cluster, .. Topology.Clusters] },
            candidate is { Jets: > 0 } ? [candidate, .. WithJets] : WithJets);
    }
}
