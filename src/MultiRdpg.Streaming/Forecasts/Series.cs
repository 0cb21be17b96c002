namespace MultiRdpg.Streaming.Forecasts;

/// <summary>What a signal saw of one unit, by age.</summary>
/// <param name="Measure">What was counted, in a few words for a chart.</param>
/// <param name="Values">Gives the numbers as a person would count them, which only an alert needs.</param>
/// <param name="Levels">
/// The same without the network's volume and cycle, so that any two snapshots compare. NaN where a snapshot could not have
/// shown the unit, as a night cannot.
/// </param>
internal sealed record Series(string Measure, Func<double[]> Values, double[] Levels)
{
    /// <summary>Turns a level that is a root or a logarithm back.</summary>
    public Func<double, double> Untransform { get; init; } = level => level;

    /// <summary>The mean of the known levels from one age up to but not including another; NaN if there are none.</summary>
    public double Mean(int from, int to) =>
        Levels.Take(to).Skip(from).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    /// <summary>How far the run lies from the snapshots before it, relative to those; 1 if they had nothing.</summary>
    public double Effect(int run)
    {
        var before = Untransform(Mean(run, run + Tuning.LongestOnset)) is var mean && double.IsNaN(mean) ? 0 : mean;
        var effect = Math.Abs(Untransform(Mean(0, run)) - before) / Math.Abs(before);
        return double.IsNaN(effect) ? 0 : double.IsFinite(effect) ? effect : 1;
    }
}
