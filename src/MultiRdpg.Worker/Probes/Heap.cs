namespace MultiRdpg.Worker.Probes;

/// <summary>The managed heap's limit and use. In a container the limit is 75% of the container's.</summary>
internal static class Heap
{
    public const long Mebibyte = 1 << 20;

    // The collector takes memory in regions of a mebibyte or more for each generation, so a smaller reserve is of little use.
    private const long MinReserve = 8 * Mebibyte;

    public static long Limit => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>As of the last collection, so it may include garbage.</summary>
    public static long Used => GC.GetGCMemoryInfo() is var last ? last.HeapSizeBytes - last.FragmentedBytes : 0;

    /// <summary>What computations may take. The rest is kept for polling, writing and the probes.</summary>
    public static long Free => Limit - Math.Max(Limit / 10, MinReserve) - Used;

    public static void Compact() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

    /// <summary>Also when parallel code or a library has wrapped it.</summary>
    public static bool IsExhausted(Exception? failure) => failure switch
    {
        null => false,
        OutOfMemoryException => true,

        // The first is tried on its own, because the list of them all takes memory.
        AggregateException several => IsExhausted(several.InnerException) || several.InnerExceptions.Any(IsExhausted),
        _ => IsExhausted(failure.InnerException),
    };

    /// <param name="what">What does not fit.</param>
    /// <param name="bytes">What it is thought to need.</param>
    public static Problem Shortage(string what, long bytes = 0) => new(
        Problem.Memory,
        $"{what} does not fit in the heap of {Limit / Mebibyte:N0} MiB, of which {Used / Mebibyte:N0} MiB are in use; "
        + $"raise the memory limit to {Math.Max(2 * Limit, Used + (2 * bytes)) * 4 / 3 / Mebibyte:N0} MiB or more");
}
