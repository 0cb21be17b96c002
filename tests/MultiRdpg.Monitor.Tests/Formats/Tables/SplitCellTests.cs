namespace MultiRdpg.Monitor.Tests.Formats.Tables;

public class SplitCellTests
{
    private const string Mail = "date,from,to\n13/03/2021,ann,bo; cy;\n14/03/2021,bo,cy\n";

    [Theory]
    [InlineData(Mail, ";")]
    [InlineData("date,from,to\n2021-03-13,ann,\"bo, cy\"\n2021-03-14,bo,cy\n", ",")]
    [InlineData("date,from,to\n2021-03-13,bo cy,ann\n2021-03-14,bo,cy\n", "space")]
    [InlineData("date,from,to,weight\n2021-03-13,ann,bo|cy,1\n2021-03-13,dee,bo|cy,0\n2021-03-14,bo,cy,2\n", "|")]
    public void Read_SeveralIdsInACell_GivesTheSnapshotsOfItsCleanTwin(string text, string mark) =>
        Assert.Equal("2: 2021-03-13 ann-bo ann-cy | 2021-03-14 bo-cy", new Saved(text, $"--every 1d --split {mark}").Stream());

    [Fact]
    public void Read_DatesThatALaterRowSettles_DatesEveryEdge() =>
        Assert.Equal(
            "11: 2021-03-04 ann-bo ann-cy | 2021-03-14 bo-cy",
            new Saved(Mail.Replace("13/", "04/", StringComparison.Ordinal), "--every 1d --split ;").Stream());

    [Fact]
    public void Read_ListsAtBothEnds_JoinsEachToEachAndCountsThem()
    {
        var file = new Saved("from,to\na;b,c;d\n", "--split ;");

        Assert.Equal("a-c a-d b-c b-d", file.Graph());
        Assert.Contains("--split turned 1 row into 4", file.Notes);
    }

    [Fact]
    public void Read_AListLongerThanAnIdMayBe_PointsToSplitWhichReadsIt()
    {
        var text = $"from,to\nann@x.org,{string.Join("; ", Enumerable.Range(0, 200).Select(i => $"reader{i}@x.org"))}\n";

        Assert.Contains("pass --split \";\"", new Saved(text).GraphFault());
        Assert.Equal(200, Assert.Single(new Saved(text, "--split ;").Graphs()).Graph.EdgeCount);
    }

    [Theory]
    [InlineData("2021-03-15,; ;,cy\n", ":4: the source, in column 2")]
    [InlineData("2921-03-15,cy,ann;bo\n", ":4: the time 2921-03-15 lies")]
    public void Read_ABadRowAfterAList_NamesItsLine(string row, string message) =>
        Assert.Contains(message, new Saved(Mail + row, "--every 1d --split ;").StreamFault());
}
