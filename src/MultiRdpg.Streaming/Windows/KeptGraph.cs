using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using MultiRdpg.Fitting;
using MultiRdpg.Graphs;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// A graph as a window holds it, once for the fit, the signals and the state. It has no ids. Its own nodes are those with
/// edges, numbered in the order of their ids, so a node without edges costs nothing here. Immutable.
/// </summary>
internal sealed class KeptGraph
{
    private ConcurrentDictionary<string, float[]>? _counts;
    private Tuple<long, object>? _keyed;
    private Matrix<double>? _positivePart;

    /// <param name="graph">The graph.</param>
    /// <param name="degrees">Of each of its nodes.</param>
    public KeptGraph(Graph graph, int[] degrees)
    {
        var (count, largest, second) = (0, 0, 0);
        var own = Array.ConvertAll(degrees, degree => degree > 0 ? count++ : -1);
        (Pairs, NodeCount, Traffic) = (new(graph.Pairs, own, count), graph.NodeCount, graph.Traffic);
        Degrees = new float[Dense.Padded(count)];
        for (var node = 0; node < own.Length; node++)
        {
            if (own[node] >= 0)
            {
                Degrees[own[node]] = degrees[node];
                DegreeSum += degrees[node];
                (largest, second) = (Math.Max(largest, degrees[node]), Math.Max(second, Math.Min(largest, degrees[node])));
            }
        }

        Volume = EdgeCount - (largest - second);
        for (var e = 0; e < EdgeCount; e++)
        {
            TotalWeight += (double)Forward(e) + Backward(e);
            HasWholeWeights &= float.IsInteger(Forward(e)) & float.IsInteger(Backward(e));
        }
    }

    /// <summary>Of its own nodes.</summary>
    public PackedPairs Pairs { get; }

    /// <summary>With or without edges.</summary>
    public int NodeCount { get; }

    public int EdgeCount => Pairs.Count;

    /// <summary>Of its own nodes, padded to whole vectors. A self-loop counts once.</summary>
    public float[] Degrees { get; }

    public long DegreeSum { get; }

    /// <summary>Its edges, with the busiest node counted as the second busiest, so that one mass mail adds none.</summary>
    public int Volume { get; }

    public double TotalWeight { get; }

    public bool HasWholeWeights { get; } = true;

    /// <inheritdoc cref="Graph.Traffic"/>
    public Traffic? Traffic { get; }

    /// <summary>A₊ on its own nodes, for the exact engine. It is computed once.</summary>
    public Matrix<double>? PositivePart => _positivePart ??=
        ExactEngine.PositivePart(Pairs.Unpack([.. Enumerable.Range(0, Pairs.NodeCount)]), Pairs.NodeCount);

    /// <summary>A number for each of its own nodes, all 0, padded to whole vectors.</summary>
    public float[] NewRow() => new float[Degrees.Length];

    /// <summary>A <see cref="NewRow"/> that depends on this graph alone. It is counted once, and kept under the name.</summary>
    public float[] Counted(string name, Func<KeptGraph, float[]> count) =>
        LazyInitializer.EnsureInitialized(ref _counts, () => new(concurrencyLevel: 1, capacity: 3))
            .GetOrAdd(name, _ => count(this));

    /// <summary>The same for something that also depends on a key. Only what the latest key gave is kept.</summary>
    public T Counted<T>(long key, Func<T> count)
        where T : class
    {
        if (_keyed is not (var known, T value) || known != key)
        {
            _keyed = new(key, value = count());
        }

        return value;
    }

    /// <inheritdoc cref="Graph.Forward"/>
    public float Forward(int e) => Traffic?.Forward(e) ?? 1;

    /// <inheritdoc cref="Graph.Backward"/>
    public float Backward(int e) => Traffic?.Backward(e) ?? 0;

    /// <summary>The weight of pair e one way; or without direction, all of it forward and none backward.</summary>
    public float Weight(int e, bool backward, bool directed) => (directed, backward) switch
    {
        (true, true) => Backward(e),
        (true, false) => Forward(e),
        (false, true) => 0,
        _ => Math.Min(float.MaxValue, Forward(e) + Backward(e)),
    };
}
