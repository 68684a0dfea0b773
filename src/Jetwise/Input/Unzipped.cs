using System.IO.Compression;
using System.IO.Pipelines;

namespace Jetwise.Input;

/// <summary>Opens a file or a pipe that may be gzipped.</summary>
internal static class Unzipped
{
    /// <summary>The contents, and their first bytes, which are still to be read.</summary>
    public static Stream Of(Stream stream, out byte[] start)
    {
        start = Peek(ref stream);
        if (start is [0x1F, 0x8B, ..])
        {
            stream = new GZipStream(stream, CompressionMode.Decompress);
            start = Peek(ref stream);
        }

        return stream;
    }

    /// <summary>What the <see cref="InvalidDataException"/> of such a stream means.</summary>
    public static InputException Damaged(string name) => new($"{name} is gzipped, but damaged or cut short.");

    /// <summary>The first bytes of a stream, which is replaced by one that still has them.</summary>
    private static byte[] Peek(ref Stream stream)
    {
        byte[] start = new byte[NpyMomenta.Magic.Length];
        if (stream.CanSeek)
        {
            stream.Seek(-stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false), SeekOrigin.Current);
            return start;
        }

        var pipe = PipeReader.Create(stream, new(bufferSize: 1 << 16));
        ReadResult read = pipe.ReadAtLeastAsync(start.Length).AsTask().GetAwaiter().GetResult();
        read.Buffer.FirstSpan[..Math.Min(start.Length, read.Buffer.FirstSpan.Length)].CopyTo(start);
        pipe.AdvanceTo(read.Buffer.Start);
        stream = pipe.AsStream();
        return start;
    }
}
