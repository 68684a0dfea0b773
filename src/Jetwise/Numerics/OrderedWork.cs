using System.Runtime.ExceptionServices;

namespace Jetwise.Numerics;

/// <summary>Does numbered pieces of work on several threads, and hands the results over in their order.</summary>
internal static class OrderedWork
{
    /// <summary>
    /// The results of pieces <paramref name="first"/> up to <paramref name="end"/>. The threads run only a little ahead of the
    /// reader, and are stopped through the token given to <paramref name="work"/> when the reader leaves.
    /// </summary>
    public static IEnumerable<T> Map<T>(
        long first, long end, int threads, Func<long, CancellationToken, T> work, CancellationToken token)
        where T : class
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(token);
        var window = new Window<T>(first, end, 4 * threads, work, stop.Token);
        int needed = (int)Math.Clamp(end - first, 0, threads);
        Thread[] workers = [.. Enumerable.Range(0, needed).Select(_ => new Thread(window.Fill))];
        using CancellationTokenRegistration waking = stop.Token.Register(window.Wake);
        try
        {
            foreach (Thread worker in workers)
            {
                worker.IsBackground = true;
                worker.Start();
            }

            for (long piece = first; piece < end; piece++)
            {
                T? result = window.Take(piece);
                token.ThrowIfCancellationRequested();
                yield return result!;
            }
        }
        finally
        {
            stop.Cancel();
            Array.ForEach(workers, worker => worker.Join());
        }
    }

    private sealed class Window<T>(long first, long end, int size, Func<long, CancellationToken, T> work, CancellationToken token)
        where T : class
    {
        private readonly T?[] results = new T?[size];
        private long started = first, taken = first;
        private ExceptionDispatchInfo? failure;

        public void Fill()
        {
            try
            {
                while (Claim() is { } piece)
                {
                    T result = work(piece, token);
                    lock (results)
                    {
                        results[piece % size] = result;
                        Monitor.PulseAll(results);
                    }
                }
            }
            catch (OperationCanceledException) when (token.IsCancellationRequested)
            {
                // The reader has left or is about to.
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
                Wake();
            }
        }

        /// <summary>Waits for a result; null if the work was cancelled.</summary>
        public T? Take(long piece)
        {
            lock (results)
            {
                while (results[piece % size] is null && !token.IsCancellationRequested)
                {
                    failure?.Throw();
                    Monitor.Wait(results);
                }

                (T? result, results[piece % size]) = (results[piece % size], null);
                taken++;
                Monitor.PulseAll(results);
                return result;
            }
        }

        public void Wake()
        {
            lock (results)
            {
                Monitor.PulseAll(results);
            }
        }

        private long? Claim()
        {
            lock (results)
            {
                while (started - taken >= size && !token.IsCancellationRequested)
                {
                    Monitor.Wait(results);
                }

                return started < end && !token.IsCancellationRequested ? started++ : null;
            }
        }
    }
}
