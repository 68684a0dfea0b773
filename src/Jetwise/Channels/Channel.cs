using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Colour;
using Jetwise.Decays;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Pdfs;
using Jetwise.Processes;

namespace Jetwise.Channels;

/// <summary>
/// The part of a class in which the quark lines run the same way. At leading colour identical quarks do not interfere, so in QCD
/// the square of an amplitude does not know the flavours of its lines, and their sum is a factor: the luminosity.
/// </summary>
internal sealed class Channel
{
    /// <summary>
    /// Up to so many subprocesses with their jets in order have a channel each, and up to so many their own tables.
    /// </summary>
    private const int MostApart = 300, MostTables = 30;

    private readonly Term[] terms;
    private readonly QuarkLines lines;
    private readonly bool hasRings, shufflesJets;

    private Channel(
        SubprocessClass owner, Process process, ProcessPlans plans,
        int kind, List<(Subprocess Subprocess, QuarkLines Lines)> ways)
    {
        (Class, KindOfFinal, lines, hasRings, StrongOrder) =
            (owner, kind, ways[0].Lines, plans.Paths.Rings > 0, plans.StrongOrders[kind]);
        LeastStrongOrder = process.Diagrams.Orders.Strong[0];
        (Final, Library, Pairs) = (plans.Finals[KindOfFinal], plans.Libraries[KindOfFinal], hasRings ? lines.Dealt.Length : 0);
        terms = [.. ways.GroupBy(way => (100 * way.Subprocess.A) + way.Subprocess.B).Select(same => new Term(owner, [.. same]))];
        Lines = Pairs + lines.Partners.Where((partner, leg) => partner == QuarkLines.Jet || partner > leg).Count();
        Gluons = process.Coloured - (2 * Lines);
        shufflesJets = !KeepsJetsInOrder(process, plans);

        // A ring closes N^(gluons + lines) colour loops. The 1 − 1/N² is common to all rings, and keeps full ÷ leading colour
        // near 1.
        double decays = Final.Decays
            .Select(decay => DecayColour.Of(process.Model, decay))
            .Aggregate(1.0, (all, decay) => all * decay.Factor);
        RingColour = Math.Pow(SU3.Colours, Gluons + Lines) * SU3.Gluons / (SU3.Colours * SU3.Colours) * decays
            * ColourBasis.Normalisation(StrongOrder);
        Subprocess first = owner.Members[0];
        Average = 1.0 / (process.Model.States(first.A) * process.Model.States(first.B) * Final.Symmetry)
            / Combinatorics.Factorial(process.Jets);

        // A decay has α_s at its parent's mass, as the width does, so that its branching ratio is the same in every event.
        Average *= Final.Decays.Aggregate(1.0, (all, decay) => all * StrongCoupling.Power(
            process.Model.Decays.AlphaSAt(process.Model.Mass(decay.Code)), process.Diagrams.StrongOrderOf(decay)));

        // The amplitude divides by the model's width, and MadSpin by the sum of the decays to two bodies.
        Average *= Final.Decays.Where(_ => process.DecaysLater).Aggregate(
            1.0, (all, decay) => all * process.Model.Width(decay.Code) / DecayTable.TwoBodyWidth(process.Model, decay.Code));
    }

    public SubprocessClass Class { get; }

    public IEnumerable<Subprocess> Subprocesses => terms.SelectMany(term => term.Routings, (_, routing) => routing.Subprocess);

    /// <summary>A set of particles beside the jets that has the same amplitudes as all of its own.</summary>
    public NonJets Final { get; }

    public PlanLibrary Library { get; }

    /// <summary>A number that is the same for all channels whose <see cref="Final"/> have the same amplitudes.</summary>
    public int KindOfFinal { get; }

    /// <summary>The power of α_s in the square of its part of the amplitude.</summary>
    public int StrongOrder { get; }

    /// <summary>The same for the part that has the lowest.</summary>
    public int LeastStrongOrder { get; }

    /// <summary>The channels of one group share their phase-space tables.</summary>
    public int Group { get; private set; }

    /// <summary>The same for channels that differ only in their <see cref="Final"/>, as by the flavours of a decay.</summary>
    public int Family { get; private init; }

    /// <summary>The number of lines that have a jet at both ends.</summary>
    public int Pairs { get; }

    public int Lines { get; }

    public int Gluons { get; }

    /// <summary>The colour factor of one ring's |A|² at leading colour.</summary>
    public double RingColour { get; }

    /// <summary>
    /// The average over incoming states, over the symmetry factor. Any jet may take any role, so all count as identical. It
    /// also holds the strong couplings of the decays.
    /// </summary>
    public double Average { get; }

    /// <summary>Whether the flavour changes along one of its pairs.</summary>
    public bool HasChangedPair => lines.Changed >= QuarkLines.ChangedPair;

    /// <summary>
    /// Whether each jet has the flavour of its place in the subprocess, so that the sampler knows which of them resonate.
    /// </summary>
    public static bool KeepsJetsInOrder(Process process, ProcessPlans plans) =>
        (process.ColourlessBeams.Length > 0 || process.HasJetsOfDecays) && plans.Paths.Rings == 0;

