namespace Jetwise.Cli;

/// <summary>What the command tells the shell. A run stopped by a signal ends with <see cref="Signals.ExitCode"/>.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary><c>--time</c> ran out before the events were made, or a join found shards missing.</summary>
    public const int Incomplete = 3;
}
