using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Skeletons;

namespace Jetwise.Decays;

/// <summary>
/// Finds the decays of a particle from the vertices, at all orders. It has every two-body decay, and the three-body ones that an
/// estimate says may matter. Those leave out radiation, and cascades of decays that are in the table already. Four bodies count
/// only where nothing else is open.
/// </summary>
internal sealed class DecayTable
{
    /// <summary>The smallest three-body decays are left out, as long as they cannot add more than this share together.</summary>
    private const double Negligible = 0.0025;

    private const double Precision = 1e-4, SampledPrecision = 0.005;

    private readonly Model model;
    private readonly ModelValues values;
    private readonly ParticleKind parent;
    private readonly FeynmanRules rules;
    private readonly double mass;

    private DecayTable(Model model, int code)
    {
        (this.model, parent, mass) = (model, model[code], model.Mass(code));
        (rules, values) = (FeynmanRules.Of(model, new(IsDecay: true, [])), ModelValues.Of(model, [], complexMasses: false));
    }

    /// <summary>The open channels of a particle, the largest first.</summary>
    public static DecayChannel[] Of(Model model, int code) => model.Remembered($"decays of {code}", DecayChannel[] () =>
        code < 0 && model.Has(-code)
            ? [.. Of(model, -code)
                .Select(channel => channel with { Daughters = Array.ConvertAll(channel.Daughters, model.Anti) })]
            : [.. (model.Decays.Known(code) ?? new DecayTable(model, code).All()).OrderByDescending(channel => channel.Width)]);

    /// <summary>The two-body ones alone, which depend on no other width.</summary>
    public static DecayChannel[] TwoBody(Model model, int code) => model.Remembered($"two-body decays of {code}", () =>
    {
        var table = new DecayTable(model, code);
        return table.Computed(table.Splittings(code, 2).Select(one => one.Products).Where(table.IsOpen), Precision);
    });

    /// <summary>Their sum, which MadSpin takes for the whole width.</summary>
    public static double TwoBodyWidth(Model model, int code) =>
        TwoBody(model, model.Has(Math.Abs(code)) ? Math.Abs(code) : code).Sum(channel => channel.Width);

    private DecayChannel[] All()
    {
        DecayChannel[] two = TwoBody(model, parent.Code);
        double total = two.Sum(channel => channel.Width), left = 0;
        DecayChannel[] three =
        [
            .. ThreeBody().GroupBy(one => KeyOf(one.Products))
                .Select(same => (same.First().Products, Estimate: same.Sum(one => one.Estimate)))
                .OrderBy(one => one.Estimate).SkipWhile(one => (left += one.Estimate) < Negligible * total)
                .SelectMany(
                    one => Computed([one.Products], Math.Clamp(Precision * total / one.Estimate, Precision, SampledPrecision))),
        ];
        return two is [] && three is [] ? Computed(FourBody(), SampledPrecision) : [.. two, .. three];
    }

    private static string KeyOf(int[] products) => string.Join(' ', products.Order());

    /// <summary>A quark may be massless in the model, but it needs the energy for a π, a K, a D or a B.</summary>
    private bool IsOpen(int[] products)
    {
        int[] quarks = [.. products.Where(code => Pdg.IsQuark(code) && model.Mass(code) == 0).Select(Math.Abs)];
        double heavy = quarks.Sum(quark => quark switch { Pdg.Strange => 0.49, Pdg.Charm => 1.87, Pdg.Bottom => 5.28, _ => 0 });
        return products.Sum(model.Mass) + (quarks is [] ? 0 : Math.Max(heavy, 0.14)) < mass;
    }

    private bool IsRadiation(int code) => model[code].Spin == Spin.Vector && model.Mass(code) == 0;

    /// <summary>Each vertex by which a particle turns into so many others.</summary>
    private IEnumerable<(Interaction Vertex, int[] Products)> Splittings(int code, int count) =>
        from vertex in rules.Remembered(nameof(Splittings), () => rules.Interactions
            .SelectMany(one => one.Legs.Distinct(), (one, leg) => (one, leg.AntiCode))
            .ToLookup(pair => pair.AntiCode, pair => pair.one))[code]
        where vertex.Legs.Length == count + 1
        let own = Array.FindIndex(vertex.Legs, leg => leg.AntiCode == code)
        select (vertex, vertex.Legs.Where((_, leg) => leg != own).Select(leg => leg.Code).ToArray());

