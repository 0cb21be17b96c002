using System.Text;
using System.Text.Json;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Tables;

namespace MultiRdpg.Formats.Json;

/// <summary>Reads JSON objects of single events as the rows of a table. A nested field's column is named by its path.</summary>
internal sealed class EventRows(InputFile file) : IRows
{
    private const int MaxFields = 1000;

    private readonly RecordSplitter _records = new(file);
    private readonly Dictionary<string, int> _columns = [];
    private readonly (int Start, int Length, int Depth, string[]? Ids)[] _cells = new (int, int, int, string[]?)[MaxFields];
    private char[] _text = [];
    private char[] _path = [];
    private int _textLength;
    private bool _isSampling = true;

    public long Line { get; private set; }

    public int Count => _columns.Count;

    public string? Fault { get; private set; }

    public ReadOnlySpan<char> this[int cell] => _text.AsSpan(_cells[cell].Start, _cells[cell].Length);

    /// <summary>The first events. Their fields are the table's columns.</summary>
    public static TableSample Sample(InputFile file)
    {
        var events = new EventRows(file);
        var rows = events._records.LookAhead(() => TableSample.FirstRows(events, file));

        // The worker infers nothing, and takes "weight" from whichever events have it. Given its fields, a replay must agree.
        var isExplicit = file.Options.Columns is { Source: not null, Target: not null };
        if (isExplicit && events.Count < MaxFields)
        {
            events._columns.TryAdd("weight", events.Count);
        }

        events._isSampling = false;
        return TableSample.OfFields([.. events._columns.Keys], rows, events) with { IsExplicit = isExplicit };
    }

    public string[]? IdsAt(int cell) => _cells[cell].Ids;

    public bool NextFrom(long line)
    {
        if (!_records.Next(out var record, out var start))
        {
            return false;
        }

        Line = start;
        Fault = Read(record) is not { } fault ? null : PythonNumbers.AsNulls(record) is { } valid ? Read(valid) : fault;
        return true;
    }

    private string? Read(ReadOnlySpan<byte> record)
    {
        (_text, _path) = _text.Length < record.Length ? (new char[record.Length], new char[record.Length]) : (_text, _path);
        _textLength = 0;
        Array.Clear(_cells, 0, Count);
        try
        {
            var json = new Utf8JsonReader(record);
            if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
            {
                return "this is not a JSON object; write each event as one";
            }

            ReadObject(ref json, pathLength: 0);

            // Fails if anything follows the object.
            json.Read();
            return null;
        }
        catch (Exception broken) when (broken is JsonException or InvalidOperationException)
        {
            return "the JSON is broken or cut off; mend it";
        }
    }

    private void ReadObject(ref Utf8JsonReader json, int pathLength)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var length = pathLength + json.CopyString(_path.AsSpan(pathLength));
            json.Read();
            if (json.TokenType == JsonTokenType.StartObject)
            {
                if (!_isSampling && ColumnOf(_path.AsSpan(0, length)) is { } misplaced)
                {
                    ReadValue(ref json, misplaced);
                }

                _path[length] = '.';
                ReadObject(ref json, length + 1);
            }

            // A name that has a dot in it wins over a path that is spelt alike.
            else if (ColumnOf(_path.AsSpan(0, length)) is { } column
                && (_cells[column].Depth == 0 || json.CurrentDepth <= _cells[column].Depth))
            {
                ReadValue(ref json, column);
            }
            else
            {
                json.Skip();
            }
        }
    }

    private int? ColumnOf(ReadOnlySpan<char> path) =>
        _columns.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(path, out var column) ? column
        : _isSampling && Count < MaxFields ? _columns[path.ToString()] = Count
        : null;

    private void ReadValue(ref Utf8JsonReader json, int column)
    {
        var (depth, ids) = (json.CurrentDepth, IsId(ref json) ? null : Array.Empty<string>());
        var room = _text.AsSpan(_textLength);
        var length = json.TokenType is JsonTokenType.Null or JsonTokenType.StartArray ? 0 : CopyText(ref json, room);
        if (json.TokenType == JsonTokenType.StartArray)
        {
            var items = new List<string>();
            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                items.Add(IsId(ref json) ? new string(room[..CopyText(ref json, room)]) : "");
                json.Skip();
            }

            // Inference goes by a list's first id. Elsewhere its text must not pass for a time or a weight.
            var text = _isSampling ? items.FirstOrDefault("") : "[]";
            text.CopyTo(room);
            (ids, length) = ([.. items], text.Length);
        }

        _cells[column] = (_textLength, length, depth, ids);
        _textLength += length;
    }

    private static int CopyText(ref Utf8JsonReader json, Span<char> room) =>
        json.TokenType == JsonTokenType.String ? json.CopyString(room) : Encoding.UTF8.GetChars(json.ValueSpan, room);

    private static bool IsId(ref Utf8JsonReader json) =>
        json.TokenType == JsonTokenType.Number ? !json.ValueSpan.ContainsAny(".eE"u8) : json.TokenType == JsonTokenType.String;
}
