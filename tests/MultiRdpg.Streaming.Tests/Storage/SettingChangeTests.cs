using System.Globalization;
using System.Text;
using static MultiRdpg.Streaming.Tests.Services;

namespace MultiRdpg.Streaming.Tests.Storage;

public sealed class SettingChangeTests
{
    private static readonly DetectorOptions Ignoring = Streams.Quick with { Ignore = ["health*"] };

    private static readonly Call[][] Checked =
        Calls(70).During(0, 70, calls => calls.Concat(Enumerable.Range(0, 30).Select(k => new Call("healthcheck", $"s{k}", 1))));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Constructor_IgnoreAddedOrDropped_RaisesNothingAndStillFindsAFailure(bool added)
    {
        var graphs = Checked.During(60, 70, Without("redis")).Graphs();

        var alerts = After(
            Streams.StateAfter(graphs[..40], added ? Streams.Quick : Ignoring), graphs, added ? Ignoring : Streams.Quick);

        Assert.StartsWith("redis fell silent", Assert.Single(alerts).Summary);
    }

    [Fact]
    public void Constructor_ANodeIsIgnored_LeavesItNowhereInTheState()
    {
        var graphs = Checked.During(45, 70, Without("healthcheck")).Graphs()[..50];
        var state = Streams.StateAfter(graphs);

        var purged = new Detector(Streams.Quick with { Ignore = ["healthcheck"] }, state).Save();

        Assert.Contains("healthcheck", Encoding.UTF8.GetString(state.Memory.Span));
        Assert.DoesNotContain("healthcheck", Encoding.UTF8.GetString(purged.Memory.Span));
        Assert.DoesNotContain(purged.Window, snapshot => snapshot.Graph.Nodes.Contains("healthcheck"));
    }

    [Fact]
    public void Constructor_WeightsTurnedOn_TellsATenfoldRiseAsTenfold()
    {
        var graphs = Calls().During(48, 70, Into("redis", call => call with { Weight = 10 * call.Weight })).Graphs();

        var alerts = After(Streams.StateAfter(graphs[..40]), graphs, Everything);

        Assert.Matches(@"rose (9(\.\d)?|10|11)-fold", Assert.Single(alerts).Summary);
    }

    /// <summary>
    /// Release 0.2.0 wrote the fixture after 56 hours: s9 has been silent since hour 44, and all weights have been tripled
    /// since 50.
    /// </summary>
    [Fact]
    public void Constructor_TheStateOfRelease020_KeepsItsIncidentsEndsThemAndDoesNotWarmAgain()
    {
        var lines = File.ReadAllLines(Path.Combine(Outside.Repository, "tests/MultiRdpg.Streaming.Tests/Storage/version-2.txt"));
        Snapshot[] window = [.. lines[2..].Select(line => line.Split(' ')).Select(cells => new Snapshot(
            "calls", DateTimeOffset.Parse(cells[0], CultureInfo.InvariantCulture), Graph.FromWeightedEdges(
                cells[1..].Select(edge => edge.Split(','))
                    .Select(edge => (edge[0], edge[1], double.Parse(edge[2], CultureInfo.InvariantCulture))))))];
        var options = Streams.Quick with { Weighted = true, Directed = true };
        var detector = new Detector(
            options, new(long.Parse(lines[0], CultureInfo.InvariantCulture), window, Convert.FromBase64String(lines[1])));
        detector = new(options, detector.Save());

        // Two more hours as the last, and then the hours from before both incidents, with s15 failing later.
        var results = window[^2..].Concat(window[8..18]).Select((snapshot, t) => detector.Observe(
            new("calls", window[^1].Time.AddHours(t + 1), Graph.FromWeightedEdges(snapshot.Graph.WeightedEdges
                .Where(edge => t < 8 || (edge.Source != "s15" && edge.Target != "s15")))),
            TestContext.Current.CancellationToken)).ToArray();

        string[] open = ["c9a8c2581547550d69dbcfab5a103c88", "6e6aa1461f3ea6c239475b53f13f54fe"];
        Assert.Equal(open, results[0].OpenIncidents.Select(each => each.Id));
        Assert.DoesNotContain(results, result => result.Status == StreamStatus.Warming);
        Assert.Equal(
            [open[1], open[0], null], results.Where(result => result.Alert is not null).Select(result => result.Alert!.Resolves));
        Assert.StartsWith("s15 fell silent", results[9].Alert!.Summary);
    }

    private static Alert[] After(DetectorState state, Graph[] graphs, DetectorOptions options)
    {
        var detector = new Detector(options, state);
        return [.. graphs.Index().Skip((int)state.NextSequence)
            .Select(each => detector.Observe(Streams.At(each.Index, each.Item), TestContext.Current.CancellationToken).Alert)
            .OfType<Alert>()];
    }
}
