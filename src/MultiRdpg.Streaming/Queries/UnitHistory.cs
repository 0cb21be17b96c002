namespace MultiRdpg.Streaming.Queries;

/// <summary>One measure in each kept snapshot.</summary>
/// <param name="Measure">What was counted, in a few words.</param>
/// <param name="Values">One for each snapshot; null where there is none, as for the share sent by a silent node.</param>
/// <param name="Low">The lower end of its usual range: the 5th percentile of the earlier snapshots. Null without any.</param>
/// <param name="High">The 95th percentile.</param>
internal sealed record MeasureHistory(string Measure, IReadOnlyList<double?> Values, double? Low, double? High)
{
    public static MeasureHistory Of(string measure, IEnumerable<double> values, int earlier)
    {
        double?[] all = [.. values.Select(value => double.IsFinite(value) ? value : (double?)null)];
        double[] usual = [.. all.Take(earlier).OfType<double>().Order()];
        var cut = usual.Length / 20;
        return usual.Length == 0 ? new(measure, all, null, null) : new(measure, all, usual[cut], usual[^(cut + 1)]);
    }
}

/// <summary>The mean traffic with one partner in a snapshot: its weight if weights are watched, otherwise its edges.</summary>
/// <param name="Id">The other node, or the other community.</param>
/// <param name="Before">In the earlier snapshots.</param>
/// <param name="Since">In the later ones.</param>
/// <param name="ShareSent">How much of it went to the partner. Null unless direction is watched.</param>
/// <param name="LastSeen">The newest snapshot with an edge between the two.</param>
internal sealed record Partner(string Id, double Before, double Since, double? ShareSent, DateTime LastSeen);

/// <summary>What a node or a community did in the kept snapshots.</summary>
/// <param name="Times">Of the snapshots, oldest first.</param>
/// <param name="Earlier">How many of them are the earlier ones, with which the rest are compared.</param>
/// <param name="Series">Its measures over time.</param>
/// <param name="PartnerCount">How many partners it had in all. It is not its own partner.</param>
/// <param name="Partners">Skips and takes so many partners, the one with the most traffic in either period first.</param>
internal sealed record UnitHistory(
    IReadOnlyList<DateTime> Times, int Earlier, IReadOnlyList<MeasureHistory> Series, int PartnerCount,
    Func<int, int, Partner[]> Partners);

/// <summary>The mean traffic in a snapshot from the community of each row to that of each column.</summary>
/// <param name="Communities">The rows and columns.</param>
/// <param name="Values">Edges. Symmetric unless direction is watched.</param>
/// <param name="Period">The snapshots that were counted.</param>
internal sealed record CommunityFlows(
    IReadOnlyList<Community> Communities, IReadOnlyList<IReadOnlyList<double>> Values, ComparedPeriod Period);
