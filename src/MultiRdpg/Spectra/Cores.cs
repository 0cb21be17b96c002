namespace MultiRdpg.Spectra;

/// <summary>
/// Shares the cores among computations that run side by side, such as those of several streams. A loop that spreads over
/// cores which are busy anyway only adds waiting. No result depends on the share.
/// </summary>
internal readonly struct Cores : IDisposable
{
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

    public void Dispose() => Interlocked.Decrement(ref _taken);
}
