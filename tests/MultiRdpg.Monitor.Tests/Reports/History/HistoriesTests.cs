using MultiRdpg.Reports.History;

namespace MultiRdpg.Monitor.Tests.Reports.History;

public class HistoriesTests
{
    [Fact]
    public void Add_TenThousandStreams_ShortensEvenTheSilentOnes()
    {
        var histories = new Histories(longest: 2048, _ => new() { Period = 7 });
        for (var step = 0; step < 3000; step++)
        {
            histories.Add(Samples.Alerting("early", step, step));
        }

        Assert.Equal(2048, histories.Points("early").Length);

        for (var stream = 1; stream < 10_000; stream++)
        {
            histories.Add(Samples.Result($"{stream}", 0));
        }

        Assert.Equal(64, histories.Points("early").Length);
        Assert.Equal(3000, histories.Summaries().Single(stream => stream.Latest.Stream == "early").Changes);
    }
}
