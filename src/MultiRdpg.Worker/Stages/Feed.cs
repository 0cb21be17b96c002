using System.Diagnostics.CodeAnalysis;
using Confluent.Kafka;

namespace MultiRdpg.Worker.Stages;

/// <summary>A message as it was fetched. Its timestamp is in Unix milliseconds.</summary>
internal readonly record struct FetchedMessage(long Offset, long Timestamp, byte[]? Key, byte[]? Value, Headers? Headers = null);

/// <summary>
/// The inbox of work that takes its messages in order, from an offset of its own choice. They are handed over in chunks, so that
/// the work needs no lock for each.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore's wait handle is never used.")]
internal sealed class Feed : IInbox
{
    private const int ChunkBytes = 128 << 10, BytesPerMessage = 128;

    private readonly Lock _gate = new();
    private readonly Queue<Chunk> _queued = new();
    private readonly SemaphoreSlim _arrival = new(0);
    private Chunk? _filling;
    private long? _wanted;
    private long? _toCommit;
    private long _reached;
    private long _bytes;
    private int _count;
    private volatile bool _isOpen;

    // Only the work uses these.
    private Chunk _inHand = new();
    private int _taken;

    public int Count => Volatile.Read(ref _count);

    public int MaxCount => int.MaxValue;

    public long Bytes => Volatile.Read(ref _bytes);

    public bool IsOpen => _isOpen;

    public long? WantedOffset => Locked(() => _wanted);

    public long? Reached => Locked(() => _isOpen ? _reached : (long?)null);

    public long? OffsetToCommit { get => Locked(() => _toCommit); set => Locked(() => _toCommit = value); }

    /// <summary>Whether the brokers have answered a fetch since <see cref="Open"/>.</summary>
    public bool HasFetched { get; private set; }

    /// <summary>The offset of the next message to take, or the one up to which there is none.</summary>
    public long Position => _taken < _inHand.Messages.Count ? _inHand.Messages[_taken].Offset : _inHand.Reached;

    /// <summary>Whether the last chunk that was taken led up to the end of what the brokers had.</summary>
    public bool IsAtEnd => _inHand.IsAtEnd;

    /// <summary>Drops what is queued, and has the partition fetched from this offset.</summary>
    public void Open(long offset)
    {
        (_inHand, _taken, HasFetched) = (new() { Reached = offset }, 0, false);
        lock (_gate)
        {
            _queued.Clear();
            (_wanted, _isOpen, _filling, _count, _bytes) = (offset, false, null, 0, 0);
        }
    }

    /// <summary>Shows the next message, if one has come. It stays the next until <see cref="Advance"/>.</summary>
    public bool TryPeek(out FetchedMessage message)
    {
        while (_taken == _inHand.Messages.Count && TakeChunk() is { } chunk)
        {
            (_inHand, _taken, HasFetched) = (chunk, 0, true);
        }

        var hasMessage = _taken < _inHand.Messages.Count;
        message = hasMessage ? _inHand.Messages[_taken] : default;
        return hasMessage;
    }

    public void Advance() => _taken++;

    /// <summary>Waits for a full chunk or for the end of the partition.</summary>
    public Task WaitAsync(TimeSpan timeout, CancellationToken stop) => _arrival.WaitAsync(timeout, stop);

    public void Add(ConsumeResult<byte[]?, byte[]?> record)
    {
        var (message, offset) = (record.Message, record.Offset.Value);
        var bytes = BytesPerMessage + (message.Key?.Length ?? 0) + (message.Value?.Length ?? 0);
        lock (_gate)
        {
            if (!_isOpen || offset < _reached)
            {
                return;
            }

            var chunk = Filling();
            chunk.Messages.Add(new(offset, message.Timestamp.UnixTimestampMs, message.Key, message.Value, message.Headers));
            (chunk.Reached, chunk.Bytes, chunk.IsAtEnd) = (offset + 1, chunk.Bytes + bytes, false);
            (_reached, _count, _bytes) = (offset + 1, _count + 1, _bytes + bytes);
            if (chunk.Bytes >= ChunkBytes)
            {
                _filling = null;
                Wake();
            }
        }
    }

    public void Reach(long offset)
    {
        lock (_gate)
        {
            if (_isOpen)
            {
                var chunk = Filling();
                (chunk.Reached, chunk.IsAtEnd) = (_reached = Math.Max(_reached, offset), true);
                Wake();
            }
        }
    }

    public void Moved(long offset)
    {
        lock (_gate)
        {
            if (_wanted == offset)
            {
                (_wanted, _reached, _isOpen) = (null, offset, true);
            }
        }
    }

    private Chunk Filling()
    {
        if (_filling is null)
        {
            var chunk = new Chunk { Reached = _reached };
            _queued.Enqueue(chunk);
            _filling = chunk;
        }

        return _filling;
    }

    private Chunk? TakeChunk()
    {
        lock (_gate)
        {
            if (!_queued.TryDequeue(out var chunk))
            {
                return null;
            }

            _filling = chunk == _filling ? null : _filling;
            (_count, _bytes) = (_count - chunk.Messages.Count, _bytes - chunk.Bytes);
            return chunk;
        }
    }

    private void Wake()
    {
        if (_arrival.CurrentCount == 0)
        {
            _arrival.Release();
        }
    }

    private T Locked<T>(Func<T> use)
    {
        lock (_gate)
        {
            return use();
        }
    }

    private sealed class Chunk
    {
        public List<FetchedMessage> Messages { get; } = [];

        public long Reached { get; set; }

        public long Bytes { get; set; }

        public bool IsAtEnd { get; set; }
    }
}
