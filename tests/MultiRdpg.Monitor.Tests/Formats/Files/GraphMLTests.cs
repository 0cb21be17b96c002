using System.Text;
using MultiRdpg.Formats.Input;

namespace MultiRdpg.Monitor.Tests.Formats.Files;

public class GraphMLTests
{
    private const string Nodes = """<node id="a"/><node id="b"/><node id="c"/><node id="d"/>""";
    private const string Edges = """<edge source="a" target="b"/><edge source="c" target="b"/>""";

    [Theory]
    [InlineData($"""<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph edgedefault="directed">{Nodes}{Edges}</graph></graphml>""")]
    [InlineData($"""<!DOCTYPE graphml SYSTEM "absent.dtd"><graphml><graph>{Edges}{Nodes}</graph></graphml>""")]
    [InlineData($"\n```xml\n<?xml version=\"1.0\"?>\n<graphml><graph>{Nodes}{Edges}</graph></graphml>\n```\n")]
    [InlineData($"""<graphml xmlns:y="y"><graph><node id="d"><data key="k"><y:node id="x"/></data><graph>{Edges}</graph></node></graph></graphml>""")]
    [InlineData($"""
        <graphml><key id="d1" for="edge" attr.name="weight"/><graph>{Nodes}{Edges}
        <edge source="a" target="d"><data key="d1">0.0</data></edge></graph></graphml>
        """)]
    [InlineData($"""
        <graphml><key id="w" for="edge" attr.name="Weight"><default>0</default></key><graph>{Nodes}<edge source="a" target="d"/>
        <edge source="a" target="b"><data key="w">1</data></edge><edge source="b" target="c"><data key="w">2</data></edge></graph></graphml>
        """)]
    [InlineData("""
        <graphml><key id="v_name" for="node" attr.name="name"/><graph>
        <node id="n0"><data key="v_name">b</data></node><node id="n1"><data key="v_name">a</data></node>
        <node id="n2"><data key="v_name">d</data></node><node id="n3"><data key="v_name">c</data></node>
        <edge source="n0" target="n1"/><edge source="n0" target="n3"/></graph></graphml>
        """)]
    public void Read_AnOrdinaryFile_GivesTheGraphOfItsEdgeList(string text) => Assert.Equal("a-b b-c d", new Saved(text).Graph());

    [Theory]
    [InlineData("windows-1251")]
    [InlineData("utf-16")]
    public void Read_ADeclaredEncoding_IsUsed(string name)
    {
        var text = $"""<?xml version="1.0" encoding="{name}"?><graphml><graph><edge source="Анна" target="a&amp;b"/></graph></graphml>""";

        Assert.Equal("a&b-Анна", new Saved(Decoding.Find(name)!.GetBytes(text)).Graph());
    }

    [Fact]
    public void Read_AnExternalEntity_IsNeverOpened()
    {
        var other = Path.GetTempFileName();
        try
        {
            File.WriteAllText(other, Edges, Encoding.ASCII);
            var text =
                $"""<!DOCTYPE graphml [<!ENTITY more SYSTEM "{new Uri(other)}">]><graphml><graph>&more;</graph></graphml>""";

            Assert.Contains("entities from a DTD are never expanded", new Saved(text).GraphFault());
        }
        finally
        {
            File.Delete(other);
        }
    }

    [Theory]
    [InlineData("<!DOCTYPE graphml [<!ENTITY a \"aaaa\">]>\n<graphml><graph><node id=\"&a;\"/></graph></graphml>",
        ":2: the XML cannot be read")]
    [InlineData($"<graphml>\n<graph>{Edges}", ":2: the XML cannot be read")]
    [InlineData("\n<graphml><graph>\n<edge source=\"a\"/></graph></graphml>", ":3: the edge has no target")]
    [InlineData("<graphml><graph/><graph/></graphml>", "a second graph starts here")]
    [InlineData("<graphml><graph><hyperedge/></graph></graphml>", "a hyperedge is not an edge")]
    [InlineData("<graphml></graphml>", "there is no <graph>")]
    [InlineData("<?xml version=\"1.0\"?><rss/>", "starts with \"rss\", not GraphML")]
    [InlineData("<?xml version=\"1.0\"?><gexf/>", "GEXF is not read")]
    public void Read_AFileThatIsNotOneGraph_SaysWhere(string text, string message) =>
        Assert.Contains(message, new Saved(text).GraphFault());
}
