using System.Runtime.CompilerServices;

namespace MultiRdpg.Inference;

/// <summary>
/// Picks distinct graphs for the copies of a pair, by a partial Fisher–Yates shuffle. That is uniform from any starting order,
/// so one deck serves pair after pair.
/// </summary>
internal readonly ref struct Deck
{
    private readonly Span<int> _graphs;

    /// <param name="graphs">Room for a number for each graph.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Deck(Span<int> graphs)
    {
        _graphs = graphs;
        for (var k = 0; k < graphs.Length; k++)
        {
            graphs[k] = k;
        }
    }

    /// <summary>The graph for a pair's next copy.</summary>
    /// <param name="before">How many of its copies have a graph already.</param>
    /// <param name="choice">Uniform among the graphs that are left, from 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pick(int before, int choice)
    {
        var graph = _graphs[before + choice];
        _graphs[before + choice] = _graphs[before];
        return _graphs[before] = graph;
    }
}
