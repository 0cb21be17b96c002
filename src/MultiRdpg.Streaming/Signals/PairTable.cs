using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;
using MultiRdpg.Spectra.Kernels;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>Follows some pairs through the snapshots. With direction watched, each way is a unit of its own.</summary>
internal sealed class PairTable
{
    private readonly Recent _recent;

    // Sorted by pair, on the window's nodes.
    private readonly (long Pair, bool Backward)[] _units;

    private PairTable(Recent recent, IEnumerable<(long Pair, bool Backward)> units) => (_recent, _units) = (recent, [.. units]);

    public int Count => _units.Length;

    public Unit this[int index] => _units[index] is var (pair, backward) && backward
        ? new(Pair.High(pair), Pair.Low(pair))
        : new(Pair.Low(pair), Pair.High(pair));

    public static PairTable Of(Recent recent, Unit unit) =>
        new(recent, [(Pair.Of(unit.Source, unit.Target), recent.Options.Directed && unit.Source > unit.Target)]);

    /// <summary>Those pairs of one snapshot for which something holds, given the earlier snapshots that had them.</summary>
    public static PairTable Of(Recent recent, int age, Func<uint, bool> holds)
    {
        var (graph, places, seen) = (recent.Graph(age), recent.Places(age), recent.Seen(age));
        List<(long, bool)> units = [];
        for (var e = 0; e < graph.EdgeCount; e++)
        {
            foreach (var backward in (ReadOnlySpan<bool>)[false, true])
            {
                if (Weight(graph, e, backward, recent.Options.Directed) != 0 && holds(seen[e]))
                {
                    units.Add((Arc.Renumber(graph.Pairs[e], places), backward));
                }
            }
        }

        return new(recent, units);
    }

    /// <summary>For each unit, the ages that both its ends allow as a baseline.</summary>
    public uint[] Baselines()
    {
        var baselines = new uint[Dense.Padded(Count)];
        for (var i = 0; i < Count; i++)
        {
            baselines[i] = _recent.Baselines[Pair.Low(_units[i].Pair)] & _recent.Baselines[Pair.High(_units[i].Pair)];
        }

        return baselines;
    }

    /// <summary>Each unit's weight in one snapshot, or 0; padded to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Weights(int age)
    {
        var (graph, places, directed) = (_recent.Graph(age), _recent.Places(age), _recent.Options.Directed);
        var weights = new float[Dense.Padded(Count)];
        for (int i = 0, e = 0; i < Count; i++)
        {
            // Steps that double find a few units among many edges without reading them all.
            for (var step = 1; step > 0;)
            {
                var isBefore = e + step <= graph.EdgeCount && Arc.Renumber(graph.Pairs[e + step - 1], places) < _units[i].Pair;
                (e, step) = isBefore ? (e + step, 2 * step) : (e, step / 2);
            }

            if (e < graph.EdgeCount && Arc.Renumber(graph.Pairs[e], places) == _units[i].Pair)
            {
                weights[i] = Weight(graph, e, _units[i].Backward, directed);
            }
        }

        return weights;
    }

    private static float Weight(Graph graph, int e, bool backward, bool directed) =>
        (directed, backward) switch
        {
            (true, true) => graph.Backward(e),
            (true, false) => graph.Forward(e),
            (false, true) => 0,
            _ => Math.Min(float.MaxValue, graph.Forward(e) + graph.Backward(e)),
        };
}
