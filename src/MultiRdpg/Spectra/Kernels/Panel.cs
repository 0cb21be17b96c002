using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MultiRdpg.Graphs;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>Up to eight tall columns in single precision, one vector register to a row. Unused columns are zero.</summary>
internal sealed class Panel : IDisposable
{
    public const int Width = 8;
    public const int RowBytes = Width * sizeof(float);

    private readonly int _length;
    private Vector256<float>[] _pooled;

    /// <summary>A panel of zeros.</summary>
    public Panel(int length, int columns)
    {
        _length = length;
        _pooled = Buffers<Vector256<float>>.Rent(length);
        Columns = columns;
        Rows.Clear();
    }

    public int Columns { get; }

    public Span<Vector256<float>> Rows => _pooled.AsSpan(0, _length);

    /// <summary>Row after row, <see cref="Width"/> to each.</summary>
    public Span<float> Cells => MemoryMarshal.Cast<Vector256<float>, float>(Rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Panel> From(IReadOnlyList<double[]> columns, int length)
    {
        List<Panel> panels = [];
        for (var j = 0; j < columns.Count; j++)
        {
            if (j % Width == 0)
            {
                panels.Add(new Panel(length, Math.Min(Width, columns.Count - j)));
            }

            var cells = panels[^1].Cells;
            var column = columns[j];
            for (var row = 0; row < length; row++)
            {
                cells[(row * Width) + (j % Width)] = (float)column[row];
            }
        }

        return panels;
    }

    public static IEnumerable<double[]> ColumnsOf(List<Panel> panels) =>
        panels.SelectMany(panel => Enumerable.Range(0, panel.Columns).Select(panel.Column));

    /// <summary>The columns of the panels, which are disposed.</summary>
    public static double[][] Release(List<Panel> panels)
    {
        double[][] columns = [.. ColumnsOf(panels)];
        Dispose(panels);
        return columns;
    }

    public static void Dispose(IEnumerable<Panel> panels)
    {
        foreach (var panel in panels)
        {
            panel.Dispose();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Column(int j)
    {
        var cells = Cells;
        var column = GC.AllocateUninitializedArray<double>(_length);
        for (var row = 0; row < _length; row++)
        {
            column[row] = cells[(row * Width) + j];
        }

        return column;
    }

    public void Dispose()
    {
        Buffers<Vector256<float>>.Return(_pooled);
        _pooled = [];
    }
}
