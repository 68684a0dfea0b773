using System.Buffers;
using System.Reflection;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using System.Text;
using Jetwise.Files;
using Jetwise.Storage;
using PureHDF;
using PureHDF.Selections;

namespace Jetwise.Formats;

/// <summary>
/// LHEH5, version 2.0.1: the Les Houches record as tables of doubles in an HDF5 file. Each event is one trial, so the mean weight
/// is σ in pb. The tables are filled block by block, and memory does not grow with them.
/// </summary>
internal sealed class Lheh5Writer
{
    /// <summary>HDF5 leaves these bytes at the start of the file to its user. A run looks for its mark there.</summary>
    private const int UserBlock = 512;

    private static readonly string[]
        InitColumns =
        [
            "beamA", "beamB", "energyA", "energyB", "PDFgroupA", "PDFgroupB", "PDFsetA", "PDFsetB", "weightingStrategy",
            "numProcesses",
        ],
        ProcessColumns = ["procId", "npLO", "npNLO", "xSection", "error", "unitWeight"],
        EventColumns = ["pid", "nparticles", "start", "trials", "scale", "fscale", "rscale", "aqed", "aqcd", "NOMINAL"],
        ParticleColumns =
            ["id", "status", "mother1", "mother2", "color1", "color2", "px", "py", "pz", "e", "m", "lifetime", "spin"];

    private readonly EventHeader header;
    private readonly EventSample sample;
    private readonly FileTotals totals;
    private readonly Table events, particles, me2;

    /// <summary>Readers fetch this many rows for every event, so a shorter one is padded with zeros.</summary>
    private readonly int stride;

    private Lheh5Writer(EventHeader header, EventSample sample, CancellationToken token)
    {
        (this.header, this.sample, totals) = (header, sample, FileTotals.Of(header.Result, sample, token));
        stride = totals.Processes.Max(process => sample.MostRows(process.Id));
        events = new(sample.Count, "events", [.. EventColumns, .. header.Variations.Select(variation => variation.Name)]);
        particles = new(sample.Count * stride, "properties", ParticleColumns);
        me2 = new(sample.Count, "properties", ["me2"]);
    }

    /// <summary>The stream must be able to read and to seek.</summary>
    public static void Write(Stream stream, EventHeader header, EventSample sample, CancellationToken token)
    {
        try
        {
            new Lheh5Writer(header, sample, token).Write(stream, token);
        }
        catch (TargetInvocationException wrapped)
        {
            // PureHDF calls itself by reflection, which hides a full disk.
            ExceptionDispatchInfo.Throw(wrapped.GetBaseException());
        }
    }

    private void Write(Stream file, CancellationToken token)
    {
        // Pythia's reader fails on the strings of free length that PureHDF writes, so all have the length of the longest.
        int longest = header.Variations.Select(variation => variation.Name).Concat(InitColumns).Max(Encoding.UTF8.GetByteCount);

        // A compact dataset is written at once with its header, and would lose the rows that come later.
        H5WriteOptions options =
            new(DefaultStringLength: longest + 1, UserBlockSize: UserBlock, PreferCompactDatasetLayout: false);
        using var stream = new GatheringStream(file);
        using (H5NativeWriter writer = Layout().BeginWrite(stream, options))
        {
            long number = 0;
            foreach (EventBlock block in sample.Blocks)
            {
                token.ThrowIfCancellationRequested();
                for (ReadOnlySpan<byte> rest = block.Records.Span; !rest.IsEmpty;)
                {
                    var e = new StoredEvent(rest, sample.Variations);
                    rest = rest[e.Bytes.Length..];
                    Add(e, number++);
                }

                Array.ForEach([events, particles, me2], table => table.Flush(writer));
            }
        }

        stream.Position = 0;
        stream.Write(Encoding.UTF8.GetBytes($"Jetwise {Checkpoint.ProgramVersion} {header.Mark}\n"));
        stream.Flush();
    }

