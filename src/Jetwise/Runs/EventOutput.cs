using System.IO.Compression;
using System.Text;
using Jetwise.Cards;
using Jetwise.Files;
using Jetwise.Formats;
using Jetwise.Storage;

namespace Jetwise.Runs;

/// <summary>The place where a run's events go: a file, which is checked and reserved before any work, or a pipe.</summary>
internal sealed class EventOutput : IDisposable
{
    private const string StandardOutput = "-", Partial = "partial";

    /// <summary>Flushing this often keeps the last flush, which a signal cannot interrupt, short.</summary>
    private const long FlushBytes = 64 << 20;

    private readonly EventName name;
    private readonly bool force, numericWeightIds;
    private readonly List<string> warnings = [];
    private AtomicFile? draft;
    private string? ownMark, written;

    /// <summary>Checks the name and its folder, and touches nothing.</summary>
    public EventOutput(string path, Destination destination)
    {
        if (path.Length == 0 || (path != StandardOutput && Directory.Exists(path)))
        {
            throw new InputException(
                $"-o needs the name of a file, such as jets.lhe.gz, and \"{path}\" is none. --out takes a folder.");
        }

        // Redirected to a file, /dev/stdout would pass for one that can be replaced.
        path = path == "/dev/stdout" ? StandardOutput : path;
        IsPipe = path == StandardOutput || Posix.IsPipeOrDevice(path);
        name = EventName.Parse(path, destination.EventFormat, IsPipe);
        if (name.Hdf5 && IsPipe)
        {
            throw new InputException($"{path} is a pipe or a device, and HDF5 can only be written to a file. Name a file.");
        }

        (force, numericWeightIds) = (destination.Force, destination.NumericWeightIds);
        SpoolFolder = IsPipe ? Path.GetTempPath() : Path.GetDirectoryName(Path.GetFullPath(AtomicFile.Target(path)))!;
        bool comesWithRun = destination.Folder is { Length: > 0 } folder && (IsPipe || RunFolder.IsWithin(folder, SpoolFolder));
        if (!comesWithRun && !Directory.Exists(SpoolFolder))
        {
            throw new InputException(IsPipe
                ? $"the temporary folder {SpoolFolder}, where events wait for the pipe, does not exist. Set TMPDIR, or use --out."
                : $"cannot write {path}: the folder {SpoolFolder} does not exist. Create it first.");
        }
    }

    public bool IsPipe { get; }

    /// <summary>Whatever went otherwise than the user asked.</summary>
    public IEnumerable<string> Warnings => warnings.Distinct();

    /// <summary>The card for Pythia that was written beside the events.</summary>
    public string? ShowerCard { get; private set; }

    /// <summary>Where the events wait if the run has no folder.</summary>
    public string SpoolFolder { get; }

    /// <summary>The file of a run that has a folder and names none.</summary>
    public static string DefaultIn(Destination destination)
    {
        bool hepMC = EventName.Parse(StandardOutput, destination.EventFormat, pipe: true).HepMC;
        return Path.Combine(destination.Folder!, hepMC ? "events.hepmc.gz" : "events.lhe.gz");
    }

    /// <summary>Refuses a file that may not be replaced.</summary>
    /// <param name="mark">That of the files written by earlier runs in the same <c>--out</c> folder, if there were any.</param>
    public void CheckFree(string? mark)
    {
        ownMark = mark;
        if (!IsPipe && !MayReplace(name.Path))
        {
            throw new InputException($"{name.Path} exists already. Choose another name, or replace it with --force.");
        }
    }

