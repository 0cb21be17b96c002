using System.Collections.Concurrent;
using MultiRdpg.Worker.Probes;

namespace MultiRdpg.Worker.Stages;

/// <summary>Whether a partition's work is running, and what blocks it. Thread-safe.</summary>
internal sealed class PartitionStatus
{
    // No stream has an empty name.
    private const string WholePartition = "";

    private readonly ConcurrentDictionary<string, Problem> _problems = new(StringComparer.Ordinal);
    private volatile bool _isRunning;

    /// <summary>Whether the work has loaded its state, and its input can be read.</summary>
    public bool IsRunning { get => _isRunning; set => _isRunning = value; }

    public IEnumerable<Problem> Problems => _problems.Values;

    /// <param name="problem">Shows until <see cref="Unblock"/>.</param>
    /// <param name="part">What waits, such as one stream, if the work as a whole has not failed.</param>
    public void Block(Problem problem, string part = WholePartition) => _problems[part] = problem;

    public void Unblock(string part = WholePartition) => _problems.TryRemove(part, out _);
}