    /// <summary>Subprocesses share a channel only if <paramref name="peaksOf"/> says the same of them.</summary>
    public static Channel[] Of(SubprocessClass[] classes, Process process, ProcessPlans plans, Func<Subprocess, string> peaksOf)
    {
        bool areApart = KeepsJetsInOrder(process, plans) && process.Subprocesses.Count <= MostApart;
        List<Channel> channels = [];
        Numbering families = new();
        int PartOf(int kind) => Array.FindIndex(plans.Wholes[kind].Parts, part => part.Library == plans.Libraries[kind]);
        foreach (SubprocessClass owner in classes)
        {
            channels.AddRange(
                from member in owner.Members.Index()
                let peaks = peaksOf(member.Item)
                from kind in plans.KindsOf(member.Item)
                from way in QuarkLines.Of(member.Item, process, plans, kind)
                let name = peaks + ';' + string.Join(
                    ' ', [.. way.Partners, way.Changed, owner.Index, PartOf(kind), areApart ? member.Index : 0])
                group (member.Item, way) by (Kind: kind, Family: families.Of(name)) into ways
                orderby ways.First().way.Partners[0] == 1
                select new Channel(owner, process, plans, ways.Key.Kind, [.. ways]) { Family = ways.Key.Family });
        }

        // Beams that annihilate make central jets, and those that scatter forward ones. So does a quark pair beside a boson.
        List<(int, bool, bool)> groups = [.. channels.Select(KeyOf).Distinct()];
        channels.ForEach(channel => channel.Group =
            areApart && channels.Count <= MostTables ? channels.IndexOf(channel) : groups.IndexOf(KeyOf(channel)));
        return [.. channels];

        // Each part of a sum of orders has peaks of its own.
        (int, bool, bool) KeyOf(Channel channel) =>
            (channel.Class.Group + (PartOf(channel.KindOfFinal) << 20), channel.PartnerOf(0) == 1, channel.Pairs > 0
                && channel.Class.Members[0].NonJets.Codes.Length > 0);
    }

    /// <summary>
    /// The leg on which the line of a beam or of a heavy particle ends, or a constant of <see cref="QuarkLines"/>.
    /// </summary>
    public int PartnerOf(int leg) => lines.Partners[leg];

    /// <summary>Whether the flavour changes along the line of a beam or of a heavy particle.</summary>
    public bool IsChanged(int leg) => (lines.Changed >> leg & 1) != 0;

    /// <summary>Σ x₁f x₂f over all flavours of the lines, in each lane.</summary>
    /// <param name="xf">The densities by slot, of one beam and then of the other.</param>
    /// <param name="leastDensity">Each enters the sum as at least this.</param>
    /// <param name="absolute">The sum of the absolute values, of the densities as they are.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe Lanes Luminosity(Lanes* xf, double leastDensity, out Lanes absolute)
    {
        Lanes sum = default, sizes = default, least = new(leastDensity);
        foreach (Term term in terms)
        {
            Lanes first = xf[term.SlotA], second = xf[Pdf.Slots + term.SlotB];
            sum += term.Total * LaneMath.Max(least, first) * LaneMath.Max(least, second);
            sizes += Vector.Abs(term.Total * first * second);
        }

        absolute = sizes;
        return sum;
    }

    /// <summary>
    /// Gives each leg of a ring its PDG code, in proportion to the absolute <see cref="Luminosity"/> in one lane. Returns one
    /// over the probability.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe double DrawFlavours(
        in ColourRing ring, Lanes* xf, int lane, double absolute, RandomStream random, Span<int> partons, out NonJets final)
    {
        Span<double> weights = stackalloc double[terms.Length];
        for (int i = 0; i < terms.Length; i++)
        {
            weights[i] = terms[i].Total
                * Math.Abs(Simd.Lane(ref xf[terms[i].SlotA], lane) * Simd.Lane(ref xf[Pdf.Slots + terms[i].SlotB], lane));
        }

        int drawn = random.Choose(weights, absolute);
        Term term = terms[drawn];
        (Subprocess subprocess, QuarkLines routing) =
            term.Routings[term.Routings.Length > 1 ? random.Choose(term.Weights, term.Total) : 0];
        Span<int> pairs = stackalloc int[routing.Dealt.Length];
        routing.Dealt.CopyTo(pairs);
        random.Shuffle(shufflesJets ? pairs : []);
        int[] others = (final = subprocess.NonJets).Codes;
        partons.Fill(Pdg.Gluon);
        (partons[0], partons[1]) = (subprocess.A, subprocess.B);
        others.CopyTo(partons[^others.Length..]);
        if (!hasRings)
        {
            pairs.CopyTo(partons[2..]);
        }

        for (int rest = ring.Antiquarks, pair = 0; rest != 0; rest &= rest - 1)
        {
            int at = BitOperations.TrailingZeroCount(rest), antiquark = ring[at], quark = ring[ring.Next(at)];
            if (routing.Partners[antiquark] == QuarkLines.Jet)
            {
                partons[quark] = routing.JetCodes[antiquark];
            }
            else if (routing.Partners[quark] == QuarkLines.Jet)
            {
                partons[antiquark] = routing.JetCodes[quark];
            }
            else if (routing.Partners[quark] == QuarkLines.None)
            {
                (partons[antiquark], partons[quark]) = (-(pairs[pair] / 8), pairs[pair++] % 8);
            }
        }

        return absolute * term.Total / (weights[drawn] * routing.Strength);
    }

    /// <summary>Two incoming partons, and all the flavours that the other legs may then have.</summary>
    private sealed class Term
    {
        public Term(SubprocessClass owner, (Subprocess Subprocess, QuarkLines Lines)[] routings)
        {
            (Routings, SlotA, SlotB) =
                (routings, owner.SlotA(routings[0].Subprocess.A), owner.SlotB(routings[0].Subprocess.B));
            Weights = Array.ConvertAll(routings, routing => routing.Lines.Strength * routing.Lines.Deals);
            Total = Weights.Sum();
        }

        public (Subprocess Subprocess, QuarkLines Lines)[] Routings { get; }

        public int SlotA { get; }

        public int SlotB { get; }

        /// <summary>The strength of each routing, times the number of orders in which its pairs can be dealt.</summary>
        public double[] Weights { get; }

        public double Total { get; }
    }
}
