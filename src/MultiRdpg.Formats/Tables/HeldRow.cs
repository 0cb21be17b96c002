using MultiRdpg.Formats.Selection;

namespace MultiRdpg.Formats.Tables;

/// <summary>A copy of some of a row's cells, for a row that can be read only after the others.</summary>
internal sealed class HeldRow(IRows row, int[] cells) : IRows
{
    private readonly string[] _texts = Array.ConvertAll(cells, cell => row[cell].ToString());
    private readonly FieldItem[]?[] _items = Array.ConvertAll(cells, cell => row.ItemsAt(cell)?.ToArray());

    public long Line { get; } = row.Line;

    public int Count { get; } = row.Count;

    public int Filled { get; } = row.Filled;

    public ReadOnlySpan<char> this[int cell] => Array.IndexOf(cells, cell) is >= 0 and var place ? _texts[place] : "";

    public bool NextFrom(long line) => false;

    public IReadOnlyList<FieldItem>? ItemsAt(int cell) => _items[Array.IndexOf(cells, cell)];
}
