using Jetwise.Models;

namespace Jetwise.Skeletons;

/// <summary>Which currents a <see cref="CurrentTable"/> holds.</summary>
/// <param name="Vertices">The vertices to choose from.</param>
/// <param name="MostExcess">The highest <see cref="OrderVector.Excess"/>. One table so serves any number of jets.</param>
/// <param name="Most">The highest power of each counted order.</param>
internal sealed record DiagramRule(FeynmanRules Vertices, int MostExcess, int[] Most)
{
    public DiagramFilter Filter { get; init; } = DiagramFilter.None;

    /// <summary>The number of incoming legs if they are told from the others, and else 0.</summary>
    public int Incoming { get; init; }

    /// <summary>False in the decay of a chain, which leaves gluon radiation to the shower.</summary>
    public bool Radiates { get; init; } = true;

    /// <summary>Equal for equal rules with the same vertices.</summary>
    public string Key => $"{MostExcess} {string.Join(' ', Most)} {Filter.Key} {Incoming} {Radiates}";

    public bool FiltersColour => Array.Exists(Filter.Species, code => Vertices.Model[code].IsColoured);

    public bool Allows(OrderVector orders)
    {
        bool fits = orders.Excess <= MostExcess;
        for (int order = 0; order < Most.Length; order++)
        {
            fits &= orders[order] <= Most[order];
        }

        return fits;
    }

    public bool Uses(Interaction vertex) => Allows(vertex.Orders) && (Radiates || !vertex.IsGauge);

    /// <summary>The particle that goes out along the line of a current with so many beams; 0 in a t channel.</summary>
    public int SChannelOf(ParticleKind kind, int beams) =>
        Incoming == 0 ? 0 : beams == 0 ? kind.Code : beams == Incoming ? kind.AntiCode : 0;

    /// <summary>Whether such a current can be no inner line.</summary>
    public bool Forbids(ParticleKind kind, int beams) =>
        Filter.Nowhere.Contains(kind.Code) || Filter.Nowhere.Contains(kind.AntiCode)
        || Filter.NotInS.Contains(SChannelOf(kind, beams));

    /// <summary>Whether it is left out near its pole.</summary>
    public bool Vetoes(Current line) => Filter.NotOnShell.Contains(SChannelOf(line.Kind, line.Facts.Beams));

    /// <summary>The bit of the required s channel that an inner line is, or 0.</summary>
    public int Requires(Current line) =>
        Array.IndexOf(Filter.Required, SChannelOf(line.Kind, line.Facts.Beams)) is >= 0 and int place ? 1 << place : 0;

    /// <inheritdoc cref="CurrentTable.CorePartons"/>
    public int CorePartons(Interaction[] usable)
    {
        // Each vertex other than the gluon's own uses up some of the excess or of an order, and holds on to its coloured legs.
        Interaction[] holding = Array.FindAll(usable, one => !one.IsGauge && one.Legs.Any(leg => leg.IsColoured));
        bool spends = usable.All(one => one.Orders.Excess >= 0);
        double Held(Interaction one, int order) =>
            (order == 0 ? spends ? one.Orders.Excess : 0 : one.Orders[order]) is > 0 and int cost
                ? one.Legs.Count(leg => leg.IsColoured) * (double)(order == 0 ? MostExcess : Most[order]) / cost
                : LegSet.MostLegs;
        double byExcess = holding.Select(one => Held(one, 0)).DefaultIfEmpty().Max();
        double byTightest = holding.GroupBy(one => Enumerable.Range(0, Most.Length).MinBy(order => Held(one, order)))
            .Sum(same => same.Max(one => Held(one, same.Key)));

        // Radiation makes new lines of coloured particles, and cannot take the place of a beam that is told apart.
        return !Radiates || FiltersColour ? LegSet.MostLegs
            : 3 + Incoming + (int)Math.Min(LegSet.MostLegs, Math.Min(byExcess, byTightest));
    }
}
