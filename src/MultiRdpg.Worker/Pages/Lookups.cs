using Confluent.Kafka;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Queries;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Pages;

/// <summary>
/// Completes what the board has from Kafka, on demand: an older alert's record, and another worker's stream. One read runs at
/// a time, for a few seconds at most. If it fails, the answer is what the board has.
/// </summary>
internal sealed class Lookups(
    WorkerSettings settings, Clients clients, KafkaConnection connection, StatusBoard board) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5), KeptFor = TimeSpan.FromSeconds(30);

    private readonly SemaphoreSlim _turn = new(1);

    // A reader goes from page to page of one stream. The collector may take it back at any time.
    private readonly WeakReference<StoredStream?> _lastStream = new(null);

    /// <summary>Whole, if it can be had; null if it is not known.</summary>
    public async Task<PastAlert?> AlertAsync(string id, CancellationToken cancellationToken)
    {
        // Just after a start, the alert may be among those that are being read.
        for (var tries = 0; tries < 20 && IsReachable && board.Reach.MayBringMore && board.Alerts.Find(id) is null; tries++)
        {
            await Task.Delay(Patience / 50, cancellationToken);
        }

        if (board.Alerts.Find(id) is { State: AlertState.Unknown } unsure)
        {
            await StreamAsync(unsure.Stream, cancellationToken);
        }

        if (board.Alerts.Find(id) is not { Result: null, Place: var (topic, partition, offset) } brief)
        {
            return board.Alerts.Find(id);
        }

        var (record, _) =
            await ReadAsync(token => TopicScan.Read(clients, [new(topic, partition, offset)], token).First(), cancellationToken);
        return brief.With(record is { IsPartitionEOF: false } ? board.Read(record)?.Result : null);
    }

    /// <summary>Null only if no worker has the stream, and nothing is known of it.</summary>
    public async Task<StreamDetail?> StreamAsync(string name, CancellationToken cancellationToken)
    {
        name = board.NameOf(name);
        if (board.Has(name))
        {
            return board.Detail(board.View(name));
        }

        var (stored, failure) = await ReadAsync(token => Stored(name, token), cancellationToken);
        var detail = board.Detail(board.View(name));
        return stored is not null
            ? detail with
            {
                Network = stored.Network,
                Settings = settings.Privacy.HidesInput ? []
                    : [.. stored.State.AllSettings.Split(' ').Except(OptionText.Describe(new()).Split(' '))
                        .DefaultIfEmpty("the defaults")],
            }
            : failure is not null
            ? detail with
            {
                Gap = $"This worker does not have the stream, and cannot read it from {settings.Topics.State}: {failure}. "
                    + "So only its results and alerts are shown.",
            }
            : detail.View is { Summary: null, Alerts: [] } ? null
            : detail with { Gap = "No worker keeps this stream's snapshots any more, so only its results and alerts are shown." };
    }

    public void Dispose() => _turn.Dispose();

    private bool IsReachable => connection.Ready.IsCompletedSuccessfully && connection.BrokersAnswer;

    private StoredStream? Stored(string name, CancellationToken cancellationToken)
    {
        if (_lastStream.TryGetTarget(out var last) && last.State.Stream == name && board.Now - last.ReadAt < KeptFor
            && !(board.View(name).Summary?.Latest.Time > last.State.Last.Time))
        {
            return last;
        }

        // Results and snapshots have the same key, so they mostly share a partition's number.
        TopicPartition[] all = [.. Enumerable.Range(0, connection.Layout.StatePartitions)
            .Select(number => new TopicPartition(settings.Topics.State, number))];
        var likely = board.View(name).Alerts.LastOrDefault(past => past.Place is not null)?.Place?.Partition;
        var state = all.GroupBy(partition => partition.Partition != likely).OrderBy(some => some.Key)
            .Select(some => StoredStreamReader.Read(clients, some, name, cancellationToken))
            .FirstOrDefault(found => found is not null);
        if (state is null)
        {
            return null;
        }

        var result = settings.Privacy.Shown(state.Last);
        board.Alerts.Add(result, state.LastAt);
        board.Chart(result, state.LastAt, worker: null, state.Detector.Window);
        var words = state.AllSettings.Split(' ');
        var (weighted, directed) = (words.Contains("weighted=true"), words.Contains("directed=true"));
        var options = settings.DetectorFor(name) with { Weighted = weighted, Directed = directed };
        _lastStream.SetTarget(last = new(state, board.Network(state, options), board.Now));
        return last;
    }

    private async Task<(T? Value, string? Failure)> ReadAsync<T>(
        Func<CancellationToken, T?> read, CancellationToken cancellationToken)
        where T : class
    {
        if (!IsReachable)
        {
            return (null, "the brokers do not answer");
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(Patience);
        try
        {
            await _turn.WaitAsync(deadline.Token);
            try
            {
                return (await OwnThread.Run(() => read(deadline.Token)), null);
            }
            finally
            {
                _turn.Release();
            }
        }
        catch (Exception failure) when (failure is KafkaException or InvalidDataException or OperationCanceledException)
        {
            return (null, failure switch
            {
                KafkaException refusal => clients.Describe(refusal.Error),
                InvalidDataException => failure.Message.TrimEnd('.'),
                _ => $"that takes over {Duration.Spell(Patience)}",
            });
        }
    }

    private sealed record StoredStream(Checkpoint State, KeptNetwork Network, DateTimeOffset ReadAt);
}
