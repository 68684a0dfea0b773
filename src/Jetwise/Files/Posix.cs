using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Jetwise.Files;

/// <summary>The little about pipes and files that .NET does not tell.</summary>
internal static partial class Posix
{
    private const int StandardOutput = 1;

    /// <summary>Standard output as a stream that reports a closed pipe, which the console's own stream does not.</summary>
    public static Stream OpenStandardOutput()
    {
        if (!OperatingSystem.IsWindows())
        {
            var pipe = new FileStream(new SafeFileHandle(StandardOutput, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!pipe.CanSeek)
            {
                return pipe;
            }

            // On a redirected file a FileStream keeps its own position, and the shell's next write would land on top of ours.
            pipe.Dispose();
        }

        return Console.OpenStandardOutput();
    }

    /// <summary>Whether standard output is a pipe that has lost its reader.</summary>
    public static bool StandardOutputIsClosed()
    {
        // macOS reports nothing unless some event is asked for.
        const short Writable = 0x4, ErrorOrHangUp = 0x18;
        var entry = new PollEntry { File = StandardOutput, Wanted = Writable };
        return !OperatingSystem.IsWindows() && Poll(ref entry, 1, 0) > 0 && (entry.Happened & ErrorOrHangUp) != 0;
    }

    /// <summary>Whether a path leads to a named pipe or a device, which must be written in place and never replaced.</summary>
    public static bool IsPipeOrDevice(string path)
    {
        const int ModeOffset = 4, TypeBits = 0xF000, Pipe = 0x1000, Device = 0x2000;
        Span<byte> status = stackalloc byte[256];
        return !OperatingSystem.IsWindows() && Stat(path, status) == 0
            && (MemoryMarshal.Read<int>(status[ModeOffset..]) & TypeBits) is Pipe or Device;
    }

    /// <summary>Gives a file a second name, in one step, unless that name is taken or the file system has no links.</summary>
    public static bool TryLink(string file, string name) => !OperatingSystem.IsWindows() && Link(file, name) == 0;

    /// <summary>Lets the system reuse the memory in which it keeps a file that is on the disk. It is only advice.</summary>
    public static void DropFromCache(SafeFileHandle file)
    {
        const int DoNotNeed = 4;
        _ = OperatingSystem.IsLinux() ? Advise(file, 0, 0, DoNotNeed) : 0;
    }

    [LibraryImport("libSystem.Native", EntryPoint = "SystemNative_PosixFAdvise")]
    private static partial int Advise(SafeFileHandle file, long offset, long length, int advice);

    [LibraryImport("libSystem.Native", EntryPoint = "SystemNative_Link", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Link(string file, string name);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(ref PollEntry entries, nuint count, int milliseconds);

    /// <summary>The runtime's wrapper of stat. Unlike the C library's, its name and record are the same on every Unix.</summary>
    [LibraryImport("libSystem.Native", EntryPoint = "SystemNative_Stat", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Stat(string path, Span<byte> status);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollEntry
    {
        public int File;
        public short Wanted, Happened;
    }
}
