using System.Text.Json;
using Confluent.Kafka;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Events;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Events.Decoding;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Inspection;

/// <summary>
/// Reads the newest messages of a topic as a worker would. It joins no group, commits nothing and creates nothing.
/// </summary>
internal sealed class TopicSampler(Clients clients, WorkerSettings settings, string topic, InputOptions options)
{
    private const long MaxBytes = 256 << 20;
    private const int ExaminedForFields = 1000;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    private readonly List<(int Partition, long Timestamp, byte[] Json)> _messages = [];
    private readonly List<Refusal> _refused = [];
    private readonly HashSet<int> _cutShort = [];

    /// <exception cref="UsageException">The topic is missing or empty.</exception>
    /// <exception cref="IOException">The brokers or the Schema Registry do not answer.</exception>
    public Sample Read(int maxMessages, CancellationToken cancellationToken)
    {
        var (partitions, retained) = Fetch(maxMessages, cancellationToken);
        var objects = _messages.Where((_, index) => index % ((_messages.Count / ExaminedForFields) + 1) == 0)
            .Select(message => FieldGuess.AsObject(message.Json)).OfType<JsonElement>().ToList();
        var sample = new Sample(
            $"Read the newest {_messages.Count + _refused.Count:N0} of about {Readable.Count(retained, "message")} in "
            + $"{Readable.Count(partitions, "partition")} of {topic}. Nothing was committed.",
            [.. objects.SelectMany(message => FieldPath.Leaves(message)).DistinctBy(field => field.Path)
                .Select(field => (field.Path, field.Value.GetRawText()))])
        { Refused = _refused };
        try
        {
            return Understand(sample, objects.Count > 0 ? FieldGuess.Of(topic, objects, options) : new());
        }
        catch (UsageException unclear)
        {
            return sample with { Problem = unclear.Message };
        }
    }

    private Sample Understand(Sample sample, EventFields fields)
    {
        var reader = new EventReader(fields, options.Stream ?? topic, settings.Limits.Snapshot, options.DateFormat);
        var (edges, read) = (new List<SampledEdge>(), reader.Event);
        foreach (var (partition, timestamp, json) in _messages)
        {
            if (reader.Read(json, timestamp) is { } refusal)
            {
                _refused.Add(refusal);
                continue;
            }

            edges.AddRange(
                from source in read.Sources.ToStrings()
                from target in read.Targets.ToStrings()
                select new SampledEdge(partition, read.Time, read.Stream, source, target, read.Weight));
        }

        // A busy partition's share of the sample reaches less far back than a quiet one's.
        var starts = edges.Where(edge => _cutShort.Contains(edge.Partition)).GroupBy(edge => edge.Partition)
            .Select(partition => partition.Take(2).Min(edge => edge.Time));
        return sample with { Chosen = fields, Edges = edges, CompleteFrom = starts.DefaultIfEmpty().Max() };
    }

    private (int Partitions, long Retained) Fetch(int maxMessages, CancellationToken cancellationToken)
    {
        using var reader = clients.Reader();
        using var admin = new DependentAdminClientBuilder(reader.Handle).Build();
        try
        {
            // Asking for all topics cannot make a broker create this one.
            var found = admin.GetMetadata(Timeout).Topics.Find(known => known.Topic == topic)
                ?? throw new UsageException(
                    $"--events: the brokers show no topic {Excerpt.Of(topic)}; check its name and your rights");
            var ranges = found.Partitions.ToDictionary(
                partition => partition.PartitionId,
                    partition => reader.QueryWatermarkOffsets(new(topic, partition.PartitionId), Timeout));
            var retained = ranges.Values.Sum(range => range.High - range.Low);
            if (retained == 0)
            {
                throw new UsageException($"--events: {topic} holds no messages; send some, and inspect it again");
            }

            // Each partition gives the same share of its messages, so that all cover about the same time.
            var share = Math.Min(1, (double)maxMessages / retained);
            var unread = ranges.Where(range => range.Value.High > range.Value.Low)
                .ToDictionary(range => range.Key, range => range.Value);
            _cutShort.UnionWith(unread.Keys.Where(partition => share < 1 || unread[partition].Low > 0));
            reader.Assign(unread.Select(range => new TopicPartitionOffset(
                topic, range.Key, range.Value.High - (long)Math.Ceiling(share * (range.Value.High - range.Value.Low)))));
            Consume(reader, unread, cancellationToken);
            return (ranges.Count, retained);
        }
        catch (KafkaException failure)
        {
            var cause = clients.HasFailedToConnect ? clients.LastError : clients.Describe(failure.Error);
            throw new IOException(
                $"cannot read {topic} at {clients.Brokers} ({cause}); check --brokers and the -X settings", failure);
        }
    }

    private void Consume(
        IConsumer<byte[]?, byte[]?> reader, Dictionary<int, WatermarkOffsets> unread, CancellationToken cancellationToken)
    {
        using var decoder = new PayloadDecoder(settings.Registry, topic);
        for (var bytes = 0L; unread.Count > 0 && bytes < MaxBytes;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var record = reader.Consume(Timeout) ?? throw new KafkaException(ErrorCode.Local_TimedOut);
            if (!unread.TryGetValue(record.Partition, out var range) || record.IsPartitionEOF || record.Offset >= range.High)
            {
                unread.Remove(record.Partition);
            }
            else if (decoder.Decode(record.Message.Value, out var json) is { } refusal)
            {
                _refused.Add(refusal);
            }
            else
            {
                _messages.Add((record.Partition, record.Message.Timestamp.UnixTimestampMs, json.ToArray()));
                bytes += json.Length;
            }
        }
    }
}
