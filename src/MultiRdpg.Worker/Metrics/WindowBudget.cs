using Microsoft.Extensions.Logging;
using MultiRdpg.Streaming.Windows;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.State;
using Prometheus;

namespace MultiRdpg.Worker.Metrics;

/// <summary>Adds up what the streams' full windows will take, and warns if the heap is too small. Not thread-safe.</summary>
internal sealed class WindowBudget
{
    // The fit, the signals and the collector need at least as much again as the windows.
    private const int HeapPerWindowByte = 2;

    // The sizing rule of docs/performance.md.
    private const int SuggestedPerWindowByte = 3;
    private const int ProcessMebibytes = 100;

    // The warning comes again only after the need has fallen to this share of the heap, so a need that wavers gives one.
    private const double RoomAgain = 0.75;

    private readonly Dictionary<string, long> _windows = new(StringComparer.Ordinal);
    private readonly long _limit = Heap.Limit;
    private readonly WorkerSettings _settings;
    private readonly ILogger _log;
    private readonly Gauge _needed;
    private long _total;
    private bool _hasWarned;

    public WindowBudget(WorkerSettings settings, IMetricFactory make, ILogger log)
    {
        (_settings, _log) = (settings, log);
        _needed = make.CreateGauge("multirdpg_heap_needed_bytes", "The heap that the streams need once their windows are full.");
        make.CreateGauge("multirdpg_heap_limit_bytes", "The heap that this worker may use.").Set(_limit);
    }

    private long Needed => HeapPerWindowByte * _total;

    public void Count(Checkpoint state)
    {
        var bytes = (long)WindowCost.WhenFull(state.Detector.Window, _settings.DetectorFor(state.Stream));
        var before = _windows.GetValueOrDefault(state.Stream);
        _windows[state.Stream] = bytes;
        Add(bytes - before);
        if (Needed > _limit && !_hasWarned)
        {
            var suggested = (SuggestedPerWindowByte * _total / Heap.Mebibyte) + ProcessMebibytes;
            _log.WindowsWillNotFit(state.Stream, (Needed / Heap.Mebibyte) + 1, _limit / Heap.Mebibyte, suggested);
            _hasWarned = true;
        }
    }

    public void Forget(string stream) => Add(_windows.Remove(stream, out var bytes) ? -bytes : 0);

    private void Add(long bytes)
    {
        _total += bytes;
        _needed.Set(Needed);
        _hasWarned &= Needed > _limit * RoomAgain;
    }
}
