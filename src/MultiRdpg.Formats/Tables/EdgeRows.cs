using MultiRdpg.Formats.Input;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Tables;

/// <summary>Fills an edge list, whose layout is known, with all rows of its file.</summary>
internal sealed class EdgeRows(EdgeList list, Table table, Roles roles, InputFile file)
{
    private readonly IRows _row = table.Sample.AllRows ?? new RowReader(file, table.Sample.Separator);
    private readonly RowShape _shape = new(table, roles, list.Times?.Form, file);
    private readonly IdColumn _source = new(roles.Source, "source", roles, file);
    private readonly IdColumn _target = new(roles.Target, "target", roles, file);
    private readonly WeightColumn _weights = new(table, roles, file);
    private readonly BadRows _badRows = new(table, roles, file);
    private readonly HashSet<string> _addresses = new(StringComparer.OrdinalIgnoreCase);
    private readonly bool _undirected = table.IsUndirected;

    private (long Count, long FirstLine) _rowLikeComments;
    private long _zeroWeightRows;
    private long _lastLine = -1;
    private long _edgeRows;
    private string _stream = file.StreamName;

    /// <summary>Null unless edges have an end.</summary>
    public Lifetimes? Lifetimes { get; } = list.Times is { } times
        && (roles.End.Length > 0 || Lifetimes.AreInBrackets(roles.Time[0])) ? new(roles, times, file) : null;

    /// <summary>Null unless rows may remove edges.</summary>
    public ActionColumn? Actions { get; } = roles.Action is null ? null : new(table, roles, file);

    public void Read()
    {
        var text = _row as RowReader;
        var mayBePlain = text is not null && file.Options.Split is null;
        while (_row.NextFrom(table.FirstLine))
        {
            if (text is not null && !IsData(text))
            {
                continue;
            }

            if ((_row.Fault ?? ReadRow(mayBePlain && IsPlain(text!))) is { } fault)
            {
                _badRows.Add(_row, fault);
            }
            else
            {
                _badRows.AddGood();
            }
        }

        list.Edges.HasWeights &= !_weights.IsRejected;
        _badRows.Refuse();
    }

    /// <summary>Tells the user of every row that did not become an edge.</summary>
    public void Report()
    {
        _badRows.Report();
        if (_zeroWeightRows > 0)
        {
            file.Note($"left out {Readable.Count(_zeroWeightRows, "row")} with a weight of zero");
        }

        if (file.Options.Split is not null)
        {
            file.Note($"--split turned {Readable.Count(_edgeRows, "row")} into {list.Edges.Count:N0}");
        }

        if (_rowLikeComments is ( > 0 and var count, var line))
        {
            file.Note($"took {Readable.Count(count, "line")} with the shape of a row for comments, the first on line {line}; "
                + "put an id that starts with # or % in quotes");
        }

        if (_undirected)
        {
            file.NoteUndirected(file.StreamName);
        }
    }

    private bool IsData(RowReader row)
    {
        if (table.Sample.IsRow(row))
        {
            // Files that were joined repeat their header.
            return table.Header is not { } header || !row[0].SequenceEqual(header[0]) || !row[1].SequenceEqual(header[1])
                || !row[header.Filled - 1].SequenceEqual(header[header.Filled - 1]);
        }

        if (row.Count == table.Columns.Length && TableSample.IsMarkedWord(row[0]) && _rowLikeComments.Count++ == 0)
        {
            _rowLikeComments.FirstLine = row.Line;
        }

        return false;
    }

    /// <summary>Whether a row has the usual width and one valid id at each end, and so needs no closer look.</summary>
    private bool IsPlain(RowReader row) =>
        row.Count == table.Columns.Length && _source.IsPlain(row[_source.Index]) && _target.IsPlain(row[_target.Index]);

    /// <summary>Adds the row's edges and gives null, or adds nothing and says what is wrong.</summary>
    private string? ReadRow(bool isPlain)
    {
        var (sources, targets) = isPlain ? default : (_source.List(_row, _addresses), _target.List(_row, _addresses));
        var weight = 1.0;
        var fault = isPlain ? null
            : _source.Fault(_row, sources) ?? _target.Fault(_row, targets) ?? _shape.Fault(_row) ?? SummaryFault();
        fault ??= (roles.Stream is { } column ? ReadStream(column) : null) ?? _weights.Read(_row, _stream, out weight)
            ?? Actions?.Fault(_row) ?? (weight == 0 ? null : ReadTime());
        if (fault is not null || weight == 0)
        {
            _zeroWeightRows += fault is null ? 1 : 0;
            return fault;
        }

        _edgeRows++;
        if (sources is null && targets is null)
        {
            AddEdges(_row[_source.Index], _row[_target.Index], weight);
            return null;
        }

        foreach (var source in sources ?? [_row[_source.Index].ToString()])
        {
            file.ThrowIfCancelled();
            foreach (var target in targets ?? [_row[_target.Index].ToString()])
            {
                AddEdges(source, target, weight);
            }
        }

        return null;
    }

    private string? SummaryFault() =>
        (roles.Source.Kind != IdKind.Word && _row is RowReader && BadRows.IsTotal(_row[_source.Index]))
        || (_badRows.InSummary && _row.Count != table.Columns.Length)
            ? "this is a row of totals; delete it"
            : null;

    private string? ReadStream(Column column)
    {
        // A name becomes a string only once.
        var name = _row[column.Index];
        _stream = list.StreamNames.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var known) ? known : new(name);
        return name.Length is 0 or > SnapshotLimits.MaxStreamLength || _row.IdsAt(column.Index) is not null
            ? $"the stream, in column {column}, is not a name of 1 to {SnapshotLimits.MaxStreamLength} characters; mend the row"
            : null;
    }

    private string? ReadTime() => Lifetimes is null
        ? list.Times?.Add(Joined(roles.Time), _row.Line)
        : Lifetimes.Read(Joined(roles.Time).ToString(), Joined(roles.End).ToString(), _row.Line);

    private ReadOnlySpan<char> Joined(Column[] columns) => columns is [var only]
        ? _row[only.Index]
        : string.Join(' ', columns.Select(column => _row[column.Index].ToString())).Trim();

    private void AddEdges(ReadOnlySpan<char> source, ReadOnlySpan<char> target, double weight)
    {
        var (line, lifetimes) = (_row.Line, Lifetimes?.Count ?? 1);
        var swap = _undirected && source.SequenceCompareTo(target) > 0;
        for (var lifetime = 0; lifetime < lifetimes; lifetime++)
        {
            if (line != _lastLine + 1)
            {
                list.LineGaps.Add((list.Edges.Count, line));
            }

            // Each edge has its own time, and the row's first has it already.
            if (Lifetimes is null && list.Times?.Ticks.Count == list.Edges.Count)
            {
                ReadTime();
            }

            _lastLine = line;
            Lifetimes?.Add(lifetime);
            Actions?.Add(_row, list.Edges.Count);
            if (list.Streams is { } streams)
            {
                streams.Add(_stream);
                list.StreamNames.Add(_stream);
            }

            list.Edges.AddEdge(swap ? target : source, swap ? source : target, weight, line);
        }
    }
}
