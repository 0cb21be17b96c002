using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Terminal;

/// <summary>How many alerts would have been major under a few values of <c>--major-every</c>. Not thread-safe.</summary>
internal sealed class MajorRates
{
    private const double DaysInAMonth = 30;

    // Only those that are from 10 to 10,000 of a stream's snapshots long are shown.
    private static readonly int[] Days = [1, 7, 30, 90, 365, 1000];

    private readonly Dictionary<string, (DateTimeOffset First, DateTimeOffset Last, long Count, List<double> Alerts)>
        _streams = [];

    public void Add(Result result)
    {
        var (first, _, count, alerts) = _streams.GetValueOrDefault(result.Stream, (result.Time, result.Time, 0, []));
        _streams[result.Stream] = (first, result.Time, count + 1, alerts);
        if (result.Alert is { Kind: AlertKind.Change } alert)
        {
            alerts.Add(alert.MajorUpTo);
        }
    }

    /// <summary>Nothing if there was no alert.</summary>
    public IEnumerable<string> Lines()
    {
        var streams = _streams.Values.Where(each => each.Count > 1)
            .Select(each => (each.Count, Interval: (each.Last - each.First).TotalDays / (each.Count - 1), each.Alerts)).ToArray();
        var months = streams.Sum(each => each.Count * each.Interval) / DaysInAMonth;
        var all = streams.Sum(each => each.Alerts.Count);
        if (all == 0)
        {
            yield break;
        }

        var plain = streams.Sum(each => each.Alerts.Count(double.IsInfinity));
        yield return $"Alerts a month{(streams.Length > 1 ? " for each stream" : "")}: {Rate(all)}. "
            + $"Plain failures, {plain:N0} here, are always major. With them:";
        var fitting = Array.FindAll(Days, days => streams.Any(each => days / each.Interval is >= 10 and <= 10_000));
        foreach (var days in fitting.Length > 0 ? fitting : Days[..1])
        {
            var major = streams.Sum(each => each.Alerts.Count(upTo => upTo >= days / each.Interval));
            yield return $"  {$"--major-every {days}d",-20} {major,5:N0} major, {Rate(major)} a month";
        }

        string Rate(int alerts) => alerts / months is var rate && rate >= 10 ? $"{rate:N0}" : $"{rate:G2}";
    }
}
