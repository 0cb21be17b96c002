using CsCheck;
using MultiRdpg.Reports.Drawing;

namespace MultiRdpg.Monitor.Tests.Reports.Drawing;

public class LabelTests
{
    [Fact]
    public void ShortNames_ThatDifferAtTheEndOrInTheMiddle_ShowTheDifference()
    {
        Assert.Equal(
            ["postgres-c…ion-primary", "postgres-c…ion-replica"],
            ShortNames.Of(["postgres-cluster-production-primary", "postgres-cluster-production-replica"], 22));
        Assert.Equal(
            ["…luster-a.production.…", "…luster-b.production.…"],
            ShortNames.Of(["postgres-cluster-a.production.example.com", "postgres-cluster-b.production.example.com"], 22));
    }

    [Fact]
    public void ShortNames_OfAnyNames_AreShortAndDistinct() =>
        Gen.String[Gen.Char["aaaaaaaaaaaab"], 1, 60].Array[1, 20].Select(names => names.Distinct().ToArray()).Sample(
            names => ShortNames.Of(names, 15) is var labels && labels.Distinct().Count() == names.Length
                && labels.All(label => label.Length <= 15),
            seed: "0000000000001", iter: 500, threads: 1);

    [Theory]
    [InlineData(2e13, "20T")]
    [InlineData(8e9, "8G")]
    [InlineData(4e30, "4e30")]
    [InlineData(4e-9, "4e-9")]
    public void Scale_OfAnySize_HasShortLabels(double high, string top) =>
        Assert.Equal(top, Scale.Round(0, high).Ticks[^1].Label);
}
