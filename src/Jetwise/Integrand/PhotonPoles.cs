using Jetwise.Model;
using Jetwise.Observables;
using Jetwise.Processes;

namespace Jetwise.Integrand;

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
                && flags.Jets.Any(jet => jet.Codes.Any(ParticleTable.IsQuark) && CanBeCollinear(photon, jet)))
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

        if (cuts.MllMin == 0 && flags.LeptonPairs.Exists(pair => Math.Max(pair.A.Slot, pair.B.Slot) < process.Outgoing
            && bounds.LeastMass((1 << pair.A.Slot) | (1 << pair.B.Slot)) <= 0))
        {
            throw Diverges("mll-min", "a pair of leptons can come from a photon that is nearly real",
                "Set --mll-min (50 is usual), or cut on both pt(l) and dr(l, l).");
        }
    }
}
