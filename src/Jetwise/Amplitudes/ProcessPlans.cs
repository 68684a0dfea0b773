using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;
using Jetwise.Skeletons;

namespace Jetwise.Amplitudes;

/// <summary>
/// The plans of all subprocesses of a process, and which of those can share one. A kind is one part of the amplitude of some
/// final states that have the same amplitudes. Its diagrams have one power of g_s and one number of colour rings.
/// </summary>
internal sealed class ProcessPlans
{
    /// <summary>The most sorts of heavy coloured particles; see <see cref="Marks"/>.</summary>
    private const int MostMarks = 8;

    private readonly Dictionary<NonJets, int[]> kinds = [];
    private readonly Dictionary<string, bool> haveDiagrams = [];
    private readonly Dictionary<LineType, LineCouplings>[] couplings;

    /// <param name="process">The process.</param>
    /// <param name="paths">The short cuts to take; all that are possible by default.</param>
    public ProcessPlans(Process process, FastPaths? paths = null)
    {
        (Model model, Values) = (process.Model, process.Diagrams.Values);
        ParticleKind[] externals =
        [
            .. process.Subprocesses.SelectMany(one => (int[])[model.Anti(one.A), model.Anti(one.B)])
            .Concat(process.Slots[..process.Outgoing]
                .SelectMany(slot => slot.Codes)).Distinct().Select(code => model[code]),
        ];
        int[] products = [.. process.Finals.SelectMany(final => final.Products.ToArray()).Distinct()];
        Numbering descriptions = new(), structures = new();
        OrderSum orders = process.Diagrams.Orders;
        Dictionary<NonJets, int> alike = process.Finals.ToDictionary(
            final => final, final =>
                process.Finals.Length == 1 ? 0 : descriptions.Of(Describe(final, process.Diagrams.Of(final), structures)));
        (NonJets Final, int Order, Diagrams Diagrams)[] Split(Func<int, IEnumerable<Skeleton>> skeletonsOf) =>
        [
            .. from final in process.Finals.DistinctBy(final => alike[final])
               from order in Enumerable.Range(0, orders.Count)
               from skeleton in skeletonsOf(order)
               let diagrams = process.Diagrams.Of(final, skeleton)
               where diagrams.Orders.Count > 0
               select (final, order, diagrams),
        ];
        (NonJets Final, int Order, Diagrams Diagrams)[] all = Split(orders.ByRings);
        FastPaths[] own = Array.ConvertAll(all, kind => FastPaths.Of(kind.Diagrams, externals));
        Libraries = own.All(one => one.Rings > 0) && paths is not { Rings: 0 }
            ? [.. all.Zip(own, (kind, one) =>
                PlanLibrary.Of(
                    kind.Diagrams, one with { GaugeKernels = paths?.GaugeKernels ?? one.GaugeKernels }, externals, products))]
            : [];
        BitsInRing = 2 + process.Partons <= ExactColourSum.MaxLegs ? 6 : 4;
        int marks = all.Max(kind => MarksOf(kind.Final).DefaultIfEmpty().Max());
        if (Libraries is [] || marks > MostMarks || Libraries.Any(library => library.Lines.Shapes + marks >= 1 << BitsInRing))
        {
            // Without rings the lines would serve nothing, since every point then takes the general colour sum.
            all = Split(order => [orders.SkeletonOf(order)]);
            var general = new FastPaths(paths?.GaugeKernels ?? own[0].GaugeKernels, Lines: false, Rings: 0);
            Libraries = Array.ConvertAll(all, kind => PlanLibrary.Of(kind.Diagrams, general, externals));
        }

        (Paths, Finals) = (Libraries.MaxBy(library => library.Paths.Rings)!.Paths, Array.ConvertAll(all, kind => kind.Final));
        (Marks, StrongOrders) =
            (Array.ConvertAll(Finals, MarksOf), Array.ConvertAll(all, kind => orders.Strong[Paths.Lines ? kind.Order : 0]));
        ILookup<int, int> byFinal = Enumerable.Range(0, all.Length).ToLookup(kind => alike[Finals[kind]]);
        Wholes = Array.ConvertAll(Finals, final =>
            AmplitudeParts.Of(
                orders, Values, [.. byFinal[alike[final]].Select(kind => new AmplitudePart(Libraries[kind], all[kind].Order))]));
        Array.ForEach(process.Finals, final => kinds[final] = [.. byFinal[alike[final]].Take(Paths.Lines ? all.Length : 1)]);
        couplings = Array.ConvertAll(
            Libraries, library => library.Lines.All.ToDictionary(line => line, line => new LineCouplings(line, Values)));
        SharesAllFlavours = Paths.Lines && Libraries.All(library => library.Lines.All
            .Where(line => model.IsJet(line.Triplet) && model.IsJet(line.Antitriplet))
            .DistinctBy(line => line.Shape).Count() <= 2);
    }

    public ModelValues Values { get; }

    /// <summary>Those of the kind with the most rings.</summary>
    public FastPaths Paths { get; }

    /// <summary>By kind: all parts of the amplitude of its final states.</summary>
    public AmplitudeParts[] Wholes { get; }

    /// <summary>By kind: the power of g_s that the amplitude of the first step leaves out.</summary>
    public int[] StrongOrders { get; }

    /// <summary>One set of particles beside the jets for each kind. The others of its kind have the same amplitudes.</summary>
    public NonJets[] Finals { get; }

    /// <summary>By kind.</summary>
    public PlanLibrary[] Libraries { get; }

    /// <summary>Whether lines of massless quarks have so few shapes that one colour sum can serve all their flavours.</summary>
    public bool SharesAllFlavours { get; }

