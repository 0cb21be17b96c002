using System.Runtime.CompilerServices;
using MultiRdpg.Graphs;
using MultiRdpg.Sampling;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Inference;

/// <summary>
/// Shuffles whose cost does not depend on the edges. The pairs are dealt into batches, and a shuffle moves each batch a random
/// number of graphs on, round the end. Those moves are a subgroup of Algorithm 2's, so a test by them is exact too. VᵀAᵏV is
/// a sum over batches, so each batch is projected on the basis V once, and a shuffle only adds small matrices. Thread-safe.
/// </summary>
internal sealed class ProjectedShuffle : IDisposable
{
    private readonly int _count;
    private readonly int _columns;

    // For each batch and graph, the lower triangle of the batch's part of VᵀAᵏV, row by row.
    private readonly double[] _parts;

    /// <param name="graphs">The observed ones: their pairs, and the row of V for each of their own nodes.</param>
    /// <param name="basis">V: orthonormal columns, which no shuffle may alter. Only its last panel may be narrow.</param>
    /// <param name="cancellationToken">Checked before each graph.</param>
    public ProjectedShuffle(
        IReadOnlyList<(PackedPairs Pairs, int[] Places)> graphs, List<Panel> basis, CancellationToken cancellationToken)
    {
        (_count, _columns) = (graphs.Count, basis.Sum(panel => panel.Columns));
        _parts = Buffers<double>.Rent(BatchSums.Batches * BatchLength);
        Array.Clear(_parts, 0, BatchSums.Batches * BatchLength);
        Span<float> cells = stackalloc float[BatchSums.Batches * PanelProduct.Cells];
        for (var k = 0; k < _count; k++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (var down = 0; down < basis.Count; down++)
            {
                for (var across = 0; across < basis.Count; across++)
                {
                    BatchSums.Project(graphs[k].Pairs, graphs[k].Places, basis[down], basis[across], cells);
                    AddWithTranspose(k, down * Panel.Width, across * Panel.Width, cells);
                }
            }
        }
    }

    private int TriangleLength => Cell(_columns, 0);

    private int BatchLength => _count * TriangleLength;

    /// <summary>The K matrices, and what fills them without allocating: with a shuffle, or for null as observed.</summary>
    public (Projections Matrices, Action<SeededRandom?> Project) NewProjector()
    {
        var (z, sums) = (new Projections(_count, _columns) { Size = _columns }, new double[BatchLength]);
        return (z, random => Project(random, sums, z));
    }

    public void Dispose() => Buffers<double>.Return(_parts);

    private static int Cell(int row, int column) => (row * (row + 1) / 2) + column;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddWithTranspose(int k, int firstRow, int firstColumn, ReadOnlySpan<float> cells)
    {
        var (parts, length) = (_parts, BatchLength);
        for (var i = firstRow; i < Math.Min(_columns, firstRow + Panel.Width); i++)
        {
            for (var j = firstColumn; j < Math.Min(_columns, firstColumn + Panel.Width); j++)
            {
                var from = ((i - firstRow) * Panel.Width) + j - firstColumn;
                var (to, weight) = ((k * TriangleLength) + Cell(Math.Max(i, j), Math.Min(i, j)), i == j ? 2.0 : 1);
                for (; from < cells.Length; from += PanelProduct.Cells, to += length)
                {
                    parts[to] += weight * cells[from];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(SeededRandom? random, Span<double> sums, Projections z)
    {
        sums.Clear();
        for (var batch = 0; batch < BatchSums.Batches; batch++)
        {
            var parts = _parts.AsSpan(batch * sums.Length, sums.Length);
            var shift = (random?.Next(_count) ?? 0) * TriangleLength;
            Dense.AddTo(sums[shift..], parts, 1);
            Dense.AddTo(sums[..shift], parts[^shift..], 1);
        }

        for (int k = 0, cell = 0; k < _count; k++)
        {
            for (var i = 0; i < _columns; i++)
            {
                for (var j = 0; j <= i; j++)
                {
                    z.Set(k, i, j, sums[cell++]);
                }
            }
        }
    }
}
