using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Kinematics;
using Jetwise.Models;
using Jetwise.Numerics;

namespace Jetwise.Guides;

/// <summary>
/// A guide to the helicities of partons beside a massive vector boson of momentum V. The MHV square goes as (2 q·l)², with q and
/// l the quark and the lepton of negative helicity. For any helicities that becomes ((N + l)²)² Σ g² |(N + b)² (N′ − b + V)²|.
/// The sum is over the lines, b is a line's positive end, and N and N′ are those of <see cref="HelicityChoice"/>. It is exact for
/// MHV and its mirror image.
/// </summary>
internal sealed unsafe class VectorBosonGuide
{
    /// <summary>Added to each squared coupling of a neutral boson, for the photon that comes with it.</summary>
    private const double PhotonShare = 0.005;

    private readonly (int Leg, int Partner)[] choices;
    private readonly int[] lines, leptons;
    private readonly bool[] isQuark;
    private readonly int coloured, hard;
    private readonly double rightHandedLeptons;

    // By the flavours of a line's quark and antiquark.
    private readonly (double Left, double Right)[] byFlavours = new (double, double)[LineTypes.Flavours * LineTypes.Flavours];

    private VectorBosonGuide(
        Externals ring, ProcessPlans plans, int kind, (int Leg, int Partner)[] choices, ParticleKind[] colourless)
    {
        (this.choices, coloured, hard) = (choices, ring.Coloured, ring.Hard);
        lines = [.. Enumerable.Range(0, choices.Length).Where(i => choices[i].Partner >= 0)];
        isQuark = Array.ConvertAll(choices, choice => ring.Legs[choice.Leg].Line >= 0);
        leptons = colourless is not [{ IsFermion: true, Code: int first }, _] ? []
            : first > 0 ? [coloured, coloured + 1] : [coloured + 1, coloured];
        rightHandedLeptons = Array.Exists(colourless, one => one is { IsFermion: true, ThreeCharge: 0 }) ? 0 : 0.7;
        bool isNeutral = colourless.Sum(one => one.ThreeCharge) == 0;
        foreach (LineType line in plans.Libraries[kind].Lines.All.Where(line => line.KeepsHelicity))
        {
            LineCouplings own = plans.CouplingsOf(kind, line);
            byFlavours[(line.Triplet * LineTypes.Flavours) - line.Antitriplet] = own.IsChanged ? (1, own.IsLeftHanded ? 0 : 1)
                : isNeutral ? (own.Left + PhotonShare, own.Right + PhotonShare)
                : (PhotonShare * PhotonShare, PhotonShare * PhotonShare);
        }
    }

    /// <summary>Null unless such a boson can sit on a line of the one ring, and all lines are of massless quarks.</summary>
    public static VectorBosonGuide? For(Externals ring, ProcessPlans plans, int kind, (int Leg, int Partner)[] choices)
    {
        Model model = plans.Values.Model;
        ParticleKind[] colourless = Array.ConvertAll(ring.Legs[ring.Coloured..ring.Hard], leg => model[leg.Code]);
        bool hasBoson = Array.Exists(colourless, one => one.IsFermion || (one.Spin == Spin.Vector && model.Mass(one.Code) > 0));
        return hasBoson && plans.Libraries[kind].Paths.Rings == 1 && ring.Lines > 0
            && choices.Count(choice => choice.Partner >= 0) == ring.Lines
            ? new(ring, plans, kind, choices, colourless) : null;
    }

    /// <param name="legs">The momenta and flavours.</param>
    /// <param name="steps">What each choice adds to N.</param>
    /// <param name="negative">N in state 0, where every gluon and every antiquark is positive.</param>
    /// <param name="guides">Receives the guide of each state.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(LegStates legs, VectorLanes* steps, VectorLanes negative, Lanes* guides)
    {
        VectorLanes boson = default;
        for (int leg = coloured; leg < hard; leg++)
        {
            boson += legs.Momenta[leg];
        }

        VectorLanes lepton = leptons.Length > 0 ? legs.Momenta[leptons[0]] : new Lanes(0.5) * boson, antilepton = boson - lepton;
        VectorLanes reversed = boson;
        Span<Lanes> couplings = stackalloc Lanes[2 * lines.Length];
        for (int line = 0; line < lines.Length; line++)
        {
            (int antiquark, int quark) = choices[lines[line]];
            reversed += legs.Momenta[antiquark];
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                (Simd.Lane(ref couplings[2 * line], lane), Simd.Lane(ref couplings[(2 * line) + 1], lane)) =
                    byFlavours[(int)((legs.Flavours[quark][lane] * LineTypes.Flavours) + legs.Flavours[antiquark][lane])];
            }
        }

        for (int i = 0, state = 0; ;)
        {
            Lanes sum = Lanes.Zero;
            for (int line = 0; line < lines.Length; line++)
            {
                int isRight = state >> lines[line] & 1;
                VectorLanes* positive = legs.Momenta + (isRight == 0 ? choices[lines[line]].Leg : choices[lines[line]].Partner);
                VectorLanes with = negative + *positive, without = reversed - *positive;
                sum += couplings[(2 * line) + isRight] * Vector.Abs(with.Dot(with) * without.Dot(without));
            }

            VectorLanes first = negative + lepton, second = negative + antilepton;
            Lanes left = first.Dot(first), right = second.Dot(second);
            guides[state] = sum * ((left * left) + (right * right * rightHandedLeptons));
            if (++i == 1 << choices.Length)
            {
                return;
            }

            int changed = BitOperations.TrailingZeroCount(i);
            state ^= 1 << changed;
            var sign = new Lanes((2 * (state >> changed & 1)) - 1);
            negative.Add(sign, steps[changed]);
            reversed.Add(isQuark[changed] ? -sign : sign, steps[changed]);
        }
    }
}