    /// <summary>
    /// The decays through a contact vertex or a line that is too heavy for its shell, each with a generous estimate.
    /// </summary>
    private IEnumerable<(int[] Products, double Estimate)> ThreeBody()
    {
        IEnumerable<(int[] Products, double Strength)> contact =
            Splittings(parent.Code, 3).Select(one => (one.Products, StrengthOf(one.Vertex)));
        IEnumerable<(int[] Products, double Strength)> exchanged =
            from first in Splittings(parent.Code, 2)
            from side in Enumerable.Range(0, 2)
            let stays = first.Products[side]
            let line = first.Products[1 - side]
            let room = Math.Pow(mass - model.Mass(stays), 2)
            where model.Mass(stays) < mass && !IsOpen(first.Products) && Math.Abs(line) != Math.Abs(parent.Code)
            let ratio = Math.Min(100, room / (Math.Pow(model.Mass(line), 2) - room))
            from second in Splittings(line, 2)
            select ((int[])[stays, .. second.Products],
                StrengthOf(first.Vertex) * StrengthOf(second.Vertex) * ratio * (model[line].IsFermion ? 1 : ratio));
        return from one in contact.Concat(exchanged)
               where IsOpen(one.Products) && !one.Products.Any(IsRadiation)
               let longitudinal = one.Products.Aggregate(1.0, (all, code) =>
                   all * (model[code].Spin >= Spin.Vector && model.Mass(code) > 0 ? Math.Pow(mass / model.Mass(code), 2) : 1))
               select (one.Products,
                   3 * one.Strength * longitudinal * (mass - one.Products.Sum(model.Mass)) / (256 * Math.Pow(Math.PI, 3)));
    }

    /// <summary>The squared coupling of a vertex, made a number by the parent's mass.</summary>
    private double StrengthOf(Interaction vertex)
    {
        double fields = vertex.Legs.Sum(leg => leg.IsFermion ? 1.5 : 1);
        static int Derivatives(VertexTerm term) => term.Lorentz.Terms
            .Select(one => one.Tensors.Count(tensor => tensor.Tensor == LorentzTensor.P)).DefaultIfEmpty().Max();
        return Math.Pow(
            vertex.Terms.Sum(term => values.Of(term.Coupling.Value).Magnitude * Math.Pow(mass, fields + Derivatives(term) - 4)),
            2);
    }

    private IEnumerable<int[]> FourBody()
    {
        long[] charges = ConservedCharges.Of(rules);
        int[] light = [.. model.Particles.Select(kind => kind.Code).Where(code => model.Mass(code) < mass && !IsRadiation(code))];
        IEnumerable<int[]> Sets(int first, int size, double room) => size == 0 ? [[]]
            : from i in Enumerable.Range(first, light.Length - first)
              where model.Mass(light[i]) < room
              from rest in Sets(i, size - 1, room - model.Mass(light[i]))
              select (int[])[light[i], .. rest];
        return Sets(0, 4, mass).Where(products => IsOpen(products)
            && products.Aggregate(0L, (sum, code) => sum + charges[model.IndexOf(code)]) == charges[model.IndexOf(parent.Code)]);
    }

    private DecayChannel[] Computed(IEnumerable<int[]> candidates, double precision) =>
        [.. candidates.DistinctBy(KeyOf).Select(products => Channel(products, precision))
            .OfType<DecayChannel>().Where(channel => channel.Width > 0)];

    private DecayChannel? Channel(int[] products, double precision)
    {
        products = [.. products.OrderBy(Labels.Rank)];
        DiagramChoice choice =
            DiagramChoice.Lowest with { FreesOrders = !model.Decays.AtLowestOrder.Contains(Math.Abs(parent.Code)) };
        IEnumerable<int> lines = products.Length == 2
            ? [] : Diagrams.OfDecay(model, parent.Code, products, choice)?.Propagators ?? [];

        // A line that fits beside a product is an open two-body decay, and so is counted there.
        bool IsCounted(int line) => IsRadiation(line) || Splittings(parent.Code, 2).Any(one => IsOpen(one.Products)
            && one.Products.Index().Any(side => Math.Abs(side.Item) == line && products.Contains(one.Products[1 - side.Index])));
        bool mayHaveGluon = products.Count(code => model[code].IsColoured) > 2;
        int[] counted = [.. lines.Concat(mayHaveGluon ? [Pdg.Gluon] : []).Where(IsCounted).Distinct().Order()];
        choice = choice with
        {
            Filter = new(counted, [], [], []),
            Kinds = counted.ToDictionary(code => code, code => model[code]),
        };
        if (products.Length > 2 && DiagramSearch.OfDecay(model, parent.Code, products, choice) is null)
        {
            return null;
        }

        var decay =
            new ProcessPattern([new(parent)], Array.ConvertAll(products, code => new Chain(model[code]))) { Choice = choice };
        (double width, double error) = new DecayIntegral(decay, new(Vocabulary.Of(model))).Width(precision);
        return new(products, width) { Error = error };
    }
}
