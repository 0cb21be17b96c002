using MultiRdpg.Monitor.Terminal;

namespace MultiRdpg.Monitor.Tests.Terminal;

public class ProgressBarTests
{
    [Theory]
    [InlineData(0.25, 30, "Work [######------------------]  25%  1 min 30 s left")]
    [InlineData(0.5, 7260, "Work [############------------]  50%  2 h 01 min left")]
    [InlineData(null, 5, "Work  1,200 done in 5 s")]
    public void Describe_AShareOrNone_GivesTheTimeLeftOrSpent(double? share, int seconds, string expected) =>
        Assert.Equal(expected, ProgressBar.Describe("Work", 1200, share, TimeSpan.FromSeconds(seconds)));
}
