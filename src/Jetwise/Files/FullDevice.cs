namespace Jetwise.Files;

/// <summary>Tells /dev/full from a full disk, on which freeing space would help.</summary>
internal static class FullDevice
{
    private const string Name = "/dev/full";

    /// <summary>Why a file, or <c>standard output</c>, could not be written; null if it does not lead to that device.</summary>
    public static string? Cause(string path, Exception error) =>
        AtomicFile.IsDiskFull(error) && OperatingSystem.IsLinux()
        && Path.GetFullPath(AtomicFile.Target(path == "standard output" ? "/proc/self/fd/1" : path)) == Name
            ? $"{(path == Name ? "it is" : $"it leads to {Name},")} a device that refuses all data. "
                + "To discard output, use /dev/null."
            : null;
}
