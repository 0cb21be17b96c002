using System.Text;
using MultiRdpg.Monitor.Tests.Formats.Tables;

namespace MultiRdpg.Monitor.Tests.Formats;

/// <summary>Follows the advice that asks for a change to the file, or for an option that only the user can fill in.</summary>
public class AdviceOnContentTests
{
    private const string Edges = "ann-bo bo-cy";
    private const string Table = "time,from,to\n@4,ann,bo\n@4,bo,cy\n";
    private const string Weighted = "time,from,to,weight\n@4,ann,bo,1\n@4,bo,cy,2\n";
    private const string Events = """
        {"time": "@4", "from": "ann", "to": "bo"}
        {"time": "@4", "from": "bo", "to": "cy"}
        """;

    private const string Record = """{"time": "@4", "edges": [["ann", "bo"], ["bo", "cy"]]}""";
    private const string Parts = """
        {"time": "@4", "edges": [["ann", "bo"]], "part": 1, "parts": 2}
        {"time": "@4", "edges": [["bo", "cy"]], "part": 2, "parts": 2}
        """;

    private const string Xml =
        """<graphml><graph><edge source="ann" target="bo"/><edge source="bo" target="cy"/></graph></graphml>""";

    private const string Matrix = ",ann,bo,cy\nann,0,1,0\nbo,0,0,1\ncy,0,0,0\n";
    private const string Market = "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n2 3 1\n";

    // Each case spoils a sound file by putting one text in place of another. Undoing that is what the advice asks for.
    [Theory]
    [InlineData("mend the row", Table, "bo,cy", ",cy")]
    [InlineData("the time is empty; fill it in", Table, "@4,bo", ",bo")]
    [InlineData("is not a time, in a column of dates; mend it", Table, "@4,bo", "soon,bo")]
    [InlineData("fill in what is missing", "time from to size\n@4 ann bo 1\n@4 bo cy 1\n", "cy 1", "cy")]
    [InlineData("holds commas in quotes", "time,note,from,to\n@4,x,ann,bo\n@4,\"y, z\",bo,cy\n", "\"y, z\"", "y, z")]
    [InlineData("close it", Table, "ann", "\"ann")]
    [InlineData("write all dates in one order",
        "ann,bo,04/03/2021,1\nbo,cy,04/03/2021,1\nann,bo,13/03/2021,1\nann,bo,14/03/2021,1\n", "14/03", "03/14", "--to @6")]
    [InlineData("is not a number; mend it", Weighted, "cy,2", "cy,two")]
    [InlineData("cannot be watched; mend it", Weighted, "cy,2", "cy,-2")]
    [InlineData("a row of totals; delete it", "time,from,to\n@4,n1,n2\n@4,n2,n3\n", "n2\n", "n2\n@4,Total,n2\n", "",
        "n1-n2 n2-n3")]
    [InlineData("before it starts; mend it", "from,to,start,end\nann,bo,@4,@4\nbo,cy,@4,@4\n", "cy,@4", "cy,@6")]
    [InlineData("write + or -", "from,to,time,op\nann,bo,@4,+\nbo,cy,@4,+\n", "cy,@4,+", "cy,@4,new", "--columns action=op")]
    [InlineData("256 characters; mend the row", "time,from,to,s\n@4,ann,bo,x\n@4,bo,cy,x\n", "cy,x", "cy,", "--columns stream=s")]
    [InlineData("add one", Table, Table, "time,to\n@4,bo\n@4,cy\n")]
    [InlineData("add a column of times", Table, Table, "from,to\nann,bo\nbo,cy\n")]
    [InlineData("give a timed edge list", Table, Table, Matrix)]
    [InlineData("write each event as one", Events, """{"time": "@4", "from": "bo", "to": "cy"}""", """["@4", "bo", "cy"]""")]
    [InlineData("broken or cut off; mend it", Events, "\"cy\"}", "\"cy\"")]
    [InlineData("supply the whole file", $"[{Record}]", "}]", "}")]
    [InlineData("supply the whole record", Record, "]]}", "]")]
    [InlineData("mend the syntax", Record, "], [", "] [")]
    [InlineData("give each snapshot one", Record, "\"time\": \"@4\",", "")]
    [InlineData("or in Unix seconds", """{"time": 1614816000, "edges": [["ann", "bo"], ["bo", "cy"]]}""", "1614816000",
        "\"4/3/21\"")]
    [InlineData("keep one", Record, "]]}", "]], \"edges\": []}")]
    [InlineData("give an array", Record, """[["ann", "bo"], ["bo", "cy"]]""", "\"ann bo\"")]
    [InlineData("give a name", Record, "]]}", "]], \"stream\": []}")]
    [InlineData("an edge is two strings or integers", Record, "\"cy\"", "null")]
    [InlineData("ids are strings or integers", Record, "]]}", "]], \"nodes\": [1.5]}")]
    [InlineData("has no \"id\"; give it one",
        """{"time": "@4", "edges": [["ann", "bo"], ["bo", "cy"]], "nodes": [{"id": "cy"}]}""", "\"id\"", "\"key\"")]
    [InlineData("send whole characters", Record, "cy", "cy\\ud83d")]
    [InlineData("cannot be watched; mend it", Record, "\"cy\"", "\"cy\", -1")]
    [InlineData("give both or neither", Record, "]]}", "]], \"part\": 1}")]
    [InlineData("give a whole number", Parts, "\"part\": 1", "\"part\": \"1\"")]
    [InlineData("number the parts from 1", Parts, "\"part\": 1", "\"part\": 0")]
    [InlineData("give each part its own number", Parts, "\"part\": 2", "\"part\": 1")]
    [InlineData("send every part", Parts, """{"time": "@4", "edges": [["bo", "cy"]], "part": 2, "parts": 2}""", "")]
    public void Follow_AdviceToMendATimedFile_GivesItsSnapshot(
        string advice, string sound, string right, string wrong, string options = "", string edges = Edges)
    {
        Assert.Contains(advice, File(sound.Replace(right, wrong), $"--every 1d {options}").StreamFault());
        Assert.Matches($@"^\d: 2021-03-04 {edges}$", File(sound, $"--every 1d {options}").Stream());
    }

