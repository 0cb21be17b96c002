using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>
/// Working memory that starts on a cache line. The shared array pool would keep one such buffer for every thread that
/// ever ran a product; this keeps only as many as ran at once.
/// </summary>
internal readonly unsafe struct Scratch : IDisposable
{
    private const int CacheLine = 64;
    private static readonly ConcurrentQueue<byte[]> Free = new();
    private readonly byte[] _pinned;

    public Scratch(long bytes)
    {
        var needed = bytes + CacheLine;
        _pinned = Free.TryDequeue(out var buffer) && buffer.Length >= needed
            ? buffer
            : GC.AllocateUninitializedArray<byte>(
                checked((int)Math.Max(needed, Math.Min(Array.MaxLength, needed + (needed / 8)))), pinned: true);
    }

    public void* Start => (void*)(((nuint)Unsafe.AsPointer(ref _pinned[0]) + CacheLine - 1) & ~(nuint)(CacheLine - 1));

    public void Dispose() => Free.Enqueue(_pinned);
}
