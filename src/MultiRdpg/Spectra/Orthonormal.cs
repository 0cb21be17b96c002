using System.Runtime.InteropServices;
using MultiRdpg.Sampling;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Spectra;

/// <summary>Makes columns orthonormal.</summary>
internal static class Orthonormal
{
    /// <summary>Gram–Schmidt on copies, in order. Columns that add no new direction are left out.</summary>
    public static double[][] Basis(IEnumerable<double[]> columns, int limit = int.MaxValue)
    {
        List<double[]> basis = [];
        using var source = columns.GetEnumerator();
        while (basis.Count < limit && source.MoveNext())
        {
            var column = source.Current.ToArray();
            var before = Dense.Dot(column, column);
            for (var pass = 0; pass < 2; pass++)
            {
                foreach (var other in basis)
                {
                    Dense.AddTo(column, other, -Dense.Dot(column, other));
                }
            }

            var after = Dense.Dot(column, column);
            if (after > 1e-12 * before)
            {
                Dense.Scale(column, 1 / Math.Sqrt(after));
                basis.Add(column);
            }
        }

        return [.. basis];
    }

    /// <summary>An endless, fixed sequence of random columns, to fill a basis.</summary>
    public static IEnumerable<double[]> Noise(int length)
    {
        var random = SeededRandom.For(0, "start");
        while (true)
        {
            var column = new double[length];
            for (var i = 0; i < length; i++)
            {
                column[i] = random.NextDouble() - 0.5;
            }

            yield return column;
        }
    }

    /// <summary>
    /// The part of the candidates that is new to an orthonormal basis, as an orthonormal panel; null if there is none.
    /// The candidates are disposed.
    /// </summary>
    /// <param name="basis">Orthonormal panels.</param>
    /// <param name="candidates">The columns to add.</param>
    /// <param name="nearlyOrthogonal">So many of the first panels are known to be orthogonal to them, but for rounding.</param>
    public static Panel? Extend(List<Panel> basis, Panel candidates, int nearlyOrthogonal = 0)
    {
        Span<double> cells = stackalloc double[PanelProduct.Cells];
        Span<float> coefficients = stackalloc float[PanelProduct.Cells];
        Span<double> floors = stackalloc double[Panel.Width];

        // In single precision one pass is not orthogonal enough. A column that the second removes was rounding error.
        for (var pass = 0; pass < 2; pass++)
        {
            floors.Fill(pass == 0 ? 1e-20 : 0.25);
            foreach (var panel in CollectionsMarshal.AsSpan(basis)[(pass == 0 ? nearlyOrthogonal : 0)..])
            {
                PanelProduct.Inner(panel, null, candidates, cells);
                for (var cell = 0; cell < cells.Length; cell++)
                {
                    coefficients[cell] = (float)-cells[cell];
                    floors[cell % Panel.Width] += pass == 0 ? 1e-11 * cells[cell] * cells[cell] : 0;
                }

                PanelProduct.AddTo(candidates, null, panel, coefficients);
            }

            PanelProduct.Inner(candidates, null, candidates, cells);
            var kept = InverseCholesky(cells, candidates.Columns, floors, coefficients);
            using var source = candidates;
            if (kept == 0)
            {
                return null;
            }

            candidates = new Panel(source.Rows.Length, kept);
            PanelProduct.AddTo(candidates, null, source, coefficients);
        }

        return candidates;
    }

    /// <summary>Finds C with CᵀGC = I from the columns that are independent and above their floor; returns their count.</summary>
    private static int InverseCholesky(ReadOnlySpan<double> gram, int columns, ReadOnlySpan<double> floors, Span<float> result)
    {
        const int Width = Panel.Width;
        Span<double> found = stackalloc double[PanelProduct.Cells];
        result.Clear();
        var kept = 0;
        for (var j = 0; j < columns; j++)
        {
            var column = found.Slice(kept * Width, Width);
            column.Clear();
            column[j] = 1;
            var rest = gram[(j * Width) + j];
            for (var other = 0; other < kept; other++)
            {
                var overlap = Dense.Dot(found.Slice(other * Width, Width), gram.Slice(j * Width, Width));
                Dense.AddTo(column, found.Slice(other * Width, Width), -overlap);
                rest -= overlap * overlap;
            }

            if (rest > floors[j] && rest > 1e-4 * gram[(j * Width) + j])
            {
                Dense.Scale(column, 1 / Math.Sqrt(rest));
                for (var i = 0; i < Width; i++)
                {
                    result[(i * Width) + kept] = (float)column[i];
                }

                kept++;
            }
        }

        return kept;
    }
}
