using System.Globalization;
using CsCheck;
using MultiRdpg.Formats.Times;

namespace MultiRdpg.Monitor.Tests.Formats.Times;

public sealed class IntervalGridTests
{
    [Theory]
    [InlineData("Europe/Berlin", "1d", "2024-03-31T12:00+02:00", "2024-03-31T00:00+01:00", 23)]
    [InlineData("Europe/Berlin", "1d", "2024-10-27T23:30+01:00", "2024-10-27T00:00+02:00", 25)]
    [InlineData("Europe/Berlin", "6h", "2024-10-27T05:59+01:00", "2024-10-27T00:00+02:00", 7)]
    [InlineData("Europe/Berlin", "1h", "2024-10-27T02:30+02:00", "2024-10-27T02:00+02:00", 1)]
    [InlineData("Europe/Berlin", "1h", "2024-10-27T02:30+01:00", "2024-10-27T02:00+01:00", 1)]
    [InlineData("Europe/Berlin", "2h", "2024-03-31T03:10+02:00", "2024-03-31T03:00+02:00", 1)]
    [InlineData("Europe/Berlin", "1mo", "2024-04-01T00:30+02:00", "2024-04-01T00:00+02:00", 720)]
    [InlineData("Asia/Kathmandu", "1h", "2024-05-01T10:10+05:45", "2024-05-01T10:00+05:45", 1)]
    [InlineData("America/Sao_Paulo", "1d", "2018-11-04T12:00-02:00", "2018-11-04T01:00-02:00", 23)]
    [InlineData("America/Havana", "1d", "2024-11-03T00:30-05:00", "2024-11-03T00:00-04:00", 25)]
    [InlineData("Pacific/Apia", "1d", "2011-12-31T08:00+14:00", "2011-12-31T00:00+14:00", 24)]
    [InlineData("America/New_York", "1d", "1969-12-31T12:00-05:00", "1969-12-31T00:00-05:00", 24)]
    public void StartOf_AroundAChangeOfTheClock_IsTheLocalStart(string zone, string every, string time, string start, int hours)
    {
        var grid = new IntervalGrid(Interval.Parse(every), Zones.Parse(zone), from: null);

        Assert.Equal(
            (Ticks(start), Ticks(start) + (hours * TimeSpan.TicksPerHour)), (grid.StartOf(Ticks(time)), grid.EndOf(Ticks(time))));
    }

    [Fact]
    public void Intervals_InAnyZone_TileTheTimeAndAreThoseOfAFile() => Gen.Select(
        Gen.OneOf("Europe/Berlin", "Australia/Lord_Howe", "America/St_Johns", "Antarctica/Troll", "America/Santiago"),
        Gen.OneOf("15m", "1h", "90m", "2h", "6h", "1d"),
        Gen.OneOf("2024-03-10", "2024-03-31", "2024-04-07", "2024-09-08", "2024-10-06", "2024-10-27", "2024-11-03"),
        Gen.Int[-900, 900]).Sample(
        (name, length, day, minutes) =>
        {
            var (zone, every, time) =
                (Zones.Parse(name), Interval.Parse(length), Ticks($"{day}T00:00Z") + (minutes * TimeSpan.TicksPerMinute));
            var (topic, file) =
                (new IntervalGrid(every, zone, null), IntervalGrid.Holding(time - (90 * TimeSpan.TicksPerDay), every, zone));
            var (start, end) = (topic.StartOf(time), topic.EndOf(time));

            Assert.InRange(time, start, end - 1);
            Assert.Equal((start, start, end), (topic.StartOf(start), topic.StartOf(end - 1), topic.StartOf(end)));
            Assert.Equal((start, end), (file.StartOf(time), file.EndOf(time)));
            Assert.Equal(0, IntervalGrid.Holding(time, every, zone).IndexOf(time));
        },
        seed: "0000000000aa", iter: 3000, threads: 1);

    [Theory]
    [InlineData("time,from,to\n2024-10-27 00:30,a,b\n2024-10-27 23:30,b,c\n2024-10-28 00:10,c,d", "")]
    [InlineData("time,from,to\n27/10/2024 00:30,a,b\n27/10/2024 23:30,b,c\n28/10/2024 00:10,c,d", "")]
    [InlineData("time,from,to\n202410270030,a,b\n202410272330,b,c\n202410280010,c,d", "--from 2024-10-27")]
    [InlineData("time,from,to\n27|10|2024 00,a,b\n27|10|2024 23,b,c\n28|10|2024 00,c,d", "--date-format \"dd|MM|yyyy HH\"")]
    [InlineData("time,from,to\n26|10|2024 22Z,a,b\n27|10|2024 22Z,b,c\n27|10|2024 23Z,c,d", "--date-format \"%d|%m|%Y %H%z\"")]
    [InlineData("time,from,to\n45592,a,b\n45592.99,b,c\n45593,c,d", "--date-format excel")]
    [InlineData("time,from,to\n2024-10-26T22:30Z,a,b\n2024-10-27T22:30Z,b,c\n2024-10-27T23:10Z,c,d", "")]
    [InlineData("time,from,to\n1729981800,a,b\n1730068200,b,c\n1730070600,c,d", "")]
    public void Read_WithAZone_CutsAtLocalMidnightAndPutsBareTimesThere(string text, string options) => Assert.Equal(
        "2: 2024-10-26 22:00:00 a-b b-c | 2024-10-27 23:00:00 c-d",
        new Saved(text, $"--every 1d --zone Europe/Berlin {options}").Stream());

    private static long Ticks(string time) => DateTimeOffset.Parse(time, CultureInfo.InvariantCulture).UtcTicks;
}
