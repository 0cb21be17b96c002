namespace MultiRdpg.Monitor.Tests.Replay;

[Trait("Needs", "Data")]
public sealed class KnownEventTests
{
    [Theory]
    [InlineData("enron.csv", "--every 7d --from 2000-01-03", 14, "2002-03-18", "2002-04-08")] // The mail all but ends.
    [InlineData("mit_reality.csv", "--every 1d --period 7", 14, "2004-12-13", "2004-12-28")] // The winter break.
    public async Task Replay_ARealNetwork_RaisesFewAlertsAndOneForItsKnownEvent(
        string file, string options, int most, string first, string last)
    {
        var run = await Cli.RunAsync(
            ["replay", Outside.Data($"data/{file}"), "--json", "--permutations", "0", .. options.Split(' ')]);

        var onsets = run.Json().Where(result => result.GetProperty("status").GetString() == "change")
            .Select(result => result.GetProperty("alert").GetProperty("onsetTime").GetString()![..10]).ToArray();
        Assert.InRange(onsets.Length, 1, most);
        Assert.Contains(onsets, day => string.CompareOrdinal(day, first) >= 0 && string.CompareOrdinal(day, last) <= 0);
    }
}
