using Jetwise.Numerics;
using Jetwise.Processes;

namespace Jetwise.Integrand;

/// <summary>The second step, followed by the cut on the helicities of the beams and the jets.</summary>
internal sealed class PolarisedPartons(IFullColour fullColour, PartonHelicities helicities) : IFullColour
{
    public void Correct(
        TrialList survivors, ReadOnlySpan<double> importances, Span<double> squares, RandomStream random, CancellationToken token)
    {
        fullColour.Correct(survivors, importances, squares, random, token);
        for (int i = 0; i < survivors.Count; i++)
        {
            squares[i] *= survivors[i].HasRing ? helicities.Factor(survivors[i].Partons, survivors[i].Helicities) : 0;
        }
    }
}
