using Jetwise.Model;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// One way to join the quarks and antiquarks of a subprocess by lines. The beams and the massive quarks are fixed legs; the jets
/// are not told apart.
/// </summary>
/// <param name="Partners">
/// For each fixed leg, the leg at the other end of its line, or <see cref="Jet"/>; else <see cref="None"/>.
/// </param>
/// <param name="JetCodes">For each fixed leg whose line ends on a jet, the PDG code of that jet.</param>
/// <param name="Pairs">The lines between two jets, each as 8 × the antiquark's flavour + the quark's, sorted.</param>
/// <param name="Changed">The label of the fixed legs whose line changes its flavour, plus 2¹⁶ for each such pair.</param>
/// <param name="Strength">A guess at the squared couplings that depend on the flavours. It only guides sampling.</param>
internal sealed record QuarkLines(int[] Partners, int[] JetCodes, int[] Pairs, int Changed, double Strength)
{
    public const int Jet = -1, None = -2, ChangedPair = 1 << 16;

    /// <summary>Every way in which no more lines change their flavour than the W bosons of the process can do.</summary>
    public static List<QuarkLines> Of(Subprocess subprocess, Process process)
    {
        StandardModel model = process.Model;
        int[] colourless = [.. subprocess.NonJets.Colourless];
        int allowed = process.Orders.Exchanges > 0 ? int.MaxValue
            : colourless.Length == 0 ? 0
            : FlavourChange.Sources(colourless, 1) + FlavourChange.Sources(colourless, -1);
        List<(int Leg, int Code)> ends = [(0, ParticleTable.Anti(subprocess.A)), (1, ParticleTable.Anti(subprocess.B))];
        ends.AddRange(subprocess.NonJets.MassiveQuarks.Select((code, i) => (2 + process.Jets + i, code)));
        ends.AddRange(Array.ConvertAll(Array.FindAll(subprocess.Outgoing, code => model.Mass(code) == 0), code => (Jet, code)));
        List<(int Leg, int Code)> antiquarks = ends.FindAll(end => end.Code < 0), quarks =
            ends.FindAll(end => end.Code is > 0 and <= Parton.Top);
        int[] chosen = new int[antiquarks.Count];
        List<QuarkLines> found = [];
        Join(0, 0, allowed);
        return found;

        // Of equal jets, quarks are taken in their order, and antiquarks take them in rising order.
        void Join(int line, int taken, int changes)
        {
            if (line == chosen.Length)
            {
                found.Add(Described(Array.ConvertAll(chosen, quark => quarks[quark]), antiquarks, process, colourless));
                return;
            }

            for (int i = line > 0 && antiquarks[line] == antiquarks[line - 1] ? chosen[line - 1] + 1 : 0; i < quarks.Count; i++)
            {
                bool isNext = (taken >> i & 1) == 0 && (i == 0 || quarks[i] != quarks[i - 1] || (taken >> (i - 1) & 1) != 0);
                int left = changes - (quarks[i].Code == -antiquarks[line].Code ? 0 : 1);
                if (isNext && left >= 0 && model.MayJoin(quarks[i].Code, antiquarks[line].Code))
                {
                    chosen[line] = i;
                    Join(line + 1, taken | (1 << i), left);
                }
            }
        }
    }

    private static QuarkLines Described(
        (int Leg, int Code)[] quarks, List<(int Leg, int Code)> antiquarks, Process process, int[] colourless)
    {
        int[] partners = new int[2 + process.Partons], jetCodes = new int[partners.Length];
        Array.Fill(partners, None);
        List<int> pairs = [];
        int changed = 0;
        double mixing = 1, charges = 0.01;
        for (int line = 0; line < quarks.Length; line++)
        {
            ((int leg, int quark), (int otherLeg, int antiquark)) = (quarks[line], antiquarks[line]);
            int changes = quark == -antiquark ? 0 : 1;
            if (leg == Jet && otherLeg == Jet)
            {
                pairs.Add((-8 * antiquark) + quark);
                changed += changes * ChangedPair;
            }

            if (leg != Jet)
            {
                (partners[leg], jetCodes[leg], changed) = (otherLeg, antiquark, changed | (changes << leg));
            }

            if (otherLeg != Jet)
            {
                (partners[otherLeg], jetCodes[otherLeg], changed) = (leg, quark, changed | (changes << otherLeg));
            }

            // A line between two up-type or two down-type quarks of different flavours takes two mixings, which nearly cancel.
            mixing *= changes == 0 ? 1 : (quark + antiquark) % 2 == 0 ? 0.01
                : 1e-8 + Math.Pow(process.Model.Mixing(quark, antiquark).Magnitude, 2);
            charges += Math.Pow(ParticleTable.ThreeCharge(quark) / 3.0, 2);
        }

        // With an exchange every way of joining has a share of the whole square, whatever its own couplings.
        int photons = changed == 0 ? colourless.AsSpan().Count(ParticleTable.Photon) : 0;
        double strength = process.Orders.Exchanges > 0 ? 0.01 + mixing : mixing * Math.Pow(charges, photons);
        return new(partners, jetCodes, [.. pairs.Order()], changed, strength);
    }
}
