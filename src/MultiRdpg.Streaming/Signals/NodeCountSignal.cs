using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// A count for each node. A node is forecast to keep its share of an exposure, such as the snapshot's edges, which takes out
/// most of a cycle and of busy spells.
/// </summary>
internal abstract class NodeCountSignal : ISignal
{
    public abstract string Name { get; }

    public abstract Moves Watches { get; }

    /// <summary>What is counted, in a few words for a chart.</summary>
    protected abstract string Measure { get; }

    public virtual double HeadStart(int sign) => 0;

    public virtual bool IsOn(DetectorOptions options) => true;

    public Forecast Forecast(Recent recent)
    {
        Row RowAt(int age, int past) => Count(recent, age, past);
        var forecast = new UnitForecast<CountNoise>(
            recent, recent.Baselines, recent.ByAge(Ages(recent), age => RowAt(age, age + 1)),
            RowAt, new(Tuning.SmallestCountVariance));
        return new(recent.NodeCount, node => new(node), forecast.Residuals, (unit, run) =>
        {
            // A snapshot with hardly any edges says little about a node's share.
            var (rows, usual) =
                (forecast.Rows(run), Enumerable.Range(0, recent.Count).Average(age => recent.Graph(age).EdgeCount));
            return new(
                Measure, () => [.. rows.Select((row, age) => Shown(recent, age, run, unit.Source) ?? row.Values[unit.Source])],
                [.. rows.Select((row, age) => 4 * recent.Graph(age).EdgeCount > usual ? row.Rate(unit.Source) : double.NaN)]);
        });
    }

    public abstract string Describe(Comparison change, Subjects subjects);

    /// <summary>Each node's count in one snapshot, in a <see cref="Recent.NewRow"/>, and what it is a share of.</summary>
    /// <param name="recent">The snapshots.</param>
    /// <param name="age">The one to count.</param>
    /// <param name="past">For a count that depends on what is known: the age at which the past begins.</param>
    protected abstract Row Count(Recent recent, int age, int past);

    /// <summary>What a chart shows of a node, if that is not the count itself.</summary>
    protected virtual double? Shown(Recent recent, int age, int run, int node) => null;

    /// <summary>Only ages below this can be counted.</summary>
    protected virtual int Ages(Recent recent) => recent.Count;
}
