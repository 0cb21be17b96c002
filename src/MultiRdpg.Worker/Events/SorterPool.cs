using System.Collections.Concurrent;
using MultiRdpg.Worker.Events.Cut;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Events;

/// <summary>Lets as many partitions decode at once as there are cores, each with a sorter of its own. Thread-safe.</summary>
internal sealed class SorterPool(WorkerSettings settings) : IDisposable
{
    private readonly SemaphoreSlim _cores = new(Environment.ProcessorCount);
    private readonly ConcurrentStack<EventSorter> _free = new();

    public CutRules Rules { get; } = CutRules.Of(settings);

    public async Task RunAsync(Action<EventSorter> work, CancellationToken stop)
    {
        await _cores.WaitAsync(stop);
        EventSorter? sorter = null;
        try
        {
            work(sorter = _free.TryPop(out var free) ? free : new(settings));
        }
        finally
        {
            _cores.Release();
            if (sorter is not null)
            {
                _free.Push(sorter);
            }
        }
    }

    public void Dispose()
    {
        while (_free.TryPop(out var sorter))
        {
            sorter.Dispose();
        }
    }
}
