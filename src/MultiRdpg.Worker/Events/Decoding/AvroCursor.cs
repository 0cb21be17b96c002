namespace MultiRdpg.Worker.Events.Decoding;

/// <summary>
/// Reads Avro's binary encoding. Unlike the library's decoder, it never allocates what a damaged length asks for.
/// </summary>
internal ref struct AvroCursor(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> _rest = bytes;

    // Nulls and empty records take no bytes, so without a budget a few bytes could stand for endless values.
    private long _valuesLeft = (16L * bytes.Length) + 10_000;

    public long Whole()
    {
        var zigzag = 0UL;
        for (var shift = 0; shift < 64; shift += 7)
        {
            var next = Take(1)[0];
            zigzag |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
            }
        }

        throw new InvalidDataException("a number is too long");
    }

    /// <summary>A branch of a union, or a symbol of an enum.</summary>
    public int Choice(int count) => Whole() is >= 0 and var index && index < count
        ? (int)index
        : throw new InvalidDataException("a union or an enum has no such choice");

    /// <summary>How many items the next block of a list or a map has. The last has none.</summary>
    public long Block()
    {
        var count = Whole();
        if (count < 0)
        {
            Whole();
        }

        return count == long.MinValue ? long.MaxValue : Math.Abs(count);
    }

    public ReadOnlySpan<byte> Bytes() => Take(Whole());

    public ReadOnlySpan<byte> Take(long count)
    {
        var taken =
            count >= 0 && count <= _rest.Length ? _rest[..(int)count] : throw new InvalidDataException("it ends too early");
        _rest = _rest[taken.Length..];
        return taken;
    }

    public void CountValue()
    {
        if (--_valuesLeft < 0)
        {
            throw new InvalidDataException("it has far more values than bytes");
        }
    }
}
