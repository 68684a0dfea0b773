using System.IO.Compression;

namespace Jetwise.Files;

/// <summary>The reusable memory of one piece of a text file in the making. With gzip, it is a member of its own.</summary>
internal sealed class FilePiece(bool gzip)
{
    private static readonly ZLibCompressionOptions Compression = new() { CompressionLevel = 2 };
    private readonly Utf8Buffer text = new();
    private byte[] source = [], packed = [];

    public ReadOnlyMemory<byte> Bytes { get; private set; }

    /// <summary>Copies what the piece is to be made from.</summary>
    public ReadOnlyMemory<byte> Keep(ReadOnlyMemory<byte> block)
    {
        if (source.Length < block.Length)
        {
            source = new byte[block.Length + (block.Length / 4)];
        }

        block.CopyTo(source);
        return source.AsMemory(0, block.Length);
    }

    public FilePiece Make(Action<Utf8Buffer> write)
    {
        text.Clear();
        write(text);
        Bytes = gzip ? Compress() : text.Written;
        return this;
    }

    private Memory<byte> Compress()
    {
        // Deflate never adds more than an eighth, and a short frame.
        if (packed.Length < text.Written.Length + (text.Written.Length / 8) + 64)
        {
            packed = new byte[(2 * text.Written.Length) + 64];
        }

        using var stream = new MemoryStream(packed);
        using (var zip = new GZipStream(stream, Compression, leaveOpen: true))
        {
            zip.Write(text.Written.Span);
        }

        return packed.AsMemory(0, (int)stream.Position);
    }
}
