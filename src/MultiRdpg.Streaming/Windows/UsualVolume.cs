namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// The edges and the weight of a busy snapshot: the window's upper quartile, which neither nights nor one mass mail move.
/// </summary>
internal sealed class UsualVolume(Window window)
{
    private readonly double _edges = UpperQuartile(window, graph => graph.EdgeCount);
    private readonly double _weight = UpperQuartile(window, graph => graph.TotalWeight);

    public bool IsQuiet(KeptGraph graph) => graph.EdgeCount * Tuning.VolumeRatio <= _edges;

    /// <summary>How much a snapshot says of its nodes: 1 unless it is quiet, and 0 if it is empty.</summary>
    public double Worth(KeptGraph graph) => Math.Min(1, graph.EdgeCount * Tuning.VolumeRatio / Math.Max(1, _edges));

    public bool IsHuge(KeptGraph graph) =>
        _edges > 0 && (graph.EdgeCount > Tuning.VolumeRatio * _edges || graph.TotalWeight > Tuning.VolumeRatio * _weight);

    private static double UpperQuartile(Window window, Func<KeptGraph, double> total) =>
        window.Members.Select(member => total(member.Graph)).Order().ElementAtOrDefault((window.Count - 1) * 3 / 4);
}
