using System.Buffers;
using System.Runtime.CompilerServices;

namespace MultiRdpg.Graphs;

/// <summary>
/// Lends working arrays. The shared pool rounds up to a power of two and keeps what it gets for every thread, which on a large
/// graph can outweigh the graph. So large arrays are kept here, and only until the garbage collector wants the room.
/// </summary>
internal static class Buffers<T>
    where T : unmanaged
{
    // The next graph will be a little larger or smaller, so a new array is longer by one part in so many.
    private const long Headroom = 32;

    // A power of two, as the shared pool's lengths are. So an array's length tells where it came from.
    private static readonly int LongestShared = 1 << int.Log2((256 << 10) / Unsafe.SizeOf<T>());
    private static readonly List<WeakReference<T[]>> Idle = [];

    /// <summary>An array of at least this length, with any content.</summary>
    public static T[] Rent(int length) => length <= LongestShared
        ? ArrayPool<T>.Shared.Rent(length)
        : TakeIdle(length) ?? GC.AllocateUninitializedArray<T>((int)Math.Min(Array.MaxLength, length + (length / Headroom)));

    public static void Return(T[] array)
    {
        if (array.Length <= LongestShared)
        {
            ArrayPool<T>.Shared.Return(array);
            return;
        }

        lock (Idle)
        {
            Idle.Add(new(array));
        }
    }

    // Not inlined, so that an array which was only looked at is not kept alive while a new one is allocated.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static T[]? TakeIdle(int length)
    {
        lock (Idle)
        {
            for (var i = Idle.Count - 1; i >= 0; i--)
            {
                if (!Idle[i].TryGetTarget(out var array))
                {
                    Idle.RemoveAt(i);
                }
                else if (array.Length >= length && array.Length / 3 < length)
                {
                    Idle.RemoveAt(i);
                    return array;
                }
            }
        }

        return null;
    }
}
