using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Jetwise.Cli;

/// <summary>
/// Turns SIGINT and SIGTERM into cancellation. Until a command asks for the token, they end the program as usual.
/// </summary>
internal static class Signals
{
    /// <summary>
    /// Batch systems send one signal by several routes at once, so only a later one means "stop without saving".
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private static readonly CancellationTokenSource Source = new();
    private static readonly Stopwatch SinceFirst = new();
    private static PosixSignalRegistration[]? registrations;

    public static CancellationToken Token
    {
        get
        {
            registrations ??=
                [Catch(PosixSignal.SIGINT, exitCode: 130), Catch(PosixSignal.SIGTERM, exitCode: 143), .. SurviveSizeLimit()];
            return Source.Token;
        }
    }

    /// <summary>128 plus the number of the signal that came, as shells report it.</summary>
    public static int ExitCode { get; private set; } = Cli.ExitCode.Failed;

    /// <summary>
    /// Past <c>ulimit -f</c>, SIGXFSZ would end the program without a word; ignored, it leaves a failed write to report.
    /// </summary>
    private static PosixSignalRegistration[] SurviveSizeLimit() =>
        OperatingSystem.IsLinux() ? [PosixSignalRegistration.Create((PosixSignal)25, context => context.Cancel = true)] : [];

    private static PosixSignalRegistration Catch(PosixSignal signal, int exitCode) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = SinceFirst.Elapsed < Patience;
            ExitCode = exitCode;
            SinceFirst.Start();
            Source.Cancel();
        });
}
