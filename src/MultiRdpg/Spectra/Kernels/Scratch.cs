using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MultiRdpg.Graphs;

namespace MultiRdpg.Spectra.Kernels;

/// <summary>
/// Blocks of working memory that stay in place, and start on a cache line. Large blocks are arrays of their own, of the kind
/// that panels use: a heap near its limit has room for those long after it has none for one array as large as all of them.
/// </summary>
internal readonly unsafe struct Scratch : IDisposable
{
    private const int CacheLine = 64;
    private const long LargestJoinedBlock = 1 << 20;

    private readonly GCHandle _first;
    private readonly GCHandle[]? _rest;
    private readonly long _stride;

    public Scratch(long bytes, int blocks = 1)
    {
        _stride = (bytes + CacheLine - 1) & -CacheLine;
        if (blocks == 1 || _stride <= LargestJoinedBlock)
        {
            _first = Pin(_stride * blocks);
            return;
        }

        _rest = new GCHandle[blocks - 1];
        try
        {
            _first = Pin(_stride);
            for (var block = 0; block < _rest.Length; block++)
            {
                _rest[block] = Pin(_stride);
            }
        }
        catch (OutOfMemoryException)
        {
            Dispose();
            throw;
        }
    }

    public void* this[int block] => _rest is null || block == 0 ? StartOf(_first) + (block * _stride) : StartOf(_rest[block - 1]);

    public void Dispose()
    {
        Release(_first);
        Array.ForEach(_rest ?? [], Release);
    }

    private static GCHandle Pin(long bytes) =>
        GCHandle.Alloc(Buffers<Vector256<float>>.Rent(checked((int)((bytes + CacheLine) / Panel.RowBytes))), GCHandleType.Pinned);

    private static byte* StartOf(GCHandle pinned) =>
        (byte*)(((nuint)pinned.AddrOfPinnedObject() + CacheLine - 1) & ~(nuint)(CacheLine - 1));

    private static void Release(GCHandle pinned)
    {
        if (pinned.IsAllocated)
        {
            var buffer = (Vector256<float>[])pinned.Target!;
            pinned.Free();
            Buffers<Vector256<float>>.Return(buffer);
        }
    }
}
