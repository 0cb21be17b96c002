using System.Text.RegularExpressions;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Times;
using MultiRdpg.Formats.Values;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Tables;

/// <summary>Fills an edge list, whose layout is known, with all rows of its file.</summary>
internal sealed class EdgeRows
{
    private readonly EdgeList _list;
    private readonly Table _table;
    private readonly Roles _roles;
    private readonly InputFile _file;
    private readonly RowShape _shape;
    private readonly IdColumn _source;
    private readonly IdColumn _target;
    private readonly WeightColumn _weights;
    private readonly BadRows _badRows;
    private readonly SkippedRows _skipped;
    private readonly Replies? _replies;
    private readonly int[] _cells;
    private readonly bool _undirected;

    private IRows _row;
    private long _lastLine = -1;
    private long _edgeRows;
    private string _stream;

    public EdgeRows(EdgeList list, Table table, Roles roles, InputFile file)
    {
        (_list, _table, _roles, _file, _stream, _undirected) = (list, table, roles, file, file.StreamName, table.IsUndirected);
        var forms = new IdForms(table, roles, file);
        _source = new("source", roles.Sources, roles.SourceCommunities, forms, file);
        _target = new("target", roles.Targets, roles.TargetCommunities, forms, file);
        (_shape, _weights) = (new(table, roles, list.Times?.Form, file), new(table, roles, file));
        (_badRows, _skipped) = (new(table, roles, file), new(table, roles, file));
        _replies = roles is { Id: { } id, Parent: { } parent } ? new(id, parent) : null;
        _cells = [.. roles.All.Concat(table.Conditions.Select(rule => rule.Column)).Select(column => column.Index).Distinct()];
        _row = table.Sample.AllRows ?? new RowReader(file, table.Sample.Separator);
        Lifetimes = list.Times is { } times && (roles.End.Length > 0 || Lifetimes.AreInBrackets(roles.Time[0]))
            ? new(roles, times, file)
            : null;
        Actions = roles.Action is null ? null : new(table, roles, file);
    }

    /// <summary>Null unless edges have an end.</summary>
    public Lifetimes? Lifetimes { get; }

    /// <summary>Null unless rows may remove edges.</summary>
    public ActionColumn? Actions { get; }

    public void Read()
    {
        var (text, lines) = (_row as RowReader, new DataLines(_table, _file));
        _row.ReadOnly(_cells);
        while (_row.NextFrom(_table.FirstLine))
        {
            if (text is null || lines.IsData(text))
            {
                ReadRow(text);
            }
        }

        foreach (var waiting in _replies?.Waiting ?? [])
        {
            _row = waiting;
            ReadRow(text: null);
        }

        _list.Edges.HasWeights &= !_weights.IsRejected;
        _badRows.Refuse();
        if (_list.Edges.Count == 0)
        {
            _skipped.RequireOthers();
        }

        lines.Report();
    }

    /// <summary>Tells the user of every row that did not become an edge.</summary>
    public void Report()
    {
        _badRows.Report();
        _skipped.Report(_replies?.Unanswered ?? 0);
        if (_file.Options.Split is not null)
        {
            _file.Note($"--split turned {Readable.Count(_edgeRows, "row")} into {_list.Edges.Count:N0}");
        }

        if (_undirected)
        {
            _file.NoteUndirected(_file.StreamName);
        }
    }

    private void ReadRow(RowReader? text)
    {
        string? fault;
        try
        {
            fault = _row.Fault ?? (!IsKept() ? null : IsPlain(text) ? ReadPlain() : ReadEnds(text));
        }
        catch (RegexMatchTimeoutException)
        {
            fault = Extraction.TooSlow;
        }
        catch (InvalidOperationException)
        {
            fault = "a \\u escape is half of a surrogate pair; mend it";
        }

        if (fault is null)
        {
            _badRows.AddGood();
        }
        else
        {
            _badRows.Add(_row, fault);
        }
    }