    /// <summary>Does <see cref="CheckFree"/>, and keeps other processes from writing this file.</summary>
    public void Reserve(string? mark)
    {
        CheckFree(mark);
        if (IsPipe)
        {
            return;
        }

        try
        {
            draft = new AtomicFile(AtomicFile.Target(name.Path));
        }
        catch (IOException error) when (RunFolder.IsLocked(error))
        {
            throw new InputException(
                $"another process is writing {name.Path}. Give each run, and each shard, a file of its own.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw RunFolder.Unwritable(name.Path, error);
        }
    }

    /// <summary>Ends a run whose events nobody is waiting for any more.</summary>
    public void CheckReader()
    {
        if (name.Path == StandardOutput && Posix.StandardOutputIsClosed())
        {
            throw new IOException("cannot write standard output: the pipe was closed by its reader.");
        }
    }

    /// <summary>
    /// Writes the sample, under a name that says so if it is not <paramref name="whole"/>, and returns that name.
    /// </summary>
    public string Write(EventHeader header, EventSample sample, bool whole, int threads, CancellationToken token)
    {
        bool namesWeights = name.HepMC || name.Npz || name.Hdf5;
        if (numericWeightIds && (namesWeights || header.Variations.Count == 0))
        {
            warnings.Add("--weight-ids does nothing: " + (namesWeights
                ? $"a {(name.HepMC ? "HepMC3" : name.Ending)} file always names its weights."
                : "there is only one weight without --scale-variations or --pdf-variations."));
        }

        if (name.Hdf5 && sample.HasTwoScales)
        {
            warnings.Add(
                "These events have μ_R ≠ μ_F. From an LHEH5 file Pythia starts its shower at μ_R, and from a Les Houches "
                + "file at μ_F. For the usual choice, write .lhe.gz.");
        }

        void WriteTo(Stream stream)
        {
            if (name.Npz)
            {
                NpzWriter.Write(stream, header, sample, token);
                return;
            }

            if (name.Hdf5)
            {
                Lheh5Writer.Write(stream, header, sample, token);
                return;
            }

            EventWriter writer = name.HepMC
                ? new HepMCWriter(header, sample)
                : new LheWriter(header with { NumericWeightIds = numericWeightIds }, sample);
            writer.Write(bytes => Append(stream, bytes.Span), name.Gzip, threads, token);
        }

        void WriteShowerFiles(string events)
        {
            if (header.Shower is { } card && name is { HepMC: false, Npz: false, Ending: not "" })
            {
                ShowerCard = new ShowerFiles(name, warnings).Write(card, events, sample.Count);
            }
        }

        if (IsPipe)
        {
            WriteShowerFiles(name.Path);

            // On a thread of its own, because a pipe whose reader is slow, or has not come yet, blocks past any signal.
            Task.Factory.StartNew(() => Send(WriteTo), token, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .WaitAsync(token).GetAwaiter().GetResult();
            return name.Path;
        }

        string path = name.Path;
        AtomicFile.Explained(path, () =>
        {
            using AtomicFile file = draft ?? new AtomicFile(AtomicFile.Target(name.Path));
            draft = null;
            WriteTo(file.Stream);

            // Somebody may have taken the name since the run began.
            path = (whole ? name.Marked("new").Prepend(path) : name.Marked(Partial)).First(MayReplace);
            file.Commit(AtomicFile.Target(path));
            written = path;
        });

        WriteShowerFiles(path);
        if (whole && path != name.Path)
        {
            warnings.Add($"Another file took the name {name.Path} during the run, so the events are in {path}.");
        }

        string partial = name.Marked(Partial).First();
        if (whole && IsOwn(partial))
        {
            File.Delete(partial);
        }

        return path;
    }

    public void CheckIsLesHouches()
    {
        if (name.HepMC || name.Npz || name.Hdf5)
        {
            throw new InputException($"this command writes a Les Houches file. End the name {name.Path} in .lhe or .lhe.gz.");
        }
    }

    /// <summary>
    /// Writes a file that was reserved, from the pieces that are handed on. The second argument says whether it is gzipped.
    /// </summary>
    public void WritePieces(Action<Action<ReadOnlyMemory<byte>>, bool> make)
    {
        void WriteTo(Stream stream) => make(bytes => Append(stream, bytes.Span), name.Gzip);
        if (IsPipe)
        {
            Send(WriteTo);
            return;
        }

        AtomicFile.Explained(name.Path, () =>
        {
            WriteTo(draft!.Stream);
            draft.Commit(AtomicFile.Target(name.Path));
        });
    }

    /// <summary>
    /// Renames the whole file of an earlier run, which beside a partial one would pass for the file of the new result. It is
    /// kept, since the spools that it came from may be gone.
    /// </summary>
    public void SetEarlierFileAside()
    {
        if (!IsPipe && IsOwn(name.Path))
        {
            string aside = name.Marked("earlier").First(path => !Path.Exists(path));
            AtomicFile.Explained(aside, () => File.Move(name.Path, aside));
            warnings.Add($"{name.Path} belongs to an earlier result, and is now called {aside}.");
        }
    }

    public void Dispose() => draft?.Dispose();

    private void Append(Stream stream, ReadOnlySpan<byte> bytes)
    {
        stream.Write(bytes);
        if (!IsPipe && stream is FileStream file && file.Position % FlushBytes < bytes.Length)
        {
            file.Flush(flushToDisk: true);

            // Kept in the cache, a large sample would push out all else, and fresh memory is slow in a virtual machine.
            Posix.DropFromCache(file.SafeFileHandle);
        }
    }

    private void Send(Action<Stream> write) =>
        AtomicFile.Explained(name.Path == StandardOutput ? "standard output" : name.Path, () =>
        {
            using Stream pipe = name.Path == StandardOutput
                ? Posix.OpenStandardOutput()
                : new FileStream(name.Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
            write(pipe);
        });

    private bool MayReplace(string path) =>
        force || path == written || !File.Exists(AtomicFile.Target(path)) || IsOwn(path);

    /// <summary>Whether a file came from this folder's run, so that the spool can give it again.</summary>
    private bool IsOwn(string path)
    {
        if (ownMark is null || !File.Exists(path))
        {
            return false;
        }

        try
        {
            using Stream file = File.OpenRead(path), text = name.Gzip ? new GZipStream(file, CompressionMode.Decompress) : file;
            Span<byte> opening = stackalloc byte[256];
            int length = text.ReadAtLeast(opening, opening.Length, throwOnEndOfStream: false);
            return opening[..length].IndexOf(Encoding.UTF8.GetBytes(ownMark)) >= 0;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return false;
        }
    }
}
