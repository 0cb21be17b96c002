using System.Text.Json;
using Confluent.Kafka;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Events;
using MultiRdpg.Formats.Files;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Tables;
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
    private const int ExaminedForFields = 1000, MaxEdges = 2_000_000;

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    private readonly List<(int Partition, long Timestamp, byte[] Json, Headers? Headers)> _messages = [];
    private readonly List<Refusal> _refused = [];
    private readonly HashSet<int> _cutShort = [];
    private int _read;

    /// <exception cref="UsageException">The topic is missing or empty.</exception>
    /// <exception cref="IOException">The brokers or the Schema Registry do not answer.</exception>
    public Sample Read(int maxMessages, CancellationToken cancellationToken)
    {
        // This refuses the roles that are for files only.
        var named = EventFields.Of(options.Columns ?? new());
        var (partitions, retained) = Fetch(maxMessages, cancellationToken);
        var objects = _messages.Where((_, index) => index % ((_messages.Count / ExaminedForFields) + 1) == 0)
            .Select(message => FieldGuess.AsObject(message.Json)).OfType<JsonElement>().ToList();
        var sample = new Sample(
            $"Read the newest {_read:N0} of about {Readable.Count(retained, "message")} in "
            + $"{Readable.Count(partitions, "partition")} of {topic}. Nothing was committed.",
            [.. objects.SelectMany(message => FieldPath.Leaves(message))
                .GroupBy(field => field.Path, (_, all) =>
                    all.FirstOrDefault(field => field.Value.ValueKind != JsonValueKind.Null, all.First()))
                .Select(field => (field.Path, field.Value.GetRawText()))])
        { Refused = _refused };
        try
        {
            var isNamed = objects.Count == 0 || options.Columns is { Time: not null, Source: not null, Target: not null };
            var fields = (isNamed ? named : FieldGuess.Of(topic, objects, options)) with { Rules = options.Rules };
            return Understand(sample, fields, cancellationToken);
        }
        catch (UsageException unclear)
        {
            return sample with { Problem = unclear.Message };
        }
    }

    private Sample Understand(Sample sample, EventFields fields, CancellationToken cancellationToken)
    {
        var reader = new EventReader(fields, options.Stream ?? topic, settings.Limits.Snapshot, options.DateFormat, options.Zone);
        var (edges, read) = (new List<SampledEdge>(), reader.Event);
        foreach (var (partition, timestamp, json, headers) in _messages.TakeWhile(_ => edges.Count < MaxEdges))
        {
            if (reader.Read(json, timestamp) is { } refusal)
            {
                _refused.Add(UnreadFramings.Explain(refusal, json, headers));
                continue;
            }

            edges.AddRange(
                from source in read.Sources.ToStrings()
                from target in read.Targets.ToStrings()
                where read.Weight != 0
                select new SampledEdge(partition, read.Time, read.Stream, source, target, read.Weight));
        }

        // A busy partition's share of the sample reaches less far back than a quiet one's.
        var starts = edges.Where(edge => _cutShort.Contains(edge.Partition)).GroupBy(edge => edge.Partition)
            .Select(partition => partition.Take(2).Min(edge => edge.Time));
        return sample with
        {
            Columns = $"{fields}",
            Edges = edges,
            CompleteFrom = starts.DefaultIfEmpty().Max(),
            Cut = edges.Count == 0 ? null : AsFile(edges, fields.Stream, cancellationToken),
        };
    }

    // The edges are cut by the code for files, whose notes then apply to the topic too.
    private CutSample AsFile(List<SampledEdge> edges, string? streamField, CancellationToken cancellationToken)
    {
        var lines = new MemoryStream();
        foreach (var (_, time, stream, source, target, weight) in edges)
        {
            JsonSerializer.Serialize(lines, new { time = new DateTime(time, DateTimeKind.Utc), source, target, weight, stream });
            lines.WriteByte((byte)'\n');
        }

        lines.Position = 0;
        var asFile = new InputOptions
        {
            Columns = new("time", "source", "target", Stream: streamField is null ? null : "stream"),
            Stream = edges[0].Stream,
            Zone = options.Zone,
            Privacy = options.Privacy,
        };
        using var file = new InputFile(topic, asFile, TextWriter.Null, lines, cancellationToken);
        return FileSampler.CutterOf(EdgeList.Read(TableFile.Sample(file)!, file, needsTime: true), file);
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

    // librdkafka looks for the group's coordinator even when nothing is committed. A refusal there does not stop the fetching.
    private static ConsumeResult<byte[]?, byte[]?> Next(IConsumer<byte[]?, byte[]?> reader)
    {
        for (var started = TimeProvider.System.GetTimestamp(); TimeProvider.System.GetElapsedTime(started) < Timeout;)
        {
            try
            {
                return reader.Consume(Timeout) ?? throw new KafkaException(ErrorCode.Local_TimedOut);
            }
            catch (ConsumeException refused) when (refused.Error.Code == ErrorCode.GroupAuthorizationFailed)
            {
            }
        }

        throw new KafkaException(ErrorCode.Local_TimedOut);
    }

    private void Consume(
        IConsumer<byte[]?, byte[]?> reader, Dictionary<int, WatermarkOffsets> unread, CancellationToken cancellationToken)
    {
        using var decoder = new PayloadDecoder(settings.Registry, topic);
        for (var bytes = 0L; unread.Count > 0 && bytes < MaxBytes;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var record = Next(reader);
            if (!unread.TryGetValue(record.Partition, out var range) || record.IsPartitionEOF || record.Offset >= range.High)
            {
                unread.Remove(record.Partition);
                continue;
            }

            _read++;
            if (record.Message.Value is null)
            {
                _refused.Add(Refusal.NoContact);
            }
            else if (decoder.Decode(record.Message.Value, out var json) is { } refusal)
            {
                _refused.Add(UnreadFramings.Explain(refusal, record.Message.Value, record.Message.Headers));
            }
            else
            {
                var (whole, timestamp) = (json.ToArray(), record.Message.Timestamp.UnixTimestampMs);
                _messages.AddRange(
                    (EventList.Split(whole) ?? [whole]).Select(one =>
                        (record.Partition.Value, timestamp, one, (Headers?)record.Message.Headers)));
                bytes += json.Length;
            }
        }
    }
}
