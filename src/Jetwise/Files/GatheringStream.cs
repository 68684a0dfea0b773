namespace Jetwise.Files;

/// <summary>
/// Buffers a writer that seeks before each small write, as PureHDF does for every row. A <see cref="BufferedStream"/> alone would
/// go to the disk at each seek, even one to where it already is. It leaves the file open.
/// </summary>
internal sealed class GatheringStream(Stream file) : Stream
{
#pragma warning disable CA2213 // Disposing of it would close the file.
    private readonly BufferedStream buffered = new(file, 1 << 20);
#pragma warning restore CA2213

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => true;

    public override long Length => buffered.Length;

    public override long Position
    {
        get => buffered.Position;
        set => Seek(value, SeekOrigin.Begin);
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        origin == SeekOrigin.Begin && offset == Position ? offset : buffered.Seek(offset, origin);

    public override int Read(byte[] buffer, int offset, int count) => buffered.Read(buffer, offset, count);

    public override void Write(byte[] buffer, int offset, int count) => buffered.Write(buffer, offset, count);

    public override void Write(ReadOnlySpan<byte> buffer) => buffered.Write(buffer);

    public override void SetLength(long value) => buffered.SetLength(value);

    public override void Flush() => buffered.Flush();
}
