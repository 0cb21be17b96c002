using MultiRdpg.Fitting;

namespace MultiRdpg.Tests.Simulation;

public sealed class KnownModelTests
{
    [Theory]
    [InlineData(true, null, 0.25)]
    [InlineData(false, null, 0.25)]
    [InlineData(false, -2.25, 0.1192)]
    public void Draw_ConstantModel_HasThatDensity(bool selfLoops, double? intercept, double density)
    {
        var truth = new KnownModel(Enumerable.Repeat<double[]>([0.5], 400), [[1]], intercept);

        var adjacency = truth.Draw(seed: 1, selfLoops).Dense(0);

        Assert.Equal(density, adjacency.Enumerate().Average(), 0.006);
        Assert.Equal(selfLoops ? density : 0, adjacency.Diagonal().Average(), 0.07);
    }

    [Fact]
    public void Scores_ATurnedColumn_HaveTheirClosedForms()
    {
        var truth = new KnownModel([[1], [0]], [[0.5], [1]]);
        var (cos, sin) = (Math.Cos(0.3), Math.Sin(0.3));

        var fitted = new MultiRdpgModel(["0", "1"], new Solution([[cos, sin]], [[0.5], [1]], 1, true), null);

        // ‖λuuᵀ − λvvᵀ‖² = 2λ²sin²θ.
        Assert.Equal(sin, truth.SubspaceDistance(fitted), 1e-12);
        Assert.Equal((0.25 + 1) * sin * sin, truth.AdjacencyError(fitted), 1e-12);
    }

    [Fact]
    public void Constructor_RaggedOrNotFinite_IsRefused()
    {
        Assert.Throws<ArgumentException>(() => new KnownModel([[1, 0], [0]], [[1, 1]]));
        Assert.Throws<ArgumentException>(() => new KnownModel([[1]], [[double.NaN]]));
    }
}
