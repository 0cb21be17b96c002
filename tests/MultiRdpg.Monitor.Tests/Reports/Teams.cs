using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Tests.Reports;

/// <summary>
/// Three teams of twelve that write mostly among themselves. Each snapshot says that red0 to red11 are in red, and so on.
/// </summary>
internal static class Teams
{
    public const int Length = 26, Onset = 22;

    private static readonly string[] Names = ["red", "green", "blue"];

    /// <summary>Hourly. From the onset red0, who wrote to all of its team, is silent.</summary>
    public static IEnumerable<Snapshot> Chat(string stream, string prefix = "")
    {
        var random = new Random(7);
        var people = Names.SelectMany(team => Enumerable.Range(0, 12).Select(number => (Team: team, Id: $"{team}{number}")))
            .ToList();
        return Enumerable.Range(0, Length).Select(hour => new Snapshot(stream, TestStreams.TimeOf(hour), Graph.FromEdges(
            from one in people
            from other in people
            let isLeader = one.Id == "red0" || other.Id == "red0"
            where one != other && random.NextDouble() < (one.Team != other.Team ? 0.005 : isLeader ? 0.9 : 0.35)
                && !(isLeader && hour >= Onset)
            select (prefix + one.Id, prefix + other.Id)))
        { Communities = people.ToDictionary(one => prefix + one.Id, one => prefix + one.Team) });
    }
}
