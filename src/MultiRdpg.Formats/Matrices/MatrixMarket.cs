using System.Globalization;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Tables;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Matrices;

/// <summary>Reads a square Matrix Market file, sparse or dense. Its nodes are 1 to n.</summary>
internal sealed class MatrixMarket(InputFile file)
{
    private readonly RowReader _row = new(file, ' ');
    private readonly EdgeBuffer _edges = new(file);
    private string[] _banner = [];

    public (Graph Graph, string Form) Read()
    {
        var hasSizes = NextRow();
        var isDense = _banner.Contains("array");
        if (!hasSizes || _row.Count != (isDense ? 2 : 3) || Whole(0) is not { } size || Whole(1) is not { } columns
            || Whole(_row.Count - 1) is not { } listed)
        {
            throw file.Fault(file.Lines.Number, "the line with the numbers of rows, columns and entries is missing; add it");
        }

        if (size != columns)
        {
            throw file.Fault(_row.Line, $"the matrix has {size:N0} rows and {columns:N0} columns; an adjacency matrix is square");
        }

        if (size > file.Limits.Snapshot.MaxNodes || listed > file.Limits.MaxRows)
        {
            throw file.Fault(
                _row.Line, $"the limits are {file.Limits.Snapshot.MaxNodes:N0} nodes and {file.Limits.MaxRows:N0} entries; "
                    + "split the network");
        }

        for (var node = 1; node <= size; node++)
        {
            _edges.AddNode(node.ToString(CultureInfo.InvariantCulture), _row.Line);
        }

        var (found, expected) = isDense ? ReadDense((int)size) : (ReadSparse(size), listed);
        return found == expected ? (_edges.ToGraph(), "Matrix Market, its nodes numbered from 1") : throw file.Fault(
            $"the file announces {expected:N0} entries and has {found:N0}; "
            + $"{(found < expected ? "supply the whole file" : "mend its line of sizes")}");
    }

    private long ReadSparse(long size)
    {
        var found = 0L;
        for (; NextRow(); found++)
        {
            if (Whole(0) is not { } row || Whole(1) is not { } column || Math.Min(row, column) < 1
                || Math.Max(row, column) > size)
            {
                file.BadRow(_row.Line, $"the entry does not start with two whole numbers from 1 to {size:N0}; mend it");
            }
            else
            {
                _edges.AddEdge((int)row - 1, (int)column - 1, _row.Count == 2 ? 1 : Entry(from: 2), _row.Line);
            }
        }

        return found;
    }

    // Entries go down each column, and only from the diagonal on if the matrix has a symmetry.
    private (long Found, long Expected) ReadDense(int size)
    {
        int? belowDiagonal = _banner.Contains("skew-symmetric")
            ? 1
            : _banner.Contains("symmetric") || _banner.Contains("hermitian") ? 0 : null;
        var (found, row, column) = (0L, belowDiagonal ?? 0, 0);
        for (; NextRow(); found++)
        {
            if (row < size && column < size)
            {
                _edges.AddEdge(row, column, Entry(from: 0), _row.Line);
            }

            (row, column) = row + 1 < size ? (row + 1, column) : ((column + 1 + belowDiagonal) ?? 0, column + 1);
        }

        return (found, belowDiagonal is { } below ? (size - below) * (size - below + 1L) / 2 : (long)size * size);
    }

    /// <summary>A complex entry weighs its magnitude, and a bad one 0.</summary>
    private double Entry(int from)
    {
        var isComplex = _banner.Contains("complex");
        var (real, imaginary) = (Weight.Parse(_row[from]), isComplex ? Weight.Parse(_row[from + 1]) : 0);
        if (real is null || imaginary is null)
        {
            file.BadRow(_row.Line, $"the entry {Excerpt.Of(_row[real is null ? from : from + 1])} is not a number; mend it");
            return 0;
        }

        return isComplex ? double.Hypot(real.Value, imaginary.Value) : real.Value;
    }

    private bool NextRow()
    {
        while (_row.NextFrom(1))
        {
            if (_row.Marker is null)
            {
                return true;
            }

            _banner = _banner is [] && _row.Marker == '%'
                ? Array.ConvertAll(_row.ToArray(), word => word.ToLowerInvariant())
                : _banner;
        }

        return false;
    }

    private long? Whole(int cell) =>
        long.TryParse(_row[cell], NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}
