using System.Runtime.InteropServices;
using MultiRdpg.Graphs;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>Working memory that stays in place, and starts on a cache line.</summary>
internal readonly unsafe struct Scratch : IDisposable
{
    private const int CacheLine = 64;
    private readonly GCHandle _pinned;

    public Scratch(long bytes) =>
        _pinned = GCHandle.Alloc(Buffers<long>.Rent(checked((int)((bytes + CacheLine) / sizeof(long)) + 1)), GCHandleType.Pinned);

    public void* Start => (void*)(((nuint)_pinned.AddrOfPinnedObject() + CacheLine - 1) & ~(nuint)(CacheLine - 1));

    public void Dispose()
    {
        var buffer = (long[])_pinned.Target!;
        _pinned.Free();
        Buffers<long>.Return(buffer);
    }
}
