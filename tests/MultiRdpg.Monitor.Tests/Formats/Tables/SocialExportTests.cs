using System.Text;

namespace MultiRdpg.Monitor.Tests.Formats.Tables;

/// <summary>In each file that can be read, 1 writes to 2 on 4 March 2021, and 2 to 3 on the 6th.</summary>
public sealed class SocialExportTests
{
    private const string Expected = "3: 2021-03-04 1-2 | 2021-03-06 2-3";

    [Theory]
    [InlineData("time,from,to\n@4,1,2\n@4,9,\n@6,2,3\n@6,9,NULL\n", "", "2 rows without a target")]
    [InlineData("time,from,to\n@4,1,2\n@4,9,-1\n@6,2,3\n@6,9,-2\n", "", "\"-1\" is taken for nobody")]
    [InlineData("Received,from,to,ToIP\n@4,1,2,10.1.1.7\n@6,2,3,10.1.1.8\n", "", "time 1")]
    [InlineData("time,from,to\n@4,1,2.0\n@6,2,3e+00\n", "", "7.0 is read as 7")]
    [InlineData("time,from,to,Cc,BCC\n@4,1,2,,\n@6,2,,3,3\n", "", "target 3 \"to\" + 4 \"Cc\" + 5 \"BCC\"")]
    [InlineData("time,from,to,cc\n@4,1,2,9\n@6,2,3,\n", "--columns target=to", "pass --columns target=to+cc")]
    [InlineData("time,from,to,kind\n@4,1,2,mail\n@4,1,9,spam\n@6,2,3,chat\n", "--where kind=mail,chat", "left out 1 row")]
    [InlineData("time,from,to\nat @4!,u1:80,u2:443\nat @6!,u2:80,u3:80\n",
        @"--columns time=time --extract time=[\d-]{10} --extract source=u(\d) --extract target=u(\d)", "")]
    [InlineData("time,data\n@4,\"{\"\"u\"\":1,\"\"to\"\":[{\"\"id\"\":2}]}\"\n@6,\"{\"\"u\"\":2,\"\"to\"\":[{\"\"id\"\":3}]}\"\n",
        "--columns source=data.u,target=data.to.id", "")]
    [InlineData(
        "time,user,n,re\n@6,2,12,11.0\n@4,2,10,\n@4,1,13,10\n@4,3,11,11\n@6,9,14,99\n", "--columns source=user,id=n,parent=re",
        "not in the file for 1 row")]
    [InlineData("""{"exported": "2024-01-01", "chats": {"list": [{"messages": [{"date": "@4", "from": 1, "to": 2}]}, {"messages": [{"date": "@6", "from": 2, "to": 3}]}]}}""",
        "", "the items of \"chats.list.messages\"")]
    [InlineData(
        "{\"data\": [{\"at\": \"@4\", \"a\": 1, \"b\": 2}]}\n{\"meta\": {}}\n{\"data\": [{\"at\": \"@6\", \"a\": 2, \"b\": 3}]}",
        "--columns time=data.at,source=data.a,target=data.b", "the items of \"data\"")]
    [InlineData("{\"at\": \"@4\", \"a\": 1, \"b\": 2, \"quoted\": [{\"at\": \"@6\", \"a\": 8, \"b\": 9}]}\n{\"at\": \"@6\", "
        + "\"a\": 2, \"b\": 3}",
        "--columns time=at,source=a,target=b", "")]
    [InlineData("[]\n[{\"time\": \"@4\", \"from\": 1, \"to\": 2}][\n{\"time\": \"@6\", \"from\": 2, \"to\": 3}]", "", "")]
    [InlineData("window.YTD.direct_messages.part0 = [{\"time\": \"@4\", \"from\": 1, \"to\": 2}, {\"time\": \"@6\", "
        + "\"from\": 2, \"to\": 3}]", "", "")]
    [InlineData("{\"created_at\": \"@4\", \"user\": {\"created_at\": \"2009-01-01\"}, \"from\": 1, "
        + "\"to\": 2}\n{\"created_at\": \"@6\", \"from\": 2, \"to\": 3}", "", "")]
    public void Read_AnExportAsItComes_GivesItsContactsAndSaysHow(string text, string options, string note)
    {
        var file = new Saved(TimedEdgeListTests.Dated(text), $"--every 1d {options}");

        Assert.Equal(Expected, file.Stream());
        Assert.Contains(note, file.Notes);
    }

    [Theory]
    [InlineData("a,b\n1,2\n-2,3\n3,-1\n", "--where 'a!=-2,-1'")]
    [InlineData("a,b\n1.1.1.1:50001,x\n1.1.1.1:50002,x\n1.1.1.1:50003,x\n1.1.1.1:50004,y\n", "--extract 'source=(.+):'")]
    public void Read_IdsThatMayNotBeNodes_AreNotedWithTheOptionToPass(string text, string advice)
    {
        var file = new Saved(text, "--header yes");

        Assert.NotEmpty(file.Graph());
        Assert.Contains(advice, file.Notes);
    }

