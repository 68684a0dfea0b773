namespace Jetwise;

/// <summary>Where a run stands.</summary>
public sealed record RunProgress
{
    internal RunProgress()
    {
    }

    /// <summary>True during the warm-up, whose points are no part of the result.</summary>
    public bool WarmingUp { get; internal init; }

    /// <summary>The estimated share, from 0 to 1, that is done of the warm-up or of the run proper.</summary>
    public double Fraction { get; internal init; }

    /// <summary>The cross section so far, in pb; zero during the warm-up.</summary>
    public double Sigma { get; internal init; }

    /// <summary>Its Monte Carlo error, in pb.</summary>
    public double Error { get; internal init; }

    /// <summary>The points drawn so far.</summary>
    public long Points { get; internal init; }

    /// <summary>The events made so far.</summary>
    public long Events { get; internal init; }
}
