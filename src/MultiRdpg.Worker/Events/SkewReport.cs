using System.Globalization;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Stages;
using Prometheus;

namespace MultiRdpg.Worker.Events;

/// <summary>
/// Names the sources whose events are dated ahead or come late, in a bounded metric and in the log. Thread-safe.
/// </summary>
internal sealed class SkewReport
{
    private const int MaxSeries = 20, LongestName = 100;

    private static readonly TimeSpan ShownFor = TimeSpan.FromMinutes(15);

    private readonly Dictionary<(string Partition, string Source), long> _shownAt = [];
    private readonly StageParts _parts;
    private readonly Throttle _throttle;
    private readonly Gauge _skew;

    public SkewReport(StageParts parts, CollectorRegistry registry, EventMetrics metrics)
    {
        (_parts, _throttle, _skew) = (parts, new(parts.Clock), metrics.ClockSkew);
        registry.AddBeforeCollectCallback(RemoveOld);
    }

    public void Add(int partition, Batch batch)
    {
        foreach (var (skewed, count) in batch.Skewed.Values.OrderByDescending(source => source.Count).Take(MaxSeries))
        {
            var seconds = TimeSpan.FromTicks(skewed.Ticks).TotalSeconds;
            var source = skewed.Source == "" ? "" : _parts.Settings.Privacy.Stored(skewed.Source);
            var name = _parts.Settings.Privacy.MayName(source)
                ? PlainText.Shorten(PlainText.Escape(source), LongestName)
                : "";
            Show((partition.ToString(CultureInfo.InvariantCulture), _parts.Settings.Http.Summaries ? name : ""), seconds);
            if (_throttle.Allows(seconds > 0 ? "ahead" : "behind"))
            {
                _parts.Log.ClockIsOff(
                    name == "" ? "a source" : name, (long)Math.Ceiling(Math.Abs(seconds)), seconds > 0 ? "ahead of" : "behind",
                    count, skewed.Offset, partition, _parts.Settings.Events!.Topic);
            }
        }
    }

    private void Show((string Partition, string Source) series, double seconds)
    {
        lock (_shownAt)
        {
            if (_shownAt.Count < MaxSeries || _shownAt.ContainsKey(series))
            {
                _shownAt[series] = _parts.Clock.GetTimestamp();
                _skew.WithLabels(series.Partition, series.Source).Set(seconds);
            }
        }
    }

    private void RemoveOld()
    {
        lock (_shownAt)
        {
            foreach (var (series, _) in _shownAt.Where(shown => _parts.Clock.GetElapsedTime(shown.Value) > ShownFor).ToList())
            {
                _shownAt.Remove(series);
                _skew.RemoveLabelled(series.Partition, series.Source);
            }
        }
    }
}
