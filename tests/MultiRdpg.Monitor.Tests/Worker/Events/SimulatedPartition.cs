using System.Text;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>A partition of the events topic in a <see cref="SimulatedCluster"/>, with transactions as Kafka has them.</summary>
internal sealed class SimulatedPartition
{
    // A null is an offset that no consumer is given: a transaction's marker, or a message of one that was aborted.
    private readonly List<string?> _log = [];
    private readonly List<int> _uncommitted = [];

    /// <summary>The first offset that it retains.</summary>
    public long Low { get; set; }

    /// <summary>The end of the log.</summary>
    public long High => _log.Count;

    /// <summary>A consumer gets nothing from here on, because a transaction is open.</summary>
    public long LastStableOffset => _uncommitted.Count > 0 ? _uncommitted[0] : High;

    /// <summary>Whether its leader answers fetches and questions.</summary>
    public bool IsReachable { get; set; } = true;

    public byte[]? this[long offset] => _log[(int)offset] is { } json ? Encoding.UTF8.GetBytes(json) : null;

    /// <summary>Gives the message's offset.</summary>
    public long Append(string json, bool inTransaction = false)
    {
        if (inTransaction)
        {
            _uncommitted.Add(_log.Count);
        }

        _log.Add(json);
        return High - 1;
    }

    public void EndTransaction(bool commit)
    {
        _uncommitted.ForEach(offset => _log[offset] = commit ? _log[offset] : null);
        _uncommitted.Clear();
        _log.Add(null);
    }
}
