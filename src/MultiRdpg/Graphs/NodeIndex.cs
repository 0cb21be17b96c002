using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Unicode;

namespace MultiRdpg.Graphs;

/// <summary>Numbers node ids, at once or a batch at a time, which is much faster when there are many.</summary>
internal sealed class NodeIndex
{
    public const int BatchSize = 64;

    // Marks an id with a lone surrogate, which is kept as UTF-16. This byte never occurs in UTF-8.
    private const byte NotUtf8 = 0xFF;

    private const int MostDigits = 7;

    private readonly IdTable _table = new();

    // While an id is queued: the complement of its value if it is a small number, or else where it ends in the waiting bytes.
    private readonly int[] _batch = new int[BatchSize];
    private readonly int[] _hashes = new int[BatchSize];
    private byte[] _waitingBytes = new byte[1024];
    private int _waitingCount;
    private int _waitingEnd;
    private byte[] _encoded = [];

    // A cache for ids that are small whole numbers: index + 1 at the id's value, or 0. It is far smaller than
    // the table, and grows only in step with the number of nodes.
    private int[] _byValue = [];

    /// <summary>The ids so far, without those that are only queued.</summary>
    public int Count => _table.Count;

    public int Queued { get; private set; }

    public string this[int index] =>
        _table[index] is [NotUtf8, .. var utf16]
            ? new string(MemoryMarshal.Cast<byte, char>(utf16))
            : Encoding.UTF8.GetString(_table[index]);

    /// <summary>The id as the other methods take it, valid until the next call.</summary>
    public ReadOnlySpan<byte> Encode(ReadOnlySpan<char> id)
    {
        _encoded = _encoded.Length <= 3 * id.Length ? new byte[(6 * id.Length) + 1] : _encoded;
        if (Utf8.FromUtf16(id, _encoded, out _, out var length, replaceInvalidSequences: false) == OperationStatus.Done)
        {
            return _encoded.AsSpan(0, length);
        }

        return (byte[])[NotUtf8, .. MemoryMarshal.AsBytes(id)];
    }

    public int Add(ReadOnlySpan<byte> id) => Add(id, IdTable.Hash(id));

    /// <summary>Adds an id to the batch, which must have room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Queue(ReadOnlySpan<byte> id)
    {
        var value = SmallNumber(id);
        if ((uint)value < (uint)_byValue.Length)
        {
            Prefetch.At(_byValue, value);
            _batch[Queued++] = ~value;
            return;
        }

        if (_waitingEnd + id.Length > _waitingBytes.Length)
        {
            Array.Resize(ref _waitingBytes, 2 * (_waitingEnd + id.Length));
        }

        id.CopyTo(_waitingBytes.AsSpan(_waitingEnd));
        _hashes[_waitingCount++] = IdTable.Hash(id);
        _batch[Queued++] = _waitingEnd += id.Length;
    }

    /// <summary>The indices of the queued ids, valid until the next is queued.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> TakeBatch()
    {
        _ = _table.Warm(_hashes.AsSpan(0, _waitingCount));
        var batch = _batch.AsSpan(0, Queued);
        for (int place = 0, next = 0, start = 0; place < batch.Length; place++)
        {
            if (batch[place] < 0)
            {
                var known = _byValue[~batch[place]];
                batch[place] = known > 0 ? known - 1 : AddNumber(~batch[place]);
            }
            else
            {
                var end = batch[place];
                (batch[place], start) = (Add(_waitingBytes.AsSpan(start..end), _hashes[next++]), end);
            }
        }

        (Queued, _waitingCount, _waitingEnd) = (0, 0, 0);
        return batch;
    }

    /// <summary>The ids in <see cref="IdOrder"/>, and the place among them of each index.</summary>
    public (string[] Ids, int[] Places) Sort()
    {
        var byArrival = new string[Count];
        for (var index = 0; index < byArrival.Length; index++)
        {
            byArrival[index] = this[index];
        }

        var order = IdSort.Order(byArrival);
        var (ids, places) = (new string[Count], new int[Count]);
        for (var place = 0; place < ids.Length; place++)
        {
            (ids[place], places[order[place]]) = (byArrival[order[place]], place);
        }

        return (ids, places);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Add(ReadOnlySpan<byte> id, int hash)
    {
        var (index, value) = (_table.Add(id, hash), SmallNumber(id));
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

    private int AddNumber(int value)
    {
        Span<byte> digits = stackalloc byte[MostDigits];
        value.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
        return Add(digits[..length]);
    }

    /// <summary>The value of up to seven digits without a leading zero, else -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SmallNumber(ReadOnlySpan<byte> id)
    {
        if (id.Length is 0 or > MostDigits || (id.Length > 1 && id[0] == '0'))
        {
            return -1;
        }

        var value = 0;
        foreach (var letter in id)
        {
            if (!char.IsAsciiDigit((char)letter))
            {
                return -1;
            }

            value = (value * 10) + (letter - '0');
        }

        return value;
    }
}
