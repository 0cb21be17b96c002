namespace MultiRdpg.Monitor.Tests.Formats.Tables;

/// <summary>Logs and exports as their programs write them. <c>@4</c> and <c>$4</c> stand for 4 March 2021.</summary>
public class ExportTests
{
    private const string Calls = "3: 2021-03-04 ann-bo | 2021-03-06 ann-cy bo-cy";

    private static readonly Dictionary<string, string> Forms = new()
    {
        ["Zeek"] = "#separator \\x09\n#set_separator\t,\n#path\tconn\n"
            + "#fields\tts\tuid\tid.orig_h\tid.orig_p\tid.resp_h\tid.resp_p\n"
            + "#types\ttime\tstring\taddr\tport\taddr\tport\n$4.5\tC1\tann\t5\tbo\t0\n$6.5\tC2\tbo\t6\tcy\t80\n"
            + "$6.5\tC3\tcy\t7\tann\t80\n#close\t2021-03-07-00-00-00\n",
        ["IIS"] = "#Version: 1.0\n#Fields: date time src-ip method dst-ip\n@4 10:00:00 ann GET bo\n@6 10:00:00 bo GET cy\n"
            + "@6 10:00:00 cy PUT ann\n",
        ["NumPy's header"] = "# calls, by day, of 2021\n# id,time,a,b\n1,$4,ann,bo\n2,$6,bo,cy\n3,$6,cy,ann\n",
        ["a labelled comment"] = "% Columns: kind,caller,callee,when\nx,ann,bo,@4\nx,bo,cy,@6\ny,cy,ann,@6\n",
        ["a comment that is prose"] = "# time of calls\nann bo $4\nbo cy $6\ncy ann $6\n",
        ["a header with a value among its names"] = "Time;id1;id2;A;B\n$4;ann;bo;A;B\n$6;bo;cy;B;B\n$6;cy;ann;A;A\n",
        ["a header with a node among its names"] = "date,ann,partner\n@4,ann,bo\n@6,bo,cy\n@6,cy,ann\n",
        ["a value that is zero"] = "time,from,to,value\n@4,ann,bo,0\n@6,bo,cy,15\n@6,cy,ann,0\n",
        ["a port before the time"] = "ann bo 0 $4\nbo cy 443 $6\ncy ann 0 $6\n",
        ["ports in a wide file"] = "ann bo 0 0 1 $4 ok\nbo cy 5001 443 6 $6 ok\ncy ann 0 0 1 $6 ok\n",
        ["Kibana"] = "@timestamp,source.ip,destination.ip\n\"Mar 4, 2021 @ 10:00:00.000\",ann,bo\n"
            + "\"Mar 6, 2021 @ 23:59:59.999\",bo,cy\n\"Mar 6, 2021 @ 00:00:00.000\",cy,ann\n",
        ["Gephi"] = "Source,Target,Id,timeset\nann,bo,0,<[@4T10:00:00.000Z]>\nbo,cy,1,\"<[@6T10:00:00Z, @6T11:00:00Z]>\"\n"
            + "cy,ann,2,<[@6]>\n",
        ["features past the header"] = "time,from,to,label,features\n@4,ann,bo,0,1,2\n@6,bo,cy,1,3,4\n@6,cy,ann,0,5,6\n",
        ["commas in the last column"] = "time,from,to,subject\n@4,ann,bo,hi\n@6,bo,cy,ok\n@6,cy,ann,well, yes, no\n",
        ["row names without quotes"] = "from,to,time,note\n1,ann,bo,@4,x\n2,bo,cy,@6,y\n3,cy,ann,@6,z\n",
        ["nfdump's summary"] = "ts,src,dst,pr\n$4,ann,bo,6\n$6,bo,cy,6\n$6,cy,ann,6\nSummary\nflows,bytes,bps\n3,900,0\n",
        ["a database's count"] = "from|to|time\n----+--+----\nann|bo|@4\nbo|cy|@6\ncy|ann|@6\n(3 rows)\n",
        ["a row of totals"] =
            "time,from,to,count\n@4,ann,bo,1\n@6,bo,cy,2\n@6,cy,ann,3\n,,,\nTotal,,,6\nExported on 7 March 2021\n",
        ["rows that end as they start"] = "from,to,start,end\nann,bo,$4,$4\nbo,cy,$6,$6\ncy,ann,$6,$6\n",
        ["a column of ones and gaps"] = "time,from,to,flag\n@4,ann,bo,1\n@6,bo,cy,-\n@6,cy,ann,1\n",
        ["totals without a label"] = "time,from,to,count\n@4,ann,bo,1\n@6,bo,cy,2\n@6,cy,ann,3\n,,,6\n",
        ["times in brackets"] = "ann,bo,[04/Mar/2021:10:00:00 +0000]\nbo,cy,[06/Mar/2021]\ncy,ann,[06/Mar/2021]\n",
        ["more columns than names"] = "time,from,to\n@4,ann,bo,1,x\n@6,bo,cy,2,y\n@6,cy,ann,3,z\n",
        ["ends called start and end"] = "time,start,end,label\n@4,ann,bo,x\n@6,bo,cy,y\n@6,cy,ann,z\n",
        ["signs"] = "% asym signed\nann bo 1 $4\nbo cy -1 $6\ncy ann -1 $6\n",
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory]
    [MemberData(nameof(FormNames))]
    public void Read_AnExport_GivesTheSnapshotsOfItsCleanTwin(string form) => Assert.Equal(Calls, Read(Forms[form]));

