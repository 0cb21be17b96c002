using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;
using MultiRdpg.Spectra.Kernels;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Forecasts;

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
        ? Unit.Pair(Pair.High(pair), Pair.Low(pair))
        : Unit.Pair(Pair.Low(pair), Pair.High(pair));

    public static PairTable Of(Recent recent, Unit unit) =>
        new(recent, [(Pair.Of(unit.Source, unit.Target), recent.Options.Directed && unit.Source > unit.Target)]);

    /// <summary>Those pairs of one snapshot for which something holds, given the earlier snapshots that had them.</summary>
    public static PairTable Of(Recent recent, int age, Func<uint, bool> holds)
    {
        var (graph, places, seen) = (recent.Graph(age), recent.Places(age), recent.Seen(age));
        List<(long, bool)> units = [];
        foreach (var (e, low, high) in graph.Pairs.Each)
        {
            foreach (var backward in holds(seen[e]) ? (ReadOnlySpan<bool>)[false, true] : [])
            {
                if (graph.Weight(e, backward, recent.Options.Directed) != 0)
                {
                    units.Add((Pair.Of(places[low], places[high]), backward));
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
            baselines[i] = _recent.BaselineOf(Pair.Low(_units[i].Pair)) & _recent.BaselineOf(Pair.High(_units[i].Pair));
        }

        return baselines;
    }

    /// <summary>Each unit's weight in one snapshot, or 0; padded to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Weights(int age)
    {
        var (graph, places, directed) = (_recent.Graph(age), _recent.Places(age), _recent.Options.Directed);
        var weights = new float[Dense.Padded(Count)];
        var (rows, highs) = (graph.Pairs.Rows, graph.Pairs.Highs);
        for (int i = 0, low = -1, e = 0, end = 0; i < Count; i++)
        {
            // A few units among many edges are found without reading them all.
            var (pair, backward) = _units[i];
            if (Pair.Low(pair) != low)
            {
                low = Pair.Low(pair);
                (e, end) = Array.BinarySearch(places, low) is >= 0 and var own ? rows.Of(own) : default;
            }

            while (e < end && places[highs[e]] < Pair.High(pair))
            {
                e++;
            }

            weights[i] = e < end && places[highs[e]] == Pair.High(pair) ? graph.Weight(e, backward, directed) : 0;
        }

        return weights;
    }
}
