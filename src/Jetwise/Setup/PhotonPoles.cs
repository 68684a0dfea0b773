using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Processes;
using Jetwise.Skeletons;

namespace Jetwise.Setup;

/// <summary>Refuses cuts that leave a photon free to become soft or collinear, or a virtual one to become real.</summary>
internal static class PhotonPoles
{
    public static void Check(Process process, Selection selection)
    {
        (CutFlags flags, CutBounds bounds, Cuts cuts) = (selection.Flags, selection.Bounds, selection.Folded);
        InputException Diverges(string flag, string cause, string remedy) =>
            new($"\"{process.Text}\" diverges with --{flag} 0: {cause}.\n{remedy}");

        // Two particles alone are back to back.
        bool CanBeCollinear(KindMember a, KindMember b) => process.Outgoing > 2 && b.Slot < process.Outgoing
            && bounds.LeastDr(a.Slot, b.Slot) <= 0 && bounds.LeastMass((1 << a.Slot) | (1 << b.Slot)) <= 0;

        foreach (KindMember photon in flags.Photons.Where(photon => photon.Slot < process.Outgoing))
        {
            if (bounds.LeastPt(photon.Slot) <= 0)
            {
                throw Diverges(
                    "photon-pt-min", "a photon can become soft, or collinear to a beam", "Set --photon-pt-min (20 is usual).");
            }

            if (cuts.PhotonIsolation is null
                && flags.Jets.Any(jet => jet.Codes.Any(Pdg.IsQuark) && CanBeCollinear(photon, jet)))
            {
                throw Diverges("photon-dr-min", "a photon can become collinear to a quark",
                    "Set --photon-dr-min (0.4 is usual) or --photon-isolation.");
            }

            if (flags.Leptons.Any(lepton => CanBeCollinear(photon, lepton)))
            {
                throw Diverges(
                    "photon-dr-min", "a photon can become collinear to a charged lepton", "Set --photon-dr-min (0.4 is usual).");
            }
        }

        bool hasMasslessLine = process.Diagrams.Hard.SelectMany(diagrams => diagrams.Propagators)
            .Any(code => process.Model[code] is { IsColoured: false, IsFermion: false } && process.Model.Mass(code) == 0);
        if (cuts.MllMin == 0 && hasMasslessLine
            && flags.LeptonPairs.Exists(pair => Math.Max(pair.A.Slot, pair.B.Slot) < process.Outgoing
            && bounds.LeastMass((1 << pair.A.Slot) | (1 << pair.B.Slot)) <= 0))
        {
            throw Diverges("mll-min", "a pair of leptons can come from a photon that is nearly real",
                "Set --mll-min (50 is usual), or cut on both pt(l) and dr(l, l).");
        }

        CheckDecays(process, bounds);
    }

    public static void CheckDecays(Process process, CutBounds bounds)
    {
        foreach (NonJets final in process.Finals)
        {
            foreach (int parent in final.Parents.Where(parent => parent >= 0).Distinct())
            {
                int[] products = [.. Enumerable.Range(0, final.Codes.Length).Where(i => final.Parents[i] == parent)];
                CheckDecay(process, bounds, final.Codes[parent], [.. products.Select(i => (process.Jets + i, final.Codes[i]))]);
            }
        }
    }

    /// <summary>The same poles among the products of a chain, which the cut flags skip unless they are told otherwise.</summary>
    private static void CheckDecay(Process process, CutBounds bounds, int parent, (int Slot, int Code)[] products)
    {
        // Without --cut-decays, no word reaches a product that was written as j.
        var kinds = new ObjectKinds(process.Model, process.Slots, process.Named);
        InputException Diverges(string cause, string? cut) => new(
            $"\"{process.Text}\" diverges: in the decay of {process.Model[parent].Name}, {cause}.\n"
            + $"Cuts skip the products of a decay, so add --cut-decays{(cut is null ? "" : $", or --cut \"{cut}\"")}.");
        bool IsLightAndCharged(int code) => process.Model[code].ThreeCharge != 0 && process.Model.Mass(code) == 0;
        bool CanMerge(int a, int b) => bounds.LeastMass((1 << a) | (1 << b)) <= 0
            && bounds.LeastDr(a, b) * bounds.LeastPt(a) * bounds.LeastPt(b) is not > 0;

        foreach ((int slot, int code) in products.Length > 2 ? products : [])
        {
            (int Slot, int Code)[] others = Array.FindAll(products, other => other.Slot != slot);
            if (code == Pdg.Photon && others.Any(other => process.Model[other.Code].ThreeCharge != 0))
            {
                (int Slot, int Code)[] near = Array.FindAll(others, other => IsLightAndCharged(other.Code)
                    && bounds.LeastDr(slot, other.Slot) <= 0 && CanMerge(slot, other.Slot));
                if (bounds.LeastPt(slot) <= 0 || near is not [])
                {
                    throw bounds.LeastPt(slot) <= 0
                        ? Diverges("the photon can become soft", "pt(a) > 10")
                        : Diverges("the photon can become collinear to a charged particle",
                            (Pdg.IsLepton(near[0].Code) ? "l" : kinds.WordFor(near[0].Slot)) is { } word
                                ? $"dr(a, {word}) > 0.4"
                                : null);
                }
            }

            // A pair comes from a photon only if the rest is a decay by itself, with a charge to radiate from.
            foreach ((int partner, _) in others.Where(other => code > 0 && other.Code == -code && IsLightAndCharged(code)))
            {
                int[] rest = [.. others.Where(other => other.Slot != partner).Select(other => other.Code)];
                if (rest.Length > 1 && rest.Any(other => process.Model[other].ThreeCharge != 0) && CanMerge(slot, partner)
                    && DiagramSearch.OfDecay(process.Model, parent, rest) is not null
                    && Diagrams.OfDecay(process.Model, parent, [code, -code, .. rest])!.Propagators.Contains(Pdg.Photon))
                {
                    string pair = $"{process.Model[-code].Name} {process.Model[code].Name}";
                    throw Diverges($"{pair} can come from a photon that is nearly real",
                        (kinds.WordFor(partner), kinds.WordFor(slot)) is ({ } one, { } other) ? $"m({one} {other}) > 4" : null);
                }
            }
        }
    }
}
