using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// A count for each node. A node is forecast to keep its share of an exposure, such as the snapshot's edges, which takes out
/// most of a cycle and of busy spells.
/// </summary>
internal abstract class NodeCountSignal : Signal
{
    /// <summary>What is counted, in a few words for a chart.</summary>
    protected abstract string Measure { get; }

    public override Forecast Forecast(Recent recent)
    {
        var forecast = new UnitForecast<CountNoise>(
            recent, recent.Baselines, recent.ByAge(Ages(recent), age => Count(recent, age, age + 1)),
            Past == Comparisons.Past.Whole ? (age, past) => Count(recent, age, past) : null,
            new(Tuning.SmallestCountVariance));
        return new(recent.Active.Count, slot => Unit.Node(recent.Active.Places[slot]), forecast.Residuals, (unit, run) =>
        {
            var slot = recent.Active.SlotOf(unit.Source);
            return new(
                Measure,
                () => [.. forecast.Rows(run).Select((row, age) => Shown(recent, age, run, unit.Source) ?? row.Values[slot])],
                forecast.Levels(slot, run));
        });
    }

    /// <summary>Each active node's count in one snapshot, and what it is a share of.</summary>
    /// <param name="recent">The snapshots.</param>
    /// <param name="age">The one to count.</param>
    /// <param name="past">For a signal that compares with the whole past: the age at which that begins.</param>
    protected abstract Row Count(Recent recent, int age, int past);

    /// <summary>What a chart shows of a node, if that is not the count itself.</summary>
    protected virtual double? Shown(Recent recent, int age, int run, int node) => null;

    /// <summary>Only ages below this can be counted.</summary>
    protected virtual int Ages(Recent recent) => recent.Count;
}
