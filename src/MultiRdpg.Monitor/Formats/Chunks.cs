namespace MultiRdpg.Monitor.Formats;

/// <summary>A list that grows without copying. Doubling a list of many millions of rows would triple the peak of memory.</summary>
internal sealed class Chunks<T>
{
    private const int Bits = 14;
    private const int Mask = (1 << Bits) - 1;

    private readonly List<T[]> _chunks = [];

    public int Count { get; private set; }

    public ref T this[int index] => ref _chunks[index >> Bits][index & Mask];

    public void Add(T item)
    {
        if ((Count & Mask) == 0)
        {
            _chunks.Add(GC.AllocateUninitializedArray<T>(Mask + 1));
        }

        this[Count++] = item;
    }
}
