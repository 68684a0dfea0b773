using Jetwise.Models;

namespace Jetwise.Observables;

/// <summary>
/// The cut flags as shorthands: their bounds, and the steps for all that <see cref="CutFilter"/> does not do in the sampler.
/// Each acts only where the process has such particles.
/// </summary>
internal sealed class CutFlags
{
    private readonly Cuts cuts;
    private readonly ObjectKinds kinds;

    public CutFlags(Cuts cuts, ObjectKinds all)
    {
        (this.cuts, kinds) = (cuts, all with { SkipsProducts = !cuts.CutDecays });
        (Jets, Photons, Leptons) = (kinds.Members("j"), kinds.Members("a"), kinds.Members("l"));
        foreach (KindMember a in Leptons)
        {
            LeptonPairs.AddRange(
                Leptons.Where(b => b.Slot < a.Slot && a.Codes.Any(code => b.Codes.Contains(-code))).Select(b => (a, b)));
        }
    }

    public KindMember[] Jets { get; }

    public KindMember[] Photons { get; }

    public KindMember[] Leptons { get; }

    /// <summary>The charged leptons that can be of one flavour and opposite charge.</summary>
    public List<(KindMember A, KindMember B)> LeptonPairs { get; } = [];

    /// <summary>What a photon must keep a plain distance from.</summary>
    public KindMember[] PhotonNeighbours => cuts.PhotonIsolation is null ? [.. Jets, .. Leptons] : Leptons;

    public void Narrow(CutBounds bounds)
    {
        void Least(string flag, double value, Bounded quantity) =>
            bounds.Narrow(quantity, new(value, double.PositiveInfinity, LowCause: $"--{flag} {Quantity.Text(value)}"));

        void Most(string flag, double value, Bounded quantity, double low = 0)
        {
            string cause = $"--{flag} {Quantity.Text(value)}";
            bounds.Narrow(quantity, new(low, value, cause, cause));
        }

        var ht = new Bounded("ht", CutBounds.SetOf(kinds.Members("all")));
        Least("ht-min", cuts.HtMin, ht);
        Most("ht-max", cuts.HtMax, ht);
        Least("lead-pt-min", cuts.LeadPtMin, new("pt", CutBounds.SetOf(Jets), Rank: 1));
        foreach (KindMember jet in Jets)
        {
            int set = 1 << jet.Slot;
            Least("pt-min", cuts.PtMin, new("pt", set));
            Most("pt-max", cuts.PtMax, new("pt", set));
            Most("lead-pt-max", cuts.LeadPtMax, new("pt", set));
            Most("eta-max", cuts.EtaMax, new("eta", set), -cuts.EtaMax);
            Most("eta-max", cuts.EtaMax, new("y", set), -cuts.EtaMax);
            foreach (KindMember other in Jets.TakeWhile(other => other.Slot < jet.Slot))
            {
                Least("dr-min", cuts.DrMin, new("dr", set, 1 << other.Slot));
                Least("mjj-min", cuts.MjjMin, new("m", set | (1 << other.Slot)));
                if (cuts.DurhamMin > 0)
                {
                    Least("durham-min", cuts.DurhamMin, new("durham", set, 1 << other.Slot));
                    Least("durham-min", cuts.DurhamMin, new("m", set | (1 << other.Slot)));
                }
            }
        }

        foreach (KindMember photon in Photons.Where(photon => photon.Always))
        {
            Least("photon-pt-min", cuts.PhotonPtMin, new("pt", 1 << photon.Slot));
            foreach (KindMember other in PhotonNeighbours.Where(other => other.Always))
            {
                Least("photon-dr-min", cuts.PhotonDrMin, new("dr", 1 << photon.Slot, 1 << other.Slot));
            }
        }

        foreach ((KindMember a, KindMember b) in LeptonPairs.FindAll(IsAlwaysPair))
        {
            Least("mll-min", cuts.MllMin, new("m", (1 << a.Slot) | (1 << b.Slot)));
        }
    }

    /// <summary>The truths that a point must have.</summary>
    public IEnumerable<Register> Conditions(FormulaBuilder builder)
    {
        bool productJets = Jets.Any(jet => !kinds.IsHard(jet.Slot)), photons = Photons.Length > 0;
        (bool Acts, string Text, double Value)[] shorthands =
        [
            (productJets, "pt(j) >", cuts.PtMin),
            (productJets, "pt(j) <", Math.Min(cuts.PtMax, cuts.LeadPtMax)),
            (productJets, "abs(eta(j)) <", cuts.EtaMax),
            (productJets, "pt(j1) >=", cuts.LeadPtMin),
            (productJets && Jets.Length > 1, "dr(j, j) >", cuts.DrMin),
            (productJets && Jets.Length > 1, "m(j j) >", cuts.MjjMin),
            (productJets && Jets.Length > 1, "angle(j, j) >", double.DegreesToRadians(cuts.AngleMin)),
            (Jets.Length > 1, "durham(j, j) >", cuts.DurhamMin),
            (photons, "pt(a) >", cuts.PhotonPtMin),
            (photons && Leptons.Length > 0, "dr(a, l) >", cuts.PhotonDrMin),
            (photons && Jets.Length > 0 && cuts.PhotonIsolation is null, "dr(a, j) >", cuts.PhotonDrMin),
        ];
        foreach ((bool acts, string text, double value) in shorthands)
        {
            if (acts && value > 0 && double.IsFinite(value))
            {
                yield return new ExpressionCompiler(
                    ExpressionParser.Cut("", text + Quantity.Text(value), kinds.Names), kinds, builder)
                    .Passes();
            }
        }

        MomentumRegisters Momentum(KindMember member) => ExpressionCompiler.MomentumOf(member.Slot, kinds, builder);
        foreach ((KindMember a, KindMember b) in cuts.MllMin > 0 ? LeptonPairs : [])
        {
            Register isPair = IsAlwaysPair((a, b))
                ? builder.Number(1)
                : ExpressionCompiler.Holds(a, builder) & (builder.Code(a.Slot) + builder.Code(b.Slot)).Apply(Operation.Equal, 0);
            yield return isPair.Not | builder.Number(cuts.MllMin).Apply(Operation.Less, (Momentum(a) + Momentum(b)).Mass);
        }

        foreach (KindMember photon in cuts.PhotonIsolation is null ? [] : Photons)
        {
            (double radius, double exponent, double epsilon) = cuts.PhotonIsolation!;
            yield return ExpressionCompiler.Holds(photon, builder).Not | new SmoothCone(radius, exponent)
                .LeastEpsilon(Momentum(photon), Array.ConvertAll(Jets, jet => (Momentum(jet), builder.Number(1))))
                .Apply(Operation.LessOrEqual, epsilon);
        }
    }

    /// <summary>
    /// Two charged leptons with no other lepton beside them are of one flavour, since each flavour is conserved.
    /// </summary>
    private bool IsAlwaysPair((KindMember A, KindMember B) pair) =>
        kinds.Slots[pair.A.Slot].Codes.Length + kinds.Slots[pair.B.Slot].Codes.Length == 2
        || (pair.A.Always && pair.B.Always && Enumerable.Range(0, kinds.Slots.Length).Count(slot =>
            (cuts.CutDecays || kinds.IsHard(slot)) && kinds.Slots[slot].Codes.Any(Pdg.IsLepton)) == 2);
}
