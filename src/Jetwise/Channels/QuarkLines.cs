using Jetwise.Amplitudes;
using Jetwise.Models;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Channels;

/// <summary>
/// One way to join the quarks and antiquarks of a subprocess by lines. The beams and the heavy particles are fixed legs; the jets
/// are not told apart.
/// </summary>
/// <param name="Partners">
/// For each fixed leg, the leg at the other end of its line, or <see cref="Jet"/>; else <see cref="None"/>.
/// </param>
/// <param name="JetCodes">For each fixed leg whose line ends on a jet, the PDG code of that jet.</param>
/// <param name="Dealt">
/// What is dealt to the other jets in a random order, sorted: the lines between two of them, each as 8 × the antiquark's flavour
/// + the quark's. In a process without rings these are the codes of all jets.
/// </param>
/// <param name="Changed">The label of the fixed legs whose line changes its flavour, plus 2¹⁶ for each such pair.</param>
/// <param name="Strength">A guess at the squared couplings that depend on the flavours. It only guides sampling.</param>
internal sealed record QuarkLines(int[] Partners, int[] JetCodes, int[] Dealt, int Changed, double Strength)
{
    public const int Jet = -1, None = -2, ChangedPair = 1 << 16;

    /// <summary>The number of different orders of what is <see cref="Dealt"/>.</summary>
    public double Deals => (double)Combinatorics.Factorial(Dealt.Length) / Combinatorics.Symmetry(Dealt);

    /// <summary>Every way that has a diagram of one kind.</summary>
    public static List<QuarkLines> Of(Subprocess subprocess, Process process, ProcessPlans plans, int kind)
    {
        Model model = process.Model;
        int[] jets = Array.FindAll(subprocess.Outgoing, model.IsJet);
        if (plans.Paths.Rings == 0)
        {
            return [new([.. Enumerable.Repeat(None, 2 + process.Partons)], [], jets, 0, 1)];
        }

        List<(int Leg, int Code)> ends = [(0, model.Anti(subprocess.A)), (1, model.Anti(subprocess.B))];
        ends.AddRange(subprocess.NonJets.Heavy.Select((code, i) => (2 + process.Jets + i, code)));
        ends.AddRange(Array.ConvertAll(jets, code => (Jet, code)));
        List<(int Leg, int Code)> antiquarks = ends.FindAll(end => model[end.Code].Colour == -3);
        List<(int Leg, int Code)> quarks = ends.FindAll(end => model[end.Code].Colour == 3);
        (int[] chosen, var types) = (new int[antiquarks.Count], new LineType[antiquarks.Count]);
        int gluons = ends.Count(end => end.Code == Pdg.Gluon);
        List<QuarkLines> found = [];
        Join(0, 0);
        return found;

        // Of equal jets, quarks are taken in their order, and antiquarks take them in rising order.
        void Join(int line, int taken)
        {
            if (line == chosen.Length && (process.ColourlessBeams is not [] || plans.HasDiagram(kind, types, gluons)))
            {
                found.Add(Described(
                    Array.ConvertAll(chosen, quark => quarks[quark]), antiquarks, 2 + process.Partons,
                    plans.StrengthOf(kind, types)));
            }

            int first = line == chosen.Length
                ? line : line > 0 && antiquarks[line] == antiquarks[line - 1] ? chosen[line - 1] + 1 : 0;
            for (int i = first; i < quarks.Count; i++)
            {
                bool isNext = (taken >> i & 1) == 0 && (i == 0 || quarks[i] != quarks[i - 1] || (taken >> (i - 1) & 1) != 0);
                if (isNext && plans.Libraries[kind].Lines.Between(quarks[i].Code, antiquarks[line].Code) is { } type)
                {
                    (chosen[line], types[line]) = (i, type);
                    Join(line + 1, taken | (1 << i));
                }
            }
        }
    }

    private static QuarkLines Described(
        (int Leg, int Code)[] quarks, List<(int Leg, int Code)> antiquarks, int legs, double strength)
    {
        int[] partners = new int[legs], jetCodes = new int[legs];
        Array.Fill(partners, None);
        List<int> pairs = [];
        int changed = 0;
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
        }

        return new(partners, jetCodes, [.. pairs.Order()], changed, strength);
    }
}
