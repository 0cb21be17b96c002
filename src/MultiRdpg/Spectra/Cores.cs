using System.Runtime.ExceptionServices;

namespace MultiRdpg.Spectra;

/// <summary>
/// Shares the cores among computations that run side by side, such as those of several streams. A loop that spreads over
/// cores which are busy anyway only adds waiting. No result depends on the share.
/// </summary>
internal readonly struct Cores : IDisposable
{
    /// <summary>Below this many additions, waking another thread takes longer than the work.</summary>
    public const long WorkWorthThreads = 4_000_000;

    private static readonly long HeapBytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
    private static int _taken;

    /// <summary>The caller's own core, and those that nobody has taken.</summary>
    public static int Free =>
        Math.Clamp(Environment.ProcessorCount + 1 - Volatile.Read(ref _taken), 1, Environment.ProcessorCount);

    /// <summary>Counts one core as busy, until the value is disposed.</summary>
    public static Cores TakeOne()
    {
        Interlocked.Increment(ref _taken);
        return default;
    }

    /// <summary>
    /// As many of the free cores as can have so much working memory each, in a quarter of the heap and half of what is free.
    /// </summary>
    public static int FreeFor(long bytes)
    {
        var room = Math.Min(HeapBytes / 4, (HeapBytes - GC.GetTotalMemory(forceFullCollection: false)) / 2);
        return (int)Math.Clamp(room / Math.Max(1, bytes), 1, Free);
    }

    /// <summary>Two results: side by side if a core is free and that is allowed, or else one after the other.</summary>
    public static (TFirst, TSecond) Both<TFirst, TSecond>(bool parallel, Func<TFirst> first, Func<TSecond> second)
    {
        (TFirst First, TSecond Second) both = default;
        Action[] parts = [() => both.First = first(), () => both.Second = second()];
        For(parts.Length, parallel, part => parts[part]());
        return both;
    }

    /// <summary>Makes results on so many threads, and uses them one at a time, in order.</summary>
    public static void InOrder<T>(
        int count, int threads, Func<int, T> make, Action<int, T> use, CancellationToken cancellationToken = default)
    {
        var made = new T[threads];
        for (var first = 0; first < count; first += threads)
        {
            var batch = Math.Min(threads, count - first);
            For(batch, threads, i => made[i] = make(first + i), cancellationToken);
            for (var i = 0; i < batch; i++)
            {
                use(first + i, made[i]);
            }
        }
    }

    /// <summary>Runs the action for 0 to count − 1: on the free cores, or in order on this one.</summary>
    public static void For(int count, bool parallel, Action<int> action, CancellationToken cancellationToken = default) =>
        For(count, parallel ? Free : 1, action, cancellationToken);

    /// <summary>The same on at most so many threads.</summary>
    public static void For(int count, int threads, Action<int> action, CancellationToken cancellationToken = default)
    {
        if (threads > 1 && count > 1)
        {
            try
            {
                Parallel.For(0, count, new() { MaxDegreeOfParallelism = threads, CancellationToken = cancellationToken }, action);
            }
            catch (AggregateException failures)
            {
                // Callers tell short memory from other faults by the exception's type, however many threads ran.
                // Short memory is retried, so it must not hide a fault on another thread.
                ExceptionDispatchInfo.Throw(failures.InnerExceptions.FirstOrDefault(IsFault) ?? failures.InnerExceptions[0]);
            }

            return;
        }

        for (var k = 0; k < count; k++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            action(k);
        }
    }

    public void Dispose() => Interlocked.Decrement(ref _taken);

    private static bool IsFault(Exception failure) => failure is not (OutOfMemoryException or OperationCanceledException);
}
