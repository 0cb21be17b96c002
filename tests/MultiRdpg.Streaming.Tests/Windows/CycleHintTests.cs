using MultiRdpg.Sampling;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Tests.Windows;

public class CycleHintTests
{
    [Theory]
    [InlineData(2, 60)]
    [InlineData(5, 60)]
    [InlineData(7, 42)]
    [InlineData(7, 1000)]
    [InlineData(24, 200)]
    [InlineData(168, 1400)]
    public void Find_QuietPhasesWithNoiseAndAShift_GivesThePeriod(int period, int length)
    {
        double Level(int t) => (t % period < period - Math.Max(1, period * 2 / 7) ? 0 : -1.2) + (t > length * 0.6 ? 0.7 : 0);
        var found = Hints(100, random => Enumerable.Range(0, length).Select(t => Level(t) + (0.15 * random.NextGaussian())));
        Assert.InRange(found.Count(hint => hint == period), 95, 100);
    }

    [Theory]
    [InlineData(24, 240)]
    [InlineData(288, 2048)]
    public void Find_SmoothDays_GivesTheDay(int period, int length)
    {
        var found = Hints(20, random => Enumerable.Range(0, length)
            .Select(t => Math.Sin(2 * Math.PI * t / period) + (0.2 * random.NextGaussian())));
        Assert.All(found, hint => Assert.Equal(period, hint));
    }

    [Fact]
    public void Find_DaysOfUnevenStrengthWithTwoPeaks_GivesTheDayAndNotItsHalf()
    {
        static IEnumerable<double> Levels(SeededRandom random) => Enumerable.Range(0, 25)
            .Select(_ => 1 + (0.5 * random.NextGaussian()))
            .SelectMany(strength => Enumerable.Range(0, 24), (strength, hour) =>
                (strength * Math.Sin(Math.PI * hour / 12)) + (0.5 * Math.Sin(Math.PI * hour / 6))
                + (0.2 * random.NextGaussian()));
        Assert.All(Hints(20, Levels), hint => Assert.Equal(24, hint));
    }

    [Theory]
    [InlineData(24 * 12, 24)]
    [InlineData(24 * 16, 168)]
    [InlineData(24 * 56, 168)]
    public void Find_DaysWithinWeeks_GivesTheWeekOnceItHasRepeated(int hours, int expected)
    {
        double Level(int t) => (t % 24 is >= 8 and < 18 ? 0 : -2) + (t / 24 % 7 < 5 ? 0 : -1);
        Assert.All(
            Hints(10, random => Enumerable.Range(0, hours).Select(t => Level(t) + (0.15 * random.NextGaussian()))),
            hint => Assert.Equal(expected, hint));
    }

    [Theory]
    [InlineData(0.0, 0.0, 0.0)]
    [InlineData(0.5, 0.0, 0.0)]
    [InlineData(0.9, 0.0, 0.0)]
    [InlineData(1.0, 0.0, 0.0)]
    [InlineData(0.0, 0.03, 0.0)]
    [InlineData(0.9, 0.1, 0.0)]
    [InlineData(0.0, 0.0, 0.05)]
    public void Find_WanderingShiftsOrSpikes_IsRarelyWrong(double memory, double shiftRate, double spikeRate)
    {
        IEnumerable<double> Levels(SeededRandom random)
        {
            var (level, noise, length) = (0.0, 0.0, 15 + random.Next(400));
            for (var t = 0; t < length; t++)
            {
                level = random.NextDouble() < shiftRate ? random.NextGaussian() : level;
                noise = (memory * noise) + (0.15 * random.NextGaussian());
                yield return level + noise + (random.NextDouble() < spikeRate ? 2 : 0);
            }
        }

        Assert.InRange(Hints(1000, Levels).Count(hint => hint is not null), 0, 3);
    }

    [Fact]
    public void Find_NoNoiseAndNoCycle_GivesNothing()
    {
        Func<int, int>[] shapes =
            [_ => 0, _ => 500, t => t, t => t * t, t => t < 90 ? 500 : 0, t => t == 90 ? 500 : 0, t => (int)Math.Exp(t / 10.0)];
        Assert.All(shapes, shape => Assert.Null(CycleHint.Find(Enumerable.Range(0, 200).Select(shape))));
        Assert.Null(CycleHint.Find([]));
    }

    [Fact]
    public void Find_ExactRepeats_GivesThePeriodAndNotAMultiple() =>
        Assert.Equal(7, CycleHint.Find(Enumerable.Range(0, 300).Select(t => t % 7 < 5 ? 400 : 0)));

    private static int?[] Hints(int trials, Func<SeededRandom, IEnumerable<double>> logLevels) =>
    [
        .. Enumerable.Range(0, trials)
            .Select(trial =>
                CycleHint.Find(logLevels(SeededRandom.For(0, "cycle", trial)).Select(level => (int)(500 * Math.Exp(level))))),
    ];
}
