using MultiRdpg.Streaming;

namespace MultiRdpg.Reports.History;

/// <summary>What the charts need of one result, kept small because a worker holds a million of them.</summary>
/// <param name="Ticks">The snapshot's time in UTC.</param>
/// <param name="Edges">Its edges.</param>
/// <param name="Weight">Their total weight; NaN unless weights are watched.</param>
/// <param name="Warming">Whether it could not have alerted.</param>
/// <param name="ChangeP">NaN if it was not computed.</param>
/// <param name="HomogeneityP">NaN if it was not computed.</param>
/// <param name="Lambda">Its weight on each dimension.</param>
internal readonly record struct ChartPoint(
    long Ticks, int Edges, float Weight, bool Warming, float ChangeP, float HomogeneityP, float[] Lambda)
{
    public DateTimeOffset Time => new(Ticks, TimeSpan.Zero);

    public static ChartPoint Of(Result result) => new(
        result.Time.UtcTicks,
        result.Edges,
        (float?)result.Weight ?? float.NaN,
        result.Status == StreamStatus.Warming,
        (float?)result.Change?.PValue ?? float.NaN,
        (float?)result.Homogeneity?.PValue ?? float.NaN,
        [.. result.Lambda.Select(weight => (float)weight)]);

    /// <summary>A snapshot whose result is not known.</summary>
    public static ChartPoint Of(Snapshot snapshot) =>
        new(snapshot.Time.UtcTicks, snapshot.Graph.EdgeCount, float.NaN, false, float.NaN, float.NaN, []);
}
