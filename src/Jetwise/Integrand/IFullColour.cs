using Jetwise.Numerics;

namespace Jetwise.Integrand;

/// <summary>The first step: a square for every trial that has a ring. One instance serves one thread.</summary>
internal interface ILeadingSquare
{
    /// <summary>Whether its square is the whole one, with its <see cref="Trial.Powers"/>.</summary>
    bool IsWhole { get; }

    /// <summary>Sets each <see cref="Trial.Square"/>, and draws the helicities that it does not sum.</summary>
    void Weigh(TrialList trials, RandomStream random);

    /// <summary>Makes a trial ready for the second step.</summary>
    void Survive(ref Trial trial, RandomStream random);
}

/// <summary>The second step: full colour, for the few trials that survive the first. One instance serves one thread.</summary>
internal interface IFullColour
{
    /// <param name="survivors">The trials.</param>
    /// <param name="importances">How many evaluations each deserves.</param>
    /// <param name="squares">
    /// Gets what takes the place of each <see cref="Trial.Square"/>: the ring's share of full colour. Summed over the rings that
    /// fit a trial's flavours and helicities, its mean is the square of the amplitude summed over colour.
    /// </param>
    /// <param name="random">The batch's stream.</param>
    /// <param name="token">Stops the work.</param>
    void Correct(
        TrialList survivors, ReadOnlySpan<double> importances, Span<double> squares, RandomStream random,
        CancellationToken token);
}
