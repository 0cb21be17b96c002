using MultiRdpg.Sampling;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Tests.Forecasts;

public sealed class BaselineKernelTests
{
    private const int Units = 24;
    private const int Run = 2;
    private const float Smallest = 0.1f;

    [Theory]
    [InlineData(5)]
    [InlineData(32)]
    public void FitAndResiduals_RandomCounts_AreThoseOfAPlainLoop(int ages)
    {
        var random = SeededRandom.For(ages, "rows");
        float[] Draw(int most) => [.. Enumerable.Range(0, Units).Select(_ => random.Next(30) == 0 ? 500f : random.Next(most))];
        Row[] rows = [.. Enumerable.Range(0, ages).Select(_ => new Row(Draw(20), Draw(8)))];
        uint[] allowed = [.. Enumerable.Range(0, Units).Select(_ => (uint)(random.NextBits() | random.NextBits()))];
        const uint SamePhase = 1 << 4;

        var fit = BaselineKernel<CountNoise>.Fit(rows, allowed, Run, Smallest);
        var residuals = BaselineKernel<CountNoise>.Residuals(
            rows, allowed, 1, SamePhase, fit, [.. Enumerable.Repeat(0.5f, Units)], 2);

        Assert.All(Enumerable.Range(0, Units), unit =>
        {
            bool Allows(int age) => ((allowed[unit] >> age) & 1) == 1;
            (double Value, double Exposure) At(int age) => (rows[age].Values[unit], rows[age].Exposures![unit]);
            int[] used = [.. Enumerable.Range(Run, ages - Run).Where(age => Allows(age) && At(age).Exposure > 0)];
            var (rate, squares) = PlainFit(used, At);
            Assert.Equal(used.Length, fit.Snapshots[unit]);
            Assert.Equal(rate, fit.Rates[unit], 1e-3 * (1 + rate));
            Assert.Equal(squares, fit.Squares[unit], 1e-3 * (1 + squares));

            var (value, exposure) = At(1);
            value = Math.Min(value, Math.Max(rate * exposure, value - 1));
            var error = Error(value, rate * exposure);
            error = Allows(4) && At(4).Exposure > 0
                ? Math.Clamp(Error(value, At(4).Value / At(4).Exposure * exposure), Math.Min(0, error), Math.Max(0, error))
                : error;
            var share = exposure * used.Length / used.Sum(age => At(age).Exposure);
            var variance = 0.5 * (1 + (share * Run / used.Length)) / Math.Sqrt(Math.Clamp(share, 1 / Tuning.VolumeRatio, 1));
            var expected = used.Length < 2 || !Allows(1) ? 0 : 2 * error / Math.Sqrt(variance);
            Assert.Equal(expected, residuals[unit], 1e-2);
        });
    }

    [Fact]
    public void Fit_OneHugeSnapshot_LeavesNoMark()
    {
        Row[] rows = [.. Enumerable.Range(0, 20)
            .Select(age => new Row([.. Enumerable.Repeat(age == 3 ? 5000f : 9 + (age % 3), 8)], null, 1))];

        Assert.Equal(
            10, BaselineKernel<CountNoise>.Fit(rows, [.. Enumerable.Repeat(uint.MaxValue, 8)], 1, Smallest).Rates[0], 0.3);
    }

    private static double Error(double value, double expected) => 4 * (Math.Pow(value + 1, 0.25) - Math.Pow(expected + 1, 0.25));

    private static (double Rate, double Squares) PlainFit(int[] ages, Func<int, (double Value, double Exposure)> at)
    {
        if (ages.Length == 0)
        {
            return default;
        }

        double Mean(Func<int, double> value, Func<int, double> weight) =>
            ages.Sum(age => Math.Pow(Tuning.BaselineDecay, age - Run) * weight(age) * value(age))
            / ages.Sum(age => Math.Pow(Tuning.BaselineDecay, age - Run) * weight(age) * at(age).Exposure);
        double[] rates = [.. ages.Select(age => at(age).Value / at(age).Exposure).Order()];
        var trim = ages.Length > Tuning.ShortestPast ? 1 : 0;
        var first = Mean(
            age => Math.Clamp(at(age).Value / at(age).Exposure, rates[trim], rates[^(1 + trim)]) * at(age).Exposure, _ => 1);
        double Square(int age) => Math.Pow(Error(at(age).Value, first * at(age).Exposure), 2);
        double[] squares = [.. ages.Select(Square).OrderDescending()];
        var evidence = ages.Sum(age => Math.Min(1, Math.Max(at(age).Value, first * at(age).Exposure)));
        var limit = Tuning.Outlier * Tuning.Outlier
            * Math.Max(Smallest, (squares.Skip(1).Sum() + squares.ElementAtOrDefault(1)) / (evidence + 1e-9));
        return (
            Mean(age => at(age).Value, age => Math.Pow(limit / Math.Max(limit, Square(age)), 2)),
            squares.Sum(each => Math.Min(each, limit)));
    }
}
