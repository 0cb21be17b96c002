using MultiRdpg.Formats;
using MultiRdpg.Formats.Events;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Events.Decoding;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events.Cut;

/// <summary>
/// Puts each message into a batch, as pairs of its interval or as a dead letter. It keeps nothing from one message to the next,
/// so any sorter will do for any partition. Not thread-safe.
/// </summary>
internal sealed class EventSorter(WorkerSettings settings) : IDisposable
{
    private readonly Grid _grid = new(settings.Events!);
    private readonly EventDecoder _decoder = new(settings);

    /// <summary>Text that changes with the settings of the decoding.</summary>
    public string Decoding => _decoder.Settings;

    /// <summary>Gives the event's timing, or null if the message says nothing of the time.</summary>
    /// <exception cref="RegistryUnavailableException">Nothing has changed; try again.</exception>
    public Timing? Sort(in FetchedMessage message, EventClock clock, SkewWatch skew, Batch batch)
    {
        // Release 0.2.0 refused a list, and its rounds must repeat as they were.
        if (clock.FollowsPairRule || EventList.Split(message.Value) is not { } events)
        {
            return SortOne(message, clock, skew, batch);
        }

        Timing? timing = null;
        foreach (var one in events)
        {
            var own = SortOne(message with { Value = one }, clock, skew, batch);
            timing = timing == Timing.OnTime ? timing : own ?? timing;
        }

        return timing;
    }

    public void Dispose() => _decoder.Dispose();

    private Timing? SortOne(in FetchedMessage message, EventClock clock, SkewWatch skew, Batch batch)
    {
        var read = _decoder.Event;
        var refusal = message.Value is null ? null : _decoder.Read(message.Value, message.Timestamp, message.Headers);
        batch.Messages++;
        if (message.Value is null || refusal is { IsSkip: true })
        {
            // A post that answers nobody still shows that its producer is alive, and what time it is.
            batch.Skip(message, refusal?.Reason ?? Batch.Tombstone);
            return refusal is null || read.Time <= (_grid.From ?? Grid.None) || clock.FollowsPairRule
                ? null
                : clock.Observe(read.Time);
        }

        if ((refusal ?? CheckWeight(read)) is { } unusable)
        {
            batch.Refuse(message, settings.Privacy.Shown(unusable));
            return null;
        }

        if (read.Time < _grid.From)
        {
            clock.ObserveBeforeFrom(read.Time);
            batch.BeforeFrom++;
            return null;
        }

        var timing = clock.Observe(read.Time);
        skew.See(read, message.Offset, timing, clock, batch);
        if (timing is Timing.Late or Timing.Future)
        {
            batch.Refuse(message, timing == Timing.Late ? Late(read.Time, clock.Watermark) : Future(read.Time));
        }
        else if (read.Weight != 0 && read.Sources.Count > 0 && read.Targets.Count > 0)
        {
            batch.Add(read, clock.Interval, settings.Privacy);
        }

        return timing;
    }

    private static string Show(long time) => Readable.Time(new DateTimeOffset(time, TimeSpan.Zero));

    private static Refusal Future(long time) => new(
        Reasons.FutureTime,
        $"the time {Show(time)} is too far ahead; correct the producer's clock, or raise Limits:MaxFuture");

    private Refusal Late(long time, long watermark) => new(
        Reasons.Late,
        $"the time {Show(time)} came when all intervals before {Show(_grid.StartOf(watermark))} were closed; "
        + "send events sooner, or raise --grace");

    private Refusal? CheckWeight(Event read) => read.Weight < 0 && settings.DetectorFor(read.Stream).Weighted
        ? new(Refusal.BadField, $"the weight {read.Weight} is negative; send weights of 0 or more, or leave out --weighted")
        : null;
}
