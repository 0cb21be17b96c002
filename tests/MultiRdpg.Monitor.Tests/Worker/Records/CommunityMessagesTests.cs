using System.Text.Json;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Records;

namespace MultiRdpg.Monitor.Tests.Worker.Records;

public sealed class CommunityMessagesTests
{
    private static readonly Result Result = new Detector(TestStreams.Options).Observe(TestStreams.Of("mail", 1)[0]);

    private static readonly CommunityMap Map = new(
        Learnt: false, Revision: 3,
        [.. new[] { 200, 3, 40 }.Select(size => new Community($"team {size}", size, [.. Members(size)]) { Id = $"team {size}" })],
        new[] { 200, 3, 40 }.SelectMany(Members).ToDictionary(id => id, IReadOnlyList<double> (id) => [0.25, id.Length]));

    [Theory]
    [InlineData(1_000_000, 1, 1)]
    [InlineData(1000, 10, 20)]
    public void Of_AnySizeOfMessage_GivesEachMemberOnceInPartsThatFit(int bytes, int leastParts, int mostParts)
    {
        var messages = CommunityMessages.Of(Result, Map, _ => true, "communities", bytes).ToList();

        var parts = messages.ConvertAll(message => JsonElement.Parse(message.Value));
        Assert.InRange(parts.Count, leastParts, mostParts);
        Assert.All(messages, message => Assert.InRange(message.Key!.Length + message.Value!.Length, 1, bytes));
        Assert.Equal(
            Enumerable.Range(1, parts.Count).Select(part => (part, parts.Count)),
            parts.Select(part => (part.GetProperty("part").GetInt32(), part.GetProperty("parts").GetInt32())));
        Assert.Equal(
            Map.Communities.SelectMany(community => community.Members.Select(id => $"{community.Id} {id} [0.25,{id.Length}]")),
            from part in parts
            from community in part.GetProperty("communities").EnumerateArray()
            from member in community.GetProperty("members").EnumerateArray()
            select $"{community.GetProperty("id")} {member.GetProperty("id")} {member.GetProperty("u")}");
    }

    [Fact]
    public void Of_NobodyMayBeNamed_GivesOnlyTheSizes()
    {
        var record = JsonElement.Parse(Assert.Single(CommunityMessages.Of(Result, Map, _ => false, "communities", 1000)).Value);

        Assert.Equal(
            [(200, 0), (3, 0), (40, 0)],
            record.GetProperty("communities").EnumerateArray()
                .Select(community =>
                    (community.GetProperty("size").GetInt32(), community.GetProperty("members").GetArrayLength())));
    }

    private static IEnumerable<string> Members(int size) => Enumerable.Range(0, size).Select(member => $"\"é{size}-{member}");
}
