namespace MultiRdpg.Graphs;

/// <summary>A list that grows without copying. Doubling a list of many millions of rows would triple the peak of memory.</summary>
internal sealed class Chunks<T>
{
    private const int Bits = 13;
    private const int Mask = (1 << Bits) - 1;

    // The first chunk starts small, because most graphs are.
    private T[][] _chunks = [new T[64]];

    public int Count { get; private set; }

    public ref T this[int index] => ref _chunks[index >> Bits][index & Mask];

    public void Add(T item)
    {
        var (chunk, place) = (Count >> Bits, Count & Mask);
        if (chunk == _chunks.Length)
        {
            Array.Resize(ref _chunks, 2 * chunk);
        }

        if (chunk > 0 ? place == 0 : place == _chunks[0].Length)
        {
            Array.Resize(ref _chunks[chunk], chunk > 0 ? Mask + 1 : 2 * place);
        }

        _chunks[chunk][place] = item;
        Count++;
    }
}
