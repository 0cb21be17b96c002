using System.Globalization;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Metrics;
using Prometheus;

namespace MultiRdpg.Worker.Events;

/// <summary>The metrics of the cut and join stages.</summary>
internal sealed class EventMetrics
{
    private readonly WorkerMetrics _worker;
    private readonly Counter _events;
    private readonly Counter _beforeFrom;
    private readonly Counter _skipped;
    private readonly Counter _ahead;
    private readonly Gauge _timeLag;
    private readonly Gauge _messageLag;

    public EventMetrics(WorkerMetrics worker, IMetricFactory make)
    {
        _worker = worker;
        _events = make.CreateCounter("multirdpg_events_total", "Events that were accepted.", ["partition"]);
        _timeLag = make.CreateGauge(
            "multirdpg_event_time_lag_seconds", "How far a partition's event time is behind the clock.", ["partition"]);
        _messageLag = make.CreateGauge("multirdpg_events_lag_messages", "Events that are not yet cut.", ["partition"]);
        _beforeFrom = make.CreateCounter("multirdpg_events_before_from_total", "Events left out for being before --from.");
        Gaps = make.CreateCounter(
            "multirdpg_event_gaps_total", "Times that events or pieces were deleted before they were read.");
        IntervalsLeftOut = make.CreateCounter("multirdpg_intervals_left_out_total", "Intervals that got no snapshots for that.");
        ClockSkew = make.CreateGauge(
            "multirdpg_clock_skew_seconds", "How far a source's events were ahead of the others', or behind if negative.",
            ["partition", "source"]);
        _skipped = make.CreateCounter("multirdpg_events_skipped_total", "Sound messages that give no edge.", ["reason"]);
        _ahead = make.CreateCounter("multirdpg_events_ahead_total", "Events dated ahead of the others or of the clock.");
    }

    public Gauge ClockSkew { get; }

    public Counter Gaps { get; }

    public Counter IntervalsLeftOut { get; }

    public void Count(int partition, Batch batch)
    {
        _events.WithLabels(Label(partition)).Inc(batch.Accepted);
        _ahead.Inc(batch.Ahead);
        batch.Skipped.ToList().ForEach(skipped => _skipped.WithLabels(skipped.Key).Inc(skipped.Value));
        _beforeFrom.Inc(batch.BeforeFrom);
        batch.Refused.ForEach(refused => _worker.Rejected(refused.Refusal.Reason));
    }

    /// <summary>Null removes a series.</summary>
    public void SetLag(int partition, double? seconds, long? messages)
    {
        _timeLag.SetOrRemove(seconds, Label(partition));
        _messageLag.SetOrRemove(messages, Label(partition));
    }

    private static string Label(int partition) => partition.ToString(CultureInfo.InvariantCulture);
}
