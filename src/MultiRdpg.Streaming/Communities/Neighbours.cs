using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Communities;

/// <summary>Each node's partners in some snapshots together: once for each that had the pair, and without self-loops.</summary>
internal sealed class Neighbours
{
    private readonly int[] _starts;
    private readonly int[] _partners;

    /// <param name="nodeCount">The nodes are numbered from 0.</param>
    /// <param name="forEachEdge">Calls its argument with the ends of each edge. It is run twice.</param>
    public Neighbours(int nodeCount, Action<Action<int, int>> forEachEdge)
    {
        var starts = _starts = new int[nodeCount + 1];
        forEachEdge((one, other) =>
        {
            starts[one + 1]++;
            starts[other + 1]++;
        });
        for (var node = 0; node < nodeCount; node++)
        {
            starts[node + 1] += starts[node];
        }

        var (partners, next) = (_partners = new int[starts[^1]], starts[..^1]);
        forEachEdge((one, other) => (partners[next[one]++], partners[next[other]++]) = (other, one));
    }

    public int NodeCount => _starts.Length - 1;

    /// <summary>Twice the edges.</summary>
    public int DegreeSum => _partners.Length;

    public ReadOnlySpan<int> this[int node] => _partners.AsSpan(_starts[node], Degree(node));

    /// <summary>Of these snapshots, on the window's nodes.</summary>
    public static Neighbours Of(Window window, IReadOnlyList<KeptSnapshot> snapshots) => new(window.NodeCount, edge =>
    {
        foreach (var snapshot in snapshots)
        {
            var (places, highs) = (snapshot.Places, snapshot.Graph.Pairs.Highs);
            foreach (var (low, start, end) in snapshot.Graph.Pairs.Rows)
            {
                for (var e = highs[start] == low ? start + 1 : start; e < end; e++)
                {
                    edge(places[low], places[highs[e]]);
                }
            }
        }
    });

    /// <summary>
    /// For each node, a hash of its degree and of those up to two steps away (Weisfeiler and Leman). Random choices rest on
    /// these and not on the nodes' numbers, so that renaming the nodes, as pseudonyms do, changes no community.
    /// </summary>
    public ulong[] Signatures =>
        field ??= Refined(Refined([.. Enumerable.Range(0, NodeCount).Select(node => Mix((ulong)Degree(node)))]));

    /// <summary>Stafford's variant 13 of MurmurHash3's last step.</summary>
    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
        value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
        return value ^ (value >> 31);
    }

    public int Degree(int node) => _starts[node + 1] - _starts[node];

    /// <summary>
    /// For each node, one over the root of its degree plus the mean degree. With these on both sides, the matrix's leading
    /// vectors show communities and not hubs; the mean keeps them off the nodes with one or two edges (Qin and Rohe, 2013).
    /// </summary>
    public float[] Scales()
    {
        var nodes = Enumerable.Range(0, NodeCount);
        var mean = (float)DegreeSum / Math.Max(1, nodes.Count(node => Degree(node) > 0));
        return [.. nodes.Select(node => Degree(node) > 0 ? 1 / MathF.Sqrt(Degree(node) + mean) : 0)];
    }

    private ulong[] Refined(ulong[] signatures)
    {
        var refined = new ulong[NodeCount];
        for (var node = 0; node < refined.Length; node++)
        {
            var sum = Mix(signatures[node]);
            foreach (var partner in this[node])
            {
                sum += signatures[partner];
            }

            refined[node] = Mix(sum);
        }

        return refined;
    }
}
