using Jetwise.Models;
using Jetwise.Observables;
using Jetwise.Processes;
using Jetwise.Sampling;

namespace Jetwise.Setup;

/// <summary>
/// Refuses a collision with a lepton or a photon whose cuts leave a pole open. A tree diverges only where a massless boson is
/// soft, where a massless line makes two particles collinear or one with a beam, or where the collision loses all its energy.
/// Where the mass of a lepton ends the pole, it asks for that mass first.
/// </summary>
/// <param name="process">The process.</param>
/// <param name="tree">Its poles and cuts.</param>
/// <param name="selection">Its cuts.</param>
internal sealed class BeamPoles(Process process, PhaseSpaceTree tree, Selection selection)
{
    private readonly PoleTable poles = tree.Poles;
    private readonly CutReach reach = tree.Reach;
    private readonly Collider collider = tree.Collider;
    private readonly ObjectKinds kinds = new(process.Model, process.Slots, process.Named);
    private readonly int[] slots = [.. Enumerable.Range(0, process.Outgoing)];

    /// <param name="mayGainMass">Whether a massless lepton may still be given its mass.</param>
    public void Check(Func<int, bool> mayGainMass)
    {
        if (tree.Root.LeastMass >= collider.MostEnergy)
        {
            throw new InputException(FormattableString.Invariant(
                $"No \"{process.Text}\" event can pass the cuts: it needs more than {tree.Root.LeastMass:G6} GeV, ")
                + "which is above --energy. Lower the cuts, such as --durham-min, or raise the energy.")
            {
                NothingPasses = true,
            };
        }

        OpenPole[] all = [.. Soft(), .. Pairs(), .. AlongBeams(), .. AtRest()];
        double energy = Math.Max(collider.First.Energy, collider.Second.Energy);
        int[] MassesFor(OpenPole pole) =>
            Array.FindAll(pole.Codes, code => Pdg.IsChargedLepton(code) && process.Model.Mass(code) == 0
            && mayGainMass(code) && pole.Square < Math.Pow(LeptonThresholds.Reach * process.Model[code].ShowerMass, 2));
        if (Array.Find(all, pole => pole.Square == 0 && MassesFor(pole) is []) is { } open)
        {
            throw new InputException($"\"{process.Text}\" diverges: {open.Cause}.\n{open.Remedy}.");
        }

        if (all.SelectMany(MassesFor).Select(Math.Abs).Distinct().ToArray() is [_, ..] leptons)
        {
            throw new InputException($"\"{process.Text}\" needs the masses of its leptons.") { NeedsMassesOf = leptons };
        }

        if (Array.Find(all, pole => pole.Square < 10 * TreeSampler.Resolution * energy * energy) is { } narrow)
        {
            throw new InputException($"\"{process.Text}\" is finite, but has a peak too narrow for double precision at this "
                + $"energy: {narrow.Cause}.\n{narrow.Remedy}.");
        }
    }

    private static bool HasMass(Resonance[] lines, double mass) => Array.Exists(lines, line => line.Mass == mass);

    private double MassOf(int slot) => process.Slots[slot].Mass;

    private string NameOf(int slot) => slot < process.Jets ? "a jet" : kinds.NameOf(slot);

    private string WordFor(int slot) => slot < process.Jets ? "j"
        : process.Slots[slot].Codes.All(Pdg.IsChargedLepton) ? "l" : kinds.WordFor(slot) ?? kinds.NameOf(slot);

    /// <summary>A soft boson has a pole if it can come from a leg that stays on its shell.</summary>
    private IEnumerable<OpenPole> Soft() =>
        from slot in slots
        where poles.IsSoft(1 << slot) && reach.Energy(slot) == 0 && (slots.Length > 2 || slots.Any(other => MassOf(other) > 0))
        where slots.Any(other => other != slot && HasMass(poles.Timelike((1 << slot) | (1 << other)), MassOf(other)))
            || Enumerable.Range(0, 2).Any(beam => HasMass(poles.Exchanged(1 << slot, beam), collider[beam].Mass))
        select new OpenPole(0, [], $"{(process.Slots[slot].Codes is [Pdg.Photon] ? "a photon" : NameOf(slot))} can become soft",
            slot >= process.Jets
                ? $"Set {(WordFor(slot) == "a" ? "--photon-pt-min, or " : "")}a cut such as --cut \"e({WordFor(slot)}) > 5\""
            : process.Jets > 1 && !collider.HasPdf ? "Set --durham-min (5 is usual), or --pt-min"
            : "Set --pt-min, or a cut such as --cut \"e(j) > 10\"");

