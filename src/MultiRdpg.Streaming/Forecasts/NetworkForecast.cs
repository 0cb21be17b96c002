using MathNet.Numerics.Statistics;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Forecasts;

/// <summary>
/// Forecasts one number of the whole network from the history. Without a cycle it stays at its recent median. With one, each
/// earlier cycle makes a forecast: what it showed at this phase, plus how far the recent snapshots lay above it. The median
/// of those counts.
/// </summary>
internal sealed class NetworkForecast
{
    // The median absolute deviation of a normal distribution is its standard deviation over this.
    private const double DeviationsPerMedian = 1.48;

    private readonly double[] _values;
    private readonly Cycle _cycle;

    // The ages of the onsets at which the number moved and has stayed.
    private readonly int[] _steps;
    private readonly Dictionary<int, double> _errors = [];

    /// <param name="recent">The cycle and the incidents.</param>
    /// <param name="signal">The signal's name.</param>
    /// <param name="values">By age, on a scale where steps add; NaN where unknown.</param>
    public NetworkForecast(Recent recent, string signal, IEnumerable<double> values)
    {
        var incidents = Array.FindAll(recent.Exclusions, each => each.Of.Network.Contains(signal));
        _cycle = recent.Cycle;
        _steps = [.. incidents.Where(each => !each.HasEnded).Select(each => each.Onset)];
        _values = [.. values];
        foreach (var ended in incidents.Where(each => each.HasEnded && each.End + 1 < _values.Length))
        {
            Array.Fill(_values, double.NaN, ended.End + 1, Math.Min(ended.Onset, _values.Length - 1) - ended.End);
        }
    }

    /// <inheritdoc cref="Forecast.Residuals"/>
    /// <param name="run">The length of the run.</param>
    /// <param name="residual">Of an age in it, given its forecast and the standard error that this has usually had.</param>
    public float[][]? Residuals(int run, Func<int, double, double, double> residual)
    {
        if (Level(0, run).Length < Tuning.ShortestBaseline)
        {
            return null;
        }

        // A network's numbers wander, so a run's errors count as halfway between independent and one and the same.
        var wander = Math.Sqrt(Math.Sqrt(run));
        var usual = Math.Max(UsualError(run), Tuning.SmallestNetworkError);
        return [.. Expected(0, run).Select((forecast, age) => double.IsNaN(_values[age])
            ? 0
            : residual(age, forecast.Value, wander * Math.Max(usual, forecast.Spread)))
            .Select(value => new[] { double.IsFinite(value) ? (float)value : 0 })];
    }

    /// <summary>Whether a snapshot has a value that belongs to no incident which has ended.</summary>
    public bool Knows(int age) => double.IsFinite(_values[age]);

    /// <summary>
    /// The forecast of the ages from <paramref name="first"/> up to the run's, and how far the cycles disagree on each.
    /// </summary>
    private (double Value, double Spread)[] Expected(int first, int run)
    {
        var level = Level(first, run);
        var ages = Enumerable.Range(first, run - first).ToArray();
        if (_cycle.Period == 1 || level.Length == 0)
        {
            var median = ArrayStatistics.MedianInplace(Array.ConvertAll(level, age => _values[age]));
            return Array.ConvertAll(ages, _ => (median, 0.0));
        }

        var cycles = Enumerable.Range(1, History.Cycles).Select(cycle => FromCycle(cycle, ages, level, run)).ToArray();
        return [.. ages.Select((_, i) =>
        {
            double[] forecasts = [.. cycles.Select(cycle => cycle[i]).Where(double.IsFinite)];
            var median = ArrayStatistics.MedianInplace(forecasts);
            var spread = forecasts.Select(other => Math.Abs(other - median)).DefaultIfEmpty().Median();
            return (median, DeviationsPerMedian * spread);
        })];
    }

    /// <summary>
    /// The newest ages before the run that have a value, and no step between them and the first age to forecast.
    /// </summary>
    private int[] Level(int first, int run) =>
        [.. Enumerable.Range(run, Math.Max(0, _values.Length - run))
            .TakeWhile(age => !_steps.Any(step => step >= first && step < age))
            .Where(age => double.IsFinite(_values[age])).Take(Tuning.WarmUp)];

    /// <summary>
    /// Since that cycle the clocks may have gone forward or back. It is tried an hour early and late too, and that counts
    /// if it fits plainly better.
    /// </summary>
    private double[] FromCycle(int cycle, int[] ages, int[] level, int run)
    {
        var (best, least) = (Array.ConvertAll(ages, _ => double.NaN), double.PositiveInfinity);
        foreach (var hours in _cycle.SlotsInAnHour > 0 ? (ReadOnlySpan<int>)[0, -1, 1] : [0])
        {
            var slots = (cycle * _cycle.Period) + (hours * _cycle.SlotsInAnHour);
            var oldest = _cycle.Earlier(ages[^1], slots) is >= 0 and var onset ? onset : _cycle.Earlier(ages[0], slots);
            double Then(int age) => _cycle.Earlier(age, slots) is var then && then >= run
                && !_steps.Any(step => step >= Math.Min(then, oldest) && step < Math.Max(then, oldest))
                    ? _values[then]
                    : double.NaN;

            double[] offsets = [.. level.Select(age => _values[age] - Then(age)).Where(double.IsFinite)];
            var offset = offsets.Length > 0 ? offsets.Median() : _steps.Length == 0 ? 0 : double.NaN;
            var forecasts = Array.ConvertAll(ages, age => Then(age) + offset);
            var misfit = offsets.Select(other => other - offset).Concat(ages.Select((age, i) => _values[age] - forecasts[i]))
                .Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty(double.PositiveInfinity).Average();
            misfit /= hours == 0 ? 1 : Tuning.PlainShare;
            (best, least) = misfit < least ? (forecasts, misfit) : (best, least);
        }

        return best;
    }

    /// <summary>The root mean square of the errors one step ahead before the run, with the largest tenth clipped.</summary>
    private double UsualError(int run)
    {
        double[] errors = [.. Enumerable.Range(run, Math.Min(Recent.Longest, _values.Length - 1 - run))
            .Select(ErrorAt).Where(double.IsFinite).Select(Math.Abs).Order()];
        var limit = errors.Length == 0 ? 0 : errors[^(1 + (errors.Length / 10))];
        var prior = Tuning.FirstNetworkError * Tuning.FirstNetworkError / (1.0 + (errors.Length * errors.Length));
        return Math.Sqrt(
            prior + (errors.Sum(error => Math.Min(error, limit) * Math.Min(error, limit)) / Math.Max(1, errors.Length)));
    }

    private double ErrorAt(int age)
    {
        if (!_errors.TryGetValue(age, out var error))
        {
            _errors[age] = error = _steps.Contains(age) ? double.NaN : _values[age] - Expected(age, age + 1)[0].Value;
        }

        return error;
    }
}
