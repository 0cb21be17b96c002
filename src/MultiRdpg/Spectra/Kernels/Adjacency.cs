using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>
/// An adjacency matrix laid out for products. Nodes with edges become rows, busiest first, and the neighbours of four
/// rows at a time are interleaved. So four sums run at once, the processor can predict each loop's length, and the
/// rows that are read most share the cache. An instance can be loaded again and again without allocating.
/// </summary>
internal sealed unsafe class Adjacency : SparseMatrix, IDisposable
{
    // The degree of each group's first row.
    private int[] _groupDegrees = [];

    // For each group and each place in its rows, the four neighbours' rows. The zero row pads the shorter rows of a group.
    private int[] _neighbours = [];

    public Adjacency()
    {
    }

    public Adjacency(ReadOnlySpan<long> pairs, int nodeCount) => Load(pairs, nodeCount);

    /// <summary>The node of each row, and then any numbers.</summary>
    public int[] Nodes { get; private set; } = [];

    /// <summary>Lends the arrays to the next instance. One that is not disposed leaves them to the garbage collector.</summary>
    public void Dispose()
    {
        Array.ForEach([Nodes, _groupDegrees, _neighbours], Buffers<int>.Return);
        (Nodes, _groupDegrees, _neighbours, RowCount, EdgeCount) = ([], [], [], 0, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<long> pairs, int nodeCount)
    {
        var scratch = Buffers<int>.Rent((3 * nodeCount) + 1);
        var degrees = scratch.AsSpan(0, nodeCount);
        var rows = scratch.AsSpan(nodeCount, nodeCount);
        degrees.Clear();
        Pair.CountDegrees(pairs, degrees);

        EdgeCount = pairs.Length;
        OrderRows(degrees, rows, scratch.AsSpan(2 * nodeCount, nodeCount + 1));
        var next = scratch.AsSpan(2 * nodeCount, nodeCount);
        LayOutGroups(degrees, next);

        var neighbours = _neighbours;
        foreach (var pair in pairs)
        {
            int low = Pair.Low(pair), high = Pair.High(pair);
            neighbours[next[low]] = rows[high];
            next[low] += RowsInGroup;
            if (low != high)
            {
                neighbours[next[high]] = rows[low];
                next[high] += RowsInGroup;
            }
        }

        Buffers<int>.Return(scratch);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Multiply<T>(T* current, T scale, T* previous, T carry, T* next, T* work)
    {
        T even = default, odd = default;
        var own = current;
        fixed (int* neighbours = _neighbours)
        {
            var place = (uint*)neighbours;
            foreach (var degree in _groupDegrees.AsSpan(0, GroupCount))
            {
                T a = default, b = default, c = default, d = default;
                for (var end = place + (degree * RowsInGroup); place < end; place += RowsInGroup)
                {
                    a += current[place[0]];
                    b += current[place[1]];
                    c += current[place[2]];
                    d += current[place[3]];
                }

                next[0] = a = T.MultiplyAdd(a, scale, previous[0] * carry);
                next[1] = b = T.MultiplyAdd(b, scale, previous[1] * carry);
                next[2] = c = T.MultiplyAdd(c, scale, previous[2] * carry);
                next[3] = d = T.MultiplyAdd(d, scale, previous[3] * carry);
                even += T.MultiplyAdd(a, own[0], c * own[2]);
                odd += T.MultiplyAdd(b, own[1], d * own[3]);
                own += RowsInGroup;
                previous += RowsInGroup;
                next += RowsInGroup;
            }
        }

        *next = default;
        return even + odd;
    }

    private static int[] AtLeast(int[] array, int length) => array.Length >= length ? array : Buffers<int>.Rent(length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OrderRows(ReadOnlySpan<int> degrees, Span<int> rows, Span<int> firstRowOfDegree)
    {
        firstRowOfDegree.Clear();
        var largest = 0;
        foreach (var degree in degrees)
        {
            firstRowOfDegree[degree]++;
            largest = Math.Max(largest, degree);
        }

        RowCount = 0;
        for (var degree = largest; degree > 0; degree--)
        {
            (firstRowOfDegree[degree], RowCount) = (RowCount, RowCount + firstRowOfDegree[degree]);
        }

        Nodes = AtLeast(Nodes, RowCount);
        for (var node = 0; node < degrees.Length; node++)
        {
            if (degrees[node] > 0)
            {
                Nodes[rows[node] = firstRowOfDegree[degrees[node]]++] = node;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LayOutGroups(ReadOnlySpan<int> degrees, Span<int> firstPlaceOfNode)
    {
        _groupDegrees = AtLeast(_groupDegrees, GroupCount);
        var length = 0;
        for (var group = 0; group < GroupCount; group++)
        {
            var first = group * RowsInGroup;
            for (var row = first; row < Math.Min(first + RowsInGroup, RowCount); row++)
            {
                firstPlaceOfNode[Nodes[row]] = length + row - first;
            }

            _groupDegrees[group] = degrees[Nodes[first]];
            length = checked(length + (_groupDegrees[group] * RowsInGroup));
        }

        _neighbours = AtLeast(_neighbours, length);
        _neighbours.AsSpan(0, length).Fill(ZeroRow);
    }
}
