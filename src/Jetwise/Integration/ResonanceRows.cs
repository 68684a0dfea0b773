using System.Collections.Concurrent;
using System.Numerics;
using Jetwise.Integrand;
using Jetwise.Model;
using Jetwise.Processes;

namespace Jetwise.Integration;

/// <summary>
/// Finds the resonances of an event: the particles of its decay chains, and the poles that it is near. Sets of legs are labels,
/// with one bit for each. All threads share one instance.
/// </summary>
internal sealed class ResonanceRows
{
    private readonly ConcurrentDictionary<(int Code, UInt128 Products), bool> flavoursFit = new();
    private readonly StandardModel model;
    private readonly (int Leg, int Products)[] chains;
    private readonly (int Code, int Products, double MostWidths)[] poles;

    /// <param name="job">The job.</param>
    /// <param name="parents">For each leg, the one that decayed to it, or −1.</param>
    public ResonanceRows(Job job, int[] parents)
    {
        int Sum(Func<int, bool> holds) => Enumerable.Range(0, parents.Length).Where(holds).Sum(Stable);
        int Stable(int leg) => parents.Contains(leg) ? Sum(other => parents[other] == leg) : 1 << leg;
        bool IsHardLepton(int leg) => leg >= 2 && parents[leg] < 0 && ParticleTable.IsLepton(job.Process.Slots[leg - 2].Codes[0]);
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
               let isCertain = isInChain && int.PopCount(products) == 2 && !pole.MayBePhoton
                   && Math.Abs(pole.Code) is ParticleTable.W or ParticleTable.Z
               select (pole.Code, products, isCertain ? double.PositiveInfinity : MassWindows.UsualWidths),
            .. job.BosonOfLeptons.Select(code => (code, Sum(IsHardLepton), double.PositiveInfinity)),
        ];
    }

    /// <summary>The codes of a set of legs, as the digits of one number.</summary>
    public static UInt128 FlavoursOf(int set, Particle[] legs)
    {
        UInt128 key = 0;
        for (; set != 0; set &= set - 1)
        {
            key = (key * 51) + (uint)(25 + legs[BitOperations.TrailingZeroCount(set)].Pdg);
        }

        return key;
    }

    /// <summary>Gives the legs their mothers, and returns those, each before its products.</summary>
    public Particle[] Add(Particle[] legs)
    {
        List<(int Products, Particle Row)> rows = [];
        foreach ((int leg, int products) in chains)
        {
            rows.Add((products, Row(legs[leg].Pdg, products, legs)!.Value));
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

    private static ulong BitOf(int tag) => tag == 0 ? 0 : 1UL << (tag - EventBuilder.FirstTag);

    private static int TagOf(ulong bit) => bit == 0 ? 0 : EventBuilder.FirstTag + BitOperations.TrailingZeroCount(bit);

    /// <summary>The poles that the event is near, the nearest first.</summary>
    private List<(double Widths, int Products, Particle Row)> Near(Particle[] legs)
    {
        List<(double Widths, int Products, Particle Row)> near = [];
        foreach ((int code, int products, double mostWidths) in poles)
        {
            if (Row(code, products, legs) is { } row
                && Math.Abs(row.Mass - model.Mass(code)) / model.DecayWidth(code) is var widths && widths <= mostWidths)
            {
                near.Insert(near.FindLastIndex(other => other.Widths <= widths) + 1, (widths, products, row));
            }
        }

        return near;
    }

    /// <summary>The row of a particle that decays to some stable legs; null if their flavours or colours do not fit.</summary>
    private Particle? Row(int code, int set, Particle[] legs)
    {
        (FourMomentum sum, ulong colours, ulong antiColours) = (default, 0, 0);
        for (int rest = set; rest != 0; rest &= rest - 1)
        {
            ref Particle product = ref legs[BitOperations.TrailingZeroCount(rest)];
            sum += product.Momentum;
            (colours, antiColours) = (colours | BitOf(product.Colour), antiColours | BitOf(product.AntiColour));
        }

        (colours, antiColours) = (colours & ~antiColours, antiColours & ~colours);
        bool fits = BitOperations.PopCount(colours) == (code == Parton.Top ? 1 : 0)
            && BitOperations.PopCount(antiColours) == (code == -Parton.Top ? 1 : 0)
            && flavoursFit.GetOrAdd(
                (code, FlavoursOf(set, legs)), static (key, at) => at.Rows.Fit(key.Code, at.Set, at.Legs),
                (Rows: this, Set: set, Legs: legs));
        return fits ? new(code, sum, sum.Mass, TagOf(colours), TagOf(antiColours)) : null;
    }

    private bool Fit(int code, int set, Particle[] legs)
    {
        int[] codes = [.. legs.Where((_, leg) => (set >> leg & 1) != 0).Select(product => product.Pdg)];
        return (codes.Any(product => Math.Abs(product) == Parton.Top) || !codes.Contains(Parton.Gluon))
            && codes.Sum(ParticleTable.ThreeCharge) == ParticleTable.ThreeCharge(code)
            && FlavourChange.BrokenLeptonNumber(codes) == 0
            && (codes.Count(ParticleTable.IsQuark) > 3 || FlavourChange.AllowsDecay(code, codes, model));
    }
}
