using System.Runtime.CompilerServices;
using Jetwise.Amplitudes;
using Jetwise.Numerics;

namespace Jetwise.Paper;

/// <summary>
/// One sample of the paper's Monte Carlo sum over colour and helicity in each lane, at g_s = 1. One instance serves one thread.
/// </summary>
internal sealed unsafe class SampledSquare
{
    private readonly DressedAmplitude amplitude = new();
    private readonly Scratch memory = new(), uniformMemory = new();
    private readonly Lanes* uniform;

    public SampledSquare()
    {
        States = memory.TakeZeroed<ExternalState>(LegStates.MaxPartons);
        uniform = uniformMemory.TakeZeroed<Lanes>(LegStates.MaxPartons * ExternalState.RandomNumbers);
    }

    /// <summary>By leg, for the caller to set flavour vectors in.</summary>
    public ExternalState* States { get; }

    /// <summary>Puts a point, with the incoming momenta first, in a lane, and draws its colours and helicities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(int lane, ReadOnlySpan<FourMomentum> momenta, RandomStream random)
    {
        for (int leg = 0; leg < momenta.Length; leg++)
        {
            States[leg].Momentum.SetOutgoing(lane, momenta, leg);
        }

        for (int i = 0; i < momenta.Length * ExternalState.RandomNumbers; i++)
        {
            Simd.Lane(ref uniform[i], lane) = random.Next();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Evaluate(DressedPlan plan, CancellationToken token)
    {
        for (int bit = 0; bit < plan.Legs.Length; bit++)
        {
            int leg = plan.Order[bit];
            States[leg].Randomise(plan.Legs[bit], uniform + (leg * ExternalState.RandomNumbers));
        }

        return amplitude.Evaluate(plan, States, token).Norm;
    }
}
