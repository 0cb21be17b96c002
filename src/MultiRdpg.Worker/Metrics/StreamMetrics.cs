using System.Globalization;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Windows;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.State;
using Prometheus;

namespace MultiRdpg.Worker.Metrics;

/// <summary>
/// The series by stream. The gauges come from the stored state alone, so every owner shows the same. Not thread-safe.
/// </summary>
internal sealed class StreamMetrics
{
    private readonly Counter _snapshots;
    private readonly Counter _changes;
    private readonly Counter _spikes;
    private readonly IncidentMetrics _incidents;
    private readonly CommunityMetrics _communities;
    private readonly WorkerSettings _settings;
    private readonly Gauge _lastChange;
    private readonly Gauge _lambda;
    private readonly Gauge _without;
    private readonly (Gauge Gauge, Func<Checkpoint, double?> Value)[] _gauges;
    private readonly Dictionary<string, int> _dimensions = new(StringComparer.Ordinal);
    private readonly HashSet<string> _leftOut = new(StringComparer.Ordinal);

    public StreamMetrics(IMetricFactory make, WorkerSettings settings)
    {
        (_settings, _communities) = (settings, new(make));
        _snapshots = make.CreateCounter("multirdpg_snapshots_total", "Snapshots that got a result.", ["stream"]);
        _changes = make.CreateCounter("multirdpg_changes_total", "Changes found, without recoveries.", ["stream"]);
        _spikes = make.CreateCounter("multirdpg_spikes_total", "Snapshots that were odd on their own.", ["stream"]);
        _lastChange = ByStream("last_change_timestamp_seconds", "When the latest change was found.");
        _incidents = new IncidentMetrics(make, settings.Http.Summaries);
        _lambda = make.CreateGauge(
            "multirdpg_lambda", "The latest snapshot's weight on each dimension.", ["stream", "dimension"]);
        _without = make.CreateGauge("multirdpg_streams_without_metrics", "Streams past Limits:MaxStreamsWithMetrics.");
        _gauges =
        [
            (ByStream("last_snapshot_timestamp_seconds", "When the latest snapshot was processed."),
                state => Seconds(state.LastAt)),
            (ByStream("last_spike_timestamp_seconds", "When the latest spike was found."), state => Seconds(state.LastSpikeAt)),
            (ByStream("last_change_score", "How rare the latest change is in its stream, from 0 to 100."),
                state => state.LastChangeScore),
            (ByStream("communities", "How many communities the stream has."), state => state.Last.Communities?.Count),
            (ByStream("snapshot_interval_seconds", "The median gap between recent snapshots' times."),
                state => state.Interval?.TotalSeconds),
            (ByStream("change_p_value", "The change test's latest p-value."), state => state.Last.Change?.PValue),
            (ByStream("change_effect", "The size of the latest difference, relative to the network before."),
                state => state.Last.Change?.Effect),
            (ByStream("homogeneity_p_value", "The homogeneity test's latest p-value."), state => state.Last.Homogeneity?.PValue),
            (ByStream("homogeneity_statistic", "The homogeneity test's latest T."), state => state.Last.Homogeneity?.Statistic),
            (ByStream("nodes", "The latest snapshot's nodes."), state => state.Last.Nodes),
            (ByStream("edges", "The latest snapshot's edges."), state => state.Last.Edges),
            (ByStream("window_bytes", "The memory that the stream's window takes once it is full."),
                state => WindowCost.WhenFull(state.Detector.Window, settings.DetectorFor(state.Stream))),
        ];

        Gauge ByStream(string name, string help) => make.CreateGauge($"multirdpg_{name}", help, ["stream"]);
    }

    /// <param name="state">Where the stream stands.</param>
    /// <param name="count">Whether its last result is new, rather than loaded.</param>
    public void Show(Checkpoint state, bool count = false)
    {
        var label = PlainText.Escape(state.Stream);
        var fits = _dimensions.ContainsKey(label) || _dimensions.Count < _settings.Limits.MaxStreamsWithMetrics;
        _ = fits ? _leftOut.Remove(label) : _leftOut.Add(label);
        _without.Set(_leftOut.Count);
        if (fits)
        {
            Array.ForEach(_gauges, series => series.Gauge.SetOrRemove(series.Value(state), label));
            SetLambda(label, state.Last.Lambda);
            _communities.Show(label, state.Last.Communities, _settings.DetectorFor(state.Stream).Directed);

            // Backfill is history, and must not page, even for an incident that outlasts it.
            var isNews = count && !state.IsBackfill;
            _incidents.Show(label, [.. state.Last.OpenIncidents.ExceptBy(state.BackfilledIncidents, open => open.Id)]);
            _changes.WithLabels(label).Inc(isNews && state.Last.Alert is { Kind: AlertKind.Change } ? 1 : 0);
            _spikes.WithLabels(label).Inc(isNews && state.Last.Spike is not null ? 1 : 0);
            _snapshots.WithLabels(label).Inc(count ? 1 : 0);
        }

        // This is exempt from the limit, so that every stream can page. It is set after the incidents and scraped before
        // them, because the rule takes a new time without an incident for a change that it has missed.
        _lastChange.SetOrRemove(Seconds(state.LastChangeAt), label);
    }

    public void Forget(string stream)
    {
        var label = PlainText.Escape(stream);
        Array.ForEach(_gauges, series => series.Gauge.RemoveLabelled(label));
        SetLambda(label, []);
        _lastChange.RemoveLabelled(label);
        _snapshots.RemoveLabelled(label);
        _changes.RemoveLabelled(label);
        _spikes.RemoveLabelled(label);
        _incidents.Show(label, []);
        _communities.Show(label, null);
        _dimensions.Remove(label);
        _leftOut.Remove(label);
        _without.Set(_leftOut.Count);
    }

    private static double? Seconds(DateTimeOffset? time) => time?.ToUnixTimeMilliseconds() / 1000.0;

    private void SetLambda(string label, IReadOnlyList<double> lambda)
    {
        for (var d = 0; d < Math.Max(lambda.Count, _dimensions.GetValueOrDefault(label)); d++)
        {
            _lambda.SetOrRemove(d < lambda.Count ? lambda[d] : null, label, (d + 1).ToString(CultureInfo.InvariantCulture));
        }

        _dimensions[label] = lambda.Count;
    }
}
