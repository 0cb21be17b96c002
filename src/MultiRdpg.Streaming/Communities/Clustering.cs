using System.Runtime.CompilerServices;
using MultiRdpg.Sampling;
using MultiRdpg.Streaming.Communities.Kernels;

namespace MultiRdpg.Streaming.Communities;

/// <summary>
/// From the model to communities: k-means on the directions of U's rows, into as many clusters as U has columns. Clusters then
/// merge for as long as that raises modularity, which chooses their number.
/// </summary>
internal static class Clustering
{
    public const int Most = Positions.Width;

    // The limit on work.
    private const int KMeansSteps = 6;

    /// <summary>For each node a label below <see cref="Most"/>, or <see cref="Partition.None"/> if it has no edge.</summary>
    public static int[] Of(Neighbours graph, float[] directions, SeededRandom random)
    {
        int[] nodes = [.. Enumerable.Range(0, graph.NodeCount).Where(node => graph.Degree(node) > 0)];
        Array.Sort(Array.ConvertAll(nodes, node => graph.Signatures[node]), nodes);
        var labels = KMeans(graph, nodes, directions, random);
        Merge(graph, labels);
        return labels;
    }

    /// <summary>
    /// Newman and Girvan's modularity, among the nodes that have a label: the share of the edges that lie inside communities,
    /// less the share that chance would give.
    /// </summary>
    public static double Modularity(Neighbours graph, int[] labels)
    {
        var edges = EdgesBetween(graph, labels);
        var total = Math.Max(1, edges.Sum(row => row.Sum()));
        return edges.Select((row, label) => (row[label] / total) - Math.Pow(row.Sum() / total, 2)).Sum();
    }

    /// <summary>With Arthur and Vassilvitskii's start. A node counts by its degree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] KMeans(Neighbours graph, int[] nodes, float[] directions, SeededRandom random)
    {
        var (labels, centres) = (new int[graph.NodeCount], new float[Most * Positions.Width]);
        Array.Fill(labels, Partition.None);
        var (distances, cosines) = (Array.ConvertAll(nodes, _ => 1.0), new float[Most]);
        for (var centre = 0; centre < Most && nodes.Length > 0; centre++)
        {
            var (left, picked) = (0.0, 0);
            for (var i = 0; i < nodes.Length; i++)
            {
                left += graph.Degree(nodes[i]) * distances[i] * distances[i];
            }

            for (left *= random.NextDouble(); picked < nodes.Length - 1 && left > 0; picked += left > 0 ? 1 : 0)
            {
                left -= graph.Degree(nodes[picked]) * distances[picked] * distances[picked];
            }

            directions.Row(nodes[picked]).CopyTo(centres.Row(centre));
            for (var i = 0; i < nodes.Length; i++)
            {
                var cosine = 0f;
                for (var j = 0; j < Positions.Width; j++)
                {
                    cosine += directions[(nodes[i] * Positions.Width) + j] * centres[(centre * Positions.Width) + j];
                }

                distances[i] = Math.Min(distances[i], 1 - cosine);
            }
        }

        for (var step = 0; step < KMeansSteps; step++)
        {
            float[] columns = [.. centres.Select((_, cell) => centres[(cell % Most * Positions.Width) + (cell / Most)])];
            Array.Clear(centres);
            foreach (var node in nodes)
            {
                Positions.Multiply(directions.Row(node), columns, cosines);
                labels[node] = Largest(cosines);
                Positions.AddTo(centres.Row(labels[node]), directions.Row(node), graph.Degree(node));
            }

            for (var centre = 0; centre < Most; centre++)
            {
                Embedding.Normalise(centres.Row(centre));
            }
        }

        return labels;
    }

    /// <summary>Merges the two clusters whose edges most exceed chance, until none do.</summary>
    private static void Merge(Neighbours graph, int[] labels)
    {
        var (edges, into) = (EdgesBetween(graph, labels), Enumerable.Range(0, Most).ToArray());
        while (true)
        {
            var volumes = Array.ConvertAll(edges, row => row.Sum());
            var (gain, kept, gone) = (
                from one in Enumerable.Range(0, Most)
                from other in Enumerable.Range(one + 1, Most - one - 1)
                select (edges[one][other] - (volumes[one] * volumes[other] / Math.Max(1, graph.DegreeSum)), one, other)).Max();
            if (gain <= 0)
            {
                break;
            }

            Array.ForEach(edges, row => (row[kept], row[gone]) = (row[kept] + row[gone], 0));
            (edges[kept], edges[gone]) = ([.. edges[kept].Zip(edges[gone], (one, other) => one + other)], new double[Most]);
            into = Array.ConvertAll(into, label => label == gone ? kept : label);
        }

        for (var node = 0; node < labels.Length; node++)
        {
            labels[node] = labels[node] == Partition.None ? Partition.None : into[labels[node]];
        }
    }

    /// <summary>Each edge counts from both of its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] EdgesBetween(Neighbours graph, int[] labels)
    {
        double[][] edges = [.. Enumerable.Range(0, Most).Select(_ => new double[Most])];
        for (var node = 0; node < labels.Length; node++)
        {
            foreach (var partner in labels[node] == Partition.None ? [] : graph[node])
            {
                if (labels[partner] != Partition.None)
                {
                    edges[labels[node]][labels[partner]]++;
                }
            }
        }

        return edges;
    }

    public static int Largest(ReadOnlySpan<float> values)
    {
        var best = 0;
        for (var i = 1; i < values.Length; i++)
        {
            best = values[i] > values[best] ? i : best;
        }

        return best;
    }
}
