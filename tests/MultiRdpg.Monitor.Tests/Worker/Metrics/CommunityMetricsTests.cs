using System.Text;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Metrics;
using Prometheus;

namespace MultiRdpg.Monitor.Tests.Worker.Metrics;

public sealed class CommunityMetricsTests
{
    private readonly CollectorRegistry _registry = Prometheus.Metrics.NewCustomRegistry();
    private readonly CommunityMetrics _metrics;

    public CommunityMetricsTests() => _metrics = new(Prometheus.Metrics.WithCustomRegistry(_registry));

    [Fact]
    public async Task Show_CommunitiesComeAndGo_LeavesOnlyTheLatest()
    {
        _metrics.Show("mail", Overview(12), isDirected: true);
        _metrics.Show("chat", Overview(3));
        _metrics.Show("mail", Overview(2));
        _metrics.Show("chat", null);

        Assert.Equal(
            new Dictionary<string, double>
            {
                ["""community_size{stream="mail",community="c0"}"""] = 50,
                ["""community_size{stream="mail",community="c1"}"""] = 49,
                ["""community_flow_edges{stream="mail",from="c0",to="c0"}"""] = 0,
                ["""community_flow_edges{stream="mail",from="c0",to="c1"}"""] = 1,
                ["""community_flow_edges{stream="mail",from="c1",to="c1"}"""] = 2,
            },
            await SeriesAsync());
    }

    [Fact]
    public async Task Show_ManyStreamsAndFlows_KeepsTheLargestWithinItsBounds()
    {
        foreach (var stream in Enumerable.Range(0, CommunityMetrics.MostStreams + 5))
        {
            _metrics.Show($"s{stream}", Overview(12), isDirected: true);
        }

        var series = await SeriesAsync();
        Assert.Equal(CommunityMetrics.MostStreams * (12 + 12 + CommunityMetrics.MostFlowsBetween), series.Count);
        Assert.Equal(21, series["""community_flow_edges{stream="s0",from="c11",to="c10"}"""]);
    }

    private static CommunityOverview Overview(int count) => new(
        Learnt: true, count, Revision: 1,
        [.. Enumerable.Range(0, count).Select(index => new Community("ann's community", 50 - index, []) { Id = $"c{index}" })],
        [.. Enumerable.Range(0, count).Select(from => Enumerable.Range(from, count).Select(edges => (double)edges).ToList())]);

    private async Task<Dictionary<string, double>> SeriesAsync()
    {
        using var text = new MemoryStream();
        await _registry.CollectAndExportAsTextAsync(text, TestContext.Current.CancellationToken);
        return WorkerProcess.Series(Encoding.UTF8.GetString(text.ToArray()));
    }
}
