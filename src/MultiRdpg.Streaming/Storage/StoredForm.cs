using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Google.Protobuf;
using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Communities;

namespace MultiRdpg.Streaming.Storage;

/// <summary>Turns a state into the messages of state.proto, and back.</summary>
internal static class StoredForm
{
    public static StoredState Write(StreamState state) => new()
    {
        Dimension = state.Dimension.Value,
        DimensionVotes = { state.Dimension.Votes },
        Model = { state.Model.Columns.Select(column => new StoredNumbers { Values = { column.Select(value => (float)value) } }) },
        Times = { Differences(Differences(state.History.Ticks)) },
        Series = { state.History.Series.Select(series => new StoredNumbers { Name = series.Key, Values = { series.Value } }) },
        Incidents = { state.Incidents.Incidents.Select(StoredIncidents.Write) },
        Occurrences = { state.Incidents.Occurrences.Select(each => new StoredOccurrence { Onset = each.Onset, Id = each.Id }) },
        HomogeneityRaised = state.HomogeneityRaised,
        Weighted = state.Traffic.Weighted,
        Directed = state.Traffic.Directed,
        TrafficSince = state.Traffic.Since,
        Sources = { state.Calibration.Tracks.GroupBy(track => track.Key.Source).Select(Write) },
        AlertsSince = state.Calibration.Alerts.Since,
        Alerts =
        {
            state.Calibration.Alerts.Alerts.Select(each => new StoredSurprise { Step = each.Step, Surprise = each.Surprise }),
        },
        Communities = Write(state.Membership),
        Expected = state.Expected.Count,
        ExpectedInARow = state.Expected.InARow,
        ExpectedTimes = { Differences(Differences(state.Expected.Ticks)) },
        Ignored = { state.Ignored.Patterns ?? [] },
        IgnoredSince = state.Ignored.Since,
        SmallestCommunity = state.SmallestCommunity,
        FromEarlierRelease = state.IsFromEarlierRelease,
    };

    /// <param name="start">The sequence number and the window.</param>
    /// <param name="stored">The rest.</param>
    public static StreamState Read(StreamState start, StoredState stored) => start with
    {
        Dimension = new(stored.Dimension, [.. stored.DimensionVotes]),
        Model = new(start.Window.Ids, [.. stored.Model.Select(column => column.Values.Select(value => (double)value).ToArray())]),
        History = new(
            Sums(Sums(stored.Times)),
            stored.Series.DistinctBy(series => series.Name)
                .ToDictionary(series => series.Name, series => series.Values.ToArray())),
        Incidents = new(
            [.. stored.Incidents.Select(StoredIncidents.Read)],
            [.. stored.Occurrences.Select(each => new Incidents.Occurrence(each.Onset, each.Id))]),
        HomogeneityRaised = stored.HomogeneityRaised,
        Traffic = (stored.Weighted, stored.Directed, stored.TrafficSince),
        Calibration = new(
            stored.Sources.SelectMany(source => source.Tracks.Select(track => KeyValuePair.Create(
                new TrackKey(source.Name, track.Sign, track.Run, track.Size), new Track(track.Values.ToByteArray()))))
                .DistinctBy(track => track.Key).ToDictionary(),
            new(stored.AlertsSince, [.. stored.Alerts.Select(each => (each.Step, each.Surprise))])),
        Membership = stored.Communities is { } communities ? Read(communities, start.Window.Ids) : Membership.Empty,
        Expected = new(stored.Expected, stored.ExpectedInARow, Sums(Sums(stored.ExpectedTimes))),
        Ignored = ([.. stored.Ignored], stored.IgnoredSince),
        SmallestCommunity = stored.SmallestCommunity,
        IsFromEarlierRelease = stored.FromEarlierRelease,
    };

    private static StoredSource Write(IGrouping<string, KeyValuePair<TrackKey, Track>> tracks) => new()
    {
        Name = tracks.Key,
        Tracks =
        {
            tracks.Select(each => new StoredTrack
            {
                Sign = each.Key.Sign,
                Run = each.Key.Run,
                Size = each.Key.Size,
                Values = ByteString.CopyFrom(each.Value.Values),
            }),
        },
    };

    private static StoredCommunities Write(Membership membership) => new()
    {
        Revision = membership.Revision,
        Told =
        {
            membership.Told.GroupBy(each => each.Value, each => each.Key).OrderBy(each => each.Key, StringComparer.Ordinal)
                .Select(each => new StoredMembers { Community = each.Key, Nodes = { each.Order(StringComparer.Ordinal) } }),
        },
        Labels = { membership.Learnt.Labels },
        Identities =
        {
            membership.Learnt.Identities.Select(each => new StoredIdentity
            {
                Number = each.Number,
                Namesake = each.Namesake is { } id ? 1 + Array.IndexOf(membership.Learnt.Nodes, id) : 0,
            }),
        },
        LastNumber = membership.Learnt.LastNumber,
        Model = ByteString.CopyFrom(MemoryMarshal.AsBytes(membership.Learnt.U.AsSpan())),
    };

    private static Membership Read(StoredCommunities stored, string[] nodes) => new(
        stored.Told.SelectMany(each => each.Nodes.Select(node => KeyValuePair.Create(node, each.Community)))
            .DistinctBy(each => each.Key).ToImmutableDictionary(),
        new()
        {
            Nodes = stored.Labels.Count > 0 ? nodes : [],
            Labels = [.. stored.Labels],
            Identities = [.. stored.Identities.Select(each =>
                new Identity(each.Number, nodes.ElementAtOrDefault(each.Namesake - 1)))],
            LastNumber = stored.LastNumber,
            U = [.. MemoryMarshal.Cast<byte, Half>(stored.Model.Span)],
        },
        stored.Revision);

    private static long[] Differences(IReadOnlyList<long> values) =>
        [.. values.Select((value, i) => value - (i > 0 ? values[i - 1] : 0))];

    private static long[] Sums(IEnumerable<long> values)
    {
        var sum = 0L;
        return [.. values.Select(value => sum += value)];
    }
}