    [Theory]
    [InlineData("export the graph as GraphML or as an edge list", Xml, Xml, "digraph calls { ann -> bo -> cy }")]
    [InlineData("export the graph as GraphML", Xml, "graphml", "gexf")]
    [InlineData("export the graph again", Xml, "graph>", "desc>")]
    [InlineData("mend it (entities", Xml, "\"cy\"", "\"&cy;\"")]
    [InlineData("save each graph in a file of its own", Xml, "</graph>", "</graph><graph/>")]
    [InlineData("write it as edges between pairs", Xml, "<edge source=\"bo\" target=\"cy\"/>", "<hyperedge/>")]
    [InlineData("has no target; give it one", Xml, " target=\"cy\"", "")]
    [InlineData("delete it, and the row of totals", Matrix, Matrix,
        ",ann,bo,cy,Total\nann,0,1,0,1\nbo,0,0,1,1\ncy,0,0,0,0\nTotal,0,1,1,2\n")]
    [InlineData("give each column its own", Matrix, "bo,cy", "bo,bo")]
    [InlineData("label the rows and the columns alike", Matrix, "cy,0", "cyd,0")]
    [InlineData("make it square", Matrix, "cy,0,0,0\n", "")]
    [InlineData("columns; mend the row", Matrix, "bo,0,0,1", "bo,0")]
    [InlineData("is not a number; mend it", Matrix, "bo,0,0,1", "bo,0,0,x", "--columns matrix")]
    [InlineData("entries is missing; add it", Market, Market, "%%MatrixMarket matrix coordinate pattern general\n1 2\n2 3\n", "",
        "1-2 2-3")]
    [InlineData("an adjacency matrix is square", Market, "3 3 2", "2 3 2", "", "1-2 2-3")]
    [InlineData("supply the whole file", Market, "2 3 1\n", "", "", "1-2 2-3")]
    [InlineData("mend its line of sizes", Market, "3 3 2", "3 3 1", "", "1-2 2-3")]
    [InlineData("from 1 to 3; mend it", Market, "2 3 1", "2 4 1", "", "1-2 2-3")]
    [InlineData("is not a number; mend it", Market, "2 3 1", "2 3 x", "", "1-2 2-3")]
    public void Follow_AdviceToMendOneGraph_GivesIt(
        string advice, string sound, string right, string wrong, string options = "", string edges = Edges)
    {
        Assert.Contains(advice, File(sound.Replace(right, wrong), options).GraphFault());
        Assert.Equal(edges, File(sound, options).Graph());
    }

    [Theory]
    [InlineData("name the ends, as in --columns source=1,target=2", "i,count\n1,2\n2,3\n", "", "--columns source=1,target=2")]
    [InlineData("a number from 1 to 2", "1 2\n2 3\n", "--columns source=3", "--columns source=1")]
    [InlineData("two roles; give it one", "1 2\n2 3\n", "--columns source=1,target=1", "--columns source=1,target=2")]
    [InlineData("as in time=3,source=1,target=2", "1 2 @4\n2 3 @4\n", "--columns 1,2", "--columns time=3,source=1,target=2")]
    [InlineData("pass --columns source=1,target=2", "1 2 1\n2 3 1\n", "--columns matrix", "--columns source=1,target=2")]
    [InlineData("pass --skip-bad-rows", "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1\n2 3 1\n2 4 1\n", "",
        "--skip-bad-rows")]
    [InlineData("pass --skip-bad-rows", "{\"edges\": [[1, 2], [2, 3]]}\n{\"edges\": [[1]]}", "", "--skip-bad-rows")]
    [InlineData("pass --skip-bad-rows",
        """<graphml><graph><edge source="1" target="2"/><edge/><edge source="2" target="3"/></graph></graphml>""", "",
        "--skip-bad-rows")]
    public void Follow_AdviceOnAnOption_GivesTheGraph(string advice, string text, string options, string followed)
    {
        Assert.Contains(advice, File(text, options).GraphFault());
        Assert.Equal("1-2 2-3", File(text, followed).Graph());
    }

