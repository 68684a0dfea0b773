using System.Runtime.ExceptionServices;

namespace Jetwise.Numerics;

/// <summary>Lets the pieces of <see cref="OrderedWork"/> read something that can only be read in order.</summary>
internal sealed class Turns
{
    private readonly object gate = new();
    private long next;
    private ExceptionDispatchInfo? failure;

    /// <summary>Waits until all pieces before this one have read. If one of them failed, so does this.</summary>
    public T Take<T>(long piece, Func<T> read)
    {
        lock (gate)
        {
            while (next != piece)
            {
                Monitor.Wait(gate);
            }

            next++;
            Monitor.PulseAll(gate);
            failure?.Throw();
            try
            {
                return read();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
                throw;
            }
        }
    }
}
