namespace MultiRdpg.Worker.Probes;

/// <summary>
/// When a computation fills the heap, any thread's next allocation may be the one that fails. This runs such work again, and
/// allocates nothing itself.
/// </summary>
internal static class MemoryRetry
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    /// <summary>Runs the work until it ends without running out of memory, or until <paramref name="stop"/>. It blocks.</summary>
    public static void Run(Action work, CancellationToken stop) => Run(work, static work => work(), stop);

    /// <summary>For a place where even a closure may be too much: pass a static lambda.</summary>
    public static void Run<T>(T state, Action<T> work, CancellationToken stop)
    {
        do
        {
            try
            {
                work(state);
                return;
            }
            catch (Exception failure) when (MayPass(failure))
            {
                Wait();
            }
        }
        while (!stop.IsCancellationRequested);
    }

    /// <summary>The runtime never runs a type's initializer twice, so only a new process gets over its failure.</summary>
    public static bool MayPass(Exception failure) => Heap.IsExhausted(failure) && !IsInInitializer(failure);

    /// <summary>It blocks, because a timer needs memory.</summary>
    public static void Wait() => Thread.Sleep(Pause);

    private static bool IsInInitializer(Exception? failure) =>
        failure is TypeInitializationException || (failure is not null && IsInInitializer(failure.InnerException));
}
