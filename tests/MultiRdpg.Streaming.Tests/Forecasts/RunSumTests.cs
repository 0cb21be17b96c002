using MultiRdpg.Sampling;
using MultiRdpg.Streaming.Forecasts.Kernels;

namespace MultiRdpg.Streaming.Tests.Forecasts;

public sealed class RunSumTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 24)]
    [InlineData(3, 8)]
    [InlineData(6, 40)]
    public void Of_RandomResiduals_IsThePlainLoopsClippedSum(int run, int units)
    {
        var random = SeededRandom.For(run, "residuals");
        float[][] rows = [.. Enumerable.Range(0, run)
            .Select(_ => Enumerable.Range(0, units).Select(_ => (float)random.NextGaussian()).ToArray())];

        var sums = RunSum.Of(rows, sign: -1);

        Assert.All(sums, (sum, unit) =>
        {
            float[] own = [.. rows.Select(row => -row[unit]).OrderDescending()];
            var limit = run == 1 ? float.MaxValue : Math.Max(0, own[Math.Min(2, run - 1)]);
            Assert.Equal(own.Sum(residual => Math.Min(residual, limit)) / Math.Sqrt(run), sum, 1e-5);
        });
        Assert.Equal(Enumerable.Range(0, units).OrderByDescending(unit => sums[unit]).Take(8), RunSum.Worst(sums, units, 8));
    }
}
