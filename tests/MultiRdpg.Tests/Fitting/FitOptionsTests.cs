using MultiRdpg.Simulation;

namespace MultiRdpg.Tests.Fitting;

public sealed class FitOptionsTests
{
    private static readonly GraphSet Graphs = PaperModels.Null(2, 20).Draw();

    public static TheoryData<FitMethod, Link> Fits => new()
    {
        { FitMethod.MultiRdpg, Link.Identity },
        { FitMethod.MultiRdpg, Link.Logistic },
        { FitMethod.Mreg, Link.Identity },
        { FitMethod.Rdpg, Link.Identity },
    };

    [Theory]
    [MemberData(nameof(Fits))]
    public void Fit_Cancelled_Throws(FitMethod method, Link link) => Assert.ThrowsAny<OperationCanceledException>(
        () => MultiRdpgModel.Fit(
            Graphs, new() { Method = method, Link = link, Dimension = 2 }, new CancellationToken(canceled: true)));

    [Theory]
    [MemberData(nameof(Fits))]
    public void Fit_DimensionAboveN_IsRefused(FitMethod method, Link link) =>
        Assert.Contains("20, not 21", Refusal(new() { Method = method, Link = link, Dimension = 21 }));

    [Fact]
    public void Fit_OptionsThatDoNotGoTogether_AreRefused()
    {
        var start = MultiRdpgModel.Fit(Graphs, null, TestContext.Current.CancellationToken);

        Assert.Contains("only the identity link", Refusal(new() { Method = FitMethod.Mreg, Link = Link.Logistic }));
        Assert.Contains("takes a start", Refusal(new() { Method = FitMethod.Rdpg, Start = start }));
    }

    private static string Refusal(FitOptions options) =>
        Assert.Throws<ArgumentException>(
            () => MultiRdpgModel.Fit(Graphs, options, TestContext.Current.CancellationToken)).Message;
}
