using System.Runtime.Intrinsics;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Spectra;

/// <summary>A symmetric matrix that is known only by its products.</summary>
internal interface IOperator
{
    /// <summary>The rows that an image has: all others are zero. Null means every node's.</summary>
    int[]? Rows { get; }

    int RowCount { get; }

    /// <summary>About how many additions one panel costs.</summary>
    long Work { get; }

    /// <summary>The working memory that a panel of so many columns needs.</summary>
    long ScratchBytes(int columns);

    /// <summary>Fills the images, which start as zeros.</summary>
    void Apply(ReadOnlySpan<Panel> sources, ReadOnlySpan<Panel> images);
}

/// <summary>A₊ of one graph, approximated with the given number of Lanczos steps.</summary>
internal sealed class PositivePart(PlacedGraph graph, int steps) : IOperator
{
    // Two panels at once need twice the working memory, which on a larger graph costs more than it saves.
    private const long MostWideRows = 1L << 20;

    public int[]? Rows => graph.Rows;

    public int RowCount => graph.Matrix.RowCount;

    public long Work => steps * ((2L * graph.Matrix.EdgeCount) + (4L * RowCount));

    public long ScratchBytes(int columns) => Lanczos.WorkRows(graph.Matrix, steps) * Panel.RowBytes / (IsNarrow(columns) ? 2 : 1);

    public void Apply(ReadOnlySpan<Panel> sources, ReadOnlySpan<Panel> images)
    {
        var done = 0;
        if (Vector512.IsHardwareAccelerated && Lanczos.WorkRows(graph.Matrix, steps) < MostWideRows)
        {
            for (; done + 2 <= sources.Length; done += 2)
            {
                Lanczos.PositivePart<Lanes16>(graph, steps, sources.Slice(done, 2), images.Slice(done, 2));
            }
        }

        for (; done < sources.Length; done++)
        {
            if (IsNarrow(sources[done].Columns))
            {
                Lanczos.PositivePart<Lanes4>(graph, steps, sources.Slice(done, 1), images.Slice(done, 1));
            }
            else
            {
                Lanczos.PositivePart<Lanes8>(graph, steps, sources.Slice(done, 1), images.Slice(done, 1));
            }
        }
    }

    private static bool IsNarrow(int columns) => columns <= Panel.Width / 2;
}

/// <summary>The same, computed with each node's leaves as one row.</summary>
internal sealed class FoldedPositivePart(FoldedLeaves matrix, int[] places, int steps) : IOperator
{
    private readonly PositivePart _folded = new(new(matrix, [.. Enumerable.Range(0, matrix.RowCount)]), steps);

    public int[]? Rows => places;

    public int RowCount => places.Length;

    public long Work => _folded.Work;

    /// <summary>Folds the graph if that saves a quarter of its rows.</summary>
    public static IOperator IfWorthIt(PlacedGraph graph, int steps) =>
        (graph.Matrix as UpperTriangle)?.Folded() is { } matrix && 4L * matrix.RowCount <= 3L * graph.Matrix.RowCount
            ? new FoldedPositivePart(matrix, graph.Rows, steps)
            : new PositivePart(graph, steps);

    public long ScratchBytes(int columns) => _folded.ScratchBytes(columns) + ((long)RowCount * Panel.RowBytes);

    public void Apply(ReadOnlySpan<Panel> sources, ReadOnlySpan<Panel> images)
    {
        for (var p = 0; p < sources.Length; p++)
        {
            using Panel source = matrix.Fold(sources[p], places), image = new(matrix.RowCount, sources[p].Columns);
            _folded.Apply([source], [image]);
            matrix.Unfold(image, images[p]);
        }
    }
}

/// <summary>The mean of several adjacency matrices.</summary>
internal sealed class MeanAdjacency(IReadOnlyList<PlacedGraph> graphs, int nodeCount) : IOperator
{
    public int[]? Rows => null;

    public int RowCount => nodeCount;

    public long Work => graphs.Sum(graph => 2L * graph.Matrix.EdgeCount);

    public long ScratchBytes(int columns) =>
        graphs.Max(graph => graph.Matrix.WorkRows + (2L * graph.Matrix.RowCount)) * Panel.RowBytes;

    public void Apply(ReadOnlySpan<Panel> sources, ReadOnlySpan<Panel> images)
    {
        for (var p = 0; p < sources.Length; p++)
        {
            var (source, image) = (sources[p], images[p]);
            Cores.InOrder(
                graphs.Count, Work > Cores.WorkWorthThreads ? Cores.FreeFor(ScratchBytes(source.Columns)) : 1,
                k => SparseProduct.Of(graphs[k], source, 1f / graphs.Count),
                (k, product) => SparseProduct.AddTo(image, graphs[k], product));
        }
    }
}
