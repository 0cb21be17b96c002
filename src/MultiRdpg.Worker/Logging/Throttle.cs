using System.Collections.Concurrent;

namespace MultiRdpg.Worker.Logging;

/// <summary>Lets each kind of message into the log once a minute. The metrics count them all. Thread-safe.</summary>
internal sealed class Throttle(TimeProvider clock)
{
    private readonly ConcurrentDictionary<string, long> _next = new(StringComparer.Ordinal);

    /// <param name="kind">One of a few fixed words, never a user's text.</param>
    public bool Allows(string kind)
    {
        var (now, next) = (clock.GetElapsedTime(0).Ticks, _next.GetOrAdd(kind, long.MinValue));
        return now >= next && _next.TryUpdate(kind, now + TimeSpan.TicksPerMinute, next);
    }
}
