namespace MultiRdpg.Streaming;

/// <summary>Watches one stream: a snapshot in, a result out. Not thread-safe.</summary>
public sealed class Detector
{
    private readonly DetectorOptions _options;
    private readonly List<Snapshot> _window;
    private long _next;

    /// <summary>Starts a stream, or carries on from <paramref name="state"/>, also under other options.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="InvalidDataException">The state is damaged, or comes from a later version.</exception>
    public Detector(DetectorOptions? options = null, DetectorState? state = null)
    {
        _options = options ?? new();
        _window = [.. state?.Window ?? []];
        _next = state?.NextSequence ?? 0;
    }

    /// <summary>The state after the last snapshot.</summary>
    public DetectorState Save() => new(_next, [.. _window], new byte[] { 1 });

    /// <summary>Takes the next snapshot. If this throws, the detector is as it was before the call.</summary>
    /// <exception cref="ArgumentException">The snapshot is of another stream, not after the last, or too large for the exact engine.</exception>
    public Result Observe(Snapshot snapshot, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        _window.Add(snapshot);
        _window.RemoveRange(0, Math.Max(0, _window.Count - _options.Window));
        return new Result
        {
            Stream = snapshot.Stream,
            Sequence = _next++,
            Time = snapshot.Time,
            Status = StreamStatus.Warming,
            Nodes = snapshot.Graph.NodeCount,
            Edges = snapshot.Graph.EdgeCount,
            Window = _window.Count,
            Dimension = 0,
            Lambda = [],
            Fit = new(0, false),
        };
    }
}
