using MultiRdpg.Graphs;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Tests.Spectra;

public sealed class LayoutTests
{
    [Fact]
    public void Graphs_CopiedAndOnTheirOwnNodes_HaveTheSpectrumOfThoseInPlace()
    {
        const int Nodes = 60, Spacing = 5;
        int[] own = [.. Enumerable.Range(0, Nodes)];
        var graphs = Samples.Blocks(Nodes, count: 3, blocks: 2, step: 0.1, seed: 1).Pairs.Select((pairs, k) =>
            (Pairs: new PackedPairs(pairs, own, Nodes), Places: Array.ConvertAll(own, node => (Spacing * node) + (k % 2))))
            .ToArray();
        using var layout = new Layout(graphs);

        var (copied, nodes) = PlacedGraph.OnOwnNodes(layout.Graphs, Spacing * Nodes);

        Assert.Equal(graphs[0].Places.Concat(graphs[1].Places).Order(), nodes);
        Assert.Equal(
            Values([.. graphs.Select(graph => new PlacedGraph(new UpperTriangle(graph.Pairs), graph.Places))], Spacing * Nodes),
            Values(copied, nodes.Length), (a, b) => Math.Abs(a - b) < 1e-3);
    }

    private static double[] Values(PlacedGraph[] graphs, int nodeCount) =>
        MeanSpectrum.LeadingValues(graphs, nodeCount, 4, rounds: 50, TestContext.Current.CancellationToken);
}
