using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Permutations;
using MultiRdpg.Streaming.Signals;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Tests.Signals;

/// <summary>What every source of findings must do. A new one is tested here without a further line.</summary>
public sealed class EverySignalTests
{
    private static readonly ISource[] Sources = [.. AllSignals.List, .. PermutationTest.All];
    private static readonly DetectorOptions Options = Teams.Given with { Weighted = true, NewEdges = true };
    private static readonly Graph[] Steady = Teams.Chat(24).Graphs();
    private static readonly Graph Empty = Graph.FromEdges([]);

    private static readonly Lazy<Recent> Calm = new(() => After(Steady));
    private static readonly Lazy<Recent> Frozen = new(() => After(Enumerable.Repeat(Steady[0], 20)));
    private static readonly Lazy<Recent[]> Odd = new(() =>
    [
        After([Empty]), After(Enumerable.Repeat(Empty, 12)), After([.. Steady[..12], Empty, Empty]),
        After([.. Enumerable.Repeat(Empty, 10), .. Steady[..2]]), After(Enumerable.Repeat(Graph.FromEdges([("a", "a")]), 12)),
        After([.. Steady[..12], Graph.FromWeightedEdges([("sales-0", "sales-1", 1e300), ("legal-0", "legal-1", 1e-300)])]),
    ]);

    public static TheoryData<string> Names => [.. Sources.Select(source => source.Name)];

    [Fact]
    public void Names_OfAllSources_AreDistinctAndThoseOfNodesCanBeMuted()
    {
        Assert.Distinct(Sources.Select(source => source.Name));
        Assert.Equal(
            AllSignals.List.Where(each => each.Family == SourceFamily.Nodes && each != AllSignals.Model)
                .Select(each => each.Name).Order(),
            MuteRule.Signals.Order());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Scan_AGraphThatNeverMoves_ShowsNothing(string name)
    {
        // For a permutation test, nothing is a p-value of a half.
        var nothing = name is "volume" or "shape" ? Math.Sqrt(2 * Math.Log(2)) : 0;

        Assert.All(Scan(name, Frozen.Value), finding => Assert.Equal(nothing, finding.Statistic, 0.01));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Scan_ASteadyStream_GivesAFewStandardDeviationsAndTheSameAgain(string name)
    {
        var findings = Scan(name, Calm.Value);

        Assert.All(findings, finding => Assert.InRange(finding.Statistic / Math.Sqrt(finding.Units.Length), 0, 5));
        Assert.Equal(findings.Select(each => each.Statistic), Scan(name, Calm.Value).Select(each => each.Statistic));
        Assert.Distinct(findings.Select(each => (each.Sign, each.Run, each.Units.Length)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Scan_DegenerateWindows_GivesFiniteNumbersAndCanDateThem(string name) =>
        Assert.All(Odd.Value, recent => Assert.All(Scan(name, recent), finding =>
        {
            Assert.True(float.IsFinite(finding.Statistic) && finding.Statistic >= 0);
            Assert.True(finding.Statistic == 0 || double.IsFinite(finding.Effect()));
            Assert.InRange(finding.Statistic > 0 ? finding.Date(recent).Run : 1, 1, Math.Max(1, recent.Count - 1));
        }));

    [Theory]
    [MemberData(nameof(Names))]
    public void Scan_AllNodesMuted_NamesNoneExceptAsMuted(string name) => Assert.All(
        Scan(name, After(Steady[..10], Options with { Mute = ["*=*"] })).Where(finding => finding.Units[0].IsOfNodes),
        finding => Assert.True(finding.IsMuted || finding.Statistic == 0));

    private static Finding[] Scan(string name, Recent recent) =>
        Sources.Single(source => source.Name == name).Scan(recent).Findings;

    private static Recent After(IEnumerable<Graph> graphs, DetectorOptions? options = null)
    {
        var (window, history) = (Window.Empty, History.Empty);
        foreach (var (t, graph) in graphs.Index())
        {
            window = window.With(Streams.At(t, graph));
            history = history.With(
                window[^1].Time, Sources.OfType<NetworkSignal>().Select(each => (each.Name, each.Record(window))), 1);
        }

        return new(Membership.Empty.On(window, window.TotalDegrees(), Options), history, options ?? Options, [], [])
        {
            Fit = RollingModel.Empty.Refit(window, 2, exact: false, default),
            Sequence = window.Count - 1,
        };
    }
}
