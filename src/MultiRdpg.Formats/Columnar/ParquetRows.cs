using System.Text.Json;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Tables;
using ParquetSharp;
using ParquetSharp.Schema;

namespace MultiRdpg.Formats.Columnar;

/// <summary>Reads Parquet files as one table. Only the columns in use are decoded, a batch of values at a time.</summary>
internal sealed class ParquetRows : IRows, IDisposable
{
    private readonly InputFile _file;
    private readonly IEnumerator<Stream> _parts;
    private readonly string[] _names;
    private readonly List<FieldItem>[] _cells;

    // A reader that is left to the finalizer calls back into a stream that is gone, which ends the process.
    private readonly List<ColumnReader> _open = [];
    private ParquetFileReader _reader;
    private RowGroupReader? _group;
    private (int Cell, ParquetColumn? Column)[] _columns = [];
    private int[] _wanted;
    private int _nextGroup;
    private long _rowsLeft;
    private bool _isSampling = true;

    private ParquetRows(InputFile file)
    {
        (_file, _parts) = (file, file.SeekableParts(() => Line).GetEnumerator());
        _parts.MoveNext();
        _reader = Open();
        file.Own(this);
        while (_reader.FileMetaData.NumRows == 0 && NextPart())
        {
        }

        _names = NamesOf(_reader);
        _cells = Array.ConvertAll(_names, _ => new List<FieldItem>());
        _wanted = [.. Enumerable.Range(0, Count)];
    }

    /// <summary>The row's number, from 1.</summary>
    public long Line { get; private set; }

    public int Count => _names.Length;

    public ReadOnlySpan<char> this[int cell] =>
        _isSampling ? _cells[cell].Find(item => item.Text.Length > 0).Text?.Trim() : FieldItem.Single(_cells[cell], []).Text;

    public static TableSample Sample(InputFile file)
    {
        try
        {
            var rows = new ParquetRows(file);
            var first = new List<SampleRow>();
            while (first.Count < TableSample.MaxRows && rows.NextFrom(0))
            {
                first.Add(new(rows.Line, [.. Enumerable.Range(0, rows.Count).Select(cell => rows[cell].ToString())], rows.Count));
            }

            return TableSample.OfFields(rows._names, [.. first], rows);
        }
        catch (ParquetException damaged)
        {
            throw Unreadable(file, 1, damaged);
        }
        catch (TypeInitializationException missing) when (missing.InnerException is DllNotFoundException)
        {
            throw file.Fault("Parquet cannot be read on this system; export the table as CSV or JSON lines");
        }
    }

    public void ReadOnly(int[] cells) => (_wanted, _isSampling, _nextGroup, _rowsLeft, Line) = (cells, false, 0, 0, 0);

    public IReadOnlyList<FieldItem>? ItemsAt(int cell) => _cells[cell] is [{ Type: JsonTokenType.String }] ? null : _cells[cell];

    public bool NextFrom(long line)
    {
        _file.ThrowIfCancelled();
        try
        {
            while (_rowsLeft == 0)
            {
                if (!NextGroup())
                {
                    return false;
                }
            }

            (_rowsLeft, Line) = (_rowsLeft - 1, Line + 1);
            for (var index = 0; index < _columns.Length; index++)
            {
                ReadCell(ref _columns[index]);
            }
        }
        catch (Exception damaged) when (damaged is ParquetException or InvalidDataException)
        {
            throw Unreadable(_file, Line, damaged);
        }

        return Line <= _file.Limits.MaxRows ? true
            : throw _file.Fault($"there are over {_file.Limits.MaxRows:N0} rows, the limit; split the file");
    }

    public void Dispose()
    {
        CloseGroup();
        _reader.Dispose();
        _parts.Dispose();
    }

    private static UsageException Unreadable(InputFile file, long row, Exception cause) => file.FaultInPart(
        $"the Parquet data cannot be read{(row > 1 ? $" at row {row:N0}" : "")}: "
        + $"{Excerpt.Of(cause.Message.Split("message: '")[^1].Replace("')", "", StringComparison.Ordinal))}; export it again");

    // A list's items and a map's entries lie below names of Parquet's own, such as list.element.
    private static string[] NamesOf(ParquetFileReader reader)
    {
        var schema = reader.FileMetaData.Schema;
        return [.. schema.GroupNode.Fields.SelectMany(field => Leaves(field, field.Name))];

        static IEnumerable<string> Leaves(Node node, string path) => node switch
        {
            GroupNode { Fields: [var repeated] }
                when ParquetColumn.Known(() => node.LogicalType) is ListLogicalType or MapLogicalType =>
                Leaves(repeated is GroupNode { Fields: [var item], Name: not ("array" or [.., '_', 't', 'u', 'p', 'l', 'e']) }
                    ? item
                    : repeated, path),
            GroupNode group => group.Fields.SelectMany(field => Leaves(field, $"{path}.{field.Name}")),
            _ => [path],
        };
    }

    // A column that cannot be decoded spoils the file only if it is used.
    private void ReadCell(ref (int Cell, ParquetColumn? Column) cell)
    {
        _cells[cell.Cell].Clear();
        try
        {
            cell.Column?.ReadRow(_cells[cell.Cell], _isSampling ? TableSample.MaxBytes : _file.Limits.Snapshot.MaxEdges);
        }
        catch (Exception damaged) when (_isSampling && damaged is ParquetException or InvalidDataException)
        {
            cell.Column = null;
        }
    }

    private bool NextGroup()
    {
        CloseGroup();
        while (_nextGroup >= _reader.FileMetaData.NumRowGroups)
        {
            if (_isSampling || !NextPart())
            {
                return false;
            }
        }

        (_group, var names) = (_reader.RowGroup(_nextGroup++), NamesOf(_reader));
        _rowsLeft = Math.Max(0, _group.MetaData.NumRows);
        _columns =
            Array.ConvertAll(_wanted, cell => (cell, OpenColumn(_group, Array.IndexOf(names, _names[cell]), _names[cell])));
        return true;
    }

    private ParquetColumn? OpenColumn(RowGroupReader group, int index, string name)
    {
        try
        {
            _open.Add(index >= 0 ? group.Column(index) : throw _file.FaultInPart(
                $"there is no column {Excerpt.Of(name)}, as in the first file; give all the same columns"));
            using var chunk = group.MetaData.GetColumnChunkMetaData(index);
            var limits = _file.Limits;
            return chunk.TotalUncompressedSize <= limits.MostUnpacked(chunk.TotalCompressedSize)
                ? ParquetColumn.Of(_open[^1])
                : throw new InvalidDataException($"a column unpacks to over {limits.MaxCompressionRatio} times its size");
        }
        catch (Exception damaged) when (_isSampling && damaged is ParquetException or InvalidDataException)
        {
            return null;
        }
    }

    private bool NextPart()
    {
        if (!_parts.MoveNext())
        {
            return false;
        }

        _reader.Dispose();
        (_reader, _nextGroup) = (Open(), 0);
        return true;
    }

    private ParquetFileReader Open()
    {
        // Otherwise a column's whole chunk is read at once.
        using var properties = ReaderProperties.GetDefaultReaderProperties();
        properties.EnableBufferedStream();
        properties.BufferSize = 1 << 16;
        return _parts.Current is FileStream onDisk
            ? new(onDisk.Name, properties)
            : new(_parts.Current, properties, leaveOpen: true);
    }

    private void CloseGroup()
    {
        _open.ForEach(column => column.Dispose());
        _open.Clear();
        _group?.Dispose();
        (_columns, _group) = ([], null);
    }
}
