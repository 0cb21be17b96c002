namespace MultiRdpg.Monitor.Tests.Formats.Tables;

public class EdgeListFaultTests
{
    [Theory]
    [InlineData("source,target,from,to,t\na,b,c,d,1\n", "could be the ends; say which, as in --columns source=1,target=2")]
    [InlineData("from,to,opened,closed\na,b,@4,@6\n",
        "column 3 \"opened\" or column 4 \"closed\" could be the time; say which, as in --columns time=3")]
    [InlineData("a b $4 $6\nb c $4 $6\n", "column 3 or column 4 could be the time")]
    [InlineData("2 1 3\n1 3 2\n3 2 1\n1 2 3\n",
        "could be time, source, target or source, target, time; say which, as in --columns time=1")]
    [InlineData(
        "a b 5 2\nb c 1 7\nc a 3 1\n", "column 3 or column 4 could be the time; say which, as in --columns weight=3,time=4")]
    [InlineData("kind,wer,wen,time\nx,a,b,@4\ny,b,c,@6\n",
        "columns 1 \"kind\" and 2 \"wer\" have no id in common; say which, as in --columns source=2,target=3")]
    [InlineData("a b $4 1\nb c $6 0\n",
        ":2: column 4 is zero, which means no edge if it is a weight; pass --columns weight=4 if it is one")]
    [InlineData("from,to,n\na,b,1\n",
        "no column looks like a time: the columns are 1 \"from\", 2 \"to\", 3 \"n\"; name it, as in --columns time=3")]
    [InlineData("from,to\na,b\n", "the edges have no times")]
    [InlineData("time,target\n@4,b\n", "no column is left for the source")]
    [InlineData("a:b:1\nb:c:2\n",
        ":1: \"a:b:1\" is one column, and an edge needs two; if something separates them, pass it as --separator")]
    [InlineData("time,source,target\n", "there is a header, but no rows")]
    [InlineData(",ann,bo,cy\n", "there is a header, but no rows")]
    [InlineData("# nothing\n% at all\n", "there are no rows")]
    [InlineData("", "the file is empty")]
    [InlineData("time,source,target\n@4,\"a,b\n@6,b,c\n", ":2: a quote opens here and is not closed")]
    public void Read_AnAmbiguousOrUnfitFile_NamesTheCauseAndTheWayOut(string text, string message) =>
        Assert.Contains(message, new Saved(TimedEdgeListTests.Dated(text), "--every 1d").StreamFault());

    [Theory]
    [InlineData("time=9", "there is no column \"9\"")]
    [InlineData("source=who", "there is no column \"who\": the columns are 1 \"time\", 2 \"source\", 3 \"target\"")]
    [InlineData("source=2,target=2", "--columns gives column 2 \"source\" two roles")]
    [InlineData("start=2", "--columns: cannot use \"start=2\"")]
    public void Read_ColumnsThatCannotBe_SaysWhatThereIs(string columns, string message) =>
        Assert.Contains(message, new Saved("time,source,target\n1,a,b\n", $"--every 1d --columns {columns}").StreamFault());

    [Fact]
    public void Read_AFirstRowThatCouldBeEither_AsksForTheHeaderOption()
    {
        const string Text = "wer,wen\nann,bo\nbo,cy\n";

        Assert.Equal(
            "calls.csv:1: \"wer\" and \"wen\" could name the columns or be an edge; pass --header yes or --header no.",
            new Saved(Text).GraphFault());
        Assert.Equal("ann-bo bo-cy", new Saved(Text, "--header yes").Graph());
        Assert.Equal("ann-bo bo-cy wen-wer", new Saved(Text, "--header no").Graph());
    }

    [Theory]
    [InlineData("@4,,1,1", "the source, in column 2 \"source\", is missing")]
    [InlineData("@4", "the source, in column 2 \"source\", is missing")]
    [InlineData("@4,NaN,3,1", "the source, in column 2 \"source\", is \"NaN\"")]
    [InlineData("@4,1,#REF!,1", "the target, in column 3 \"target\", is \"#REF!\"")]
    [InlineData("#N/A,1,3,1", "\"#N/A\" is not a time")]
    [InlineData(",1,3,1", "the time is empty")]
    [InlineData("soon,1,3,1", "\"soon\" is not a time")]
    [InlineData("2021-02-30,1,3,1", "\"2021-02-30\" is not a time")]
    [InlineData("0,1,3,1", "\"0\" is not a time")]
    [InlineData("@4,Lee, Ann,3,1", "the row has 5 values, and the table has 4 columns; put a value that holds commas in quotes")]
    [InlineData("@4,1,3,#DIV/0!", "the weight \"#DIV/0!\" is not a number")]
    [InlineData("@4,Total,5,2", "this is a row of totals")]
    public void Read_ABadRow_StopsAtItsLineUnlessToldToSkip(string row, string cause)
    {
        var text = TimedEdgeListTests.Dated(
            $"time,source,target,weight\r\n\r\n@4,1,2,1\r\n{row}\r\n@4,2,3,1\r\n{row}\r\n@4,2,1,1\r\n@4,2,1,1\r\n");
        var skipping = new Saved(text, "--every 1d --skip-bad-rows");

        var fault = new Saved(text, "--every 1d").StreamFault();

        Assert.StartsWith($"calls.csv:4: {cause}", fault);
        Assert.EndsWith("or pass --skip-bad-rows.", fault);
        Assert.Equal("1: 2021-03-04 1-2 2-3", skipping.Stream());
        Assert.Contains("skipped 2 bad rows, the first on line 4", skipping.Notes);
    }

    [Theory]
    [InlineData("1 2\n1 2 $4\n2 3 $4\n3 1 $4\n", ":1: ")]
    [InlineData("ann bo soon\nbo cy $4\ncy ann $4\n", ":1: \"soon\" is not a time")]
    [InlineData("$4 1 2 A B\n$4 2 A B\n$4 2 3 A B\n", ":2: the row has 4 values")]
    [InlineData("ann bo $4\nann lee bo $4\nbo cy $4\n", ":2: \"bo\" is not a time")]
    public void Read_ABadRowAndNoHeader_IsNotTakenForATitleOrShifted(string text, string message) =>
        Assert.Contains(message, new Saved(TimedEdgeListTests.Dated(text), "--every 1d").StreamFault());

    [Fact]
    public void Read_AnAdjacencyList_IsNotTakenForItsFirstTwoColumns() =>
        Assert.Contains("values, and the table has", new Saved("a b c d\nb c\nc d\nd a b\n").GraphFault());

    [Fact]
    public void Read_NothingButBadRows_FailsEvenWhenSkipping() =>
        Assert.StartsWith(
            "calls.csv:2: no row can be read", new Saved("time,from,to\nx,a,b\n", "--every 1d --skip-bad-rows").StreamFault());

    [Fact]
    public void Read_TextThatSteersATerminal_IsSpelledOut() =>
        Assert.Contains("\"\\u001b[2J\"", new Saved("time,from,to\n1,a,b\n2,a,b\n\e[2J,a,b\n", "--every 1d").StreamFault());
}
