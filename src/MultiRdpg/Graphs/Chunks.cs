using System.Runtime.CompilerServices;

namespace MultiRdpg.Graphs;

/// <summary>
/// A list that grows without copying. Doubling a list of many millions of rows would triple the peak of memory.
/// </summary>
internal sealed class Chunks<T>
{
    private const int Bits = 13;
    private const int Mask = (1 << Bits) - 1;

    // The first chunk starts small, because most graphs are.
    private T[][] _chunks = [[]];
    private int _capacity;

    public int Count { get; private set; }

    public ref T this[int index] => ref _chunks[index >> Bits][index & Mask];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        if (Count == _capacity)
        {
            Grow();
        }

        this[Count++] = item;
    }

    private void Grow()
    {
        var chunk = Count >> Bits;
        if (chunk == _chunks.Length)
        {
            Array.Resize(ref _chunks, 2 * chunk);
        }

        Array.Resize(ref _chunks[chunk], Math.Clamp(2 * Count, 64, Mask + 1));
        _capacity = (chunk << Bits) + _chunks[chunk].Length;
    }
}
