using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace Jetwise.Cli;

/// <summary>
/// On a processor with AVX-512, .NET keeps its vectors 256 bits wide unless a variable is in the environment when it starts.
/// So the program replaces itself by a copy that has the variable: same process id, same arguments, same open streams.
/// </summary>
internal static unsafe partial class WideVectors
{
    private const string Variable = "DOTNET_MaxVectorTBitWidth";

    public static int Bits => 64 * Lanes.Count;

    /// <summary>Returns only if there is nothing to gain or the restart failed; the results are as good either way.</summary>
    public static void RestartIfUseful()
    {
        if (OperatingSystem.IsLinux() && Vector512.IsHardwareAccelerated && Bits < 512
            && Environment.GetEnvironmentVariable(Variable) is null)
        {
            Restart();
        }
    }

    private static void Restart()
    {
        try
        {
            // These are the bytes that the process was started with, which need not be valid UTF-8.
            byte[] arguments = File.ReadAllBytes("/proc/self/cmdline");
            byte[] environment = [.. File.ReadAllBytes("/proc/self/environ"), .. Encoding.ASCII.GetBytes($"{Variable}=512\0")];

            // Through the link itself, ps and pkill would know the program as "exe".
            if (new FileInfo("/proc/self/exe").LinkTarget is not { } program)
            {
                return;
            }

            RemoveDiagnosticPorts();
            fixed (byte* firstArgument = arguments, firstVariable = environment)
            {
                _ = Execve(program, Pointers(firstArgument, arguments.Length), Pointers(firstVariable, environment.Length));
            }
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or TypeLoadException)
        {
            // No /proc or no libc: carry on with narrow vectors.
        }
    }

    /// <summary>
    /// The runtime has opened ports for debuggers in the temporary folder, named after the process and its start time. Its
    /// successor could not take those names, and nobody would remove them.
    /// </summary>
    private static void RemoveDiagnosticPorts()
    {
        string status = File.ReadAllText("/proc/self/stat");
        string key = $"{Environment.ProcessId}-{status[status.LastIndexOf(')')..].Split(' ')[20]}";
        string[] names = [$"dotnet-diagnostic-{key}-socket", $"clr-debug-pipe-{key}-in", $"clr-debug-pipe-{key}-out"];
        foreach (string port in names.Select(name => Path.Combine(Path.GetTempPath(), name)).Where(File.Exists))
        {
            File.Delete(port);
        }
    }

    /// <summary>The start of each zero-terminated string, then a null pointer.</summary>
    private static nint[] Pointers(byte* strings, int length)
    {
        List<nint> starts = [];
        for (int i = 0; i < length; i++)
        {
            if (i == 0 || strings[i - 1] == 0)
            {
                starts.Add((nint)(strings + i));
            }
        }

        return [.. starts, 0];
    }

    [LibraryImport("libc", EntryPoint = "execve", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execve(string path, [In] nint[] arguments, [In] nint[] environment);
}
