using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// A score for each edge. A node is forecast to keep the mean score of its edges, however many it has. What moves most
/// nodes alike is taken out first.
/// </summary>
internal abstract class NodeMeanSignal : Signal
{
    /// <summary>The mean score, in a few words for a chart.</summary>
    protected abstract string Measure { get; }

    /// <summary>Whether the score is the logarithm of an edge's weight, and does not depend on the past.</summary>
    protected virtual bool IsOfWeights => false;

    public override Forecast Forecast(Recent recent)
    {
        double Untransform(double mean) => IsOfWeights ? Math.Exp(mean) : mean;
        Row RowAt(int age, int past) => new(recent.BySlot(age, Sums(recent, age, past)), recent.Degrees(age));
        var forecast = CommonShift.Without(
            recent, recent.Baselines, recent.Active.Count, recent.ByAge(Ages(recent), age => RowAt(age, age + 1)),
            IsOfWeights ? null : RowAt, new(Tuning.SmallestMeanVariance, IsOfWeights));
        return new(recent.Active.Count, slot => Unit.Node(recent.Active.Places[slot]), forecast.Residuals, (unit, run) =>
        {
            var slot = recent.Active.SlotOf(unit.Source);
            return new(
                Measure, () => [.. forecast.Rows(run).Select(row => Untransform(row.Rate(slot)))], forecast.Levels(slot, run))
            {
                Untransform = Untransform,
            };
        });
    }

    /// <summary>Each of a snapshot's own nodes' sum of its edges' scores.</summary>
    /// <param name="recent">The snapshots.</param>
    /// <param name="age">The one to score.</param>
    /// <param name="past">For a signal that compares with the whole past: the age at which that begins.</param>
    protected abstract float[] Sums(Recent recent, int age, int past);

    /// <summary>Only ages below this can be scored.</summary>
    protected abstract int Ages(Recent recent);
}
