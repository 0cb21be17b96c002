using System.Text;
using System.Text.Json;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Json;

/// <summary>Finds a file's events: its records, or the items of a list that each record is or holds.</summary>
internal sealed class EventSplitter
{
    private readonly RecordSplitter _records;
    private readonly Queue<(Range Range, long Line)> _pending = [];
    private readonly string _path;
    private byte[] _record = [];

    public EventSplitter(InputFile file)
    {
        _records = new(file);
        _path = _records.LookAhead(() => WrappedRows.Find(_records, file.Options.Columns)) ?? "";
        if (_path.Length > 0)
        {
            file.Note($"the rows are the items of {Excerpt.Of(_path)}");
        }
    }

    /// <summary>A field's path from its event, which the user may also give from the record.</summary>
    public string WithinRow(string name) =>
        _path.Length > 0 && name.StartsWith($"{_path}.", StringComparison.Ordinal) ? name[(_path.Length + 1)..] : name;

    /// <summary>Lets <paramref name="read"/> take the first events, and then goes back to the start.</summary>
    public T LookAhead<T>(Func<T> read)
    {
        var result = _records.LookAhead(read);
        _pending.Clear();
        return result;
    }

    /// <summary>The next event, valid until the next call, and the line where it starts.</summary>
    public bool Next(out ReadOnlySpan<byte> text, out long line)
    {
        while (_pending.Count == 0)
        {
            if (!_records.Next(out text, out line))
            {
                return false;
            }

            if ((_path.Length == 0 && text is not [(byte)'[', ..]) || !(TrySplit(text.ToArray(), line)
                || (PythonNumbers.AsNulls(text) is { } valid && TrySplit(valid, line))))
            {
                return true;
            }
        }

        (var range, line) = _pending.Dequeue();
        text = _record.AsSpan(range);
        return true;
    }

    /// <summary>False if the record is broken or has no such list. It is then passed on as it is.</summary>
    private bool TrySplit(byte[] record, long line)
    {
        var ranges = new List<Range>();
        var json = new Utf8JsonReader(record);
        try
        {
            if (!json.Read() || !Collect(ref json, Encoding.UTF8.GetBytes(_path), ranges) || json.Read())
            {
                return false;
            }
        }
        catch (JsonException)
        {
            return false;
        }

        (_record, var counted) = (record, 0);
        foreach (var range in ranges)
        {
            line += record.AsSpan(counted..range.Start).Count((byte)'\n');
            counted = range.Start.Value;
            _pending.Enqueue((range, line));
        }

        return true;
    }

    private static bool Collect(ref Utf8JsonReader json, scoped ReadOnlySpan<byte> path, List<Range> ranges)
    {
        var (start, found) = ((int)json.TokenStartIndex, path.IsEmpty);
        if (json.TokenType == JsonTokenType.StartArray)
        {
            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                found |= Collect(ref json, path, ranges);
            }
        }
        else if (json.TokenType == JsonTokenType.StartObject && !path.IsEmpty)
        {
            while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
            {
                var length = json.ValueSpan.Length;
                var leadsOn = path.StartsWith(json.ValueSpan) && (path.Length == length || path[length] == '.');
                json.Read();
                found |= leadsOn && Collect(ref json, path[Math.Min(path.Length, length + 1)..], ranges);
                json.Skip();
            }
        }
        else if (path.IsEmpty && json.TokenType != JsonTokenType.Null)
        {
            json.Skip();
            ranges.Add(start..(int)json.BytesConsumed);
        }

        return found;
    }
}
