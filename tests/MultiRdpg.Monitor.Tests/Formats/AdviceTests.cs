using System.Text;
using System.Text.RegularExpressions;
using MultiRdpg.Formats;
using MultiRdpg.Monitor.Tests.Formats.Tables;

namespace MultiRdpg.Monitor.Tests.Formats;

/// <summary>Follows each option that an error offers, exactly as it is printed.</summary>
public partial class AdviceTests
{
    private const string Calls = "3: 2021-03-04 ann-bo | 2021-03-06 ann-cy bo-cy";

    // The file, the options of the first try, and what each option that the error offers must give, in their order.
    private static readonly Dictionary<string, (string Text, string Options, string[] Outcomes)> Cases = new()
    {
        ["no interval"] = ("a b @4\nb c 2021-03-05\n", "", ["2: 2021-03-04 a-b | 2021-03-05 b-c"]),
        ["a bad row among good ones"] = ("time,from,to\n@4,ann,bo\n@4,,bo\n@6,bo,cy\n@6,cy,ann\n", "--every 1d", [Calls]),
        ["a placeholder"] = (
            "time,from,to\n@4,ann,bo\n@4,-,ann\n@6,bo,cy\n@6,cy,ann\n", "--every 1d", ["3: 2021-03-04 --ann ann-bo |", Calls]),
        ["weights that are words"] = (
            "t,from,to,weight\n@4,ann,bo,low\n@6,bo,cy,low\n@6,cy,ann,high\n", "--every 1d --columns time=t", [Calls]),
        ["only zero weights"] = ("t,from,to,weight\n@4,ann,bo,0\n@6,bo,cy,0\n@6,cy,ann,0\n", "--every 1d", [Calls]),
        ["a zero that may be a label"] = (
            "ann bo $4 0\nbo cy $6 1\ncy ann $6 1\n", "--every 1d", ["1: 2021-03-06 ann-cy bo-cy", Calls]),
        ["a header that passes for a row"] = ("ann,bo,Datum\nann,bo,@4\nbo,cy,@6\ncy,ann,@6\n", "--every 1d", [Calls, Calls]),
        ["two pairs of ends"] = (
            "source,target,from,to,t\nx,y,ann,bo,@4\n", "--every 1d", ["1: 2021-03-04 x-y", "1: 2021-03-04 ann-bo"]),
        ["unknown names"] = (
            "kind,wer,wen,time\nx,ann,bo,@4\ny,bo,cy,@6\ny,cy,ann,@6\n", "--every 1d", [Calls, "3: 2021-03-04 ann-x"]),
        ["banks and accounts"] = (
            "Time,From Bank,Account,To Bank,Account,Amount\n@4,1,ann,1,bo,2.5\n@6,1,bo,2,cy,2.5\n@6,2,cy,1,ann,3.5\n",
            "--every 1d", [Calls, "3: 2021-03-04 1-1 | 2021-03-06 1-2"]),
        ["a flow log"] = (
            Twice("2 7 ann bo 50 443 $4 OK\n2 7 bo cy 51 443 $6 OK\n2 7 cy ann 0 0 $6 OK\n"), "--every 1d --columns time=7",
            [Calls, "3: 2021-03-04 2-7 | 2021-03-06 2-7"]),
        ["row numbers before numeric ends"] = (
            "1,11,12,@4\n2,12,13,@4\n3,13,11,@4\n4,11,12,@4\n5,12,13,@4\n6,13,11,@4\n", "--every 1d",
            ["1: 2021-03-04 11-12 11-13 12-13", "1: 2021-03-04 1-11 "]),
        ["two times"] = (
            "a b @4 2021-03-05\n", "--every 1d",
            ["1: 2021-03-04 a-b", "1: 2021-03-05 a-b", "2: 2021-03-04 a-b | 2021-03-05 a-b"]),
        ["a start and an end in steps"] = (
            "a b 0 2\nb c 1 2\nc d 2 3\n", "--every 1",
            ["3: 1970-01-01 a-b | 1970-01-01 00:00:01 a-b b-c | 1970-01-01 00:00:02 c-d", "2: 1970-01-01 00:00:02 b-c |"]),
        ["no name for the time"] = (
            "tick,from,to,size,id\n0,a,b,9,1\n0,b,c,2,2\n1,c,a,5,3\n", "--every 1",
            ["2: 1970-01-01 a-b b-c | 1970-01-01 00:00:01 a-c"]),
        ["a counter first or last"] = (
            "2 1 3\n1 3 2\n3 2 1\n1 2 3\n", "--every 2", ["2: 1970-01-01 2-3 |", "2: 1970-01-01 2-3 |"]),
        ["signs or removals"] = ("a b + @4\nb c - @6\n", "--every 1d", ["3: 2021-03-04 a-b | 2021-03-05 a-b | 2021-03-06 a-b",
            "3: 2021-03-04 a-b | 2021-03-06 b-c"]),
        ["an end before its start"] = (
            "from,to,start,end\na,b,@6,@4\nb,c,@6,@6\n", "--every 1d", ["1: 2021-03-06 a-b b-c", "1: 2021-03-06 b-c"]),
        ["day or month first"] = ("a,b,03/04/2021\n", "--every 1d", ["1: 2021-04-03 a-b", "1: 2021-03-04 a-b"]),
        ["days or seconds"] = ("date,i,j\n44259.5,a,b\n", "--every 1d", ["1: 2021-03-04 a-b", "1: 1970-01-01 a-b"]),
        ["whole days or seconds"] = (
            "a,b,44259\nb,c,44261\n", "--every 1d", ["3: 2021-03-04 a-b | 2021-03-06 b-c", "1: 1970-01-01 a-b b-c"]),
        ["a clock that goes back"] = (
            "time,i,j\n09:00,a,b\n17:00,a,b\n10:00,b,c\n", "--every 1d",
            ["2: 1970-01-01 a-b | 1970-01-02 b-c", "1: 1970-01-01 a-b b-c"]),
        ["a list too long for an id"] = (
            $"t,from,to\n@4,a,{string.Join(';', Enumerable.Repeat("b@x.org", 200))}\n", "--every 1d",
            ["1: 2021-03-04 a-b@x.org"]),
        ["a weight with either mark"] = (
            "t;i;j;weight\n@4;a;b;1,234\n", "--every 1d", ["1: 2021-03-04 a-b", "1: 2021-03-04 a-b"]),
        ["events with two times"] = (
            """{"from": "a", "to": "b", "seen": "@4", "log": {"kept": "@6"}}""", "--every 1d",
            ["1: 2021-03-04 a-b", "1: 2021-03-06 a-b", "3: 2021-03-04 a-b |"]),
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void Follow_EachOptionThatAnErrorOffers_GivesTheSnapshotsOfThatReading(string name)
    {
        var (text, options, outcomes) = Cases[name];

        var followed = Offered(File(options).StreamFault()).Select(advice => File(With(options, advice)).Stream()).ToArray();

        Assert.Equal(outcomes.Length, followed.Length);
        Assert.All(outcomes.Zip(followed), pair => Assert.StartsWith(pair.First, pair.Second));

        Saved File(string line) => new(TimedEdgeListTests.Dated(text), line) { Detector = new() { Weighted = true } };
    }

    [Theory]
    [InlineData("wer,wen\nann,bo\nbo,cy\n", "ann-bo bo-cy", "ann-bo bo-cy wen-wer")]
    [InlineData("1 2 3\n2 5 4\n3 4 7\n", "0-0 0-1 0-2 1-1 1-2 2-2", "1-2 2-5 3-4")]
    public void Follow_EachOptionOfferedForOneGraph_GivesThatGraph(string text, string first, string second) =>
        Assert.Equal([first, second], Offered(new Saved(text).GraphFault()).Select(advice => new Saved(text, advice).Graph()));

    [Theory]
    [InlineData("ann:bo\nbo:cy\n", "pass it as --separator", "--separator :")]
    [InlineData("t,i,j\n04h03d21,ann,bo\n04h03d21,bo,cy\n", "pass a --date-format", "--date-format %dh%md%y")]
    [InlineData("t,i,j\n1,ann,bo\n1,bo,cy\n", "no row lies at or after --from", "--from 1")]
    public void Follow_AdviceThatNeedsTheUsersKnowledge_GivesTheGraph(string text, string advice, string option)
    {
        var range = text[0] == 't' ? "--from 2021-01-01" : "";

        Assert.Contains(advice, new Saved(text, range).GraphFault());
        Assert.Equal("ann-bo bo-cy", new Saved(text, With(range, option)).Graph());
    }

    [Fact]
    public void Follow_TheCodePageThatGivesTheRightWord_GivesThatId()
    {
        byte[] bytes = [.. "from,to\nbo,"u8, 0xC0, 0xED, 0xED, 0xE0];

        var page = Regex.Match(new Saved(bytes).GraphFault(), @"([\w-]+) gives ""Анна""").Groups[1].Value;

        Assert.Equal("bo-Анна", new Saved(bytes, $"--encoding {page}").Graph());
    }

    [Theory]
    [InlineData("time,from,to\nsoon,a,b\nlater,b,c\n")]
    [InlineData("time,from,to\n@4,,b\n@6,,c\n")]
    [InlineData("{\"edges\": [[1, 2]]}\n{\"edges\": []}\n")]
    [InlineData("{\n\"time\": 1,\n\"edges\": [[1]]\n}\n")]
    public void Read_AFileWithNoGoodRow_IsNotOfferedSkipping(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(TimedEdgeListTests.Dated(text));

        Assert.DoesNotContain("--skip-bad-rows", new Saved(bytes, "--every 1d").StreamFault());
        Assert.Throws<UsageException>(new Saved(bytes, "--every 1d --skip-bad-rows").Snapshots);
    }

    private static string Twice(string rows) => rows + rows;

    private static IEnumerable<string> Offered(string error) =>
        Option().Matches(error.TrimEnd('.')).Select(option => option.Value.TrimEnd(','));

    /// <summary>A command line with one option added, or replaced if it is there.</summary>
    private static string With(string line, string option) =>
        $"{Regex.Replace(line, $@"{option.Split(' ')[0]} \S+", "")} {option}";

    [GeneratedRegex(
        @"--(skip-bad-rows|literal-ids)|--(columns (matrix|\S+=\S+)|every \d\S*|(header|date-format|decimal|split) \S+)")]
    private static partial Regex Option();
}