    [Fact]
    public void Read_AReplyThatFirstComesAfterTheSample_IsFound()
    {
        var posts = string.Concat(Enumerable.Repeat("{\"ts\": 1614852000, \"user\": 1}\n", 1500));

        Assert.Equal(
            "1: 2021-03-04 1-2",
            new Saved(
                posts + "{\"ts\": 1614852000, \"user\": 1, \"re\": 2}", "--every 1d --columns source=user,target=re").Stream());
    }

    [Theory]
    [InlineData("time,from,to\n@4,4.47701E+11,2\n", "has lost digits")]
    [InlineData("time,from,to\n@4,1,12345678901234568.0\n", "has lost digits")]
    [InlineData("3/4/21, 10:02 AM - Messages and calls are end-to-end encrypted.\n3/4/21, 10:03 AM - Ann: Hi, Bo\n", "WhatsApp")]
    [InlineData("\u200e[04.03.21, 10:02:11] Ann Lee: Hi\n", "WhatsApp")]
    [InlineData("!BDN....", "PST")]
    [InlineData("Obj\u0001....", "Avro")]
    public void Read_AFileThatCannotBeReadRight_SaysWhy(string text, string cause) =>
        Assert.Contains(cause, new Saved(TimedEdgeListTests.Dated(text), "--every 1d").StreamFault());

    [Theory]
    [InlineData("traceId,parentId,left,right", "as in --columns source=4,target=5")]
    [InlineData("traceId,parentId,real_name,display_name", "no two columns look like the ends")]
    [InlineData("real_name,display_name,serial,team", "mirror each other")]
    [InlineData("author,author_fullname,serial", "mirror each other")]
    [InlineData("author,author_fullname", "mirror each other")]
    [InlineData("serial,in_reply_to,right", "as in --columns source=4,target=3")]
    public void Read_ColumnsThatAreUniqueConstantOrMirrored_AreNeitherGuessedNorAdvised(string header, string message)
    {
        var rows = Enumerable.Range(0, 60).Select(row =>
            $"2021-03-04T10:{row:00}:00Z," + string.Join(',', header.Split(',').Select(name => name switch
        {
            "traceId" => $"t{row / 4}",
            "parentId" => $"t{row / 2}",
            "serial" => $"x{row}",
            "team" => "one",
            "author_fullname" => $"t2_{row % 5}",
            "right" => $"p{row % 7}",
            _ => $"p{row % 5}",
        })));
        var text = string.Join('\n', rows.Prepend($"time,{header}"));

        Assert.Contains(message, new Saved(text, "--every 1d").StreamFault());
    }

    [Fact]
    public void Read_AConstantDateWithABetterName_IsNotTheTime()
    {
        var rows = Enumerable.Range(0, 8).Select(row =>
            $"2021-03-0{4 + (row / 4 * 2)},{1 + (row / 4)},{2 + (row / 4)},2021-03-01,2021-03-09");

        Assert.Equal(Expected,
            new Saved(string.Join('\n', rows.Prepend("Received,Sender,Recipient,StartDate,EndDate")), "--every 1d").Stream());
    }

    [Theory]
    [InlineData(40, 6, true)]
    [InlineData(40, 17, false)]
    [InlineData(1, 17, false)]
    public void Read_AnExportThatStopsInsideItsLastDay_MarksThatDayAsPartial(int perHour, int lastHour, bool isPartial)
    {
        var rows = from day in Enumerable.Range(1, 12)
                   from hour in Enumerable.Range(4, day < 12 ? 14 : lastHour - 3)
                   from row in Enumerable.Range(0, perHour)
                   select $"2021-03-{day:00}T{hour:00}:{row:00}:00Z,a,b{row}";

        var snapshots = new Saved(string.Join('\n', rows), "--every 1d").Snapshots();

        Assert.Equal(isPartial ? [11] : [], snapshots.Index().Where(day => day.Item.IsPartial).Select(day => day.Index));
    }

    [Theory]
    [InlineData(300, false)]
    [InlineData(1500, true)]
    public void Read_AStreamForEachRequest_NamesTheColumnAndTheLimit(int requests, bool isRefused)
    {
        var text = new StringBuilder("time,from,to,request\n").AppendJoin('\n', Enumerable.Range(0, requests)
            .Select(row => $"{1614852000 + (60 * row)},a,b,r{row}"));
        var file = new Saved($"{text}", "--every 1m --columns stream=request");

        var said = isRefused ? file.StreamFault() : file.Snapshots().Length + file.Notes;

        Assert.Matches("streams in column 4 \"request\" have events in one interval only.*the limit", said);
    }
}
