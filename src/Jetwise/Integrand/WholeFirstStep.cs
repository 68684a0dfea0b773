using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>
/// Both steps at once, for a square of which only some terms count. No ring's |A|² tells the size or the sign of an interference,
/// so every trial gets its true weight, and the warm-up learns from that. One instance serves one thread.
/// </summary>
internal sealed class WholeFirstStep(ILeadingSquare leading, IFullColour fullColour) : ILeadingSquare, IFullColour
{
    private readonly List<double> squares = [];

    public bool IsWhole => true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(TrialList trials, RandomStream random)
    {
        leading.Weigh(trials, random);
        for (int i = 0; i < trials.Count; i++)
        {
            ref Trial trial = ref trials[i];
            trial.ChoiceWeight = trial.Square == 0 ? 0 : trial.ChoiceWeight;
            if (trial.HasRing)
            {
                leading.Survive(ref trial, random);
            }
        }

        CollectionsMarshal.SetCount(squares, trials.Count);
        fullColour.Correct(trials, [], CollectionsMarshal.AsSpan(squares), random, CancellationToken.None);
        for (int i = 0; i < trials.Count; i++)
        {
            trials[i].Square = trials[i].HasRing ? squares[i] : 0;
        }
    }

    public void Survive(ref Trial trial, RandomStream random)
    {
    }

    public void Correct(
        TrialList survivors, ReadOnlySpan<double> importances, Span<double> squares, RandomStream random, CancellationToken token)
    {
        for (int i = 0; i < survivors.Count; i++)
        {
            squares[i] = survivors[i].Square;
        }
    }
}
