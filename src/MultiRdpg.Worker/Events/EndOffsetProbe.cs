using System.Collections.Concurrent;
using Confluent.Kafka;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Kafka;

namespace MultiRdpg.Worker.Events;

/// <summary>
/// Keeps asking the leaders of our events partitions where they end, which is the proof that silence needs. One thread calls
/// <see cref="Poll"/>, and any may read.
/// </summary>
internal sealed class EndOffsetProbe(Membership membership, TimeSpan grace, TimeProvider clock)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(2);
    private static readonly long MetadataPeriod = TimeSpan.TicksPerSecond * 5;

    private readonly ConcurrentDictionary<int, EndOffset> _ends = new();
    private readonly long _period = Math.Clamp(grace.Ticks / 10, TimeSpan.TicksPerSecond / 10, TimeSpan.TicksPerSecond);
    private long _nextProbe;
    private long _nextMetadata;
    private long _failedAt;
    private volatile int _partitions;
    private volatile string? _problem;

    /// <summary>How many partitions the events topic has. 0 until that is known.</summary>
    public int Partitions => _partitions;

    /// <summary>Why the last probe failed, or null.</summary>
    public string? Problem => _problem;

    /// <summary>The uptime at which a probe last failed, or 0.</summary>
    public long FailedAt => Volatile.Read(ref _failedAt);

    public EndOffset? EndOf(int partition) => _ends.GetValueOrDefault(partition);

    public void Poll()
    {
        var (now, topic) = (clock.Now().Uptime, membership.Topic);
        if (now < _nextProbe)
        {
            return;
        }

        var asked = $"topic {topic}";
        _nextProbe = now + _period;
        try
        {
            if (now >= _nextMetadata || _partitions == 0)
            {
                var found = membership.Consumer.LookUp(topic, Timeout)[0];
                (_partitions, _nextMetadata) = (found.Partitions.Count, now + MetadataPeriod);
                _problem = _partitions > 0 ? _problem : $"topic {topic} cannot be read ({found.Error.Reason}); check --events";
            }

            foreach (var partition in membership.Owned ?? [])
            {
                asked = $"the leader of partition {partition} of {topic}";
                var askedAt = clock.Now().Uptime;
                _ends[partition] = new(askedAt, membership.Consumer.QueryWatermarkOffsets(new(topic, partition), Timeout).High);
            }

            _problem = _partitions > 0 ? null : _problem;
        }
        catch (KafkaException failure)
        {
            _problem = $"{asked} does not answer ({failure.Error.Code.GetReason()})";
            Volatile.Write(ref _failedAt, clock.Now().Uptime);
        }
    }
}
