using System.Text;

namespace MultiRdpg.Formats.Events;

/// <summary>
/// One decoded event: an edge from each source to each target. A reader fills the same instance again and again.
/// </summary>
internal sealed class Event
{
    /// <summary>UTC ticks.</summary>
    public long Time { get; set; }

    /// <summary>Finite. With 0 the event has no edges.</summary>
    public double Weight { get; set; }

    public string Stream { get; set; } = "";

    public IdList Sources { get; } = new();

    public IdList Targets { get; } = new();

    /// <summary>
    /// The sources and targets whose community the event gives. See <see cref="CommunityNames"/> for two that differ.
    /// </summary>
    public List<(string Node, string Community)> Communities { get; } = [];
}

/// <summary>Node ids in UTF-8, in one buffer that is reused.</summary>
internal sealed class IdList
{
    private readonly List<int> _ends = [];
    private byte[] _bytes = new byte[256];

    public int Count => _ends.Count;

    public ReadOnlySpan<byte> this[int index] => _bytes.AsSpan((index == 0 ? 0 : _ends[index - 1]).._ends[index]);

    public void Clear() => _ends.Clear();

    public void Add(ReadOnlySpan<byte> id)
    {
        var start = Count == 0 ? 0 : _ends[^1];
        if (start + id.Length > _bytes.Length)
        {
            Array.Resize(ref _bytes, 2 * (start + id.Length));
        }

        id.CopyTo(_bytes.AsSpan(start));
        _ends.Add(start + id.Length);
    }

    public string[] ToStrings() => [.. Enumerable.Range(0, Count).Select(index => Encoding.UTF8.GetString(this[index]))];
}
