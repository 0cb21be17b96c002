namespace MultiRdpg.Monitor.Tests.Formats.Tables;

public class PlainEdgeListTests
{
    [Theory]
    [InlineData("source,target\n1,2\n2,3\n")]
    [InlineData("1 2\n2 3\n")]
    [InlineData("1,2\n2,3")]
    [InlineData("x;y\n1;2\n2;3\n")]
    [InlineData("# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n")]
    [InlineData("#source,target\n1,2\n2,3\n")]
    [InlineData("1 2 0,5\n2 3 1,5\n3 4 0,0\n5 4 0,0\n")]
    [InlineData("1;2;0,5\n2;3;1,5\n")]
    [InlineData("1 2 1\n2 3 1\n1 2 1\n")]
    [InlineData("1 2\n2 3 2.5\n2 1\n")]
    [InlineData("1 2 # the first\n2 3\n")]
    [InlineData("1 2 {}\n2 3 {'weight': 2, 'kind': 'a b'}\n3 4 {'kind': 'c', 'weight': 0.0}\n")]
    [InlineData("1,2,{}\n2,3,{'weight': 2, 'kind': 'a'}\n3,4,{'kind': 'c', 'weight': 0}\n")]
    [InlineData("Source,Target,Type,Id,Label,Weight\n1,2,Undirected,0,,1\n2,3,Undirected,1,,2\n3,4,Undirected,2,,0\n")]
    [InlineData("from,to,value\n1,2,low\n2,3,high\n")]
    [InlineData("time,source,target\n03/04/2021,1,2\n04/04/2021,2,3\n")]
    public void Read_AnOrdinaryForm_GivesTheGraphOfItsCleanTwin(string text) => Assert.Equal("1-2 2-3", new Saved(text).Graph());

    [Theory]
    [InlineData("007,7\n7,7.0\n", "007-7 7-7.0")]
    [InlineData("Ann,ann\nann,NA\n", "Ann-ann NA-ann")]
    [InlineData("a,a\na,b\n", "a-a a-b")]
    [InlineData("u v\nv w\n", "u-v v-w")]
    [InlineData("a b\nu v\nb c\n", "a-b b-c u-v")]
    [InlineData("client,server\nserver,db\n", "client-server db-server")]
    [InlineData("from,to\ngo,to\nfrom,here\n", "from-here go-to")]
    [InlineData("go,to\nfrom,to\nfrom,here\n", "from-here from-to go-to")]
    [InlineData("user,post,likes\nann,p1,3\nbo,p2,0\n", "ann-p1 bo-p2")]
    [InlineData("node1,node2\nnode3,node4\n", "node1-node2 node3-node4")]
    [InlineData("protein1,protein2\nabc,def\n", "abc-def")]
    [InlineData("person,friend\nann,bo\nbo,cy\n", "ann-bo bo-cy")]
    [InlineData("Ann Lee,Bo Kim\nBo Kim,Cy Oh\n", "Ann Lee-Bo Kim Bo Kim-Cy Oh")]
    [InlineData("Node 1,Node 2\nNode 3,Node 4\n", "Node 1-Node 2 Node 3-Node 4")]
    [InlineData("Lee, Ann;Kim, Bo\nKim, Bo;Oh, Cy\n", "Kim, Bo-Lee, Ann Kim, Bo-Oh, Cy")]
    [InlineData("\"Ann Lee\" \"Bo \"\"B\"\"\"\n\"Ann Lee\" cy\n", "Ann Lee-Bo \"B\" Ann Lee-cy")]
    [InlineData("from,to\n\"Big\" Al,5'2\"\n", "\"Big\" Al-5'2\"")]
    [InlineData("ann,bo,x;y\nbo,cy,x;z\n", "ann-bo bo-cy")]
    [InlineData("# tags\nsource,target\n#cats,#dogs\nann,#cats\n", "#cats-#dogs #cats-ann")]
    [InlineData("#cats,ann\n#dogs,ann\n#cats,bo\n", "#cats-ann #cats-bo #dogs-ann")]
    [InlineData("%C3%89ire\tEurope\nEurope\t%C3%85land\n", "%C3%85land-Europe %C3%89ire-Europe")]
    [InlineData("<a@x.org>,<b@x.org>\n<b@x.org>,<c@x.org>\n", "<a@x.org>-<b@x.org> <b@x.org>-<c@x.org>")]
    [InlineData("{1A},{2B}\n{2B},{3C}\n", "{1A}-{2B} {2B}-{3C}")]
    [InlineData("10.0.0.1 10.0.0.2 5\n10.0.0.2 10.0.0.3 1\n", "10.0.0.1-10.0.0.2 10.0.0.2-10.0.0.3")]
    [InlineData("% bip unweighted\n1 1\n2 1\n", "1-r1 2-r1")]
    public void Read_IdsOfAnyKind_KeepsThemAsWritten(string text, string graph) => Assert.Equal(graph, new Saved(text).Graph());

    [Theory]
    [InlineData("source,target\n1,2\n#2,3\n3,1\n", "took 1 line with the shape of a row for comments, the first on line 3")]
    [InlineData("source,target\n1,2.0\n3,1.0\n", "7.0 is read as 7")]
    [InlineData("from,to\nAnn Lee <ann@x.org>,bo@x.org\nbo@x.org,ann@x.org\n", "<ann@x.org>\" are two nodes")]
    [InlineData("from,to\nann@x.org,bo@x.org\nbo@x.org,ann@x.org; cy@x.org\n", "is taken as one name; pass --split \";\"")]
    [InlineData("source,target\nAnn Lee,bo\nbo,ann\u00A0lee\n", "are two nodes")]
    [InlineData("source,target\nJos\u00e9,bo\nbo,Jose\u0301\n", "accents are kept as written")]
    [InlineData("from,to\nann,\"['bo', 'cy']\"\n", "is taken as one name; pass --split \",\"")]
    [InlineData("user,thing\n1,1\n3,1\n", "are taken for one set of nodes; if not, pass --sides two")]
    [InlineData("source,target\n1,2\n3,4\n5,6\nl,2\n", "the nodes are numbers, but for \"l\"")]
    [InlineData("Our links\nsource,target\n1,2\n", "skipped 1 line above the table, from \"Our links\"")]
    [InlineData("1 2 1614852000\n2 3 1614852001\n", "time 3 (not used without --every)")]
    public void Read_AChoiceThatMaySurprise_IsNoted(string text, string note)
    {
        var file = new Saved(text);

        file.Graphs();

        Assert.Contains(note, file.Notes);
    }

    [Fact]
    public void Read_ARangeWithoutEvery_GivesOneGraphOfThatRange() =>
        Assert.Equal(
            "b-c", new Saved("a b 2021-03-04\nb c 2021-03-05\nc d 2021-03-06\n", "--from 2021-03-05 --to 2021-03-06").Graph());

    [Fact]
    public void Read_WithEvery_NamesEachGraphByItsTime()
    {
        var graphs = new Saved("a b 2021-03-04\nb c 2021-03-05\n", "--every 1d").Graphs();

        Assert.Equal(["calls.csv 2021-03-04", "calls.csv 2021-03-05"], graphs.Select(graph => Path.GetFileName(graph.Name)));
    }
}
