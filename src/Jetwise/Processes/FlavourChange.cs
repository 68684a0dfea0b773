using Jetwise.Model;
using static Jetwise.Model.ParticleTable;

namespace Jetwise.Processes;

/// <summary>
/// The conservation laws of the colourless particles, and what their W bosons can do to the flavours of quarks.
/// </summary>
internal static class FlavourChange
{
    /// <summary>The total charge of some particles, in units of the proton's.</summary>
    public static int Charge(IEnumerable<int> colourless) => colourless.Sum(ThreeCharge) / 3;

    /// <summary>The first generation whose lepton number does not add up to zero, or 0.</summary>
    public static int BrokenLeptonNumber(int[] outgoing) => Enumerable.Range(1, 3).FirstOrDefault(
        generation =>
            outgoing.Where(code => IsLepton(code) && ParticleTable.Of(code).Generation == generation).Sum(Math.Sign) != 0);

    /// <summary>How many W bosons of one sign these particles are, or can come from.</summary>
    public static int Sources(int[] colourless, int sign) => colourless.Count(code => code == sign * W)
        + new[] { Electron, Muon, Tau }.Sum(lepton =>
            Math.Min(colourless.Count(code => code == -sign * lepton), colourless.Count(code => code == sign * (lepton + 1))));

    /// <summary>
    /// Each different net number of quarks, by flavour, that the W bosons of a process can make. An exchange between two lines
    /// takes one W of each sign.
    /// </summary>
    public static List<int[]> Of(int[] colourless, int exchanges, StandardModel model)
    {
        int charge = Charge(colourless);
        List<int[]> found = [];
        for (int plus = Math.Max(0, charge); plus <= Sources(colourless, 1) + exchanges
            && plus - charge <= Sources(colourless, -1) + exchanges; plus++)
        {
            List<int[]> changes = [new int[Top + 1]];
            foreach (int sign in Enumerable.Repeat(1, plus).Concat(Enumerable.Repeat(-1, plus - charge)))
            {
                // A W⁺ leaves a down-type quark in place of an up-type one.
                changes = Distinct(
                    from change in changes
                    from up in (int[])[2, 4, 6]
                    from down in (int[])[1, 3, 5]
                    where model.Mixing(up, down) != 0
                    select change.Select((net, flavour) => net + (flavour == down ? sign : flavour == up ? -sign : 0)).ToArray());
            }

            found.AddRange(changes);
        }

        return Distinct(found);
    }

    /// <summary>
    /// Whether a decay conserves charge and lepton numbers, with at most one pair of quarks that a boson can make.
    /// </summary>
    public static bool AllowsDecay(int parent, int[] products, StandardModel model)
    {
        int[] quarks = Array.FindAll(products, IsQuark);
        if (IsQuark(parent))
        {
            // The top turns into a down-type quark and a W.
            int heir = Array.FindIndex(quarks, quark => quark * parent > 0 && quark % 2 != 0 && model.Mixing(parent, quark) != 0);
            return heir >= 0 && AllowsDecay(
                Math.Sign(parent) * W, [.. products.Where((_, i) => i != Array.IndexOf(products, quarks[heir]))], model);
        }

        bool quarksFit = quarks is []
            || (quarks is [int a, int b] && a * b < 0 && (a == -b || ((a + b) % 2 != 0 && model.Mixing(a, b) != 0)));
        return quarksFit && products.Sum(ThreeCharge) == ThreeCharge(parent) && BrokenLeptonNumber(products) == 0;
    }

    private static List<int[]> Distinct(IEnumerable<int[]> changes) =>
        [.. changes.DistinctBy(change => string.Join(' ', change))];
}
