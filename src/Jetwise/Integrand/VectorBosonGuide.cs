using System.Numerics;
using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Kinematics;
using Jetwise.Model;
using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>
/// A guide to the helicities of partons beside a W or Z of momentum V. The MHV square goes as (2 q·l)², with q and l the quark
/// and the lepton of negative helicity. For any helicities that becomes ((N + l)²)² Σ g² |(N + b)² (N′ − b + V)²|. The sum is
/// over the lines, b is a line's positive end, and N and N′ are those of <see cref="HelicityChoice"/>. It is exact for MHV and
/// its mirror image.
/// </summary>
internal sealed unsafe class VectorBosonGuide
{
    /// <summary>Added to each squared coupling of the Z, for the photon that comes with it.</summary>
    private const double PhotonShare = 0.005;

    private readonly (int Leg, int Partner)[] choices;
    private readonly int[] lines, leptons;
    private readonly bool[] isQuark;
    private readonly int coloured, hard;
    private readonly double rightHandedLeptons;

    // By flavour, for a line that keeps it.
    private readonly (double Left, double Right)[] neutral = new (double, double)[ParticleTable.Top + 1];

    private VectorBosonGuide(Externals ring, StandardModel model, (int Leg, int Partner)[] choices, int[] colourless)
    {
        (this.choices, coloured, hard) = (choices, ring.Coloured, ring.Hard);
        lines = [.. Enumerable.Range(0, choices.Length).Where(i => choices[i].Partner >= 0)];
        isQuark = Array.ConvertAll(choices, choice => ring.Legs[choice.Leg].Line >= 0);
        bool isPair = colourless.Length == 2 && ParticleTable.IsLepton(colourless[0]);
        leptons = !isPair ? [] : colourless[0] > 0 ? [coloured, coloured + 1] : [coloured + 1, coloured];
        rightHandedLeptons = colourless.Any(ParticleTable.IsNeutrino) ? 0 : 0.7;
        for (int flavour = 1; flavour < neutral.Length && FlavourChange.Charge(colourless) == 0; flavour++)
        {
            VertexRow z = model.Vertices.OnQuarks(flavour, flavour, ParticleTable.Z)!;
            neutral[flavour] =
                (Math.Pow(z.Coupling.Magnitude, 2) + PhotonShare, Math.Pow(z.RightCoupling.Magnitude, 2) + PhotonShare);
        }
    }

    /// <summary>Null unless a W or Z can sit on a line, and all lines are massless.</summary>
    public static VectorBosonGuide? For(Externals ring, StandardModel model, (int Leg, int Partner)[] choices)
    {
        int[] colourless = Array.ConvertAll(ring.Legs[ring.Coloured..ring.Hard], leg => leg.Code);
        bool hasBoson = colourless.Any(code => code is not (ParticleTable.Photon or ParticleTable.Higgs));
        return hasBoson && choices.Count(choice => choice.Partner >= 0) == ring.Lines
            ? new(ring, model, choices, colourless) : null;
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
                int flavour = (int)legs.Flavours[quark][lane];
                (Simd.Lane(ref couplings[2 * line], lane), Simd.Lane(ref couplings[(2 * line) + 1], lane)) =
                    flavour == legs.Flavours[antiquark][lane] ? neutral[flavour] : (1, 0);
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
