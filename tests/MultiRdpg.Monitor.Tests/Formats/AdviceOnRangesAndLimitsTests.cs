using System.Text;
using System.Text.RegularExpressions;
using MultiRdpg.Formats.Input;
using MultiRdpg.Monitor.Tests.Formats.Tables;

namespace MultiRdpg.Monitor.Tests.Formats;

/// <summary>Follows the advice on <c>--every</c>, <c>--from</c> and <c>--to</c>, on stray dates, and on limits.</summary>
public class AdviceOnRangesAndLimitsTests
{
    private const string Calls = "ann bo @4\nbo cy @6\n";
    private const string ByDay = "3: 2021-03-04 ann-bo | 2021-03-06 bo-cy";

    [Theory]
    [InlineData("2", "25: 2021-03-04 ann-bo | 2021-03-06 bo-cy", "2: 2021-03-04 ann-bo | 2021-03-06 bo-cy")]
    [InlineData("86400", ByDay, "2001: 2021-03-04 ann-bo | 2021-03-06 bo-cy")]
    [InlineData("1M", "2881: 2021-03-04 ann-bo | 2021-03-06 bo-cy", "1: 2021-03-01 ann-bo bo-cy")]
    public void Follow_EachUnitOfferedForEvery_CutsByIt(string every, string first, string second)
    {
        var offered = Regex.Match(File(Calls, $"--every {every}").StreamFault(), @"(\w+) or (\w+)\.$").Groups.Values.Skip(1);

        Assert.Equal([first, second], offered.Select(interval => File(Calls, $"--every {interval}").Stream()));
    }

