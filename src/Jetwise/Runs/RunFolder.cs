using System.Globalization;
using Jetwise.Files;

namespace Jetwise.Runs;

/// <summary>What lies where in an <c>--out</c> folder, and the lock that keeps a second process out.</summary>
internal static class RunFolder
{
    private const string ShardPrefix = "shard-";

    public static string CheckpointIn(string folder) => Path.Combine(folder, "checkpoint");

    public static string SpoolIn(string folder) => Path.Combine(folder, "events.spool");

    public static string WarmUpIn(string folder) => Path.Combine(folder, "warm-up");

    public static string SeedIn(string folder) => Path.Combine(folder, "shared-seed");

    public static string SubmittedCardIn(string folder) => Path.Combine(folder, "slurm", "card.toml");

    public static string JoinListIn(string folder) => Path.Combine(folder, "merged-from.txt");

    /// <summary>A shard has a subfolder, so that all shards can be given the same <c>--out</c>.</summary>
    public static string Of(string root, Shard shard) =>
        shard.Count == 1 ? root : Path.Combine(root, ShardPrefix + shard.Index.ToString(CultureInfo.InvariantCulture));

    public static bool HoldsRun(string folder) => File.Exists(CheckpointIn(folder));

    /// <summary>The subfolders of shards that have saved something.</summary>
    public static IEnumerable<string> ShardsIn(string root) => Directory.Exists(root)
        ? Directory.EnumerateDirectories(root, ShardPrefix + "*").Where(HoldsRun)
        : [];

    public static string FullPath(string folder) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));

    /// <summary>Whether a folder is the outer one, or lies somewhere in it.</summary>
    public static bool IsWithin(string folder, string outer) => (FullPath(folder) + Path.DirectorySeparatorChar)
        .StartsWith(FullPath(outer) + Path.DirectorySeparatorChar, StringComparison.Ordinal);

    public static void CheckIsNoFile(string folder)
    {
        if (folder.Length == 0 || File.Exists(folder))
        {
            throw new InputException($"--out needs a folder, and \"{folder}\" is none. -o names an event file.");
        }
    }

    /// <summary>Creates a folder and locks it. The system drops the lock when the process ends, however it does.</summary>
    public static IDisposable Lock(string folder)
    {
        // A look by `status` holds the lock for a moment.
        for (int attempt = 0; attempt < 10; attempt++)
        {
            if (TryLock(folder, "lock") is { } held)
            {
                return held;
            }

            Thread.Sleep(30);
        }

        throw new InputException(
            $"{folder} is in use by another Jetwise process. Wait for it or stop it, or choose another --out.");
    }

    public static IDisposable? TryLock(string folder, string name)
    {
        CheckIsNoFile(folder);
        try
        {
            Directory.CreateDirectory(folder);
            return File.OpenHandle(Path.Combine(folder, name), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (IsLocked(error))
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(folder, error);
        }
    }

    /// <summary>
    /// Makes a file that several processes may make at once, even where locks do not reach across nodes. Each writes under a
    /// name of its own, and the first to finish gives the file its name.
    /// </summary>
    public static void Offer(string file, Action<string> write)
    {
        string folder = Path.GetDirectoryName(file)!, own = $"{file}.{Path.GetRandomFileName()}";
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(folder, error);
        }

        write(own);
        try
        {
            if (!Posix.TryLink(own, file))
            {
                File.Move(own, file, overwrite: false);
            }
        }
        catch (IOException) when (File.Exists(file))
        {
            // Another process was first.
        }

        File.Delete(own);
    }

    public static bool InUse(string folder)
    {
        try
        {
            File.OpenHandle(Path.Combine(folder, "lock"), FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return false;
        }
        catch (IOException error)
        {
            return IsLocked(error);
        }
    }

    /// <summary>EWOULDBLOCK on Linux or macOS, or a sharing violation on Windows.</summary>
    public static bool IsLocked(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);

    /// <summary>A place that cannot be written is bad input, unless the disk is full.</summary>
    public static Exception Unwritable(string path, Exception error)
    {
        string message = $"cannot write {path}: {AtomicFile.Cause(error)}";
        return AtomicFile.IsDiskFull(error) ? new IOException(message, error) : new InputException(message);
    }
}
