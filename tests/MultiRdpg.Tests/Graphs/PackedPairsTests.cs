using MultiRdpg.Graphs;

namespace MultiRdpg.Tests.Graphs;

public sealed class PackedPairsTests
{
    // Rows and gaps that are shorter than one read of the bits, just as long, and longer.
    public static TheoryData<int, double, int> Shapes { get; } =
        new() { { 1, 0, 1 }, { 1, 1, 1 }, { 56, 1, 1 }, { 113, 1, 56 }, { 300, 0.01, 1 }, { 400, 0.5, 57 }, { 400, 0.2, 130 } };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Unpack_AnyPairs_GivesThemBack(int nodes, double chance, int everyNthHasARow)
    {
        var (pairs, packed, all) = Draw(nodes, chance, everyNthHasARow);

        Assert.Equal(pairs, packed.Unpack(all));
        Assert.Equal(pairs.Select((pair, e) => (e, Pair.Low(pair), Pair.High(pair))), packed.Each);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Of_NodesInStepsOfAnyLength_GivesEachOnesPairs(int nodes, double chance, int everyNthHasARow)
    {
        var (pairs, packed, _) = Draw(nodes, chance, everyNthHasARow);
        foreach (var step in (int[])[1, 2, 7, 57, 130])
        {
            var rows = packed.Rows;
            for (var low = 0; low < nodes; low += step)
            {
                Assert.Equal(
                    (pairs.Count(pair => Pair.Low(pair) < low), pairs.Count(pair => Pair.Low(pair) <= low)), rows.Of(low));
            }
        }
    }

    private static (long[] Pairs, PackedPairs Packed, int[] All) Draw(int nodes, double chance, int everyNthHasARow)
    {
        var pairs = Samples.Pairs(nodes, new(3), (i, j) => Math.Min(i, j) % everyNthHasARow == 0 ? chance : 0);
        int[] all = [.. Enumerable.Range(0, nodes)];
        return (pairs, new(pairs, all, nodes), all);
    }
}
