using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using MultiRdpg.Formats;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Pages;

/// <summary>A record of the alerts or the results topic.</summary>
/// <param name="Result">What it holds.</param>
/// <param name="Written">When it was produced.</param>
/// <param name="Place">Where it is.</param>
internal sealed record ResultRecord(Result Result, DateTimeOffset Written, RecordPlace Place)
{
    /// <summary>Where the worker that wrote it serves its pages, if it says so.</summary>
    public string? Worker { get; init; }

    /// <summary>Null if it is no result: the topics may also hold another program's records.</summary>
    public static ResultRecord? Of(ConsumeResult<byte[]?, byte[]?> record, DateTimeOffset now)
    {
        try
        {
            // Brokers before 0.10 keep no time.
            var (result, stamp) = (ResultJson.Parse(record.Message.Value), record.Message.Timestamp.UnixTimestampMs);
            var written = stamp > 0
                ? DateTimeOffset.UnixEpoch.AddMilliseconds(Math.Min(stamp, now.ToUnixTimeMilliseconds()))
                : result.Time;
            var worker = record.Message.Headers?.TryGetLastBytes(HttpSettings.AddressHeader, out var address) == true
                && Encoding.UTF8.GetString(address ?? []) is var url && HttpSettings.IsBaseUrl(url) ? url : null;
            return IsWhole(result)
                ? new(result, written, new(record.Topic, record.Partition, record.Offset)) { Worker = worker }
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static bool IsWhole(Result result) => IsWhole(result.Alert) && IsWhole(result.Spike)
        && result.OpenIncidents.All(open => open is { Id: not null, Summary: not null })
        && result.Suppressed.All(finding => finding is { Signal: not null, Nodes: not null } && !finding.Nodes.Contains(null))
        && (result.Communities is null || result.Communities.Largest?.All(IsWhole) == true);

    private static bool IsWhole(Alert? alert) => alert is null
        || (alert is { Id: not null, Summary: not null, TopNodes: not null }
            && alert.Evidence is null or { Times: not null, Series: not null, Neighbourhood: not null }
            && alert.TopNodes.All(node => node?.Id is not null)
            && alert.Subjects.All(subject => subject?.Id is not null)
            && alert.Communities.All(IsWhole)
            && alert.TopEdges.Concat(alert.Evidence?.Neighbourhood ?? [])
                .All(edge => edge is { Source: not null, Target: not null })
            && (alert.Evidence?.Series ?? []).All(series => series?.Values is not null)
            && (alert.Evidence?.Flows is not { } flows || IsWhole(flows)));

    private static bool IsWhole(Community? community) =>
        community is { Name: not null, Members: not null } && !community.Members.Contains(null);

    private static bool IsWhole(FlowComparison flows) =>
        flows is { Names.Count: var count, Sizes: not null } && flows.Sizes.Count == count && !flows.Names.Contains(null)
        && new[] { flows.Before, flows.After }.All(rows => rows?.Count == count && rows.All(row => row?.Count == count));
}
