using System.Runtime.CompilerServices;

namespace MultiRdpg.Graphs;

/// <summary>
/// Large arrays between two uses. Some are held for a few seconds, since a fit that allocates them anew for each snapshot
/// sets off collection after collection. The others stay only until the garbage collector wants the room. Thread-safe.
/// </summary>
/// <param name="mostBytesHeld">The limit on those that are held.</param>
/// <param name="time">The clock.</param>
internal sealed class IdleArrays(long mostBytesHeld, TimeProvider time)
{
    public static readonly TimeSpan HeldFor = TimeSpan.FromSeconds(5);

    private readonly List<Entry> _entries = [];
    private ITimer? _timer;

    /// <summary>It holds enough for the fits of small windows. On a large one, holding more would raise the peak.</summary>
    public static IdleArrays Shared { get; } =
        new(Math.Min(32 << 20, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 32), TimeProvider.System);

    public long BytesHeld { get; private set; }

    public void Add<T>(T[] array)
        where T : unmanaged
    {
        var bytes = (long)array.Length * Unsafe.SizeOf<T>();
        lock (_entries)
        {
            var isHeld = BytesHeld + bytes <= mostBytesHeld;
            _entries.Add(new(new(array), isHeld ? array : null, isHeld ? bytes : 0, time.GetTimestamp()));
            BytesHeld += _entries[^1].BytesHeld;
            _timer ??= time.CreateTimer(_ => LetGo(), null, HeldFor, HeldFor);
        }
    }

    /// <summary>The newest array that has this length, and not three times as much; or null.</summary>
    // Not inlined, so that an array which was only looked at is not kept alive while a new one is allocated.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public T[]? Take<T>(int length)
    {
        lock (_entries)
        {
            for (var i = _entries.Count - 1; i >= 0; i--)
            {
                if (!_entries[i].Array.TryGetTarget(out var array))
                {
                    _entries.RemoveAt(i);
                }
                else if (array.GetType() == typeof(T[]) && array.Length >= length && array.Length / 3 < length)
                {
                    BytesHeld -= _entries[i].BytesHeld;
                    _entries.RemoveAt(i);
                    return (T[])array;
                }
            }
        }

        return null;
    }

    /// <summary>Leaves the arrays that have been idle too long to the garbage collector.</summary>
    private void LetGo()
    {
        lock (_entries)
        {
            for (var i = 0; i < _entries.Count && time.GetElapsedTime(_entries[i].Since) >= HeldFor; i++)
            {
                BytesHeld -= _entries[i].BytesHeld;
                _entries[i] = _entries[i] with { Held = null, BytesHeld = 0 };
            }
        }
    }

    private readonly record struct Entry(WeakReference<Array> Array, Array? Held, long BytesHeld, long Since);
}
