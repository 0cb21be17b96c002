namespace MultiRdpg.Formats.Input;

/// <summary>Where each file of an input starts, since lines are counted on through all of them.</summary>
internal sealed class PartLines
{
    private readonly List<long> _firstLines = [];
    private readonly List<string> _names = [];

    /// <summary>0 for a file that stands alone.</summary>
    public int Count => _names.Count;

    public void Add(string name, long firstLine)
    {
        _names.Add(name);
        _firstLines.Add(firstLine);
    }

    public int IndexAt(long line)
    {
        // Of several files that start on one line, all but the last are empty.
        var index = _firstLines.BinarySearch(line) is var found && found >= 0 ? found : Math.Max(0, ~found - 1);
        while (index + 1 < Count && _firstLines[index + 1] <= line)
        {
            index++;
        }

        return index;
    }

    /// <summary>The file that a line is in, and its number there.</summary>
    public (string Name, long Line) Locate(long line) =>
        IndexAt(line) is var index ? (_names[index], line - _firstLines[index] + 1) : default;
}
