namespace MultiRdpg.Monitor.Tests.Formats.Cutting;

public class CutterTests
{
    private const string Calls = "c d 2021-03-06T00:00:00Z\na b 2021-03-04T10:00:00Z\nb c 2021-03-05T23:59:59Z\n";

    [Theory]
    [InlineData("--every 1d", "3: 2021-03-04 a-b | 2021-03-05 b-c | 2021-03-06 c-d")]
    [InlineData("--every 2d", "2: 2021-03-04 a-b b-c | 2021-03-06 c-d")]
    [InlineData("--every 8h", "6: 2021-03-04 08:00:00 a-b | 2021-03-05 16:00:00 b-c | 2021-03-06 c-d")]
    [InlineData("--every 1mo", "1: 2021-03-01 a-b b-c c-d")]
    [InlineData("--every 1d --from 2021-03-04T12:00", "2: 2021-03-05 12:00:00 b-c c-d")]
    [InlineData("--every 1d --from 2021-03-02", "5: 2021-03-04 a-b | 2021-03-05 b-c | 2021-03-06 c-d")]
    [InlineData("--every 1d --to 2021-03-06", "2: 2021-03-04 a-b | 2021-03-05 b-c")]
    [InlineData("--every 1d --to 2021-03-05T12:00", "2: 2021-03-04 a-b")]
    [InlineData("--every 1d --from 1614988800 --to 2021-03-09", "3: 2021-03-06 c-d")]
    public void Read_AnyRange_CutsHalfOpenIntervalsAndKeepsTheEmptyOnes(string options, string expected) =>
        Assert.Equal(expected, new Saved(Calls, options).Stream());

    [Fact]
    public void Read_ARangeOnCounters_CountsAsTheFileDoes() =>
        Assert.Equal("1: 1970-01-03 b-c", new Saved("day,i,j\n1,a,b\n2,b,c\n3,c,d\n", "--every 1 --from 2 --to 3").Stream());

    [Theory]
    [InlineData("a b 44259\nb c 44261\n", "--every 1h", "1: 1970-01-01 12:00:00 a-b b-c")]
    [InlineData("a b 44259\nb c 90000\n", "--every 1d", "2: 1970-01-01 a-b | 1970-01-02 b-c")]
    public void Read_SecondsThatOnlyResembleSpreadsheetDays_AreSeconds(string text, string options, string expected) =>
        Assert.Equal(expected, new Saved(text, options).Stream());

    [Theory]
    [InlineData("--every 1d --from 2022-01-01",
        "no row lies at or after --from 2022-01-01; the rows run from 2021-03-04 10:00 to 2021-03-06")]
    [InlineData("--every 1d --from 2021-03-05 --to 2021-03-05", "--to: this is not after --from")]
    [InlineData("--every 1d --from 03/04/2021", "--from: \"03/04/2021\" is not one certain time")]
    [InlineData("--every 1h --from 1970-01-01", "empty snapshots before the first row, at 2021-03-04 10:00; set --from closer")]
    [InlineData("--every 1h --to 2100-01-01", "empty snapshots after the last row")]
    [InlineData("--every 1s --from 2021-03-01 --to 2021-04-01", "makes 2,678,400 snapshots, and the limit is 1,000,000")]
    [InlineData("--every 7", "the times are dates, so --every needs a unit, as in 7h or 7d")]
    [InlineData("--every 1M", "could be minutes or months; write 1m or 1mo")]
    [InlineData("--every 0d", "is not an interval")]
    public void Read_OptionsThatCannotBeMeant_SaysWhy(string options, string message) =>
        Assert.Contains(message, new Saved(Calls, options).StreamFault());

    [Theory]
    [InlineData("1970-01-01", "before")]
    [InlineData("2201-03-05", "after")]
    public void Read_OneStrayDate_NamesItsRowAndTheRange(string stray, string side)
    {
        var text = $"a b 2021-03-04\n\n# remark\nb c 2021-03-05\nc d {stray}\nd a 2021-03-05\n";

        var fault = new Saved(text, "--every 1h").StreamFault();

        Assert.StartsWith($"calls.csv:5: the time {stray} lies ", fault);
        Assert.Contains($"empty snapshots {side} the rows at 2021-03-0", fault);
        Assert.Contains("--from and --to", fault);
        Assert.Equal(48, new Saved(text, "--every 1h --from 2021-03-04 --to 2021-03-06").Snapshots().Length);
    }

    [Fact]
    public void Read_AStrayDateWithinTheLimit_IsNoted()
    {
        var file = new Saved("a b 2021-03-04\nb c 2012-03-05\nc d 2021-03-05\n", "--every 1d");

        Assert.Equal(3288, file.Snapshots().Length);
        Assert.Contains("on line 2, the time 2012-03-05 lies 3,285 empty snapshots before", file.Notes);
    }

    [Theory]
    [InlineData(10, 3000, "--every 5m (100 snapshots)")]
    [InlineData(1800, 4320, "--every 1d (90 snapshots)")]
    [InlineData(3600, 5000, "--every 1d (209 snapshots)")]
    [InlineData(86_400, 30, "--every 1d (30 snapshots)")]
    public void Read_WithoutEvery_SuggestsOneFromTheData(int step, int rows, string advice)
    {
        var text = string.Concat(Enumerable.Range(0, rows).Select(row => $"a b {1614816000 + (row * step)}\n"));

        Assert.EndsWith($"{advice}.", new Saved(text).StreamFault());
    }
}
