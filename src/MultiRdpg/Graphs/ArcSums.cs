using System.Runtime.CompilerServices;

namespace MultiRdpg.Graphs;

/// <summary>Joins arcs into sorted, distinct pairs, and adds up their repeats.</summary>
internal static class ArcSums
{
    /// <summary>It overwrites its input.</summary>
    /// <param name="arcs"><see cref="Arc"/>s of indices below <paramref name="nodeCount"/>.</param>
    /// <param name="weights">One for each arc, and none of them 0; or empty, if each weighs 1.</param>
    /// <param name="nodeCount">The number of nodes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (long[] Pairs, Traffic Traffic) Of(Span<long> arcs, Span<double> weights, int nodeCount)
    {
        // The direction rides through the sort in the lowest bit.
        foreach (ref var arc in arcs)
        {
            int source = Arc.Source(arc), target = Arc.Target(arc);
            arc = ((long)Math.Min(source, target) << 32) | ((long)Math.Max(source, target) << 1) | (source > target ? 1L : 0);
        }

        PairSort.Sort(arcs, weights, nodeCount, spareBits: 1);
        var count = 0;
        for (var i = 0; i < arcs.Length; i++)
        {
            count += i == 0 || (arcs[i] ^ arcs[i - 1]) > 1 ? 1 : 0;
        }

        var pairs = GC.AllocateUninitializedArray<long>(count);
        var (forward, backward) = (Buffers<float>.Rent(count), Buffers<float>.Rent(count));
        Span<double> sums = stackalloc double[2];
        for (int e = 0, i = 0; e < count; e++)
        {
            var (first, ways) = (arcs[i], 0);
            sums.Clear();
            for (; i < arcs.Length && (arcs[i] ^ first) <= 1; i++)
            {
                sums[(int)arcs[i] & 1] += weights.IsEmpty ? 1 : weights[i];
                ways |= 1 << ((int)arcs[i] & 1);
            }

            pairs[e] = Pair.Of(Pair.Low(first), (int)((uint)first >> 1));
            forward[e] = (ways & 1) == 0 ? 0 : Traffic.Stored(sums[0]);
            backward[e] = (ways & 2) == 0 ? 0 : Traffic.Stored(sums[1]);
        }

        var traffic = new Traffic(forward.AsSpan(0, count), backward.AsSpan(0, count));
        Buffers<float>.Return(forward);
        Buffers<float>.Return(backward);
        return (pairs, traffic);
    }
}