    [Theory]
    [InlineData("time,from,to,weight\n@4,ann,bo,1\n@4,bo,cy,-2\n")]
    [InlineData("time,from,to,weight\n@4,ann,bo,1\n@4,bo,cy,inf\n")]
    [InlineData("ann bo 1 $4\nbo cy -1 $4\n")]
    [InlineData("""{"time": "@4", "edges": [["ann", "bo"], ["bo", "cy", -2]]}""")]
    public void Follow_LeavingOutWeighted_KeepsTheEdge(string text)
    {
        Assert.Contains("leave out --weighted", File(text, "--every 1d").StreamFault());
        Assert.Equal(
            $"1: 2021-03-04 {Edges}", new Saved(TimedEdgeListTests.Dated(text), "--every 1d") { Detector = new() }.Stream());
    }

    [Theory]
    [InlineData("from,to\nann,bo\nbo,cy\n")]
    [InlineData("""{"edges": [["ann", "bo"], ["bo", "cy"]]}""")]
    [InlineData(Xml)]
    [InlineData(Matrix)]
    public void Follow_GivingAFileWithoutTimesToTestOrFit_GivesItsGraph(string text)
    {
        Assert.Matches("test (or|and) fit", File(text, "--every 1d").StreamFault());
        Assert.Equal(Edges, File(text, "").Graph());
    }

    [Fact]
    public void Follow_PuttingRecordsInOrder_GivesThem()
    {
        const string Later = """{"time": "@6", "edges": []}""";

        Assert.Contains("in the order of time", File($"{Later}\n{Record}", "").StreamFault());
        Assert.Equal($"2: 2021-03-04 {Edges}", File($"{Record}\n{Later}", "").Stream());
    }

    [Theory]
    [InlineData(Record, "]]}", "]], \"a\": @}", "[", "]")]
    [InlineData(Xml, "</graph>", "@</graph>", "<a>", "</a>")]
    public void Follow_FlatteningToTheDepthNamed_GivesTheGraph(string text, string end, string nested, string open, string close)
    {
        Assert.Contains("nested over 64 deep; flatten it", Nested(70).GraphFault());
        Assert.Equal(Edges, Nested(60).Graph());

        Saved Nested(int depth) => File(text.Replace(end, nested.Replace("@", Times(open, depth) + Times(close, depth))), "");

        static string Times(string part, int count) => string.Concat(Enumerable.Repeat(part, count));
    }

    [Fact]
    public void Follow_UnpackingOrFetchingAgain_GivesTheGraph()
    {
        var packed = Saved.Gzip(Encoding.UTF8.GetBytes(Matrix));

        Assert.EndsWith("compressed twice; unpack it first.", new Saved(Saved.Gzip(packed)).GraphFault());
        Assert.EndsWith("fetch or compress the file again.", new Saved(packed[..^12]).GraphFault());
        Assert.Equal(Edges, new Saved(packed).Graph());
    }

    [Theory]
    [InlineData("from,to\nbo,Анна\n", "--encoding us-ascii", "pass the right --encoding")]
    [InlineData("""<graphml><graph><edge source="bo" target="Анна"/></graph></graphml>""", "", "pass --encoding")]
    public void Follow_NamingTheCodePage_GivesTheId(string text, string options, string advice)
    {
        var bytes = CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes(text);

        Assert.Contains(advice, new Saved(bytes, options).GraphFault());
        Assert.Equal("bo-Анна", new Saved(bytes, "--encoding windows-1251").Graph());
    }

    // A byte-order mark overrules --encoding.
    [Theory]
    [InlineData("\uFEFFfrom,to\nbo,Анна\n", 65001)]
    [InlineData("\uFEFFfrom,to\nbo,Анна\n", 1200)]
    [InlineData("\uFEFF<graphml><graph><edge source='bo' target='Анна'/></graph></graphml>", 65001)]
    public void Read_BadBytesAfterAByteOrderMark_IsOfferedOnlySavingAsUtf8(string text, int page)
    {
        var (encoding, halves) = (Encoding.GetEncoding(page), text.Split("Анна"));
        byte[] bytes = [.. encoding.GetBytes(halves[0]), 0xDC, 0xDC, 0xDC, 0xDC, .. encoding.GetBytes(halves[1])];

        Assert.Matches(@"; save (it )?as UTF-8\.$", new Saved(bytes).GraphFault());
        Assert.Equal("bo-Анна", new Saved(text).Graph());
    }

    private static Saved File(string text, string options) =>
        new(TimedEdgeListTests.Dated(text), TimedEdgeListTests.Dated(options)) { Detector = new() { Weighted = true } };
}