    private H5File Layout()
    {
        (int group, int set) = header.PdfId is { } id ? (0, id) : (-1, -1);
        (double first, double second) = header.BeamEnergies;
        IReadOnlyList<FileProcess> processes = totals.Processes;
        double[] init = [header.Beam1, header.Beam2, first, second, group, group, set, set, -4, processes.Count];

        // npLO counts all rows of an event, and npNLO is −1 at leading order.
        double[] rows =
        [
            .. processes.SelectMany(p =>
                (double[])[p.Id, sample.MostRows(p.Id), -1, p.Sigma, p.Error, totals.Unit * p.LargestWeight]),
        ];
        var file = new H5File
        {
            ["version"] = (int[])[2, 0, 1],
            ["init"] = new H5Dataset(init) { Attributes = { ["properties"] = InitColumns } },
            ["procInfo"] = new H5Dataset(rows, fileDims: [(ulong)processes.Count, (ulong)ProcessColumns.Length])
            {
                Attributes = { ["properties"] = ProcessColumns },
            },
            ["events"] = events.Dataset,
            ["particles"] = particles.Dataset,
            ["jetwise_card"] = Encoding.UTF8.GetBytes(header.Card),
        };
        if (header.Origin is { } origin)
        {
            file["jetwise_run"] = Encoding.UTF8.GetBytes(origin);
        }

        if (sample.HasMe2)
        {
            file["me2"] = me2.Dataset;
        }

        return file;
    }

    private void Add(in StoredEvent e, long number)
    {
        // The process ids count from 1 without a gap, as the rows of procInfo must.
        StoredHead head = e.Head;
        events.Add(
            head.ProcessId, e.Rows.Length, number * stride, 1, head.MuF, head.MuF, head.MuR,
            double.IsNaN(head.AlphaQed) ? -1 : head.AlphaQed, head.AlphaS, totals.Unit * head.Weight);
        foreach (double weight in e.Variations)
        {
            events.Add(totals.Unit * weight);
        }

        for (int i = 0; i < e.Rows.Length; i++)
        {
            ref readonly StoredParticle p = ref e.Rows[i];
            (int mother, int other) = i < 2 ? (0, 0) : p.Mother == 0 ? (1, 2) : (2 + p.Mother, 2 + p.Mother);
            int status = i < 2 ? -1 : e.IsResonance(i) ? 2 : 1;
            particles.Add(p.Pdg, status, mother, other, p.Colour, p.AntiColour,
                p.Px, p.Py, p.Pz, p.E, p.Mass, header.LifetimeOf(e, i), p.Helicity);
        }

        particles.Pad(stride - e.Rows.Length);
        if (sample.HasMe2)
        {
            me2.Add(head.Me2);
        }
    }

    /// <summary>A dataset of known size, with the rows that wait to be written to it.</summary>
    private sealed class Table(long rows, string attribute, string[] columns)
    {
        private readonly ArrayBufferWriter<double> waiting = new();
        private ulong written;

        /// <summary>Readers take its first attribute for the names of the columns, so it has no other.</summary>
        public H5Dataset<Memory<double>> Dataset { get; } =
            new(fileDims: [(ulong)rows, (ulong)columns.Length]) { Attributes = { [attribute] = columns } };

        public void Add(params ReadOnlySpan<double> numbers) => waiting.Write(numbers);

        /// <summary>The buffer is all zeros beyond what was added.</summary>
        public void Pad(int count)
        {
            waiting.GetSpan(count * columns.Length);
            waiting.Advance(count * columns.Length);
        }

        public void Flush(H5NativeWriter writer)
        {
            ulong count = (ulong)(waiting.WrittenCount / columns.Length);
            if (count > 0)
            {
                var place = new HyperslabSelection(2, [written, 0], [count, (ulong)columns.Length]);
                writer.Write(Dataset, MemoryMarshal.AsMemory(waiting.WrittenMemory), fileSelection: place);
            }

            written += count;
            waiting.Clear();
        }
    }
}
