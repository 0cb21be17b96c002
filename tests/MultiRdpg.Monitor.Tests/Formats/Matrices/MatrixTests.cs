namespace MultiRdpg.Monitor.Tests.Formats.Matrices;

public class MatrixTests
{
    private const string Market = "%%MatrixMarket matrix ";

    [Theory]
    [InlineData(",a,b,c,d\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,0\nd,0,0,0,0\n")]
    [InlineData("name;a;b;c;d\na;0;0,5;0;0\nb;0;0;2;0\nc;0;0;0;0\nd;0,0;0;0;0\n")]
    [InlineData(",a,b,c,d\nd,0,0,0,0\nb,1,0,1,0\nc,0,1,0,0\na,0,1,0,0\n")]
    [InlineData(",a,b,c,d\na,,1,,\nb,,,1,\nc,,,,\nd,,,,\n")]
    [InlineData(",A,B,C,D\na,0,1,0,0\nb,1,0,1,0\nc,0,1,0,0\nd,0,0,0,0\n")]
    [InlineData(",a,b,c,d\na,0\nb,1,0\nc,0,1,0\nd,0,0,0,0\n")]
    [InlineData("a,b,c,d\n0,1,0,0\n1,0,1,0\n0,1,0,0\n0,0,0,0\n")]
    [InlineData("a,0,1,0,0\nb,1,0,1,0\nc,0,1,0,0\nd,0,0,0,0\n")]
    [InlineData("\"a\" \"b\" \"c\" \"d\"\n\"a\" 0 1 0 0\n\"b\" 1 0 1 0\n\"c\" 0 1 0 0\n\"d\" 0 0 0 0\n")]
    [InlineData("Who knows whom,,,,\n# a remark\n,a,b,c,d\na,FALSE,TRUE,NA,0\nb,1,0,1,0\nc,0,1,0,0\nd,0,0,0,0\n")]
    [InlineData("Who knows whom\nExported by,Ann\n\n,a,b,c,d,\na,0,1,0,0,\nb,1,0,1,0,\nc,0,1,0,0,\nd,0,0,0,0,\n")]
    public void Read_AMatrixWithLabels_GivesTheGraphOfItsEdgeList(string text) =>
        Assert.Equal("a-b b-c d", new Saved(text).Graph());

