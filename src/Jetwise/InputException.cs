namespace Jetwise;

/// <summary>Bad input. The message names the cause and the fix, and is fit to show to a user as it stands.</summary>
public sealed class InputException : Exception
{
    /// <summary>Creates the exception from a message for the user.</summary>
    public InputException(string message)
        : base(message)
    {
    }

    /// <summary>Whether the only fault is that no event can pass the cuts, which one multiplicity of several may do.</summary>
    internal bool NothingPasses { get; init; }

    /// <summary>Whether the only fault is that no cross section is left, as may happen at some points of a scan.</summary>
    internal bool LeavesNothing { get => field || NothingPasses; init; }

    /// <summary>The leptons whose masses would end a pole, if the only fault is that they have none.</summary>
    internal int[] NeedsMassesOf { get; init; } = [];

    /// <summary>The same, with numbers written alike in every locale.</summary>
    internal static InputException Of(FormattableString message) => new(FormattableString.Invariant(message));
}
