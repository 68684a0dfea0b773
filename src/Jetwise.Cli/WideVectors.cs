using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Jetwise.Cli;

/// <summary>
/// On a processor with AVX-512, .NET keeps its vectors 256 bits wide unless a variable is in the environment when it starts. So
/// the program starts a copy of itself that has the variable, with the same arguments and open streams, and waits for it. With
/// exec instead, the first runtime could not remove its sockets from the temporary folder.
/// </summary>
internal static partial class WideVectors
{
    private const string Width = "DOTNET_MaxVectorTBitWidth", Parent = "JETWISE_STARTED_BY";
    private const int SigInt = 2, SigKill = 9, SigTerm = 15, SetParentDeathSignal = 1, FewPointsBytes = 2000;

    public static int Bits => 64 * Lanes.Count;

    /// <summary>
    /// Whether a command may have the work to repay a second start. A lane is one point, so a few points do not.
    /// </summary>
    public static bool Pay(string[] arguments) => arguments switch
    {
        [] or ["count" or "model" or "width" or "pdf" or "init" or "import" or "help", ..] or [.., "--help" or "-h"] => false,
        ["me", ..] when Array.IndexOf(arguments, "--momenta") + 1 is > 0 and var file && file < arguments.Length =>
            !File.Exists(arguments[file]) || new FileInfo(arguments[file]).Length is 0 or > FewPointsBytes
            || Array.Exists(arguments, word => word.StartsWith("--samples", StringComparison.Ordinal)),
        _ => true,
    };

    /// <summary>The exit code of the copy, or null if this process is to do the work. The results are the same.</summary>
    public static int? RunInCopy()
    {
        if (!OperatingSystem.IsLinux())
        {
            return null;
        }

        if (Environment.GetEnvironmentVariable(Parent) is { } parent)
        {
            // Whatever kills the first process must end this one, even if it has happened already.
            Environment.SetEnvironmentVariable(Parent, null);
            _ = Prctl(SetParentDeathSignal, SigKill);
            return parent == GetParentId().ToString(CultureInfo.InvariantCulture) ? null : 128 + SigKill;
        }

        return Vector512.IsHardwareAccelerated && Bits < 512 && Environment.GetEnvironmentVariable(Width) is null
            && StartCopy() is { } copy
                ? WaitFor(copy)
                : null;
    }

    private static System.Diagnostics.Process? StartCopy()
    {
        try
        {
            // Unlike Main's arguments, these include those of the dotnet command.
            var start = new ProcessStartInfo(Environment.ProcessPath!, File.ReadAllText("/proc/self/cmdline").Split('\0')[1..^1]);
            start.Environment[Width] = "512";
            start.Environment[Parent] = Environment.ProcessId.ToString(CultureInfo.InvariantCulture);
            return System.Diagnostics.Process.Start(start);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or Win32Exception)
        {
            // No /proc, or no more processes allowed: carry on with narrow vectors.
            return null;
        }
    }

    private static int WaitFor(System.Diagnostics.Process copy)
    {
        PosixSignalRegistration PassOn(PosixSignal signal, int number) => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            _ = Kill(copy.Id, number);
        });

        using (copy)
        using (PassOn(PosixSignal.SIGINT, SigInt))
        using (PassOn(PosixSignal.SIGTERM, SigTerm))
        {
            copy.WaitForExit();
            return copy.ExitCode;
        }
    }

    [LibraryImport("libc", EntryPoint = "prctl")]
    private static partial int Prctl(int option, nuint argument);

    [LibraryImport("libc", EntryPoint = "getppid")]
    private static partial int GetParentId();

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Kill(int process, int signal);
}
