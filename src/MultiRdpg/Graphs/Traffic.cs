using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace MultiRdpg.Graphs;

/// <summary>
/// The total weight that each of a graph's pairs carries, each way. A way that no edge takes costs only a bit, and so does any
/// way if every weight is 1. Immutable.
/// </summary>
internal sealed class Traffic
{
    private const int PairsInABlock = 32;

    private readonly Block[] _blocks;

    // Each pair's weight forward, or backward if it goes only that way. Empty if every weight is 1.
    private readonly float[] _first = [];

    // The weights backward of the pairs that go both ways.
    private readonly float[] _second = [];

    /// <param name="forward">For each pair, <see cref="Forward"/>.</param>
    /// <param name="backward">For each pair, <see cref="Backward"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Traffic(ReadOnlySpan<float> forward, ReadOnlySpan<float> backward)
    {
        _blocks = new Block[(forward.Length + PairsInABlock - 1) / PairsInABlock];
        var (twoWay, weighted) = (0, false);
        for (var b = 0; b < _blocks.Length; b++)
        {
            uint there = 0, back = 0;
            for (var e = b * PairsInABlock; e < Math.Min(forward.Length, (b + 1) * PairsInABlock); e++)
            {
                there |= (forward[e] != 0 ? 1u : 0) << e;
                back |= (backward[e] != 0 ? 1u : 0) << e;
                weighted |= (forward[e] != 0 & forward[e] != 1) | (backward[e] != 0 & backward[e] != 1);
            }

            _blocks[b] = new(there, back, twoWay);
            twoWay += BitOperations.PopCount(there & back);
        }

        if (weighted)
        {
            (_first, _second) = (new float[forward.Length], new float[twoWay]);
            for (int e = 0, next = 0; e < forward.Length; e++)
            {
                _first[e] = forward[e] != 0 ? forward[e] : backward[e];
                if (forward[e] != 0 & backward[e] != 0)
                {
                    _second[next++] = backward[e];
                }
            }
        }
    }

    /// <summary>The memory that it holds.</summary>
    public long Bytes =>
        ((long)_blocks.Length * Unsafe.SizeOf<Block>()) + (((long)_first.Length + _second.Length) * sizeof(float));

    /// <summary>A total in single precision. It is finite, and never 0, which would mean no edge.</summary>
    public static float Stored(double total) =>
        (float)Math.Clamp(double.IsNaN(total) ? 0 : total, float.MinValue, float.MaxValue) is not 0 and var stored
            ? stored
            : float.Epsilon;

    /// <summary>From pair e's lower index to its higher one; 0 if it does not go that way. A self-loop counts here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Forward(int e) => First(e, _blocks[e / PairsInABlock].Forward);

    /// <summary>The other way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Backward(int e)
    {
        var (forward, backward, twoWayBefore) = _blocks[e / PairsInABlock];
        return _second.Length > 0 && (((forward & backward) >> e) & 1) == 1
            ? _second[twoWayBefore + BitOperations.PopCount(forward & backward & ((1u << e) - 1))]
            : First(e, backward);
    }

    /// <summary>Equal traffic adds the same.</summary>
    public void AddTo(ref HashCode digest)
    {
        digest.AddBytes(MemoryMarshal.AsBytes(_blocks.AsSpan()));
        digest.AddBytes(MemoryMarshal.AsBytes(_first.AsSpan()));
        digest.AddBytes(MemoryMarshal.AsBytes(_second.AsSpan()));
    }

    /// <summary>Pair e's first weight if its bit is set, or else 0. No branch could predict that bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float First(int e, uint bits) => BitConverter.Int32BitsToSingle(
        BitConverter.SingleToInt32Bits(_first.Length > 0 ? _first[e] : 1) & -(int)((bits >> e) & 1));

    /// <summary>Which of some pairs go each way, as bits, and how many before them go both ways.</summary>
    private readonly record struct Block(uint Forward, uint Backward, int TwoWayBefore);
}
