using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace MultiRdpg.Graphs;

/// <summary>An unordered pair of node indices packed into one number, so that edge lists sort and merge as integers.</summary>
internal static class Pair
{
    public static long Of(int a, int b) => ((long)Math.Min(a, b) << 32) | (uint)Math.Max(a, b);

    public static int Low(long pair) => (int)(pair >> 32);

    public static int High(long pair) => (int)pair;

    public static long Renumber(long pair, int[] map) => Of(map[Low(pair)], map[High(pair)]);

    /// <summary>The same pairs under new indices. An increasing map keeps them sorted.</summary>
    public static long[] Renumber(ReadOnlySpan<long> pairs, int[] map)
    {
        var renumbered = GC.AllocateUninitializedArray<long>(pairs.Length);
        for (var e = 0; e < pairs.Length; e++)
        {
            renumbered[e] = Renumber(pairs[e], map);
        }

        return renumbered;
    }

    /// <summary>Adds each node's degree to its count. A self-loop counts once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CountDegrees(ReadOnlySpan<long> pairs, Span<int> degrees)
    {
        foreach (var pair in pairs)
        {
            degrees[Low(pair)]++;
            degrees[High(pair)] += Low(pair) == High(pair) ? 0 : 1;
        }
    }

    /// <summary>The n × n adjacency matrix, for the dense methods.</summary>
    public static Matrix<double> Dense(ReadOnlySpan<long> pairs, int nodeCount)
    {
        var matrix = Matrix<double>.Build.Dense(nodeCount, nodeCount);
        foreach (var pair in pairs)
        {
            matrix[Low(pair), High(pair)] = matrix[High(pair), Low(pair)] = 1;
        }

        return matrix;
    }
}
