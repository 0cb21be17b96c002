using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace MultiRdpg.Graphs;

/// <summary>
/// Asks for memory before it is needed. On a large graph the far end of nearly every edge misses the cache, and this lets
/// those waits overlap. It reads nothing, so a wrong address does no harm, and on other processors than x86 it does nothing.
/// </summary>
internal static unsafe class Prefetch
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void At(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void At<T>(T[] items, int index) =>
        At(Unsafe.AsPointer(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(items), index)));

    /// <summary>The item of the higher end of a pair that comes a little after pair e.</summary>
    /// <param name="items">One for each node.</param>
    /// <param name="highs"><see cref="PackedPairs.Highs"/>.</param>
    /// <param name="e">The pair at which a loop stands.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Ahead<T>(T[] items, int[] highs, int e) => At(items, highs[e + PackedPairs.LookAhead]);
}
