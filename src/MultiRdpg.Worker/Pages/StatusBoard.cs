using System.Collections.Concurrent;
using Confluent.Kafka;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Queries;
using MultiRdpg.Streaming.Windows;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Pages;

/// <summary>What the pages and the API show from memory: this worker's streams, and every worker's alerts. Thread-safe.</summary>
internal sealed class StatusBoard(WorkerSettings settings, TimeProvider clock)
{
    private const long WholeAlertBytes = 32 << 20, BriefAlertBytes = 112 << 20;

    private readonly Histories _histories =
        new(CycleHint.LongestHistory, settings.DetectorFor) { IgnoresAge = settings.Events?.PageOnBackfill ?? false };

    // The very objects that the pipeline holds, so they cost no memory here.
    private readonly ConcurrentDictionary<string, Checkpoint> _own = new(StringComparer.Ordinal);

    public AlertLog Alerts { get; } = new(Share(WholeAlertBytes, 16), Share(BriefAlertBytes, 6));

    /// <summary>How much of the topics has been read.</summary>
    public TopicReach Reach { get; set; } = new();

    public DateTimeOffset Now => clock.GetUtcNow();

    /// <summary>Takes the newest state of one of this worker's streams: after a snapshot, or as it was stored.</summary>
    public void Show(Checkpoint state)
    {
        _own[state.Stream] = state;
        _histories.Add(state.Last, state.LastAt, isOwn: true, state.Detector.Window);
        Alerts.Add(state.Last, state.LastAt);
    }

    /// <summary>Takes a result of any worker, for its stream's status and charts.</summary>
    public void Chart(Result result, DateTimeOffset written, string? worker, IReadOnlyList<Snapshot>? window = null) =>
        _histories.Add(result, written, isOwn: false, window, worker);

    /// <summary>The stream has gone to another worker, or has expired.</summary>
    public void Forget(string stream)
    {
        _own.TryRemove(stream, out _);
        _histories.Disown(stream);
    }

    public bool Has(string stream) => _own.ContainsKey(stream);

    /// <summary>The most urgent first.</summary>
    public StreamView[] Streams()
    {
        // Whichever worker had these has let them expire.
        var now = Now;
        _histories.Forget(stream => !stream.IsOwn && now - stream.Arrived > settings.Limits.IdleExpiry);
        return StreamView.ByUrgency(_histories, Alerts, now);
    }

    /// <summary>A link that a rule made from a metric's label has the name with its control characters spelt out.</summary>
    public string NameOf(string given) => Has(given) || !given.Contains('\\', StringComparison.Ordinal)
        ? given
        : Streams().Select(stream => stream.Name).OrderBy(name => name != given)
            .FirstOrDefault(name => name == given || PlainText.Escape(name) == given, given);

    public StreamView View(string stream) => new(stream, _histories.Summary(stream), Alerts.OfStream(stream), Now);

    public KeptNetwork Network(Checkpoint state, DetectorOptions options) =>
        new(state.Detector, options) { MayName = settings.Privacy.MayName };

    /// <summary>Null if it is no result. It may have been written under other settings of privacy.</summary>
    public ResultRecord? Read(ConsumeResult<byte[]?, byte[]?> record) =>
        ResultRecord.Of(record, Now) is { } read ? read with { Result = settings.Privacy.Shown(read.Result) } : null;

    /// <summary>With the kept snapshots, if the stream is this worker's.</summary>
    public StreamDetail Detail(StreamView stream)
    {
        stream = stream.WithPoints(_histories);
        if (!_own.TryGetValue(stream.Name, out var state))
        {
            return new(stream, Network: null, Options: null, Settings: []);
        }

        var options = settings.DetectorFor(stream.Name);
        return new(stream, Network(state, options), options, [.. OptionText.Flags(options)]);
    }

    /// <summary>
    /// Searches the nodes of this worker's streams, and those that alerts name. Of each stream it has the largest communities,
    /// since making all maps anew would cost too much.
    /// </summary>
    public NameSearch Search(string text, IEnumerable<StreamView> streams) => new(
        text,
        [
            .. from stream in streams
               let network = _own.TryGetValue(stream.Name, out var state) ? Network(state, settings.Detector) : null
               select NameSearch.Source.Of(stream, network, stream.Summary?.Latest.Communities?.Largest ?? []),
        ]);

    // A worker with little memory keeps fewer alerts.
    private static long Share(long bytes, int ofHeap) => Math.Min(bytes, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / ofHeap);
}
