using MultiRdpg.Sampling;
using MultiRdpg.Streaming.Calibrations;

namespace MultiRdpg.Streaming.Tests.Calibrations;

public sealed class CalibrationTests
{
    private static readonly Tail Prior = new(Median: 20, Scale: 12);

    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    [InlineData(50)]
    public void Fit_SquaresWithAnExponentialTail_FindsItsScaleAndItsChances(double scale)
    {
        var tails = Enumerable.Range(0, 40).Select(seed => Exponential(scale, seed).Fit(1, new(0, scale), 1, 0)).ToArray();

        Assert.Equal(1, tails.Average(tail => tail.Scale) / scale, 0.1);
        Assert.Equal(Math.Log(1000), tails.Average(tail => tail.Surprise(Math.Sqrt(scale * Math.Log(1000)))), 0.8);
    }

    [Fact]
    public void Fit_OneValueInTenIsAnIncident_GivesAboutTheSameTail()
    {
        var calm = Exponential(3, seed: 1);
        var troubled = calm with { Values = [.. calm.Values.Select((value, i) => i % 10 == 0 ? (byte)200 : value)] };

        Assert.Equal(1, troubled.Fit(1, Prior, 1, 0).Scale / calm.Fit(1, Prior, 1, 0).Scale, 0.25);
    }

    [Fact]
    public void Fit_AYoungStream_IsMoreCautiousThanAnOldOne()
    {
        var old = Exponential(2, seed: 2);
        var young = old with { Values = old.Values[..8] };

        Assert.Equal(Prior, Track.Empty.Fit(1, Prior, 1, 0));
        Assert.True(young.Fit(1, Prior, 1, 0).Surprise(6) < old.Fit(1, Prior, 1, 0).Surprise(6) * 0.75);
    }

    [Fact]
    public void Fit_TheValuesOfTheRunItself_AreLeftOut()
    {
        var track = Exponential(2, seed: 3);
        Track Then(float value) => Enumerable.Repeat(value, 6).Aggregate(track, (all, each) => all.With(each));

        Assert.Equal(Then(0).Fit(6, Prior, 1, 0), Then(5).Fit(6, Prior, 1, 0));
    }

    [Theory]
    [InlineData(20, 30)]
    [InlineData(20, 300)]
    [InlineData(50, 1000)]
    public void SnapshotsBetween_ARestlessStream_PassesAboutAsManyAlertsAsWereAsked(int alertEvery, int asked)
    {
        const int Steps = 200_000;
        const double Threshold = 6;
        var (random, history, major) = (SeededRandom.For(asked, "alerts"), AlertHistory.Empty, 0);
        for (var step = 0; step < Steps; step += alertEvery)
        {
            var surprise = Threshold * Math.Pow(1 - random.NextDouble(), -1 / 1.2);
            major += history.SnapshotsBetween(surprise, Threshold, step) >= asked ? 1 : 0;
            history = history.With(step, surprise);
        }

        Assert.InRange((double)major * asked / Steps, 0.5, 1.3);
    }

    [Theory]
    [InlineData(0.5, 0)]
    [InlineData(100, 50)]
    [InlineData(1000, 75)]
    [InlineData(4000, 90)]
    [InlineData(double.PositiveInfinity, 100)]
    public void Score_SoManySnapshotsBetween_IsAsTheManualSays(double snapshots, int score) =>
        Assert.Equal(score, AlertHistory.Score(snapshots));

    [Fact]
    public void PValue_AStreamWithoutAChange_IsSmallNoMoreOftenThanItSays()
    {
        var values = Streams.Run(Streams.Lively(400, nodes: 40))[16..].Select(result => result.Change!.PValue).ToArray();

        Assert.All(
            (double[])[0.01, 0.05, 0.2], level => Assert.InRange(values.Count(p => p <= level), 0, 1.5 * level * values.Length));
        Assert.Contains(values, p => p < 0.2);
    }

    private static Track Exponential(double scale, int seed)
    {
        var random = SeededRandom.For(seed, "values");
        return Enumerable.Range(0, 128)
            .Aggregate(Track.Empty, (track, _) => track.With((float)Math.Sqrt(-scale * Math.Log(1 - random.NextDouble()))));
    }
}
