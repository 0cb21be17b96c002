using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Queries;

/// <summary>The traffic within and between communities. All kept snapshots are counted by today's members.</summary>
internal static class CommunityQuery
{
    /// <summary>The partner that stands for all nodes without a community.</summary>
    public const string Unassigned = "";

    // Flows are a mean over the window, or over as many of its newest snapshots as hold about this many edges.
    private const long MostFlowEdges = 4_000_000;

    /// <summary>Its partners are the other communities, by their ids. Null unless it is one of the present ones.</summary>
    /// <param name="network">The stream.</param>
    /// <param name="community">The community.</param>
    /// <param name="onset">Divides the earlier snapshots from the later ones.</param>
    public static UnitHistory? CommunityHistory(this KeptNetwork network, Community community, DateTimeOffset? onset = null)
    {
        var (window, all) = (network.Window, network.Communities);
        var own = all.TakeWhile(each => !ReferenceEquals(each, community)).Count();
        if (own == all.Count)
        {
            return null;
        }

        var labels = Labels(network, all);
        var tally = new PartnerTally(network.Times, network.CountBefore(onset), network.Directed);
        double[] active = new double[window.Count], within = new double[window.Count];
        double[] sent = new double[window.Count], received = new double[window.Count];
        for (var k = 0; k < window.Count; k++)
        {
            var (graph, of) = (window[k].Graph, Array.ConvertAll(window[k].Places, place => labels[place]));
            active[k] = of.AsSpan().Count(own);
            foreach (var (low, start, end) in graph.Pairs.Rows)
            {
                for (var e = start; e < end; e++)
                {
                    if (graph.Pairs.Highs[e] is var high && high != low && (of[low] == own || of[high] == own))
                    {
                        var (forward, backward) = Amounts(graph, e, network.Weighted, network.Directed);
                        var (other, away, back) = of[low] == own ? (of[high], forward, backward) : (of[low], backward, forward);
                        Count(k, other, away, back);
                    }
                }
            }
        }

        var noun = network.Weighted ? "weight" : "edges";
        (string, double[])[] outside = network.Directed
            ? [($"{noun} sent to others", sent), ($"{noun} received from others", received)]
            : [($"{noun} with others", [.. sent.Zip(received, (away, back) => away + back)])];
        return tally.ToHistory(
            other => other < 0 ? Unassigned : all[other].Id ?? all[other].Name,
            [("active members", active), ($"{noun} within", within), .. outside]);

        void Count(int k, int other, double away, double back)
        {
            if (other == own)
            {
                within[k] += away + back;
                return;
            }

            tally.Add(k, other, away + back, away, back);
            (sent[k], received[k]) = (sent[k] + away, received[k] + back);
        }
    }

    /// <summary>The edges among the largest communities; null if there are none.</summary>
    public static CommunityFlows? Flows(this KeptNetwork network, int most)
    {
        Community[] largest = [.. network.Communities.Take(most)];
        var count = Math.Clamp(MostFlowEdges * network.Window.Count / Math.Max(1, network.Window.EdgeCount), 1, int.MaxValue);
        KeptSnapshot[] newest = [.. network.Window.Members.TakeLast((int)count)];
        if (largest.Length == 0 || newest.Length == 0)
        {
            return null;
        }

        var (labels, flows) = (Labels(network, largest), Array.ConvertAll(largest, _ => new double[largest.Length]));
        foreach (var snapshot in newest)
        {
            var (graph, of) = (snapshot.Graph, Array.ConvertAll(snapshot.Places, place => labels[place]));
            foreach (var (low, start, end) in graph.Pairs.Rows)
            {
                for (var e = start; e < end && of[low] >= 0; e++)
                {
                    if (graph.Pairs.Highs[e] is var high && high != low && of[high] >= 0)
                    {
                        var (forward, backward) = Amounts(graph, e, weighted: false, network.Directed);
                        flows[of[low]][of[high]] += forward / newest.Length;
                        var back = network.Directed || of[low] == of[high] ? backward : forward;
                        flows[of[high]][of[low]] += back / newest.Length;
                    }
                }
            }
        }

        return new(largest, flows, new(newest[0].Time, newest[^1].Time, newest.Length));
    }

    /// <summary>The index of each node's community, or -1.</summary>
    private static int[] Labels(KeptNetwork network, IReadOnlyList<Community> communities)
    {
        var labels = new int[network.Window.NodeCount];
        Array.Fill(labels, -1);
        foreach (var (index, community) in communities.Index())
        {
            foreach (var place in community.Members.Select(network.PlaceOf).Where(place => place >= 0))
            {
                labels[place] = index;
            }
        }

        return labels;
    }

    private static (double Forward, double Backward) Amounts(KeptGraph graph, int e, bool weighted, bool directed)
    {
        var (forward, backward) = (graph.Weight(e, backward: false, directed), graph.Weight(e, backward: true, directed));
        return weighted ? (forward, backward) : (forward == 0 ? 0 : 1, backward == 0 ? 0 : 1);
    }
}
