using BenchmarkDotNet.Attributes;
using MultiRdpg.Fitting;
using MultiRdpg.Formats.Json;
using MultiRdpg.Simulation;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Permutations;
using MultiRdpg.Streaming.Signals;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Benchmarks.Micro;

/// <summary>Each step that a snapshot takes on a full window of mean degree 20.</summary>
public class SnapshotBenchmarks
{
    private const int Dimension = 4;
    private readonly DetectorOptions _options = new();
    private Window _window = Window.Empty;
    private History _history = History.Empty;
    private RollingModel _previous = RollingModel.Empty;
    private Solution? _fit;
    private byte[] _record = [];

    [Params(100, 2_000)]
    public int Nodes { get; set; }

    private ISource[] Signals => [.. AllSignals.List.Where(signal => signal.IsOn(_options))];

    [GlobalSetup]
    public void Setup()
    {
        foreach (var (t, graph) in new SimulatedStream(
            new() { Nodes = Nodes, Degree = 20, Skew = 0.5, Bursts = 0.3, Length = 40 }).Graphs().Index())
        {
            _previous = _fit is null ? _previous : RollingModel.Of(_window, _fit);
            _window = _window.Newest(_options.Window - 1).With(new("steady", SimulatedStream.TimeOf(t), graph));
            _history = _history.With(
                _window[^1].Time, Signals.OfType<NetworkSignal>().Select(signal => (signal.Name, signal.Record(_window))),
                    period: 1);
            _fit = _previous.Refit(_window, Dimension, exact: false, default);
        }

        _record = SnapshotJson.Write(_window.Snapshots[^1]);
    }

    [Benchmark]
    public object Parse() => SnapshotJson.Parse(_record, null, null, "steady");

    [Benchmark(Baseline = true)]
    public object WarmFit() => _previous.Refit(_window, Dimension, exact: false, default);

    [Benchmark]
    public object ColdFit() => new SparseEngine(_window.Graphs, _window.NodeCount, Effort.Rolling, default).Fit(Dimension);

    [Benchmark]
    public object? Homogeneity() => WindowHomogeneity.Run(_window, _fit!, Dimension, _options, seed: 0, default);

    [Benchmark]
    public object Orderings() => Scan.Run(Recent(), [.. PermutationTest.All], Calibration.Empty, default);

    [Benchmark]
    public object AllDefaultSignals() => Scan.Run(Recent(), Signals, Calibration.Empty, default);

    private Recent Recent() => new(Membership.Empty.On(_window, _window.TotalDegrees(), _options), _history, _options, [], [])
    {
        Fit = _fit!,
        Sequence = _history.Count - 1,
    };
}
