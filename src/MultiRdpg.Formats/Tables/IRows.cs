using MultiRdpg.Formats.Selection;

namespace MultiRdpg.Formats.Tables;

/// <summary>A cursor over the rows of a table, whatever its format.</summary>
internal interface IRows
{
    /// <summary>The line where the row starts.</summary>
    long Line { get; }

    /// <summary>The number of cells, empty ones at the end included.</summary>
    int Count { get; }

    /// <summary>The number of cells up to the last that has a value.</summary>
    int Filled => Count;

    /// <summary>Why the row has no cells, if it could not be parsed.</summary>
    string? Fault => null;

    /// <summary>Empty past the row's end.</summary>
    ReadOnlySpan<char> this[int cell] { get; }

    /// <summary>Says, before the first row, that no other cells will be asked for, so that they need not be decoded.</summary>
    void ReadOnly(int[] cells)
    {
    }

    /// <summary>Moves to the next row that starts on the given line or later.</summary>
    bool NextFrom(long line);

    /// <summary>A cell's values, until the next row. Null if it is one string or whole number, which is then its text.</summary>
    IReadOnlyList<FieldItem>? ItemsAt(int cell) => null;
}
