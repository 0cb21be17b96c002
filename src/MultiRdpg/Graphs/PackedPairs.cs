using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace MultiRdpg.Graphs;

/// <summary>
/// Sorted pairs in about half the memory of <see cref="Pair"/>s. The higher ends are listed. The lower ends only rise, so they
/// are written in unary, as in Elias and Fano's code: for each node, a 1 for each of its pairs and then a 0. Immutable.
/// </summary>
internal sealed class PackedPairs
{
    /// <summary>So many zeros follow the higher ends, so that a loop may look ahead without a check.</summary>
    public const int LookAhead = 32;

    /// <summary>So many bits of <see cref="Lows"/> can be read at once, wherever they start.</summary>
    public const int BitsAtOnce = 56;

    /// <param name="pairs">Sorted and distinct.</param>
    /// <param name="map">An increasing map of their indices, to below <paramref name="nodeCount"/>.</param>
    /// <param name="nodeCount">The number of nodes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PackedPairs(ReadOnlySpan<long> pairs, int[] map, int nodeCount)
    {
        (Count, NodeCount) = (pairs.Length, nodeCount);
        Highs = new int[pairs.Length + LookAhead];
        Lows = new byte[(checked(pairs.Length + nodeCount) / 8) + sizeof(ulong)];
        for (var e = 0; e < pairs.Length; e++)
        {
            var bit = e + map[Pair.Low(pairs[e])];
            Lows[bit >> 3] |= (byte)(1 << (bit & 7));
            Highs[e] = map[Pair.High(pairs[e])];
        }
    }

    public int Count { get; }

    public int NodeCount { get; }

    public int[] Highs { get; }

    /// <summary>Pair e sets the bit e + its lower end.</summary>
    public byte[] Lows { get; }

    /// <summary>For each node that is the lower end of any pair, those pairs.</summary>
    public Cursor Rows
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(this);
    }

    /// <summary>Pair by pair, where speed matters little.</summary>
    public IEnumerable<(int Index, int Low, int High)> Each
    {
        get
        {
            foreach (var (low, start, end) in Rows)
            {
                for (var e = start; e < end; e++)
                {
                    yield return (e, low, Highs[e]);
                }
            }
        }
    }

    /// <summary>The <see cref="Pair"/>s, under an increasing map of the nodes.</summary>
    public long[] Unpack(int[] map)
    {
        var pairs = GC.AllocateUninitializedArray<long>(Count);
        Unpack(pairs);
        foreach (ref var pair in pairs.AsSpan())
        {
            pair = Arc.Of(map[Pair.Low(pair)], map[Pair.High(pair)]);
        }

        return pairs;
    }

    /// <summary>Writes the <see cref="Pair"/>s. It goes bit by bit, since the length of a row cannot be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unpack(Span<long> pairs)
    {
        var highs = Highs;
        for (int first = 0, e = 0; e < Count; first += 64)
        {
            for (var word = BinaryPrimitives.ReadUInt64LittleEndian(Lows.AsSpan(first / 8)); word != 0; word &= word - 1, e++)
            {
                pairs[e] = Arc.Of(first + BitOperations.TrailingZeroCount(word) - e, highs[e]);
            }
        }
    }

    /// <summary>Walks the rows in order.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal struct Cursor(PackedPairs pairs)
    {
        private int _bit;
        private int _start;
        private int _end;

        /// <summary>The lower end, and the indices of its pairs from the start up to the end.</summary>
        public readonly (int Low, int Start, int End) Current
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => (_bit - _end, _start, _end);
        }

        private readonly ulong Ahead
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => (BinaryPrimitives.ReadUInt64LittleEndian(pairs.Lows.AsSpan(_bit >> 3)) >> (_bit & 7))
                & ((1UL << BitsAtOnce) - 1);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Cursor GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (_end == pairs.Count)
            {
                return false;
            }

            while (Ahead == 0)
            {
                _bit += BitsAtOnce;
            }

            (_bit, _start) = (_bit + BitOperations.TrailingZeroCount(Ahead), _end);
            for (var run = BitsAtOnce; run == BitsAtOnce; (_bit, _end) = (_bit + run, _end + run))
            {
                run = BitOperations.TrailingZeroCount(~Ahead);
            }

            return true;
        }

        /// <summary>Passes over the rows of nodes below this one, many at a time.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void SkipTo(int low)
        {
            // Each 0 ends a node, so no step of fewer bits than there are nodes to go can go too far.
            while (_end < pairs.Count && Math.Min(BitsAtOnce, low - (_bit - _end)) is > 0 and var step)
            {
                (_end, _bit) = (_end + BitOperations.PopCount(Ahead & ((1UL << step) - 1)), _bit + step);
            }
        }

        /// <summary>The pairs of one node, which must come after any that was read before. They may be none.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (int Start, int End) Of(int low)
        {
            SkipTo(low);
            return _end < pairs.Count && (Ahead & 1) == 1 && MoveNext() ? (_start, _end) : (_end, _end);
        }
    }
}
