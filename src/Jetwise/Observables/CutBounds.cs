using System.Numerics;
using Jetwise.Kinematics;

namespace Jetwise.Observables;

/// <summary>The range that the cuts leave to one quantity, with the cut behind each end.</summary>
internal sealed record Bound(double Low, double High, string LowCause = "", string HighCause = "");

/// <summary>A quantity of a set of slots, one bit for each.</summary>
/// <param name="Function">The name of a function of the language.</param>
/// <param name="Set">The slots that are summed.</param>
/// <param name="Other">The second set, for a function of two.</param>
/// <param name="Rank">If not 0, the quantity is that of one slot of the set: 1 for the hardest.</param>
internal sealed record Bounded(string Function, int Set, int Other = 0, int Rank = 0);

/// <summary>
/// What the simple cuts say of every point that passes, whatever its flavours. Samplers may keep within these bounds, and
/// learn the rest. A set of slots has one bit for each.
/// </summary>
internal sealed class CutBounds(ObjectKinds kinds)
{
    private readonly Dictionary<Bounded, Bound> bounds = [];
    private readonly int hard = SetOf(kinds.Members("all"));

    public static int SetOf(IEnumerable<KindMember> members) => members.Sum(member => 1 << member.Slot);

    /// <summary>The least and the most pT of the sum of a set.</summary>
    public Bound Pt(int set) => Of(new("pt", set));

    public double LeastPt(int slot) => Pt(1 << slot).Low;

    public double MostPt(int slot) => Pt(1 << slot).High;

    public double LargestEta(int slot) => kinds.MassOf(slot) == 0 ? LargestRapidity(slot) : Largest("eta", slot);

    /// <summary>|y| is never above |η|.</summary>
    public double LargestRapidity(int slot) => Math.Min(Largest("eta", slot), Largest("y", slot));

    public double LeastDr(int slot, int other) => Of(new("dr", 1 << slot, 1 << other)).Low;

    /// <summary>The mass of a sum is at least that of any part of it, with the masses of the rest.</summary>
    public double LeastMass(int set) => bounds.Where(one => one.Key.Function == "m" && (one.Key.Set & ~set) == 0)
        .Select(one => one.Value.Low + RestMass(set & ~one.Key.Set)).Append(RestMass(set)).Max();

    public double MostMass(int set) => bounds.Where(one => one.Key.Function == "m" && (set & ~one.Key.Set) == 0)
        .Select(one => one.Value.High - RestMass(one.Key.Set & ~set)).Append(double.PositiveInfinity).Min();

    /// <summary>A lower bound on √ŝ from the cuts on masses.</summary>
    public double LeastTotalMass() => LeastMass(hard);

    public Bound Of(Bounded quantity) => bounds.GetValueOrDefault(InOrder(quantity))
        ?? new(quantity.Function is "eta" or "y" or "phi" ? double.NegativeInfinity : 0, double.PositiveInfinity);

    /// <summary>Whether some quantity has a range here that ends before it begins in other bounds on the same slots.</summary>
    public bool Exclude(CutBounds other) =>
        bounds.Any(one => other.Of(one.Key) is var theirs && (one.Value.High <= theirs.Low || theirs.High <= one.Value.Low));

    /// <summary>Notes a cut, and refuses it if nothing is left.</summary>
    public void Narrow(Bounded quantity, Bound cut)
    {
        Store(quantity, cut);

        // Any part of the hard process has the pT of the rest.
        if (quantity is { Function: "pt", Rank: 0 } && (quantity.Set & ~hard) == 0 && quantity.Set != hard)
        {
            Store(quantity with { Set = hard ^ quantity.Set }, cut);
        }
    }

    /// <summary>Two massless particles have m² ≥ 2 pT pT′ (1 − cos ΔR), and are back to back if there is nothing else.</summary>
    public void DeriveMass(int slot, int other)
    {
        int pair = (1 << slot) | (1 << other);
        double distance = pair == hard ? Math.PI : Math.Min(Math.PI, LeastDr(slot, other));
        double mass = 2 * Math.Sqrt(LeastPt(slot) * LeastPt(other)) * Math.Sin(distance / 2);
        Store(new("m", pair), new(mass, double.PositiveInfinity, "the cuts on pt and dr"));
    }

    /// <summary>The cut flags, tightened to all that is known of the jets of the hard process and of H_T.</summary>
    public Cuts Fold(Cuts cuts)
    {
        int count = kinds.Slots.Count(slot => slot.Role == SlotRole.Jet), jets = (1 << count) - 1;
        Bound ht = Of(new("ht", hard)), jetHt = Of(new("ht", jets));
        cuts = cuts with { HtMin = ht.Low, HtMax = ht.High, LeadPtMin = 0 };
        if (count == 0)
        {
            return cuts;
        }

        // Jets are massless and all alike to the cuts. Each is at least as hard as those of a later rank.
        double hardest = 0, sum = 0, others = 0;
        for (int rank = count; rank > 0; rank--)
        {
            hardest = Math.Max(hardest, Of(new("pt", jets, Rank: rank)).Low);
            sum += Math.Max(hardest, LeastPt(0));
        }

        for (int slot = count; slot < kinds.Slots.Length; slot++)
        {
            others += kinds.IsHard(slot) ? double.Hypot(LeastPt(slot), kinds.MassOf(slot) ?? 0) : 0;
        }

        bool softerRanks = Enumerable.Range(2, Math.Max(0, count - 2)).Any(rank => Of(new("pt", jets, Rank: rank)).Low > 0);
        double leastJetHt = Math.Max(jetHt.Low, softerRanks ? sum : 0);
        return cuts with
        {
            PtMin = LeastPt(0),
            PtMax = Math.Min(MostPt(0), jets == hard ? double.PositiveInfinity : jetHt.High),
            EtaMax = LargestEta(0),
            DrMin = count > 1 ? LeastDr(0, 1) : cuts.DrMin,
            MjjMin = count > 1 ? Of(new("m", 0b11)).Low : cuts.MjjMin,
            LeadPtMin = hardest,
            HtMin = Math.Max(ht.Low, leastJetHt > 0 && (jets != hard || softerRanks) ? leastJetHt + others : 0),
        };
    }

    private static Bounded InOrder(Bounded quantity) =>
        quantity.Other > quantity.Set ? quantity with { Set = quantity.Other, Other = quantity.Set } : quantity;

    private void Store(Bounded quantity, Bound cut)
    {
        Bound old = Of(quantity), low = cut.Low > old.Low ? cut : old, high = cut.High < old.High ? cut : old;
        string causes = string.Join(" and ", new[] { low.LowCause, high.HighCause }.Where(cause => cause != "").Distinct());
        bounds[InOrder(quantity)] = low.Low < high.High
            ? new(low.Low, high.High, low.LowCause, high.HighCause)
            : throw new InputException($"No event can pass {causes}: no value of {quantity.Function} is left. Widen the range.");
    }

    private double Largest(string function, int slot)
    {
        Bound range = Of(new(function, 1 << slot));
        return Math.Max(-range.Low, range.High);
    }

    private double RestMass(int set) =>
        set == 0 ? 0 : (kinds.MassOf(BitOperations.TrailingZeroCount(set)) ?? 0) + RestMass(set & (set - 1));
}
