using System.Text;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Files;

namespace MultiRdpg.Monitor.Tests.Formats.Json;

public class RecordFileTests
{
    private const string First = """{"time": "2021-03-04", "edges": [["a", "b"], ["b", "}\""]]}""";
    private const string Second = """{"time": "2021-03-05", "edges": [["b", "c"]], "nodes": ["d"]}""";
    private const string Expected = "2: 2021-03-04 a-b b-}\" | 2021-03-05 b-c d";
    private const string Part1 = """{"time": "2021-03-05", "part": 1, "parts": 2, "edges": [["b", "c"]]}""";
    private const string Part2 = """{"time": "2021-03-05", "part": 2, "parts": 2, "edges": [], "nodes": ["d"]}""";

    [Theory]
    [InlineData($"{First}\n{Second}\n")]
    [InlineData($"\uFEFF\r\n{First}\r\n  \r\n{Second}")]
    [InlineData($"{First}\r{Second}\r")]
    [InlineData($"```json\n{First}\n# a remark\n{Second}\n```\n")]
    [InlineData($"[{First},\n {Second}]\n")]
    [InlineData($"{{\n  \"time\": \"2021-03-04\",\n  \"edges\": [[\"a\", \"b\"], [\"b\", \"}}\\\"\"]]\n}}\n{Second}\n")]
    [InlineData($"{First}\n{First}\n{Second}\n{First}\n")]
    [InlineData($"{First}\n{Part2}\n{Part2}\n{Part1}\n{Part1}\n")]
    public void Read_RecordsInAnyLayout_GivesTheSameSnapshots(string text)
    {
        Assert.Equal(Expected, new Saved(text, name: "calls.jsonl").Stream());
        Assert.Equal(Expected, new Saved(Saved.Gzip(
            [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(text.TrimStart('\uFEFF'))]), name: "dump").Stream());
    }

    [Theory]
    [InlineData("""{"directed": false, "graph": {}, "nodes": [{"id": "a"}, {"id": 7}, {"id": "c"}], "links": [{"source": "a", "target": 7}]}""")]
    [InlineData(
        "{\n \"edges\": [\n  {\"target\": \"7\", \"source\": \"a\"},\n  {\"source\": \"a\", \"target\": \"c\", \"weight\": "
        + "0}\n ],\n \"nodes\": [{\"id\": \"a\"}, {\"id\": 7}, {\"id\": \"c\"}]\n}\n")]
    [InlineData("""{"nodes": [{"id": "c", "age": NaN, "note": "\"NaN"}], "edges": [{"source": "a", "target": 7, "weight": -Infinity}]}""")]
    [InlineData("""{"nodes": [{"name": "c"}, {"name": "a"}, {"name": "7"}], "links": [{"source": 1, "target": 2}]}""")]
    public void Read_ANodeLinkDocument_GivesTheGraphOfItsEdgeList(string text) =>
        Assert.Equal("7-a c", new Saved(text, name: "g.json").Graph());

    [Fact]
    public void Read_RecordsWithAndWithoutAStream_NamesTheRestByTheFileOrTheOption()
    {
        const string Text = $"{Second}\n{{\"stream\": \"mail\", \"time\": 5, \"edges\": []}}\n";

        Assert.Equal(["calls", "mail"], new Saved(Text, name: "calls.jsonl.gz").Snapshots().Select(one => one.Stream));
        Assert.Equal(["ours", "mail"], new Saved(Text, "--stream ours").Snapshots().Select(one => one.Stream));
    }

    [Fact]
    public void Read_ARecordFromTheFarFuture_CanBeLeftOutByTheRange() =>
        Assert.Equal(Expected, new Saved($"{First}\n{Second.Replace("2021", "2201")}\n{Second}", "--to 2022").Stream());

    [Fact]
    public void Read_StreamsThatLookAlike_AreKeptApartAndNoted()
    {
        var file = new Saved("""[{"stream": "mail", "time": 1, "edges": []}, {"stream": "Mail ", "time": 1, "edges": []}]""");

        Assert.Equal(2, file.Snapshots().Length);
        Assert.Contains("\"mail\" and \"Mail \" are two streams", file.Notes);
    }

    [Fact]
    public void Read_ARange_KeepsTheRecordsInIt() =>
        Assert.Equal("1: 2021-03-05 b-c d", new Saved($"{First}\n{Second}", "--from 2021-03-05").Stream());

    [Theory]
    [InlineData("""{"time": "2021-03-04T12:00", "edges": [["a", """, "the JSON is cut off")]
    [InlineData("""{"time": "2021-03-04T12:00", "edges": [["a"]]}""", "edge 1 has fewer than two ids")]
    [InlineData("""{"edges": []}""", "\"time\" is missing")]
    [InlineData("""{"time": "2021-03-04", "edges": []}""",
        "the time 2021-03-04 is not after 2021-03-04, which stream \"calls\" has on line 1")]
    [InlineData("""{"stream": "x", "time": 1, "part": 1, "parts": 3, "edges": []}""", "only 1 of the 3 parts of")]
    public void Read_ABadRecord_StopsAtItsLineUnlessToldToSkip(string record, string cause)
    {
        var text = $"{First}\n\n{record}\n{Second}\n";
        var skipping = new Saved(text, "--skip-bad-rows", "calls.jsonl");

        Assert.StartsWith($"calls.jsonl:3: {cause}", new Saved(text, name: "calls.jsonl").StreamFault());
        Assert.Equal(Expected, skipping.Stream());
        Assert.Contains("skipped 1 bad row, the first on line 3", skipping.Notes);
    }

    [Theory]
    [InlineData("\n{\n \"edges\": [\n  [1, 2],\n  [3]\n ]\n}", "g.json:5: edge 2 has fewer than two ids")]
    [InlineData($"[{First},\n{Second}", "cut off before its closing ]")]
    [InlineData("[]", "there are no records")]
    [InlineData("{'edges': []}", "g.json:1: this is not JSON")]
    public void Read_ABadDocument_SaysWhere(string text, string message) =>
        Assert.Contains(message, new Saved(text, name: "g.json").GraphFault());

    [Theory]
    [InlineData($"[{First},\n{Second}]\n]\n", "")]
    [InlineData("""
        [{"time": "2021-03-04", "source": "a", "target": "b"},
         {"time": "2021-03-05", "source": "b", "target": "c"}]
        ]
        """, "--every 1d")]
    public void Read_ABracketAfterTheArray_IsRefusedByItsLine(string text, string options)
    {
        Assert.StartsWith("calls.json:3: ", new Saved(text, options, "calls.json").StreamFault());
        Assert.NotEmpty(new Saved(text.TrimEnd()[..^1], options, "calls.json").Snapshots());
    }

    [Fact]
    public void Read_AFaultAtTheEnd_ComesAfterEverySnapshotAndItsProgress()
    {
        var path = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(
                path, Enumerable.Range(1, 20_000).Select(time => $"{{\"time\": {time}, \"edges\": [[1, 2]]}}").Append("{"));
            var (shares, read) = (new List<double>(), 0);

            Assert.Throws<UsageException>(() =>
            {
                foreach (var _ in SnapshotFile.Read(
                    path, new(), TextWriter.Null, shares.Add, TestContext.Current.CancellationToken))
                {
                    read++;
                }
            });

            Assert.Equal(20_000, read);
            Assert.Equal(shares.Order(), shares);
            Assert.InRange(shares[10_000], 0.45, 0.55);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
