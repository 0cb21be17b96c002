using System.Text;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Events;

namespace MultiRdpg.Monitor.Tests.Formats.Events;

/// <summary>Each case is given to the worker's reader and, after a plain contact, to a replay.</summary>
public sealed class SelectionTests
{
    [Theory]
    [InlineData("\"to\": [{\"u\": {\"id\": \"b\"}}, {}, {\"u\": [{\"id\": 7}]}]", "target=to.u.id", "", "a>7:1 a>b:1")]
    [InlineData("""  "body": "{\"to\": [{\"id\": \"b\"}], \"x\": NaN}"  """, "target=body.to.id", "", "a>b:1")]
    [InlineData("""  "to": "[\"b\", \"c\"]"  """, "target=to", "", "a>b:1 a>c:1")]
    [InlineData("\"to\": [\"b\"], \"cc\": [\"b\", \"c\"], \"bcc\": null", "target=to+cc+bcc+other", "", "a>b:1 a>c:1")]
    [InlineData("\"to\": [\" b \", 7.0, null, \"\", -1, -2, \"NULL\"]", "target=to", "", "a>7:1 a>b:1")]
    [InlineData(
        "\"to\": \"hi <@b> <@c> <@b> #d\"", "target=to", @"--extract target=<@(\w+)> --extract target=#\w", "a>#d:1 a>b:1 a>c:1")]
    [InlineData("\"to\": \"10.0.0.1:443\", \"n\": \"12 kB\"", "target=to,weight=n",
        @"--extract target=^[^:]+ --extract weight=\d+", "a>10.0.0.1:12")]
    [InlineData("\"to\": \"b\", \"tags\": [1, 2], \"bot\": false", "target=to",
        "--where tags=2,3 --where bot!=true --where gone=", "a>b:1")]
    [InlineData("\"to\": \"b\", \"tags\": [1, 2]", "target=to", "--where tags!=2", "filtered")]
    [InlineData("\"to\": \"b\", \"kind\": \"like\"", "target=to", "--where kind=post,reply", "filtered")]
    [InlineData("\"to\": []", "target=to", "", "no-contact")]
    [InlineData("\"reply\": null", "target=reply.user+to", "", "no-contact")]
    [InlineData("\"to\": \"nobody here\"", "target=to", "--extract target=@.", "no-contact")]
    [InlineData("\"to\": {\"id\": 1}", "target=to", "", "bad-field")]
    [InlineData("\"to\": 1.2345678901234568e+17", "target=to", "", "bad-field")]
    public void Read_AnEventInAFileAndInATopic_GivesTheSameEdges(string fields, string columns, string rules, string expected)
    {
        var json = $$"""{"time": 1614852000, "from": "a", {{fields}}}""";
        var line = $"--every 1d --columns time=time,source=from,{columns} {rules}";
        var options = Saved.Options(line);
        var reader = new EventReader(EventFields.Of(options.Columns!) with { Rules = options.Rules }, "calls");
        var file = new Saved(json, line, "calls.jsonl");

        var refusal = reader.Read(Encoding.UTF8.GetBytes(json));

        Assert.Equal(expected, refusal?.Reason ?? Saved.ShowWeighted(
            Graph.FromWeightedEdges(reader.Event.Targets.ToStrings().Select(target => ("a", target, reader.Event.Weight)))));
        if (refusal is null)
        {
            Assert.Equal($"1: 2021-03-04 {expected}", file.Stream(Saved.ShowWeighted));
        }
        else
        {
            Assert.Matches(expected switch
            {
                "filtered" => "no row passes",
                "no-contact" => "no row has a target",
                _ =>
                ":1: the target"
            }, file.StreamFault());
        }
    }

    [Fact]
    public void Read_CommunitiesInEvents_GoWithTheirIdsAndTheLatestWins()
    {
        string[] events =
        [
            """{"time": 1614852009, "from": "a", "team": "legal", "to": [{"id": "b"}, {"id": "c", "team": "it"}]}""",
            """{"time": 1614852000, "from": "a", "team": "sales", "to": [{"id": "d", "team": 7}]}""",
        ];
        const string Columns = "source=from,target=to.id,source-community=team,target-community=to.team";
        var reader = new EventReader(EventFields.Of(ColumnChoice.Parse(Columns)), "calls");

        var snapshot =
            Assert.Single(new Saved(string.Join('\n', events), $"--every 1d --columns {Columns}", "calls.jsonl").Snapshots());

        Assert.Equal(["[a, legal]", "[c, it]", "[d, 7]"], snapshot.Communities!.Select(member => $"{member}").Order());
        Assert.Null(reader.Read(Encoding.UTF8.GetBytes(events[0])));
        Assert.Equal([("a", "legal"), ("c", "it")], reader.Event.Communities.Order());
    }

    [Fact]
    public void Read_APatternThatWouldBacktrackForEver_EndsAndFindsNobody()
    {
        var reader = new EventReader(new() { Rules = Saved.Options("--extract target=^(a+)+$").Rules }, "calls");

        Assert.Equal(
            Refusal.NoContact,
            reader.Read(Encoding.UTF8.GetBytes($$"""{"time": 1, "source": 1, "target": "{{new string('a', 100_000)}}!"}""")));
    }

    [Fact]
    public void Read_TwoLongLists_AreRefusedByTheNameOfTheLimit()
    {
        var people = string.Join(',', Enumerable.Range(0, 400));
        var json = $$"""{"time": 1614852000, "source": [{{people}}], "target": [{{people}}]}""";

        Assert.Contains("Limits:MaxEventEdges", new EventReader(new(), "calls").Read(Encoding.UTF8.GetBytes(json))!.Detail);
        Assert.Contains("Limits:MaxEventEdges", new Saved(json, "--every 1d", "calls.jsonl").StreamFault());
    }

    [Theory]
    [InlineData("--extract target=(a", "not a regular expression")]
    [InlineData("--extract target=(?<=@)a", "put the id in a group")]
    [InlineData("--extract nobody=a", "give one of time, source")]
    [InlineData("--where type", "like type=message")]
    [InlineData("--columns parent=reply_to", "id and parent go together")]
    [InlineData("--zone Europe/Atlantis", "like Europe/Berlin")]
    public void Options_AMistake_NamesTheWayOut(string line, string advice) =>
        Assert.Contains(advice, Assert.Throws<UsageException>(() => Saved.Options(line)).Message);
}