    [Theory]
    [InlineData("from,to,start,end\na,b,@4,2021-03-05\nb,c,2021-03-05,\nc,d,@6,@6\n")]
    [InlineData("from,to,valid_from,valid_to\na,b,4.3.21,5.3.21\nb,c,5.3.21,31.12.9999\nc,d,6.3.21,6.3.21\n")]
    [InlineData("i,j,call_end,call_start\na,b,@6 00:00,@4 10:00\nb,c,@6 00:01,2021-03-05 23:59\nc,d,NULL,@6 10:00\n")]
    [InlineData("Source,Target,timeset\na,b,\"<[@4, @4]; [2021-03-05, 2021-03-05]>\"\nb,c,\"<[2021-03-05, Infinity]>\"\n"
        + "c,d,\"<[@6, @6]>\"\n")]
    [InlineData("a b + @4\nb c + 2021-03-05\nb a - @6\nc d + @6\n")]
    [InlineData("% asym unweighted\na b -1 $6\na b +1 $4\nb c +1 1614902400\nc d +1 $6\n")]
    [InlineData("date,op,from,to\n@4,ADD,a,b\n2021-03-05,ADD,b,c\n@6,DELETE,a,b\n@6,ADD,c,d\n")]
    public void Read_EdgesThatLast_AreInEachSnapshotFromTheirStartToTheirEnd(string text)
    {
        Assert.Equal("3: 2021-03-04 a-b | 2021-03-05 a-b b-c | 2021-03-06 b-c c-d", Read(text));
        Assert.Equal("1: 2021-03-05 a-b b-c", Read(text, "--from 2021-03-05 --to 2021-03-06"));
        Assert.Equal("b-c c-d", new Saved(TimedEdgeListTests.Dated(text), "--from 2021-03-06").Graph());
    }

    [Fact]
    public void Read_StepsWithAnOnsetAndATerminus_LeavesTheTerminusOut() => Assert.Equal(
        "3: 1970-01-01 00:00:05 1>2:1 | 1970-01-01 00:00:06 1>2:1 3>2:1 | 1970-01-01 00:00:07 3>2:1",
        new Saved("onset,terminus,tail,head,edge.id\n5,7,1,2,1\n6,8,3,2,2\n", "--every 1").Stream(Saved.ShowWeighted));

    [Theory]
    [InlineData("\"\"\"Lee, Bo\"\" <bo@x.org>, \"\"Oh, Cy (HR)\"\" <cy@x.org>\"")]
    [InlineData("\"Lee, Bo <bo@x.org>, O'Hara, Cy <CY@x.org>\"")]
    [InlineData("\"['bo@x.org', 'cy@x.org']\"")]
    [InlineData("\"[\"\"Lee, Bo <bo@x.org>\"\",\"\"cy@x.org\"\"]\"")]
    [InlineData("\"{bo@x.org,cy@x.org}\"")]
    [InlineData("\"frozenset({'bo@x.org', 'cy@x.org'})\"")]
    public void Read_RecipientsInAnyForm_GivesEachAddressOneNode(string recipients) => Assert.Equal(
        "ann@x.org-bo@x.org ann@x.org-cy@x.org bo@x.org-cy@x.org",
        new Saved($"from,to\nBo <bo@x.org>,cy@x.org\n\"\"\"Kim, Ann\"\" <ann@x.org>\",{recipients}\n", "--split ,").Graph());

