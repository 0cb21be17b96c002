using System.Buffers;
using System.Runtime.CompilerServices;

namespace MultiRdpg.Graphs;

/// <summary>
/// Lends working arrays. The shared pool rounds up to a power of two and keeps what it gets for every thread, which on a large
/// graph can outweigh the graph. So large arrays are kept in <see cref="IdleArrays"/>.
/// </summary>
internal static class Buffers<T>
    where T : unmanaged
{
    // The next graph will be a little larger or smaller, so a new array is longer by one part in so many.
    private const long Headroom = 32;

    // A power of two, as the shared pool's lengths are. So an array's length tells where it came from.
    private static readonly int LongestShared = 1 << int.Log2((256 << 10) / Unsafe.SizeOf<T>());

    /// <summary>An array of at least this length, with any content.</summary>
    public static T[] Rent(int length) => length <= LongestShared
        ? ArrayPool<T>.Shared.Rent(length)
        : IdleArrays.Shared.Take<T>(length)
            ?? GC.AllocateUninitializedArray<T>((int)Math.Min(Array.MaxLength, length + (length / Headroom)));

    public static void Return(T[] array)
    {
        if (array.Length <= LongestShared)
        {
            ArrayPool<T>.Shared.Return(array);
        }
        else
        {
            IdleArrays.Shared.Add(array);
        }
    }
}
