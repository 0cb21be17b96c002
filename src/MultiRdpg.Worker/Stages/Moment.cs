namespace MultiRdpg.Worker.Stages;

/// <summary>A reading of both clocks, in ticks: UTC, and the worker's uptime, which never jumps.</summary>
internal readonly record struct Moment(long Utc, long Uptime)
{
    public static Moment Of(TimeProvider clock) => new(clock.GetUtcNow().UtcTicks, clock.GetElapsedTime(0).Ticks);
}
