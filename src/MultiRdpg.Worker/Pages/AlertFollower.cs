using System.Text.Json;
using Confluent.Kafka;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using MultiRdpg.Formats;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Pages;

/// <summary>
/// Reads what all workers have written, so that any of them can show any recent alert. The alerts topic has the changes and
/// recoveries; the results topic has the spikes, and says when a change has become the new normal. It joins no group and
/// commits nothing, and a worker that may read neither topic works without it.
/// </summary>
internal sealed partial class AlertFollower(
    WorkerSettings settings, Clients clients, KafkaConnection connection, StatusBoard board, ILogger log) : BackgroundService
{
    /// <summary>How many records before each partition's end it starts.</summary>
    public const int Tail = 1000;

    // librdkafka takes this offset, less n, for the nth record from the end.
    private const long TailBase = -2000;

    private static readonly TimeSpan RequestTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan NewPartitionsEvery = TimeSpan.FromMinutes(5);

    private readonly TopicSettings _topics = settings.Topics;
    private readonly HashSet<TopicPartition> _assigned = [];
    private readonly HashSet<TopicPartition> _loading = [];
    private readonly HashSet<string> _denied = [];

    // A record that there was no memory for is behind the reader's position, so a new reader starts from the tails again.
    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        settings.Http.Pages ? OwnThread.Run(() => MemoryRetry.Run(() => Run(stoppingToken), stoppingToken)) : Task.CompletedTask;

    private void Run(CancellationToken stop)
    {
        connection.Ready.Wait(stop);
        _assigned.Clear();
        _loading.Clear();
        using var reader = clients.Reader();
        var nextLookUp = 0L;
        while (!stop.IsCancellationRequested)
        {
            if (Environment.TickCount64 >= nextLookUp)
            {
                var found = AssignNewPartitions(reader, _topics.Alerts) && AssignNewPartitions(reader, _topics.Results);
                nextLookUp = Environment.TickCount64 + (long)(found ? NewPartitionsEvery : RequestTimeout).TotalMilliseconds;
            }

            ReadOne(reader);
            board.Notice = Notice();
        }
    }

    // The topics may also hold another program's records.
    private static Result? Parse(byte[]? value)
    {
        try
        {
            var result = ResultJson.Parse(value);
            return IsWhole(result.Alert) && IsWhole(result.Spike)
                && result.OpenIncidents.All(open => open is { Id: not null, Summary: not null })
                ? result
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static bool IsWhole(Alert? alert) => alert is null
        || (alert is { Id: not null, Summary: not null, TopNodes: not null }
            && alert.Evidence is null or { Times: not null, Series: not null, Neighbourhood: not null }
            && alert.TopNodes.All(node => node?.Id is not null)
            && alert.TopEdges.Concat(alert.Evidence?.Neighbourhood ?? [])
                .All(edge => edge is { Source: not null, Target: not null })
            && (alert.Evidence?.Series ?? []).All(series => series?.Values is not null));

    [LoggerMessage(
        LogLevel.Warning, "This worker may not read {Topic}, so its pages lack what other workers wrote there. Grant it Read.")]
    private static partial void MayNotRead(ILogger log, string topic);

    private string? Notice() =>
        _denied.Contains(_topics.Alerts)
            ? $"This worker may not read {_topics.Alerts}, so it shows its own alerts and may lack others."
        : _assigned.Count == 0 || _loading.Count > 0 ? StatusBoard.NotYetRead
        : _denied.Count > 0 ? $"This worker may not read {_topics.Results}, so it lacks other workers' spikes, "
            + "and shows their incidents as open until they recover."
        : null;

    private bool AssignNewPartitions(IConsumer<byte[]?, byte[]?> reader, string topic)
    {
        try
        {
            var metadata = reader.LookUp(topic, RequestTimeout)[0];
            var added = metadata.Partitions.Select(partition => new TopicPartition(topic, partition.PartitionId))
                .Except(_assigned).ToList();
            if (added.Count > 0)
            {
                reader.IncrementalAssign(added.Select(partition => new TopicPartitionOffset(partition, TailBase - Tail)));
                _assigned.UnionWith(added);
                _loading.UnionWith(topic == _topics.Alerts ? added : []);
            }

            NoteRefusal(topic, metadata.Error);
            return !metadata.Error.IsError;
        }
        catch (KafkaException)
        {
            return false;
        }
    }

    private void ReadOne(IConsumer<byte[]?, byte[]?> reader)
    {
        try
        {
            if (reader.Consume(TimeSpan.FromMilliseconds(100)) is not { } record)
            {
                return;
            }

            _denied.Remove(record.Topic);
            if (record.IsPartitionEOF)
            {
                _loading.Remove(record.TopicPartition);
            }
            else if (Parse(record.Message.Value) is { } result)
            {
                board.Alerts.Add(result, DateTimeOffset.UnixEpoch.AddMilliseconds(
                    Math.Clamp(record.Message.Timestamp.UnixTimestampMs, 0, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds())));
            }
        }
        catch (ConsumeException failure) when (!Heap.IsExhausted(failure))
        {
            // librdkafka retries by itself, also after a refusal, so a right that is granted later takes effect.
            NoteRefusal(failure.ConsumerRecord.Topic, failure.Error);
        }
    }

    private void NoteRefusal(string? topic, Error error)
    {
        if (error.Code == ErrorCode.TopicAuthorizationFailed && topic is not null && _denied.Add(topic))
        {
            MayNotRead(log, topic);
        }
    }
}