    private bool IsKept()
    {
        foreach (var (condition, column) in _table.Conditions)
        {
            if (!column.Meets(condition, _row))
            {
                _skipped.Filtered++;
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a row has the usual width and one valid id at each end, and so needs no closer look.</summary>
    private bool IsPlain(RowReader? text) => _replies is null && (text is null
        ? _row.ItemsAt(_source.Index) is null && _row.ItemsAt(_target.Index) is null
            && _source.IsPlain(_row[_source.Index]) && _target.IsPlain(_row[_target.Index])
        : text.Count == _table.Columns.Length && _source.IsPlain(text[_source.Index]) && _target.IsPlain(text[_target.Index]));

    // Like the next, it adds the row's edges and gives null, or adds nothing and says what is wrong.
    private string? ReadPlain()
    {
        var weight = 0.0;
        var fault = ReadStream() ?? ReadWeightAndTime(out weight);
        if (fault is null && weight != 0)
        {
            AddEdges(_row[_source.Index], _row[_target.Index], weight);
        }

        return fault;
    }

    private string? ReadEnds(RowReader? text)
    {
        var (sourceFault, targetFault) = (_source.Read(_row), _target.Read(_row));
        var textFault = text is null ? null : _shape.Fault(text) ?? SummaryFault(text);
        if (_replies is not null && (sourceFault ?? targetFault ?? textFault ?? ReadStream()) is null
            && !AddAuthorOfParent(_replies))
        {
            return null;
        }

        if (_target.Ids.Count == 0 && (targetFault ?? textFault) is null && (text is null || IsWholeRow(text)))
        {
            _skipped.AddNoContact(_target.Placeholder);
            return null;
        }

        var weight = 0.0;
        var fault = sourceFault ?? (_source.Ids.Count == 0 ? _source.Missing() : null)
            ?? targetFault ?? (_target.Ids.Count == 0 ? _target.Missing() : null) ?? textFault
            ?? _file.Limits.Snapshot.OfPairs(_source.Ids.Count, _target.Ids.Count)?.Detail
            ?? ReadStream() ?? ReadWeightAndTime(out weight);
        foreach (var source in fault is null && weight != 0 ? _source.Ids : [])
        {
            _file.ThrowIfCancelled();
            var own = _source.Communities.GetValueOrDefault(source);
            _target.Ids.ForEach(target => AddEdges(source, target, weight, own, _target.Communities.GetValueOrDefault(target)));
        }

        return fault;
    }

    /// <summary>False if the row must wait, since the message that it answers may come later.</summary>
    private bool AddAuthorOfParent(Replies replies)
    {
        if (_source.Ids is [var source, ..] && _row is not HeldRow)
        {
            replies.Add(_row, _stream, source, _source.Communities.GetValueOrDefault(source));
        }

        var parent = replies.ParentOf(_row);
        if (parent is not null && replies.AuthorOf(_stream, parent) is var (author, community))
        {
            _target.Ids.Remove(author);
            _target.Ids.Add(author);
            _ = community is not null && _target.Communities.TryAdd(author, community);
        }
        else if (parent is not null && _row is not HeldRow)
        {
            replies.Waiting.Add(new(_row, _cells));
            return false;
        }
        else if (parent is not null)
        {
            replies.Unanswered++;
        }

        return true;
    }

    // A line that was cut off, and a footer, have no target either.
    private bool IsWholeRow(RowReader text) =>
        text.Count > _roles.Target.Index && !_badRows.InSummary && !BadRows.IsTotal(text[0])
        && (_roles.Time.Length == 0 ? _source.Ids.Count > 0 : Joined(_roles.Time).ToString() is var time
            && (Weight.IsNumber(time) || DateText.IsDate(time) || ClockText.IsClock(time)
                || _file.Options.DateFormat?.ByPattern(time) is not null));

    private string? SummaryFault(RowReader text) =>
        (_roles.Source.Kind != IdKind.Word && BadRows.IsTotal(text[_source.Index]))
        || (_badRows.InSummary && text.Count != _table.Columns.Length)
            ? "this is a row of totals; delete it"
            : null;

    private string? ReadWeightAndTime(out double weight)
    {
        var fault = _weights.Read(_row, _stream, out weight) ?? Actions?.Fault(_row) ?? (weight == 0 ? null : ReadTime());
        _skipped.ZeroWeight += fault is null && weight == 0 ? 1 : 0;
        _edgeRows += fault is null && weight != 0 ? 1 : 0;
        return fault;
    }

    private string? ReadStream()
    {
        if (_roles.Stream is not { } column)
        {
            return null;
        }

        // A name becomes a string only once.
        var name = column.TextIn(_row, out var type);
        _stream = _list.StreamNames.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var known) ? known : new(name);
        return FieldItem.IsName(name, type)
            ? null
            : $"the stream, in column {column}, is not a name of 1 to {SnapshotLimits.MaxStreamLength} characters; mend the row";
    }

    private string? ReadTime() => Lifetimes is null
        ? _list.Times?.Add(Joined(_roles.Time), _row.Line)
        : Lifetimes.Read(Joined(_roles.Time).ToString(), Joined(_roles.End).ToString(), _row.Line);

    private ReadOnlySpan<char> Joined(Column[] columns) => columns is [var only]
        ? only.TextIn(_row)
        : string.Join(' ', columns.Select(column => column.TextIn(_row).ToString())).Trim();

    private void AddEdges(
        ReadOnlySpan<char> source, ReadOnlySpan<char> target, double weight, string? ofSource = null, string? ofTarget = null)
    {
        var (line, lifetimes) = (_row.Line, Lifetimes?.Count ?? 1);
        var swap = _undirected && source.SequenceCompareTo(target) > 0;
        for (var lifetime = 0; lifetime < lifetimes; lifetime++)
        {
            if (line != _lastLine + 1)
            {
                _list.LineGaps.Add((_list.Edges.Count, line));
            }

            // Each edge has its own time, and the row's first has it already.
            if (Lifetimes is null && _list.Times?.Ticks.Count == _list.Edges.Count)
            {
                ReadTime();
            }

            _lastLine = line;
            Lifetimes?.Add(lifetime);
            Actions?.Add(_row, _list.Edges.Count);
            if (_list.Streams is { } streams)
            {
                streams.Add(_stream);
                _list.StreamNames.Add(_stream);
            }

            _list.Communities?.Add(swap ? ofTarget : ofSource, swap ? ofSource : ofTarget);
            _list.Edges.AddEdge(swap ? target : source, swap ? source : target, weight, line);
        }
    }
}
