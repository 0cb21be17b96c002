using MultiRdpg.Worker.Probes;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>
/// Limits the snapshots that are computed at once, by their number and by the free memory. First come, first served.
/// </summary>
internal sealed class ComputeSlots(int count)
{
    // A snapshot takes one slot's permits, or more if it needs more than a slot's share of the memory.
    private const int PermitsPerSlot = 16;
    private const int MaxCaution = 64;

    private static readonly TimeSpan MinBackoff = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan MaxBackoff = TimeSpan.FromMinutes(2);

    private readonly PermitQueue _permits = new(count * PermitsPerSlot);

    // Multiplies the estimates, and doubles whenever computations that ran side by side were too much.
    private volatile int _caution = 1;

    private int AllPermits => count * PermitsPerSlot;

    /// <summary>Runs the work. If memory runs out it tries again alone, for as long as it takes.</summary>
    /// <param name="work">Must have changed nothing when it throws for lack of memory.</param>
    /// <param name="bytes">An estimate of the memory that it needs.</param>
    /// <param name="doesNotFit">Is called whenever it has failed alone too.</param>
    /// <param name="cancellationToken">Stops the waiting.</param>
    public async Task<T> RunAsync<T>(Func<T> work, long bytes, Action doesNotFit, CancellationToken cancellationToken)
        where T : class
    {
        var (held, needed, result) = (0, PermitsFor(bytes), (T?)null);
        while (needed > held)
        {
            held = Math.Min(Math.Max(needed, 2 * held), AllPermits);

            // The heap may have filled up during the wait.
            result = await _permits.RunAsync(
                held, () => (needed = PermitsFor(bytes)) > held ? null : Try(work), cancellationToken);
        }

        var backoff = MinBackoff;
        while (result is null)
        {
            result = await _permits.RunAsync(AllPermits, () => TryAlone(work), cancellationToken);
            if (result is null)
            {
                doesNotFit();
                await Task.Delay(backoff, cancellationToken);
                backoff = TimeSpan.FromTicks(Math.Min(2 * backoff.Ticks, MaxBackoff.Ticks));
            }
        }

        return result;
    }

    /// <summary>
    /// For loading and saving state, which take no slot and may use the reserve. If memory runs out it tries once more, alone.
    /// </summary>
    public async Task<T> RunAtOnceOrAloneAsync<T>(Func<T> work, CancellationToken cancellationToken)
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (MemoryRetry.MayPass(failure))
        {
            DoubleCaution();
        }

        return await _permits.RunAsync(
            AllPermits,
            () =>
            {
                Heap.Compact();
                return work();
            },
            cancellationToken);
    }

    private static T? Try<T>(Func<T> work)
        where T : class
    {
        try
        {
            return Heap.Free > 0 ? work() : null;
        }
        catch (Exception failure) when (MemoryRetry.MayPass(failure))
        {
            return null;
        }
    }

    private T? TryAlone<T>(Func<T> work)
        where T : class
    {
        Heap.Compact();
        if (Try(work) is { } result)
        {
            DoubleCaution();
            return result;
        }

        Heap.Compact();
        return null;
    }

    private void DoubleCaution() => _caution = Math.Min(2 * _caution, MaxCaution);

    // Half of what is free, since the collector needs room to work.
    private int PermitsFor(long bytes) =>
        (int)Math.Clamp((double)bytes * _caution / Math.Max(1, Heap.Free / 2) * AllPermits, PermitsPerSlot, AllPermits);
}
