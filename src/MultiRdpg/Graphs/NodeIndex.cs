using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace MultiRdpg.Graphs;

/// <summary>Numbers node ids in the order of their arrival.</summary>
internal sealed class NodeIndex
{
    private readonly Dictionary<string, int> _indices = new(StringComparer.Ordinal);
    private readonly List<string> _ids = [];
    private char[] _decoded = [];

    // A cache for ids that are small whole numbers: index + 1 at the id's value, or 0. It stays in the processor's
    // cache where the dictionary does not, and grows only in step with the number of nodes.
    private int[] _byValue = [];

    public int Count => _indices.Count;

    public string this[int index] => _ids[index];

    public int Add(ReadOnlySpan<char> id)
    {
        var value = SmallNumber(id);
        return Cached(value) is >= 0 and var index ? index : Cache(value, Find(id));
    }

    /// <summary>The same for an id in valid UTF-8.</summary>
    public int Add(ReadOnlySpan<byte> utf8)
    {
        var value = SmallNumber(utf8);
        if (Cached(value) is >= 0 and var index)
        {
            return index;
        }

        _decoded = _decoded.Length < utf8.Length ? new char[2 * utf8.Length] : _decoded;
        return Cache(value, Find(_decoded.AsSpan(0, Encoding.UTF8.GetChars(utf8, _decoded))));
    }

    /// <summary>The ids in <see cref="IdOrder"/>, and the place among them of each index.</summary>
    public (string[] Ids, int[] Places) Sort()
    {
        var ids = _indices.Keys.ToArray();
        var arrival = _indices.Values.ToArray();
        Array.Sort(ids, arrival, IdOrder.Instance);
        var places = new int[ids.Length];
        for (var place = 0; place < ids.Length; place++)
        {
            places[arrival[place]] = place;
        }

        return (ids, places);
    }

    private int Find(ReadOnlySpan<char> id)
    {
        var lookup = _indices.GetAlternateLookup<ReadOnlySpan<char>>();
        if (!lookup.TryGetValue(id, out var index))
        {
            _ids.Add(id.ToString());
            _indices.Add(_ids[^1], index = _indices.Count);
        }

        return index;
    }

    private int Cached(int value) => (uint)value < (uint)_byValue.Length ? _byValue[value] - 1 : -1;

    private int Cache(int value, int index)
    {
        if (value >= _byValue.Length && value / 32 <= Count)
        {
            Array.Resize(ref _byValue, (int)BitOperations.RoundUpToPowerOf2((uint)value + 1));
        }

        if ((uint)value < (uint)_byValue.Length)
        {
            _byValue[value] = index + 1;
        }

        return index;
    }

    /// <summary>The value of up to seven digits without a leading zero, else -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SmallNumber<T>(ReadOnlySpan<T> id)
        where T : IBinaryInteger<T>
    {
        if (id.Length is 0 or > 7 || (id.Length > 1 && int.CreateTruncating(id[0]) == '0'))
        {
            return -1;
        }

        var value = 0;
        foreach (var letter in id)
        {
            var digit = int.CreateTruncating(letter) - '0';
            if ((uint)digit > 9)
            {
                return -1;
            }

            value = (value * 10) + digit;
        }

        return value;
    }
}
