using System.Collections.Concurrent;
using MultiRdpg.Streaming;

namespace MultiRdpg.Reports.History;

/// <summary>
/// The alerts of all streams, and what has become of each. Results may come more than once and in any order, as they do when
/// a worker reads its own and the topics'. Thread-safe, and no question holds up a writer.
/// </summary>
/// <param name="wholeBytes">The memory for the newest alerts, whole.</param>
/// <param name="briefBytes">The memory for what the lists need of many more.</param>
internal sealed class AlertLog(long wholeBytes = 64 << 20, long briefBytes = 128 << 20)
{
    private const int MostStreams = 200_000;

    // A change is raised within so many alerts of a spike that was its first snapshot.
    private const int AlertsAfterASpike = 8;

    private readonly Lock _gate = new();
    private readonly AlertStore _store = new(wholeBytes, briefBytes);
    private readonly ConcurrentDictionary<string, Progress> _streams = new(StringComparer.Ordinal);

    /// <inheritdoc cref="AlertStore.DroppedUntil"/>
    public DateTimeOffset? DroppedUntil => _store.DroppedUntil;

    /// <param name="result">Any result. One without an alert still says which incidents are open.</param>
    /// <param name="written">When it was produced. The oldest alerts make room for new ones.</param>
    /// <param name="place">Where it is in Kafka, if it was read there.</param>
    /// <param name="isFollowed">Whether the stream's later results will come here too.</param>
    public void Add(Result result, DateTimeOffset written, RecordPlace? place = null, bool isFollowed = true)
    {
        PastAlert[] raised =
            [.. new[] { result.Alert, result.Spike }.OfType<Alert>().Select(alert => PastAlert.Of(result, alert))];
        lock (_gate)
        {
            NoteProgress(result, isFollowed);
            Array.ForEach(raised, past => _store.Keep(past with { Place = place }, written));
            foreach (var open in result.OpenIncidents)
            {
                if (_store.Find(open.Id) is null)
                {
                    var summary = new Alert(open.Id, 0, open.OnsetTime, open.Summary, []) { Impact = open.Impact };
                    _store.Keep(new(result.Stream, summary, open.OnsetTime, Result: null) { IsSummaryOnly = true }, written);
                }

                _store.Update(open.Id, past => past.LastOpen >= result.Time ? past : past with { LastOpen = result.Time });
            }
        }
    }

    /// <summary>Says that nothing later than what has come is known of these streams.</summary>
    public void MarkFollowed(Func<string, bool> streams)
    {
        lock (_gate)
        {
            foreach (var (name, progress) in _streams.Where(stream => streams(stream.Key)))
            {
                _streams[name] = progress with { IsFollowed = true };
            }
        }
    }

    public PastAlert? Find(string id) =>
        _store.Find(id) is { } past ? Array.Find(OfStream(past.Stream), each => each.Id == id) : null;

    /// <summary>Oldest first.</summary>
    public PastAlert[] OfStream(string stream) => Followed(stream, _store.All.Where(past => past.Stream == stream));

    /// <summary>Each stream's alerts, oldest first.</summary>
    public Dictionary<string, PastAlert[]> ByStream() => _store.All.GroupBy(past => past.Stream, StringComparer.Ordinal)
        .ToDictionary(stream => stream.Key, stream => Followed(stream.Key, stream), StringComparer.Ordinal);

    private static string? LastingAlertOf(PastAlert spike, IEnumerable<PastAlert> later) =>
        later.Take(AlertsAfterASpike).FirstOrDefault(other => other.Alert.OnsetTime <= spike.Raised
            && (spike.Nodes.Length == 0 || other.Nodes.Length == 0 || spike.Nodes.Intersect(other.Nodes).Any()))?.Id;

    /// <summary>Puts a stream's alerts in order, and tells each what came after it.</summary>
    private PastAlert[] Followed(string stream, IEnumerable<PastAlert> alerts)
    {
        PastAlert[] all = [.. alerts.OrderBy(past => past.Raised).ThenBy(past => !past.IsSpike)
            .ThenBy(past => past.Id, StringComparer.Ordinal)];
        var (progress, recoveries, later) =
            (_streams.GetValueOrDefault(stream), new Dictionary<string, Alert>(), new Stack<PastAlert>());
        for (var index = all.Length - 1; index >= 0; index--)
        {
            var past = all[index];
            var recovery = recoveries.GetValueOrDefault(past.Id);
            all[index] = past with
            {
                Interval = progress.Interval,
                Recovery = recovery,
                PartOf = past.IsSpike ? LastingAlertOf(past, later) : null,
                State = recovery is not null ? AlertState.Recovered
                    : past.LastOpen is null ? AlertState.Untracked
                    : past.LastOpen < progress.Last ? AlertState.NewNormal
                    : progress.IsFollowed ? AlertState.Open
                    : AlertState.Unknown,
            };
            if (past.Alert.Resolves is { } resolved)
            {
                recoveries[resolved] = past.Alert;
            }

            if (!past.IsSpike)
            {
                later.Push(past);
            }
        }

        return all;
    }

    private void NoteProgress(Result result, bool isFollowed)
    {
        if (!_streams.TryGetValue(result.Stream, out var known) && _streams.Count >= MostStreams)
        {
            _streams.Keys.Except(_store.All.Select(past => past.Stream)).ToList()
                .ForEach(name => _streams.TryRemove(name, out _));
        }

        TimeSpan?[] steps =
        [
            known.Interval,
            known.Last == default ? null : (result.Time - known.Last).Duration(),
            result.Alert?.Evidence?.Times is [.., var before, var last] ? last - before : null,
        ];
        _streams[result.Stream] = new(
            result.Time > known.Last ? result.Time : known.Last,
            steps.Where(step => step > TimeSpan.Zero).Min(),
            known.IsFollowed || isFollowed);
    }

    /// <summary>
    /// The time of a stream's newest result that is known, its shortest step, and whether later results will come.
    /// </summary>
    private readonly record struct Progress(DateTimeOffset Last, TimeSpan? Interval, bool IsFollowed);
}
