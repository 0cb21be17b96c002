using System.Globalization;
using MultiRdpg.Reports.Drawing;

namespace MultiRdpg.Monitor.Tests.Reports.Drawing;

public class TimeScaleTests
{
    [Theory]
    [InlineData("2000-01-03", "2002-06-17", "Apr 2000", "Apr 2002")]
    [InlineData("2024-01-03", "2024-02-20", "8 Jan 2024", "19 Feb 2024")]
    [InlineData("2024-01-01 22:10", "2024-01-02 05:00", "23:00 1 Jan", "05:00 2 Jan")]
    [InlineData("0001-01-01", "9999-12-31", "1000", "9000")]
    public void Of_ASpan_IsLabelledAtRoundTimes(string first, string last, string firstLabel, string lastLabel)
    {
        var ticks = TimeScale.Of(Ticks(first), Ticks(last), TimeZoneInfo.Utc).Ticks;
        Assert.Equal((firstLabel, lastLabel), (ticks[0].Label.Replace('\n', ' '), ticks[^1].Label.Replace('\n', ' ')));
    }

    [Fact]
    public void Of_AnySpan_HasAFewLabels()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 2000; trial++)
        {
            var first = random.NextInt64(DateTime.MaxValue.Ticks);
            var last = Math.Min(DateTime.MaxValue.Ticks, first + (long)Math.Pow(10, 18.6 * random.NextDouble()) - 1);
            var zone = TimeZoneInfo.FindSystemTimeZoneById(trial % 2 == 0 ? "UTC" : "America/New_York");
            Assert.InRange(TimeScale.Of(first, last, zone).Ticks.Count, 1, 11);
        }
    }

    private static long Ticks(string time) => DateTime.Parse(time, CultureInfo.InvariantCulture).Ticks;
}
