using System.Collections.Concurrent;

namespace Jetwise.Numerics;

/// <summary>Lends objects that serve one thread at a time, and makes no more of them than are in use at once.</summary>
internal sealed class Pool<T>(Func<T> make)
{
    private readonly ConcurrentStack<T> idle = new();

    /// <summary>An object whose work threw may be in any state, and is not lent again.</summary>
    public TResult Use<TResult>(Func<T, TResult> work)
    {
        T item = idle.TryPop(out T? found) ? found : make();
        TResult result = work(item);
        idle.Push(item);
        return result;
    }
}
