using System.Text;
using System.Text.Json;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Tables;

namespace MultiRdpg.Formats.Json;

/// <summary>Shows a file of JSON events as a table, whose columns are paths. It finds them as the worker's reader does.</summary>
/// <param name="events">The file's events, from the first.</param>
/// <param name="paths">Each column's path.</param>
internal sealed class JsonRows(EventSplitter events, string[] paths) : IRows
{
    private readonly (int Start, int Length, List<FieldItem>? Items)[] _cells = new (int, int, List<FieldItem>?)[paths.Length];
    private (int Cell, int Place, List<FieldItem> Items)[] _wanted = [];
    private FieldFinder _finder = new([]);
    private char[] _text = [];

    public long Line { get; private set; }

    public int Count => paths.Length;

    public string? Fault { get; private set; }

    public ReadOnlySpan<char> this[int cell] =>
        _cells[cell].Items is { } items
            ? FieldItem.Single(items, []).Text
            : _text.AsSpan(_cells[cell].Start, _cells[cell].Length);

    public void ReadOnly(int[] cells)
    {
        _finder = new(cells.Select(cell => paths[cell]));
        _wanted = Array.ConvertAll(cells, cell => (cell, _finder.PlaceOf(paths[cell]), new List<FieldItem>()));
    }

    public IReadOnlyList<FieldItem>? ItemsAt(int cell) => _cells[cell].Items;

    public bool NextFrom(long line)
    {
        if (!events.Next(out var record, out var start))
        {
            return false;
        }

        Line = start;
        try
        {
            Fault = _finder.Find(ref record) ? Read(record) : JsonSample.NotAnObject;
        }
        catch (Exception broken) when (broken is JsonException or InvalidOperationException)
        {
            Fault = JsonSample.Broken;
        }

        return true;
    }

    private string? Read(ReadOnlySpan<byte> record)
    {
        var used = 0;
        foreach (var (cell, place, items) in _wanted)
        {
            var value = _finder[place];
            var text = record[value.Range];
            if (!value.IsPlain || text is [(byte)'[', ..] || (value.Type == JsonTokenType.Number && text.ContainsAny(".eE"u8)))
            {
                _cells[cell] = (0, 0, _finder.Select(record, [place], items));
                continue;
            }

            if (used + text.Length > _text.Length)
            {
                Array.Resize(ref _text, 2 * (used + text.Length));
            }

            _cells[cell] = (used, Encoding.UTF8.GetChars(text, _text.AsSpan(used)), null);
            used += _cells[cell].Length;
        }

        return null;
    }
}
