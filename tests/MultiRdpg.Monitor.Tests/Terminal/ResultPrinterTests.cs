using MultiRdpg.Monitor.Terminal;
using MultiRdpg.Monitor.Tests.Reports;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Tests.Terminal;

public class ResultPrinterTests
{
    [Fact]
    public void Print_HostileTextInColour_SendsNoEscapeButItsOwn()
    {
        using var output = new StringWriter();
        var printer = new ResultPrinter(output, colour: true);
        printer.Print(Samples.Result("plain", 0));
        var result = Samples.Alerting(Samples.Hostile, 5, onset: 3, Samples.Hostile);
        printer.Print(result with { Alert = result.Alert! with { Summary = Samples.Hostile } });
        printer.PrintSummary();

        var lines = output.ToString().Replace("\e[1;31m", "").Replace("\e[1m", "").Replace("\e[0m", "")
            .Split(Environment.NewLine);
        Assert.Contains("\e[1;31m2024-01-06", output.ToString());
        Assert.DoesNotContain(lines, line => line.Any(letter => char.IsControl(letter) || letter == '\u202e'));
        Assert.Equal(4, lines.Count(line => line.Contains(Samples.HostileAsShown)));
        Assert.Equal(lines[0].IndexOf("stream", StringComparison.Ordinal), lines[1].IndexOf("plain", StringComparison.Ordinal));
    }

    [Fact]
    public void PrintSummary_AlertsOfDifferentRarity_SaysHowManyEachSettingWouldHaveMadeMajor()
    {
        using var output = new StringWriter();
        var printer = new ResultPrinter(output);
        double[] rarities = [20, 50, 200, double.PositiveInfinity];
        for (var day = 0; day < 120; day++)
        {
            var result = Samples.Alerting("shop", day, onset: day, "redis");
            printer.Print(result with { Alert = day % 30 == 9 ? result.Alert! with { MajorUpTo = rarities[day / 30] } : null });
        }

        printer.PrintSummary();

        Assert.Contains("Alerts a month: 1. Plain failures, 1 here, are always major.", output.ToString());
        Assert.Matches(@"--major-every 30d +3 major, 0\.75 a month\s+--major-every 90d +2 major, 0\.5 a month\s+--major-every 365d +1 ", output.ToString());
    }

    [Fact]
    public void Print_ASpikeAndARecovery_NamesEachAndCountsNeitherAsAnAlert()
    {
        using var output = new StringWriter();
        var printer = new ResultPrinter(output);
        var change = Samples.Alerting("shop", 5, onset: 3, "redis");
        var alert = change.Alert!;

        printer.Print(Samples.Result("shop", 4) with { Spike = alert with { Kind = AlertKind.Spike, Summary = "redis\e jumped." } });
        printer.Print(change);
        printer.Print(change with { Alert = alert with { Kind = AlertKind.Recovery, Summary = "redis is back." } });
        printer.PrintSummary();

        Assert.Contains(@">> Spike: redis\u001b jumped.", output.ToString());
        Assert.Matches(@"RECOVERY .*\s+>> Recovered at 2024-01-04: redis is back\.", output.ToString());
        Assert.Contains("3 snapshots of 1 stream, 1 alert, 1 recovery, 1 spike.", output.ToString());
    }
}