    private IEnumerable<OpenPole> Pairs()
    {
        foreach ((int a, int b) in from a in slots from b in slots where a < b && slots.Length > 2 select (a, b))
        {
            // A pair at a finite angle is massless only if one is soft, which is harmless for a fermion unless both are.
            Resonance[] lines = poles.Timelike((1 << a) | (1 << b));
            double angle = reach.AngleBetween(a, b) * Math.Max(reach.Energy(a), reach.Energy(b));
            double square = Math.Max(reach.Product(a, b), angle * angle) + Math.Pow(MassOf(a) + MassOf(b), 2);
            bool isIsolated = selection.Folded.PhotonIsolation is not null
                && a < process.Jets && process.Slots[b].Codes is [Pdg.Photon];
            if (lines is not [] && lines.Min(line => line.Mass) <= MassOf(a) + MassOf(b) && !isIsolated)
            {
                string remedy = b < process.Jets ? collider.HasPdf
                    ? "--dr-min (0.4 is usual) or --mjj-min" : "--durham-min (5 is usual) or --mjj-min"
                    : WordFor(a) == "a" || WordFor(b) == "a" ? "--photon-dr-min (0.4 is usual)"
                    : WordFor(a) == "l" && WordFor(b) == "l"
                    ? "--mll-min" : $"a cut such as --cut \"m({WordFor(a)} {WordFor(b)}) > 5\"";
                yield return new(square, square > 0 ? [] : [.. process.Slots[a].Codes, .. process.Slots[b].Codes],
                    b < process.Jets ? "two jets can become collinear" : $"{NameOf(a)} and {NameOf(b)} can become collinear",
                    $"Set {remedy}");
            }
        }
    }

    private IEnumerable<OpenPole> AlongBeams()
    {
        foreach ((int slot, int beam) in from slot in slots from beam in Enumerable.Range(0, 2) select (slot, beam))
        {
            Resonance[] lines = slots.Length > 1 ? poles.Exchanged(1 << slot, beam) : [];
            if (lines is [])
            {
                continue;
            }

            // A lepton that gives the share x of its energy to a photon turns by at least m x/E, and rounding goes as √x.
            (double own, double lightest) = (collider[beam].Mass, lines.Min(line => line.Mass));
            double rest = Math.Pow(tree.ThresholdOf(poles.All ^ (1 << slot)), 2) - Math.Pow(collider[1 - beam].Mass, 2);
            double byMasses = lightest == 0 && MassOf(slot) == own
                ? own * own * Math.Clamp(10 * rest / Math.Pow(collider.MostEnergy, 2), 0, 1)
                : Math.Pow(Math.Max(lightest, Math.Max(own, MassOf(slot))), 2);
            double byCuts = Math.Pow(Math.Max(reach.Pt(slot), reach.Angle(slot, beam) * collider[beam].Energy), 2);
            string word = WordFor(slot), flag = word == "j" ? "--pt-min, or " : word == "a" ? "--photon-pt-min, or " : "";
            yield return new(Math.Max(byMasses, byCuts), [process.IncomingCode(beam), .. process.Slots[slot].Codes],
                $"{(word == "a" ? "a photon" : NameOf(slot))} can become collinear to beam {beam + 1}",
                $"Set {flag}a cut such as --cut \"abs(cos(theta({word}))) < 0.99\" or --cut \"pt({word}) > 5\"");

            // The photon of such a lepton is all but real, so whatever else follows that beam has a pole too, up to its own mass.
            foreach (int other in slots.Where(
                other => other != slot && slots.Length > 2 && lightest == 0 && own > 0 && byCuts == 0
                && reach.Angle(other, beam) == 0 && HasMass(poles.Exchanged((1 << slot) | (1 << other), beam), 0)))
            {
                yield return new(
                    own * own, process.Slots[other].Codes, $"{NameOf(other)} can become collinear to beam {beam + 1}",
                    $"Set a cut such as --cut \"pt({WordFor(other)}) > 5\"");
            }
        }
    }

    /// <summary>With only massless lines σ goes as 1/ŝ. Masses do not end the pole of a slow elastic collision.</summary>
    private IEnumerable<OpenPole> AtRest() =>
        collider.LosesEnergy && tree.Root.Threshold <= (collider.First.Mass + collider.Second.Mass) * (1 + 1e-9)
        && (tree.Root.Threshold == 0 || slots.Length == 2)
        && (HasMass(poles.Timelike(poles.All), 0)
            || Enumerable.Range(1, poles.All - 1).Any(set => HasMass(poles.Exchanged(set), 0)))
            ? [new(0, [.. slots.SelectMany(slot => process.Slots[slot].Codes)],
                "the beams can lose all their energy before they collide",
                "Set a cut such as --cut \"sqrt-s-hat > 10\"")]
            : [];

    /// <param name="Square">In GeV², about where the cuts and the masses end it.</param>
    /// <param name="Codes">The particles whose masses would end it.</param>
    /// <param name="Cause">What happens there.</param>
    /// <param name="Remedy">How to keep away from it.</param>
    private sealed record OpenPole(double Square, int[] Codes, string Cause, string Remedy);
}