    [Fact]
    public void Read_QuotedNamesInAList_KeepsTheirCommas() => Assert.Equal(
        "Lee, Bo-ann O'Hara-ann", new Saved("from;to\nann;['Lee, Bo', \"O'Hara\"]\n", "--split ,").Graph());

    [Theory]
    [InlineData("user_id,item_id\n1,1\n2,1\n", "", "1-item:1 2-item:1")]
    [InlineData("userId,movieId,rating\n1,3,5\n3,2,4\n", "", "1-movie:3 3-movie:2")]
    [InlineData("user_id,item_id,timestamp,features\n1,1,5,0.5,0.1,2\n3,1,6,0.5,0.2,2\n", "", "1-item:1 3-item:1")]
    [InlineData("user_id,item_id\n1,8\n2,9\n", "", "1-8 2-9")]
    [InlineData("user_id,friend_id\n1,2\n2,3\n", "", "1-2 2-3")]
    [InlineData("user_id,item_id\n1,2\n2,3\n", "--sides one", "1-2 2-3")]
    [InlineData("1 2\n2 3\n", "--sides two", "1-r2 2-r3")]
    public void Read_TwoKindsOfNode_KeepsThemApartWhereTheirIdsOverlap(string text, string options, string graph) =>
        Assert.Equal(graph, new Saved(text, options).Graph());

    [Theory]
    [InlineData("10.0.0.1", "10.0.0.2", "-")]
    [InlineData("1", "2", "-1")]
    [InlineData("ann", "bo", "NULL")]
    [InlineData("ann@x.org", "bo@x.org", "nan")]
    public void Read_APlaceholder_IsABadSourceAndAsATargetNoContact(string one, string other, string placeholder)
    {
        var text = $"from,to\n{one},{other}\n{placeholder},{one}\n{other},{one}\n";
        var unanswered = new Saved($"from,to\n{one},{other}\n{one},{placeholder}\n{other},{one}\n");

        Assert.StartsWith($"calls.csv:3: the source, in column 1 \"from\", is \"{placeholder}\"", new Saved(text).GraphFault());
        Assert.Equal($"{one}-{other}", new Saved(text, "--skip-bad-rows").Graph());
        Assert.Equal($"{one}-{other}", unanswered.Graph());
        Assert.Contains($"1 row without a target, which is no contact; \"{placeholder}\"", unanswered.Notes);
    }

    [Theory]
    [InlineData("from,to\n-2,-1\n-1,0\n", "-1--2 -1-0")]
    [InlineData("from,to\nann,nan\nnan,NA\n", "NA-nan ann-nan")]
    public void Read_IdsThatOnlyLookLikePlaceholders_AreNodes(string text, string graph) =>
        Assert.Equal(graph, new Saved(text).Graph());

    [Theory]
    [InlineData("time,from,to\n09:00:00,a,b\n10:30:00,b,c\n", "2: 1970-01-01 09:00:00 a-b | 1970-01-01 10:00:00 b-c")]
    [InlineData("11:10 PM,a,b\n12:10 AM,b,c\n", "2: 1970-01-01 23:00:00 a-b | 1970-01-02 b-c")]
    public void Read_TimesOfDay_AreCutFromTheFirstOfThem(string text, string expected) =>
        Assert.Equal(expected, new Saved(text, "--every 1h").Stream());

    [Theory]
    [InlineData("from,to,time\nann,bo,@4\nbo,cy,@6\nann,c")]
    [InlineData("time,from,to\n@4,ann,bo\n@6,bo,cy\n@6,dee\n")]
    [InlineData("time,from,to\n@4,ann,bo\n@6,bo,cy\nsoon,cy,ann\n")]
    [InlineData("time,from,to,note\n@4,ann,bo,x\n@6,bo,cy,y\n@6,Lee, Dee,ann,z\n")]
    [InlineData("time,from,to\n@4,a@x.org,b@x.org\n@6,b@x.org,c@x.org\n@6,a@x.org,b@x.org,c@x.org\n")]
    [InlineData("time,from,to\n@4,ann,bo\n@6,bo,cy\nSummary\n@6,cy,ann\n")]
    public void Read_ADamagedRowNearTheEnd_IsNotPassedOver(string text) =>
        Assert.StartsWith("calls.csv:4: ", new Saved(TimedEdgeListTests.Dated(text), "--every 1d").StreamFault());

    private static string Read(string text, string options = "") =>
        new Saved(TimedEdgeListTests.Dated(text), $"--every 1d {options}").Stream();
}
