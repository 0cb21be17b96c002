using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MultiRdpg.Graphs;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>
/// A graph in which the m leaves of a node are one row, tied to it with the weight √m. A cannot tell those leaves apart, and
/// neither can A₊, so nothing is lost. A star of any size has two rows.
/// </summary>
internal sealed unsafe class FoldedLeaves : SparseMatrix
{
    private readonly UpperTriangle _core;

    // For each of the graph's nodes, its row.
    private readonly int[] _rows;

    // For each of the last rows, which are those of leaves: the row of their neighbour, and √m.
    private readonly (int Parent, float Weight)[] _ties;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FoldedLeaves(PackedPairs pairs)
    {
        _rows = new int[pairs.NodeCount];
        var degrees = DegreesUpToTwo(pairs);
        List<long> core = [];
        foreach (var (low, start, end) in pairs.Rows)
        {
            foreach (var high in pairs.Highs.AsSpan(start..end))
            {
                // For now a leaf holds its neighbour, below 0, and any other node the number of its leaves.
                var (leaf, parent) = degrees[low] == 1 ? (low, high) : (high, low);
                if (degrees[leaf] == 1 && degrees[parent] > 1)
                {
                    _rows[leaf] = ~parent;
                    _rows[parent]++;
                }
                else
                {
                    core.Add(Arc.Of(low, high));
                }
            }
        }

        _ties = NumberRows(_rows, out var coreRows);
        (EdgeCount, RowCount) = (pairs.Count, coreRows + _ties.Length);
        _core = new(new([.. core], _rows, RowCount));
    }

    public override long WorkRows => _core.WorkRows;

    private int CoreRows => RowCount - _ties.Length;

    public override T Multiply<T>(T* current, T scale, T* previous, T carry, T* next, T* work)
    {
        var (product, row) = (_core.Multiply(current, scale, previous, carry, next, work), CoreRows);
        foreach (var (parent, root) in _ties)
        {
            var weight = scale * T.All(root);
            next[parent] += weight * current[row];
            next[row] += weight * current[parent];
            product += (weight + weight) * current[parent] * current[row++];
        }

        return product;
    }

    /// <summary>The source, which has the shared nodes' rows, on this matrix's.</summary>
    /// <param name="source">The columns.</param>
    /// <param name="places">Where each of the graph's nodes stands among the shared ones.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Panel Fold(Panel source, int[] places)
    {
        // In single precision a sum over a million leaves would be off by a hundredth.
        var sums = new (Vector256<double> Low, Vector256<double> High)[_ties.Length];
        var folded = new Panel(RowCount, source.Columns);
        Span<Vector256<float>> from = source.Rows, to = folded.Rows;
        for (int node = 0, first = CoreRows; node < _rows.Length; node++)
        {
            if (_rows[node] < first)
            {
                to[_rows[node]] = from[places[node]];
            }
            else
            {
                sums[_rows[node] - first].Low += Vector256.WidenLower(from[places[node]]);
                sums[_rows[node] - first].High += Vector256.WidenUpper(from[places[node]]);
            }
        }

        for (var tie = 0; tie < _ties.Length; tie++)
        {
            to[CoreRows + tie] = Vector256.Narrow(sums[tie].Low, sums[tie].High) / _ties[tie].Weight;
        }

        return folded;
    }

    /// <summary>Writes a panel with this matrix's rows, which it overwrites, to one with a row for each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unfold(Panel folded, Panel target)
    {
        Span<Vector256<float>> from = folded.Rows, to = target.Rows;
        for (var tie = 0; tie < _ties.Length; tie++)
        {
            from[CoreRows + tie] /= _ties[tie].Weight;
        }

        for (var node = 0; node < _rows.Length; node++)
        {
            to[node] = from[_rows[node]];
        }
    }

    /// <summary>A self-loop counts twice, so its node is no leaf.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] DegreesUpToTwo(PackedPairs pairs)
    {
        var degrees = new byte[pairs.NodeCount];
        foreach (var (low, start, end) in pairs.Rows)
        {
            degrees[low] = (byte)Math.Min(2, degrees[low] + end - start);
            foreach (var high in pairs.Highs.AsSpan(start..end))
            {
                degrees[high] = (byte)Math.Min(2, degrees[high] + 1);
            }
        }

        return degrees;
    }

    /// <summary>Replaces the marks by rows: first the other nodes in their order, then each one's leaves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Parent, float Weight)[] NumberRows(int[] marks, out int coreRows)
    {
        List<(int, float)> ties = [];
        List<int> tieOfRow = [];
        foreach (ref var mark in marks.AsSpan())
        {
            if (mark >= 0)
            {
                tieOfRow.Add(ties.Count);
                if (mark > 0)
                {
                    ties.Add((tieOfRow.Count - 1, MathF.Sqrt(mark)));
                }

                mark = tieOfRow.Count - 1;
            }
        }

        coreRows = tieOfRow.Count;
        foreach (ref var mark in marks.AsSpan())
        {
            mark = mark >= 0 ? mark : coreRows + tieOfRow[marks[~mark]];
        }

        return [.. ties];
    }
}
