using MultiRdpg.Fitting;

namespace MultiRdpg.Tests.Fitting;

public sealed class DimensionChoiceTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    public void Resolve_BlockModels_CountsTheBlocks(int blocks) =>
        Assert.Equal(blocks,
            DimensionChoice.Resolve(Samples.Blocks(240, 8, blocks, 0, blocks), null, TestContext.Current.CancellationToken));

    [Fact]
    public void Signal_OneHugeEigenvalueAboveTheCommunities_CountsThemToo() =>
        Assert.Equal(4, DimensionChoice.Signal([100, 9, 8.5, 8, 3, 2.9, 2.9, 2.8, 2.7, 2.7, 2.6, 2.6, 2.5, 2.5, 2.4, 2.4]));

    [Theory]
    [InlineData(7, 4)]
    [InlineData(8.2, 1)]
    [InlineData(200, 1)]
    public void Signal_AFloor_CountsOnlyLaterElbowsAboveIt(double floor, int count) =>
        Assert.Equal(count, DimensionChoice.Signal([100, 9, 8.5, 8, 3, 2.9, 2.9, 2.8, 2.7, 2.7, 2.6, 2.6, 2.5, 2.5], floor));
}
