using MathNet.Numerics.LinearAlgebra;
using MultiRdpg.Fitting;
using MultiRdpg.Graphs;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Tests.Spectra.Kernels;

public sealed class FoldedLeavesTests
{
    private const int Nodes = 60;

    // Three linked hubs with leaves on both sides of them, a lone edge, and a node with only a self-loop.
    private static readonly long[] Pairs =
    [
        .. Enumerable.Range(0, 57).Except([5, 30, 56]).Select(leaf => Pair.Of(leaf, ((int[])[5, 30, 56, 56])[leaf % 4]))
            .Concat([Pair.Of(5, 30), Pair.Of(30, 56), Pair.Of(5, 5), Pair.Of(57, 58), Pair.Of(59, 59)]).Order(),
    ];

    private static readonly int[] All = [.. Enumerable.Range(0, Nodes)];

    [Fact]
    public void Folded_ThreeHubs_HasOneRowForTheLeavesOfEach() =>
        Assert.Equal(3 + 3 + 3, new UpperTriangle(new(Pairs, All, Nodes)).Folded().RowCount);

    [Fact]
    public void Apply_WithLeavesFolded_IsThePositivePartOfTheWholeGraph()
    {
        var columns = Orthonormal.Basis(Orthonormal.Noise(Nodes), 6);
        using Panel source = Panel.From(columns, Nodes)[0], image = new(Nodes, 6);
        var part = FoldedPositivePart.IfWorthIt(new(new UpperTriangle(new(Pairs, All, Nodes)), All), steps: 12);

        Assert.IsType<FoldedPositivePart>(part).Apply([source], [image]);

        var exact = ExactEngine.PositivePart(Pairs, Nodes)! * Matrix<double>.Build.DenseOfColumnArrays(columns);
        var found = Matrix<double>.Build.DenseOfColumnArrays(Enumerable.Range(0, 6).Select(image.Column));
        Assert.InRange((found - exact).FrobeniusNorm() / exact.FrobeniusNorm(), 0, 1e-3);
    }
}
