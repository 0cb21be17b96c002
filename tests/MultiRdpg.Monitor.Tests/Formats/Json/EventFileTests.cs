using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Tests.Formats.Json;

/// <summary>In each file ann calls bo on 4 March 2021, and bo calls cy and 7 on the 6th.</summary>
public class EventFileTests
{
    private const string Expected = "3: 2021-03-04 ann-bo | 2021-03-06 7-bo bo-cy";
    private const string First = """{"time": "2021-03-04T10:00:00Z", "source": "ann", "target": "bo"}""";
    private const string Second = """{"target": ["cy", 7], "source": "bo", "time": 1614988800000}""";

    [Theory]
    [InlineData($"{First}\n{Second}\n", "")]
    [InlineData($"\uFEFF{Second}\r\n\r\n{First}", "")]
    [InlineData($"[\n  {First},\n  {Second}\n]\n", "")]
    [InlineData("""
        {"at": 1614852000, "call": {"from": "ann", "to": "bo", "ms": NaN}, "links": []}
        {"at": 1614988800000, "call": {"from": "bo", "to": "cy"}, "tags": [{"from": "x"}]}
        {"at": 1614988800.5, "call": {"from": "b\u006f", "to": 7}}
        """, "")]
    [InlineData("""
        {"a": "4.3.2021", "b": {"c": "x"}, "b.c": "ann", "d": {"e": "bo"}, "count": 0}
        {"a": "6.3.2021", "b.c": "bo", "b": {"c": "x"}, "d": {"e": ["cy", "7"]}, "count": 0}
        """, "--columns time=a,source=b.c,target=d.e --date-format day-first")]
    public void Read_EventsInAnyForm_GivesTheSnapshotsOfTheirEdgeList(string text, string options) =>
        Assert.Equal(Expected, new Saved(text, $"--every 1d {options}", "calls.jsonl").Stream());

    [Theory]
    [InlineData("""{"time": 1614852000, "source": "ann", "tar""", "the JSON is broken or cut off")]
    [InlineData("[1]", "this is not a JSON object")]
    [InlineData("""{"time": 1614852000, "target": "ann"}""", "the source, in column 2 \"source\", is missing")]
    [InlineData("""{"time": 1614852000, "source": 1.5, "target": "x"}""", "the source, in column 2 \"source\", is \"1.5\"")]
    [InlineData("""{"time": 1614852000, "source": "x", "target": ["y", {}]}""", "the target, in column 3")]
    [InlineData("""{"time": 1614852000, "source": "x", "target": true}""", "the target, in column 3")]
    [InlineData("""{"time": "soon", "source": "x", "target": "y"}""", "\"soon\" is not a time")]
    [InlineData("""{"time": 1614852000, "source": "x", "target": "y", "weight": "a lot"}""", "the weight \"a lot\"")]
    public void Read_ABadEvent_StopsAtItsLineUnlessToldToSkip(string bad, string cause)
    {
        var text = $"{First}\n{bad}\n{Second}\n";

        Assert.StartsWith($"calls.jsonl:2: {cause}", new Saved(text, "--every 1d", "calls.jsonl").StreamFault());
        Assert.Equal(Expected, new Saved(text, "--every 1d --skip-bad-rows", "calls.jsonl").Stream());
    }

    [Theory]
    [InlineData("""
        {"t": 1, "org": "b", "from": 1, "to": [2, 2], "bytes": 3}
        {"t": 2, "org": "a", "from": 2, "to": 1}
        {"t": 3, "org": "b", "from": 1, "to": 3, "bytes": 0.5}
        """)]
    [InlineData("t,org,from,to,bytes\n3,b,1,3,0.5\n1,b,1,2,3\n2,a,2,1,\n1,b,1,2,3\n")]
    public void Read_AColumnOfStreams_StartsEachWithItsFirstEventAndRunsAllToTheEnd(string text)
    {
        var file = new Saved(text, "--every 1 --columns weight=bytes,stream=org") { Detector = new DetectorOptions() };

        Assert.Equal(
            ["1 b 1>2:6", "2 a 2>1:1", "2 b ", "3 a ", "3 b 1>3:0.5"],
            file.Snapshots().Select(one => $"{one.Time.ToUnixTimeSeconds()} {one.Stream} {Saved.ShowWeighted(one.Graph)}"));
    }
}
