using System.Collections.Concurrent;
using System.Numerics;
using Jetwise.Models;
using Jetwise.Processes;
using Jetwise.Setup;
using Jetwise.Skeletons;

namespace Jetwise.Events;

/// <summary>
/// Finds the resonances of an event: the particles of its decay chains, and the poles that it is near. Sets of legs are labels,
/// with one bit for each. All threads share one instance.
/// </summary>
internal sealed class ResonanceRows
{
    private readonly ConcurrentDictionary<(int Code, LegSet Products), bool> flavoursFit = new();
    private readonly Model model;
    private readonly (int Leg, int Products)[] chains;
    private readonly (int Code, int Products, double MostWidths)[] poles;

    /// <param name="job">The job.</param>
    /// <param name="parents">For each leg, the one that decayed to it, or −1.</param>
    public ResonanceRows(Job job, int[] parents)
    {
        int Sum(Func<int, bool> holds) => Enumerable.Range(0, parents.Length).Where(holds).Sum(Stable);
        int Stable(int leg) => parents.Contains(leg) ? Sum(other => parents[other] == leg) : 1 << leg;
        bool IsHardLepton(int leg) => leg >= 2 && parents[leg] < 0 && Pdg.IsLepton(job.Process.Slots[leg - 2].Codes[0]);
        model = job.Process.Model;
        chains = [.. parents.Where(leg => leg >= 0).Distinct().Select(leg => (leg, Stable(leg)))];

        // Two products of a chain that only a W or Z can make come from one at any mass. Without its row, the shower would let
        // one of them take the recoil of their sisters' radiation.
        poles =
        [
            .. from pole in job.Resonances.Poles
               let isInChain = pole.Slots >> job.Process.Outgoing != 0
               where isInChain || job.MayHaveRow(pole.Slots)
               let products = Sum(leg => (pole.Slots << 2 >> leg & 1) != 0)
               let isCertain = isInChain && int.PopCount(products) == 2 && !pole.MayBeMassless && !model[pole.Code].IsNarrow
               select (pole.Code, products, isCertain ? double.PositiveInfinity : ProcessDiagrams.UsualWidths),
            .. job.BosonOfLeptons.Select(code => (code, Sum(IsHardLepton), double.PositiveInfinity)),
        ];
    }

    /// <summary>Gives the legs their mothers, and returns those, each before its products.</summary>
    public Particle[] Add(Particle[] legs)
    {
        List<(int Products, Particle Row)> rows = [];
        foreach ((int leg, int products) in chains)
        {
            FourMomentum sum = SumOf(products, legs);
            rows.Add((products, new(legs[leg].Pdg, sum, sum.Mass, legs[leg].Colour, legs[leg].AntiColour)));
        }

        foreach ((_, int products, Particle row) in Near(legs))
        {
            if (GoesWith(rows, products, row.Pdg))
            {
                rows.Add((products, row));
            }
        }

        rows = rows.Count < 2 ? rows : [.. rows.OrderByDescending(row => int.PopCount(row.Products))];
        for (int leg = 2; leg < legs.Length; leg++)
        {
            legs[leg] = legs[leg] with { Mother = MotherOf(1 << leg, rows) };
        }

        var resonances = new Particle[rows.Count];
        for (int i = 0; i < resonances.Length; i++)
        {
            resonances[i] = rows[i].Row with { Mother = MotherOf(rows[i].Products, rows) };
        }

        return resonances;
    }

    /// <summary>
    /// Rows are apart or nested. Of a W before and after it radiates a photon, only the one nearer its pole is resonant.
    /// </summary>
    private static bool GoesWith(List<(int Products, Particle Row)> rows, int set, int code) =>
        rows.TrueForAll(other => (other.Products & set) is var both
            && (both == 0 || (other.Products != set && other.Row.Pdg != code && (both == set || both == other.Products))));

    private static int? MotherOf(int set, List<(int Products, Particle Row)> rows)
    {
        int index = rows.Count - 1;
        while (index >= 0 && (rows[index].Products == set || (rows[index].Products & set) != set))
        {
            index--;
        }

        return index < 0 ? null : index;
    }

    private static FourMomentum SumOf(int set, Particle[] legs)
    {
        FourMomentum sum = default;
        for (; set != 0; set &= set - 1)
        {
            sum += legs[BitOperations.TrailingZeroCount(set)].Momentum;
        }

        return sum;
    }

    private static ulong BitOf(int tag) => tag <= 0 ? 0 : 1UL << (tag - ColourTags.First);

    private static int TagOf(ulong bit) => bit == 0 ? 0 : ColourTags.First + BitOperations.TrailingZeroCount(bit);

    /// <summary>The poles that the event is near, the nearest first.</summary>
    private List<(double Widths, int Products, Particle Row)> Near(Particle[] legs)
    {
        List<(double Widths, int Products, Particle Row)> near = [];
        foreach ((int code, int products, double mostWidths) in poles)
        {
            if (Row(code, products, legs) is { } row
                && Math.Abs(row.Mass - model.Mass(code)) / model.PeakWidth(code) is var widths && widths <= mostWidths)
            {
                near.Insert(near.FindLastIndex(other => other.Widths <= widths) + 1, (widths, products, row));
            }
        }

        return near;
    }

    /// <summary>The row of a particle that decays to some stable legs; null if their flavours or colours do not fit.</summary>
    private Particle? Row(int code, int set, Particle[] legs)
    {
        // The second colour of a sextet is a negative anticolour, and the other way round.
        ulong colours = 0, antiColours = 0;
        for (int rest = set; rest != 0; rest &= rest - 1)
        {
            ref Particle product = ref legs[BitOperations.TrailingZeroCount(rest)];
            colours |= BitOf(product.Colour) | BitOf(-product.AntiColour);
            antiColours |= BitOf(product.AntiColour) | BitOf(-product.Colour);
        }

        (colours, antiColours) = (colours & ~antiColours, antiColours & ~colours);
        bool fits = (BitOperations.PopCount(colours), BitOperations.PopCount(antiColours))
            == model[code].Colour switch { 1 => (0, 0), 3 => (1, 0), -3 => (0, 1), 6 => (2, 0), -6 => (0, 2), _ => (1, 1) }
            && int.PopCount(set) < LegSet.MostLegs && flavoursFit.GetOrAdd(
                (code, FlavoursOf(set, legs)), static (key, at) => at.Rows.Fit(key.Code, at.Set, at.Legs),
                (Rows: this, Set: set, Legs: legs));
        return fits && SumOf(set, legs) is var sum
            ? new(code, sum, sum.Mass, TagOf(colours) - TagOf(antiColours & (antiColours - 1)),
                TagOf(antiColours) - TagOf(colours & (colours - 1)))
            : null;
    }

    private LegSet FlavoursOf(int set, Particle[] legs)
    {
        LegSet flavours = default;
        for (; set != 0; set &= set - 1)
        {
            flavours = flavours.With(model.IndexOf(legs[BitOperations.TrailingZeroCount(set)].Pdg));
        }

        return flavours;
    }

    private bool Fit(int code, int set, Particle[] legs)
    {
        int[] codes = [.. legs.Where((_, leg) => (set >> leg & 1) != 0).Select(product => product.Pdg)];

        // A particle that is among its own products may have radiated gluons.
        int[] others = codes.Contains(code) ? Array.FindAll(codes, product => product != Pdg.Gluon) : codes;
        return others is [int only]
            ? only == code : DiagramSearch.OfDecay(model, code, others) is not null;
    }
}
