using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;
using Prometheus;

namespace MultiRdpg.Worker.Metrics;

/// <summary>The sizes of each stream's largest communities, and the largest flows among them. Not thread-safe.</summary>
internal sealed class CommunityMetrics(IMetricFactory make)
{
    /// <summary>Further streams with communities show only how many they have.</summary>
    public const int MostStreams = 250;

    /// <summary>Beside the edges within each community.</summary>
    public const int MostFlowsBetween = 12;

    private const int LongestLabel = 100;

    private readonly Dictionary<string, (string[] Communities, (string From, string To)[] Flows)> _shown =
        new(StringComparer.Ordinal);

    private readonly Gauge _size = make.CreateGauge(
        "multirdpg_community_size", "The members of one of a stream's largest communities.", ["stream", "community"]);

    private readonly Gauge _flow = make.CreateGauge(
        "multirdpg_community_flow_edges", "The latest snapshot's edges within a community, or from one to another.",
        ["stream", "from", "to"]);

    /// <param name="stream">The stream's label.</param>
    /// <param name="overview">Null removes its series.</param>
    /// <param name="isDirected">Without direction, a flow between two communities is shown once.</param>
    public void Show(string stream, CommunityOverview? overview, bool isDirected = false)
    {
        var hadSeries = _shown.Remove(stream, out var before);
        var largest = overview is not null && (hadSeries || _shown.Count < MostStreams) ? overview.Largest : [];

        // A learnt community's name follows its busiest member, and is a node's id. Its own id is neither.
        string[] labels = [.. largest.Select(community => PlainText.Shorten(PlainText.Escape(community.Id ?? ""), LongestLabel))];
        var flows = (
            from source in Enumerable.Range(0, labels.Length)
            from target in Enumerable.Range(0, labels.Length)
            where isDirected || source <= target
            let edges = overview!.Flows[source][target]
            orderby source == target descending, edges descending
            select (Ends: (labels[source], labels[target]), Edges: edges)).Take(labels.Length + MostFlowsBetween).ToList();
        foreach (var gone in before.Communities?.Except(labels) ?? [])
        {
            _size.RemoveLabelled(stream, gone);
        }

        foreach (var (from, to) in before.Flows?.Except(flows.Select(flow => flow.Ends)) ?? [])
        {
            _flow.RemoveLabelled(stream, from, to);
        }

        foreach (var (label, community) in labels.Zip(largest))
        {
            _size.WithLabels(stream, label).Set(community.Size);
        }

        flows.ForEach(flow => _flow.WithLabels(stream, flow.Ends.Item1, flow.Ends.Item2).Set(flow.Edges));
        if (labels.Length > 0)
        {
            _shown[stream] = (labels, [.. flows.Select(flow => flow.Ends)]);
        }
    }
}
