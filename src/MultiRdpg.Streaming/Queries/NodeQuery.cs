using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Queries;

/// <summary>One node's partners and traffic in each kept snapshot.</summary>
internal static class NodeQuery
{
    /// <summary>Null if no kept snapshot has the node.</summary>
    /// <param name="network">The stream.</param>
    /// <param name="node">The node's id.</param>
    /// <param name="onset">Divides the earlier snapshots from the later ones.</param>
    public static UnitHistory? NodeHistory(this KeptNetwork network, string node, DateTimeOffset? onset = null)
    {
        var (window, place) = (network.Window, network.PlaceOf(node));
        if (place < 0 || !network.MayName(node))
        {
            return null;
        }

        var tally = new PartnerTally(network.Times, network.CountBefore(onset), network.Directed);
        double[] partners = new double[window.Count], sent = new double[window.Count], received = new double[window.Count];
        for (var k = 0; k < window.Count; k++)
        {
            var (graph, places) = (window[k].Graph, window[k].Places);
            var own = Array.BinarySearch(places, place);
            foreach (var (pair, other) in own < 0 ? [] : PairsOf(graph, own))
            {
                var (forward, backward) = (Amount(graph.Forward(pair)), Amount(graph.Backward(pair)));
                var (away, back) = own < other ? (forward, backward) : (backward, forward);
                if (network.MayName(window.Ids[places[other]]))
                {
                    tally.Add(k, places[other], network.Weighted ? away + back : 1, away, back);
                }

                (partners[k], sent[k], received[k]) = (partners[k] + 1, sent[k] + away, received[k] + back);
            }
        }

        List<(string, double[])> series = [("partners", partners)];
        series.AddRange(network.Weighted ? [("weight", [.. sent.Zip(received, (away, back) => away + back)])] : []);
        series.AddRange(network.Directed ? [("share sent", [.. sent.Zip(received, (away, back) => away / (away + back))])] : []);
        return tally.ToHistory(partner => window.Ids[partner], series);

        double Amount(float weight) => network.Weighted || weight == 0 ? weight : 1;
    }

    /// <summary>A node's pairs, except that with itself. Each earlier row is searched, and none is read whole.</summary>
    private static List<(int Pair, int Other)> PairsOf(KeptGraph graph, int node)
    {
        var found = new List<(int, int)>();
        var highs = graph.Pairs.Highs;
        foreach (var (low, start, end) in graph.Pairs.Rows)
        {
            if (low >= node)
            {
                found.AddRange(
                    Enumerable.Range(start, low == node ? end - start : 0).Where(e => highs[e] != node)
                        .Select(e => (e, highs[e])));
                break;
            }

            if (highs.AsSpan(start, end - start).BinarySearch(node) is >= 0 and var at)
            {
                found.Add((start + at, low));
            }
        }

        return found;
    }
}