    [Theory]
    [InlineData("0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2")]
    [InlineData("0,1,0,\n1,0,1,\n0,1,0,\n", "0-1 1-2")]
    [InlineData("1 1 0\n1 0 0\n0 0 0\n", "0-0 0-1 2")]
    [InlineData("0.0e+00 2.5e+00 0.0e+00\n2.5e+00 0.0e+00 3.0e+00\n0.0e+00 3.0e+00 0.0e+00\n", "0-1 1-2")]
    [InlineData("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", "0-1 1-2")]
    [InlineData(",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "0-1 1-2")]
    [InlineData("id,10,20,30\n10,0,1,0\n20,1,0,1\n30,0,1,0\n", "10-20 20-30")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,0\n\"2\",1,0,1\n\"3\",0,1,0\n", "1-2 2-3")]
    [InlineData("0,1,2\n1,2,5\n2,0,1\n0,2,1\n", "0-1 0-2 1-2")]
    [InlineData("0,1\n1,2\n", "0-1 1-2")]
    [InlineData("source,target,weight\n0,1,1\n1,0,1\n1,1,0\n", "0-1")]
    public void Read_NumbersAlone_TellsAMatrixFromAnEdgeList(string text, string graph) =>
        Assert.Equal(graph, new Saved(text).Graph());

    [Fact]
    public void Read_AMatrixLargerThanTheSample_IsStillAMatrix()
    {
        const int Size = 1100;
        var rows = Enumerable.Range(0, Size)
            .Select(row => string.Join(',', Enumerable.Range(0, Size).Select(column => column == row + 1 ? 7 : 0)));

        var graph = Assert.Single(new Saved(string.Join('\n', rows)).Graphs()).Graph;

        Assert.Equal((Size, Size - 1), (graph.NodeCount, graph.EdgeCount));
    }

    [Fact]
    public void Read_ASmallSquareThatCouldBeEither_Asks()
    {
        const string Text = "1,2,3\n2,4,0\n3,0,5\n";

        Assert.Contains("could be an adjacency matrix or an edge list; pass --columns matrix or", new Saved(Text).GraphFault());
        Assert.Equal("0-0 0-1 0-2 1-1 2-2", new Saved(Text, "--columns matrix").Graph());
        Assert.Equal("0-3 1-2", new Saved(Text, "--columns source=1,target=2").Graph());
    }

    [Theory]
    [InlineData(Market + "coordinate pattern symmetric\n% a remark\n4 4 2\n2 1\n3 2\n")]
    [InlineData(Market + "coordinate real general\n4 4 4\n1 2 .5\n2 1 -1e3\n2 3 1\n1 4 0.0\n")]
    [InlineData(Market + "coordinate complex hermitian\n4 4 3\n2 1 0 1\n3 2 1 0\n4 1 0 0\n")]
    [InlineData("%MatrixMarket MATRIX Coordinate Pattern Symmetric\r\n\r\n 4  4  2\r\n2\t1\r\n3 2")]
    [InlineData(Market + "array integer general\n4 4\n0\n1\n0\n0\n0\n0\n1\n0\n0\n0\n0\n0\n0\n0\n0\n0\n")]
    [InlineData(Market + "array real symmetric\n4 4\n0\n1\n0\n0\n0\n1\n0\n0\n0\n0\n")]
    [InlineData(Market + "array real skew-symmetric\n4 4\n1\n0\n0\n1\n0\n0\n")]
    public void Read_MatrixMarket_GivesTheGraphOfItsEdgeList(string text) => Assert.Equal("1-2 2-3 4", new Saved(text).Graph());

    [Theory]
    [InlineData("0,1,0,0,1\n1,0,1,0,0\n0,1,0,0,0\n", "the matrix has 3 rows and 5 columns")]
    [InlineData("0,1,0\n1,0,1\n0,1,0\n1,1,0\n", ":4: the matrix has 3 columns, and this row is one too many")]
    [InlineData(",a,b,All\na,0,1,1\nb,1,0,1\nAll,1,1,2\n", ":1: the last column, \"All\", holds totals")]
    [InlineData(",x,y,z\na,0,1,0\nb,1,0,1\nc,0,1,0\n", ":2: the row \"a\" has no column of its own")]
    [InlineData(",a,b,b\na,0,1,0\nb,1,0,1\nb,0,1,0\n", ":1: the label \"b\" is empty or stands twice")]
    [InlineData(",a,b,c\na,0,1,0\nb,1,0,x\nc,0,1,0\n", ":3: the entry \"x\" in column 4 is not a number")]
    [InlineData(",a,b,c\na,0,1\nb,1,0,1\nc,0,1,0\n", ":2: the row has 2 entries, and the matrix has 3 columns")]
    [InlineData(Market + "coordinate pattern general\n3 4 1\n1 2\n", ":2: the matrix has 3 rows and 4 columns")]
    [InlineData(Market + "coordinate pattern general\n3 3 2\n1 2\n", "announces 2 entries and has 1")]
    [InlineData(
        Market + "coordinate pattern general\n3 3 1\n0 2\n", ":3: the entry does not start with two whole numbers from 1 to 3")]
    [InlineData(
        Market + "coordinate pattern general\n1 2\n", "the line with the numbers of rows, columns and entries is missing")]
    [InlineData(Market + "coordinate pattern general\n9000000000 9000000000 1\n1 2\n", "the limits are 5,000,000 nodes")]
    public void Read_AMatrixThatIsNotOne_SaysWhere(string text, string message) =>
        Assert.Contains(message, new Saved(text).GraphFault());

    [Fact]
    public void Read_AMatrixAsSnapshots_PointsToTheCommandsThatTakeIt() =>
        Assert.Contains(
            "one graph, without times; give it to test or fit", new Saved("0,1,0\n1,0,1\n0,1,0\n", "--every 1d").StreamFault());
}