    [Theory]
    [InlineData("--every 0d", "--every")]
    [InlineData("--every 1d --from 03/04/2021", "--every 1d --from")]
    [InlineData("--every 1d --date-format soon", "--every 1d --date-format")]
    [InlineData("--every 1d --date-format %Y%j", "--every 1d --date-format")]
    public void Follow_EachExampleOfAnOptionsValue_KeepsTheEdges(string options, string option)
    {
        var advice = File(Calls, options).StreamFault().Split(';')[^1];
        var examples = Regex.Matches(advice, @"\b\d[\w:-]*\w|\w+-first|dd/MM/yyyy|%d/%m/%Y").Select(example => example.Value);

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Equal(
            2, File(Calls, $"{option} {example}").Snapshots().Sum(snapshot => snapshot.Graph.EdgeCount)));
    }

    [Theory]
    [InlineData("--every 1d --from @6 --to @4", "swap them", "--every 1d --from @4 --to @6", "2: 2021-03-04 ann-bo")]
    [InlineData("--every 1d --from @6 --to @4", "move one", "--every 1d --from @6 --to 2021-03-07", "1: 2021-03-06 bo-cy")]
    [InlineData("--every 1d --from 2022", "the rows run from @4 to @6", "--every 1d --from @4", ByDay)]
    [InlineData("--every 1d --from 1700-01-01", "at @4; set --from closer", "--every 1d --from @4", ByDay)]
    [InlineData("--every 1d --to 2400-01-01", "at @6; set --to closer", "--every 1d --to 2021-03-07", ByDay)]
    [InlineData("--every 1d --from 0001-01-01 --to 9000-01-01", "narrow --from and --to", "--every 1d --from @4 --to 2021-03-07",
        ByDay)]
    public void Follow_AdviceOnTheRange_GivesItsSnapshots(string options, string advice, string followed, string expected)
    {
        Assert.Contains(TimedEdgeListTests.Dated(advice), File(Calls, options).StreamFault());
        Assert.Equal(expected, File(Calls, followed).Stream());
    }

    [Fact]
    public void Follow_AWiderRangeForRecords_GivesThem()
    {
        const string Record = """{"time": "@4", "edges": [["ann", "bo"]]}""";

        Assert.EndsWith("widen it.", File(Record, "--from @6").StreamFault());
        Assert.Equal("1: 2021-03-04 ann-bo", File(Record, "--from @4").Stream());
    }

    [Fact]
    public void Follow_EachWayOutOfAStrayDate_GivesThatReading()
    {
        const string Stray = $"{Calls}cy ann 1021-03-06\n";

        var fault = File(Stray, "--every 1d").StreamFault();

        Assert.EndsWith("mend it or leave it out with --from and --to; if not, pass a longer --every.", fault);
        Assert.Equal(
            "3: 2021-03-04 ann-bo | 2021-03-06 ann-cy bo-cy", File(Stray.Replace("1021", "2021"), "--every 1d").Stream());
        Assert.Equal(ByDay, File(Stray, "--every 1d --from @4 --to 2021-03-07").Stream());
        Assert.Equal("1001: 1021-01-01 ann-cy | 2021-01-01 ann-bo bo-cy", File(Stray, "--every 1y").Stream());
    }

    // The rows are a second apart, but the range or the edges' ends cover a day.
    [Theory]
    [InlineData("@4T00:01:00", "--every 1s --from @4 --to 2021-03-05")]
    [InlineData("@4T00:01:00", "--from @4 --to 2021-03-05")]
    [InlineData("2021-03-05T00:00:00", "--every 1s", 96)]
    [InlineData("2021-03-05T00:00:00", "", 96)]
    public void Follow_TheIntervalOfferedForALongSpan_GivesTheSnapshotsThatItPromises(string end, string options, int edges = 1)
    {
        var text = "from,to,start,end\n" + string.Concat(Enumerable.Range(10, 40).Select(at => $"ann,bo,@4T00:00:{at},{end}\n"));
        var limits = new FileLimits { MaxSnapshots = 100 };

        Assert.EndsWith("--every 15m (96 snapshots).", File(text, options, limits).StreamFault());

        var snapshots = File(text, $"{options.Replace("--every 1s", "")} --every 15m", limits).Snapshots();
        Assert.Equal((96, "ann-bo"), (snapshots.Length, Saved.Show(snapshots[0].Graph)));
        Assert.Equal(edges, snapshots.Sum(snapshot => snapshot.Graph.EdgeCount));
    }

    [Fact]
    public void Follow_SplittingAFilePastALimit_GivesEachHalf()
    {
        FileLimits[] all =
            [new() { MaxBytes = 20 }, new() { MaxRows = 1 }, new() { Snapshot = new() { MaxNodes = 2 } }, MaxEdges(1)];

        Assert.All(all, limits =>
        {
            Assert.Matches("limit[^;]*; split (it|the file)", File(Calls, "", limits).GraphFault());
            Assert.Equal(["ann-bo", "bo-cy"], Calls.Trim().Split('\n').Select(half => File(half, "", limits).Graph()));
        });
    }

    [Theory]
    [InlineData("""{"edges": [[1, 2], [2, 1]]}""", """{"edges": [[1, 2]]}""")]
    [InlineData("""{"edges": [[1, 2]], "nodes": [3]}""", """{"edges": [[1, 2]]}""")]
    [InlineData("""{"edges": [[1, 2]], "part": 1, "parts": 2}{"edges": [[1, 1]], "part": 2, "parts": 2}""",
        """{"edges": [[1, 2]]}""")]
    [InlineData("%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2",
        "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2")]
    public void Follow_SplittingANetworkPastALimit_GivesThePiece(string whole, string piece)
    {
        var limits = new FileLimits { Snapshot = new() { MaxNodes = 2, MaxEdges = 1 } };

        Assert.Contains("split the network", File(whole.Replace("}{", "}\n{"), "", limits).GraphFault());
        Assert.Equal("1-2", File(piece, "", limits).Graph());
    }

    [Fact]
    public void Follow_AShorterIntervalForTooManyEdges_GivesTheSnapshots()
    {
        Assert.EndsWith("or pass a shorter --every.", File(Calls, "--every 7d", MaxEdges(1)).StreamFault());
        Assert.Equal(ByDay, File(Calls, "--every 1d", MaxEdges(1)).Stream());
        Assert.DoesNotContain("--every", File("ann bo\nbo cy\n", "", MaxEdges(1)).GraphFault());
    }

    [Fact]
    public void Follow_WritingALargeFileAsRecords_GivesItsSnapshots()
    {
        const string Records = """
            {"time": "@4", "edges": [["ann", "bo"]]}
            {"time": "@6", "edges": [["bo", "cy"]]}
            """;
        var limits = new FileLimits { MaxBytes = 20 };

        Assert.EndsWith("or write it as snapshot records.", File(Calls, "--every 1d", limits).StreamFault());
        Assert.Equal("2: 2021-03-04 ann-bo | 2021-03-06 bo-cy", File(Records, "", limits).Stream());
    }

    [Fact]
    public void Follow_UnpackingAFileThatShrinksTooWell_GivesItsGraph()
    {
        var bytes = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("ann bo\n", 100_000)));
        var limits = new FileLimits { RatioCheckedFromBytes = 1 << 16 };

        Assert.EndsWith("unpack it first.", new Saved(Saved.Gzip(bytes)) { Limits = limits }.GraphFault());
        Assert.Equal("ann-bo", new Saved(bytes) { Limits = limits }.Graph());
    }

    [Theory]
    [InlineData("from,to\nann,{0}\n", 2000)]
    [InlineData("""{{"edges": [["ann", "{0}"]]}}""", 2000)]
    [InlineData("""{{"edges": [["ann", "{0}"]]}}""", 300_000)]
    [InlineData("""<graphml><graph><edge source="ann" target="{0}"/></graph></graphml>""", 2000)]
    public void Follow_ShorteningAnIdToTheLengthNamed_GivesItsEdge(string form, int length)
    {
        var limits = new FileLimits { MaxRowBytes = 100_000 };

        Assert.Matches("1,024 characters long; shorten it|shorten it .an id may have 1,024", WithId(length).GraphFault());
        Assert.Equal($"ann-{new string('x', 1024)}", WithId(1024).Graph());

        Saved WithId(int letters) => File(string.Format(null, form, new string('x', letters)), "", limits);
    }

    private static FileLimits MaxEdges(int edges) => new() { Snapshot = new() { MaxEdges = edges } };

    private static Saved File(string text, string options, FileLimits? limits = null) =>
        new(TimedEdgeListTests.Dated(text), TimedEdgeListTests.Dated(options)) { Limits = limits ?? new() };
}