    /// <summary>
    /// By kind: for each heavy coloured particle a number from 1 on, which is the same for those that can take each other's
    /// place.
    /// </summary>
    public int[][] Marks { get; }

    /// <summary>The pattern of a ring has so many bits a leg, to tell its lines and its heavy particles apart.</summary>
    public int BitsInRing { get; }

    /// <summary>Those by which a subprocess is drawn: each part that it has, or without rings one for all.</summary>
    public int[] KindsOf(Subprocess subprocess) => kinds[subprocess.NonJets] is [_, _, ..] several
        ? Array.FindAll(several, kind => Libraries[kind].Skeleton.HasDiagram(subprocess.LegsIn(Libraries[kind].Skeleton)))
        : kinds[subprocess.NonJets];

    public LineCouplings CouplingsOf(int kind, LineType line) => couplings[kind][line];

    /// <summary>
    /// A guess at the squared couplings of some lines that depend on their flavours, of order 1 for the largest.
    /// </summary>
    public double StrengthOf(int kind, LineType[] lines)
    {
        LineCouplings[] own = Array.ConvertAll(lines, line => couplings[kind][line]);
        ICollection<LineCouplings> all = couplings[kind].Values;
        double strength = 1;
        foreach (LineCouplings line in own.Where(line => line.IsChanged))
        {
            // Where no one vertex joins the two flavours, it takes two mixings, which nearly cancel.
            strength *= line.Left + line.Right == 0 ? 0.01
                : 1e-8 + ((line.Left + line.Right) / all.Where(other => other.IsChanged).Max(other => other.Left + other.Right));
        }

        foreach (int boson in Array.Exists(own, line => line.IsChanged) ? [] : Finals[kind].Colourless)
        {
            double most = all.Select(line => line.ToMassless(boson)).DefaultIfEmpty().Max();
            strength *= most > 0 ? 0.02 + (own.Sum(line => line.ToMassless(boson)) / most) : 1;
        }

        return strength;
    }

    /// <summary>
    /// Whether some lines and so many gluons have a diagram with the other particles of one kind of final state.
    /// </summary>
    public bool HasDiagram(int kind, LineType[] lines, int gluons)
    {
        (PlanLibrary library, NonJets final) = (Libraries[kind], Finals[kind]);
        if (library.Skeleton.Rule.Incoming > 0
            || (SharesAllFlavours && library.Paths.Rings == 1 && (library.Lines.Shapes <= 2 || final.Colourless.IsEmpty)))
        {
            // A line without a diagram only costs time. Here there is none, or it depends on which legs come in.
            return true;
        }

        lines = [.. lines.Select(line => library.Lines.FirstOf(line.Shape)).OrderBy(line => line.Shape)];
        string key = $"{kind} {gluons} {string.Join(' ', lines.Select(line => line.Shape))}";
        if (!haveDiagrams.TryGetValue(key, out bool has))
        {
            External[] coloured =
            [
                .. lines.Select((line, i) => new External(line.Triplet, i)),
                .. Enumerable.Repeat(Pdg.Gluon, gluons)
                .Concat(final.Heavy.Where(code => !library.Model[code].IsTriplet)).Select(code => new External(code)),
                .. lines.Select((line, i) => new External(line.Antitriplet, i)),
            ];
            var legs =
                new Externals([.. coloured, .. final.Colourless.ToArray().Select(code => new External(code))], coloured.Length);

            // With one colour on every leg, all flows are one.
            has = haveDiagrams[key] =
                new CurrentGraph(library, legs, FlowChoice.Fitting(new (int, int)[coloured.Length]), 0).Tops.Count > 0;
        }

        return has;
    }

    private static int[] MarksOf(NonJets final)
    {
        (int, int)[] sorts = [.. final.Heavy.Select(
            (code, i) => (Math.Abs(code), final.All[i] is { IsStable: true, Polarisation.IsSet: false } ? -1 : i))];
        List<(int, int)> distinct = [.. sorts.Distinct()];
        return Array.ConvertAll(sorts, sort => 1 + distinct.IndexOf(sort));
    }

    /// <summary>
    /// The vertices of a final state with their values, and with each of its colourless particles and products named by its
    /// place. So electrons and muons are one kind, and so are the two pairs of quarks that a W decays to.
    /// </summary>
    private string Describe(NonJets final, Diagrams hard, Numbering structures)
    {
        string Vertices(Diagrams diagrams, int[] own)
        {
            string Name(ParticleKind leg) =>
                Array.FindIndex(own, code => Math.Abs(code) == Math.Abs(leg.Code)) is >= 0 and int place
                ? $"{(own[place] == leg.Code ? '+' : '-')}{place}:{leg.Spin}:{leg.Colour}"
                        + (diagrams.Skeleton.Rule.Filter.Species.Contains(Math.Abs(leg.Code)) ? leg.Name : "")
                    : leg.Name;
            IEnumerable<string> vertices =
                from vertex in diagrams.Interactions
                where !vertex.IsGauge
                select string.Join(' ', vertex.Legs.Select(Name))
                    + string.Concat(vertex.Terms.Select(
                        term => $" {structures.Of(term.Colour)}.{structures.Of(term.Lorentz)}."
                            + $"{Values.Of(term.Coupling.Value)}"));
            return string.Join(' ', own.Select(code => Name(diagrams.Model[code])))
                + string.Join(';', vertices.Order(StringComparer.Ordinal));
        }

        return string.Join('\n', [
            $"{final.Symmetry} {string.Join(' ', final.Heavy)}",
            .. final.All.Select(particle => particle.Polarisation + particle.Choice.Key), Vertices(hard, [.. final.Colourless]),
            .. final.Decays.Select(
                decay => Vertices(decay.DiagramsIn(hard.Model), Array.ConvertAll(decay.Products, product => product.Code)))]);
    }
}
