using System.Globalization;
using MultiRdpg.Formats;
using MultiRdpg.Monitor.Terminal;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Replay;

/// <summary>Each stream's communities after its last snapshot, as tables.</summary>
internal static class CommunityFiles
{
    public static void Write(OutputFolder folder, IReadOnlyList<(string Stream, CommunityMap Map)> streams)
    {
        if (streams.Count == 0)
        {
            Console.Error.WriteLine("note: no stream has communities, so the tables have no rows.");
        }

        // The first two columns are those that --communities reads.
        CsvOutput.Write(
            folder.Add("members.csv"), ["node", "community", "name", "stream"],
            from stream in streams
            from community in stream.Map.Communities
            from member in community.Members
            select new object?[] { member, community.Id, community.Name, stream.Stream });

        var columns = Enumerable.Range(
            0, streams.SelectMany(stream => stream.Map.Positions.Values).Select(row => row.Count).DefaultIfEmpty().Max());
        CsvOutput.Write(
            folder.Add("positions.csv"),
            ["node", "stream", .. columns.Select(column => $"u{(column + 1).ToString(CultureInfo.InvariantCulture)}")],
            from stream in streams
            from member in stream.Map.Communities.SelectMany(community => community.Members)
            let row = stream.Map.Positions.GetValueOrDefault(member)
            where row is not null
            select columns.Select(column => column < row.Count ? row[column] : (object?)null).Prepend(stream.Stream)
                .Prepend(member));
        folder.Announce();
    }
}
