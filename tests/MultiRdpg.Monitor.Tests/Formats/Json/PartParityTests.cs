using System.Text;
using MultiRdpg.Formats.Json;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Pipeline;

namespace MultiRdpg.Monitor.Tests.Formats.Json;

public sealed class PartParityTests
{
    [Fact]
    public void Read_PartsInterleavedRepeatedAndLost_GivesTheSnapshotsThatTheWorkerTakes() =>
        Assert.All(Enumerable.Range(0, 20), seed =>
    {
        var random = new Random(seed);
        string[] lines =
        [
            .. from day in Enumerable.Range(1, 9)
               let parts = random.Next(1, 4)
               from part in Enumerable.Range(1, parts)
               from copy in Enumerable.Range(0, random.Next(10) switch { 0 => 0, 1 or 2 => 2, _ => 1 })
               orderby day + (random.NextDouble() * (1 + (seed % 7)))
               select $$"""
                   {"time": "2024-03-0{{day}}", "part": {{part}}, "parts": {{parts}}, "edges": [[{{day}}, 1{{part}}]], "odd": NaN}
                   """,
        ];
        var watcher = new StreamWatcher("calls", null, TestStreams.WorkerWith(), () => true);
        var taken = lines.SelectMany((line, offset) => watcher.Take(
                new(0, offset, null,
                    Encoding.UTF8.GetBytes(line)), DateTimeOffset.MaxValue, true, TestContext.Current.CancellationToken))
            .OfType<Observed>().Select(observed => (observed.State.Last.Time, observed.State.Last.Edges));

        var read = new Saved(string.Join('\n', lines), "--skip-bad-rows", "calls.jsonl").Snapshots();

        Assert.Equal(taken, read.Select(snapshot => (snapshot.Time, snapshot.Graph.EdgeCount)));
    });

    [Fact]
    public void Read_ASnapshotWithCommunitiesInParts_HasThemAll()
    {
        var people = Enumerable.Range(0, 200).ToDictionary(number => $"p{number}", number => $"team \"{number % 7}\"");
        var graph = Graph.FromEdges(people.Keys.Take(100).Zip(people.Keys.Skip(1)));

        var parts = SnapshotParts.Of(new Snapshot("mail", DateTimeOffset.UnixEpoch, graph) { Communities = people }, 400);
        var whole =
            Assert.Single(new Saved(string.Join('\n', parts.Select(Encoding.UTF8.GetString)), name: "mail.jsonl").Snapshots());

        Assert.All(parts, part => Assert.InRange(part.Length, 0, 400));
        Assert.Equal(Saved.Show(graph), Saved.Show(whole.Graph));
        Assert.Equal(people, whole.Communities);
    }

    [Theory]
    [InlineData("""{"ann": "sales", "bo": 7, "cy": null}""", "ann:sales bo:7")]
    [InlineData("""[["ann", "bo"]]""", "")]
    [InlineData("""{"ann": ["sales"]}""", "the community of \"ann\" is an array")]
    public void Parse_Communities_AreReadIgnoredOrRefused(string communities, string expected)
    {
        var parsed =
            SnapshotJson.Parse(Encoding.UTF8.GetBytes($$"""{"time": 1, "edges": [], "communities": {{communities}}}"""), "mail");

        Assert.Equal(
            expected,
            parsed.Refusal?.Detail.Split(';')[0]
                ?? string.Join(' ', parsed.Snapshot!.Communities?.Select(member => $"{member.Key}:{member.Value}") ?? []));
    }
}
