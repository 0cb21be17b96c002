using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// A score for each edge. A node is forecast to keep the mean score of its edges, however many it has. What moves most
/// nodes alike is taken out first.
/// </summary>
internal abstract class NodeMeanSignal : ISignal
{
    public abstract string Name { get; }

    public abstract Moves Watches { get; }

    /// <summary>The mean score, in a few words for a chart.</summary>
    protected abstract string Measure { get; }

    protected virtual bool Logarithmic => false;

    public virtual bool CountsEdges => true;

    public virtual double HeadStart(int sign) => 0;

    public virtual bool IsOn(DetectorOptions options) => true;

    public Forecast Forecast(Recent recent)
    {
        Row RowAt(int age, int past) => new(Sums(recent, age, past), recent.Degrees(age));
        var forecast = CommonShift.Without(
            recent, recent.Baselines, recent.NodeCount, Ages(recent), RowAt, new(Tuning.SmallestMeanVariance));
        return new(recent.NodeCount, node => new(node), forecast.Residuals, (unit, run) =>
        {
            var means = Array.ConvertAll(forecast.Rows(run), row => row.Rate(unit.Source));
            return new(Measure, () => Logarithmic ? Array.ConvertAll(means, Math.Exp) : means, means, Logarithmic);
        });
    }

    public abstract string Describe(Comparison change, Subjects subjects);

    /// <summary>Each node's sum of its edges' scores in one snapshot, as a row.</summary>
    /// <param name="recent">The snapshots.</param>
    /// <param name="age">The one to score.</param>
    /// <param name="past">For a score that depends on what is known: the age at which the past begins.</param>
    protected abstract float[] Sums(Recent recent, int age, int past);

    /// <summary>Only ages below this can be scored.</summary>
    protected abstract int Ages(Recent recent);
}
