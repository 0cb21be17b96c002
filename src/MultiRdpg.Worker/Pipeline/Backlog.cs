using System.Threading.Channels;
using Confluent.Kafka;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Pipeline;

/// <summary>
/// A partition's messages from the poll until their outputs are acknowledged. Streams finish them out of order, and the
/// offset advances only to the first that is unfinished. Thread-safe.
/// </summary>
internal sealed class Backlog : IInbox
{
    /// <summary>The partition is paused at this many.</summary>
    public const int MaxMessages = 2048;

    private readonly Lock _gate = new();
    private readonly Channel<Incoming> _unread = Channel.CreateBounded<Incoming>(2 * MaxMessages);
    private readonly LinkedList<Incoming> _inOrder = [];
    private readonly Dictionary<Incoming, LinkedListNode<Incoming>> _places = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Incoming> _aside = new(ReferenceEqualityComparer.Instance);
    private long? _reached;
    private long _bytes;
    private long _bytesAside;

    public ChannelReader<Incoming> Unread => _unread.Reader;

    /// <summary>The unfinished messages, except those set aside.</summary>
    public int Count => Locked(() => _places.Count - _aside.Count);

    /// <summary>Their size.</summary>
    public long Bytes => Locked(() => _bytes - _bytesAside);

    public long BytesAside => Locked(() => _bytesAside);

    public int MaxCount => MaxMessages;

    /// <summary>It is read from the group's offset.</summary>
    public bool IsOpen => true;

    public long? WantedOffset => null;

    /// <summary>The first that is unfinished; null until the first poll has said where the partition stands.</summary>
    public long? OffsetToCommit => Locked(() => _inOrder.First?.Value.Offset ?? _reached);

    public long? Reached => Locked(() => _reached);

    public void Add(ConsumeResult<byte[]?, byte[]?> record) =>
        Add(new Incoming(record.Partition, record.Offset, record.Message.Key, record.Message.Value));

    public void Add(Incoming message)
    {
        lock (_gate)
        {
            // Whatever allocates comes first, so that running out of memory leaves the backlog as it was.
            var place = new LinkedListNode<Incoming>(message);
            _places.EnsureCapacity(_places.Count + 1);
            if (!_unread.Writer.TryWrite(message))
            {
                throw new InvalidOperationException($"Partition {message.Partition} went on delivering after it was paused.");
            }

            _inOrder.AddLast(_places[message] = place);
            (_bytes, _reached) = (_bytes + message.Bytes, message.Offset + 1);
        }
    }

    public void Reach(long offset) => Locked(() => _reached = offset);

    public void Moved(long offset) => Reach(offset);

    /// <summary>
    /// For a part that waits for the others. It holds the offset back, but must not pause the partition that brings them.
    /// </summary>
    public void SetAside(Incoming message) =>
        Locked(() => _bytesAside += _places.ContainsKey(message) && _aside.Add(message) ? message.Bytes : 0);

    public void Finish(Incoming message)
    {
        lock (_gate)
        {
            if (_places.Remove(message, out var place))
            {
                _inOrder.Remove(place);
                _bytes -= message.Bytes;
                _bytesAside -= _aside.Remove(message) ? message.Bytes : 0;
            }
        }
    }

    /// <summary>
    /// Every unfinished message, read or not, to process after a failure. <see cref="Unread"/> goes on after the last of them.
    /// </summary>
    public List<Incoming> Rewind()
    {
        lock (_gate)
        {
            while (Unread.TryRead(out _))
            {
            }

            return [.. _inOrder];
        }
    }

    private T Locked<T>(Func<T> use)
    {
        lock (_gate)
        {
            return use();
        }
    }
}
