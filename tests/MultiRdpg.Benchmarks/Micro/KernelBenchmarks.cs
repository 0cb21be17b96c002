using BenchmarkDotNet.Attributes;
using MultiRdpg.Simulation;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Benchmarks.Micro;

/// <summary>The products of one graph of mean degree 20 with sixteen columns.</summary>
public class KernelBenchmarks
{
    private const int Steps = 8;
    private readonly double[] _cells = new double[PanelProduct.Cells];
    private PlacedGraph _graph = null!;
    private Panel[] _sources = [];
    private Panel[] _images = [];

    [Params(1_000, 100_000)]
    public int Nodes { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _graph = new(
            new Adjacency(new SimulatedStream(new() { Nodes = Nodes, Degree = 20, Skew = 0.5 }).Graphs().First().Pairs, Nodes));
        _sources = [.. Panel.From([.. Orthonormal.Noise(Nodes).Take(2 * Panel.Width)], Nodes)];
        _images = Array.ConvertAll(_sources, _ => new Panel(_graph.Matrix.RowCount, Panel.Width));
    }

    [Benchmark(Baseline = true)]
    public void PositivePartEightLanesTwice()
    {
        Lanczos.PositivePart<Lanes8>(_graph, Steps, _sources.AsSpan(0, 1), _images.AsSpan(0, 1));
        Lanczos.PositivePart<Lanes8>(_graph, Steps, _sources.AsSpan(1), _images.AsSpan(1));
    }

    [Benchmark]
    public void PositivePartSixteenLanes() => Lanczos.PositivePart<Lanes16>(_graph, Steps, _sources, _images);

    [Benchmark]
    public void InnerProducts() => PanelProduct.Inner(_sources[0], _graph.Rows, _images[0], _cells);
}
