using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Tests.Windows;

public sealed class PairLookupTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(5, 0)]
    [InlineData(12, 60)]
    [InlineData(300, 5000)]
    public void Mark_RandomGraphsOnOtherNodes_FindsExactlyTheCommonPairs(int nodes, int edges)
    {
        var random = new Random(nodes);
        long[] Draw(int among, int count) =>
            [.. Enumerable.Range(0, count).Select(_ => Pair.Of(random.Next(among), random.Next(among))).Distinct().Order()];
        int[] places = [.. Enumerable.Range(0, nodes).Where(node => node % 3 != 1)];
        var (pairs, others) = (Draw(nodes, edges), Draw(places.Length, edges + 3));
        var (common, seen) = (Pair.Renumber(others, places).Intersect(pairs).ToHashSet(), new uint[pairs.Length]);

        int[] all = [.. Enumerable.Range(0, nodes)];
        var (lookup, other) = (new PairLookup(new(pairs, all, nodes), all, nodes), new PackedPairs(others, all, places.Length));

        var shared = lookup.Mark(other, places, ..(nodes / 3), seen, lag: 4)
            + lookup.Mark(other, places, (nodes / 3)..nodes, seen, lag: 4);

        Assert.Equal(common.Count, shared);
        Assert.Equal(pairs.Select(pair => common.Contains(pair) ? 16u : 0), seen);
    }
}
