using System.Runtime.InteropServices;

namespace MultiRdpg.Streaming.Queries;

/// <summary>Adds up the traffic of one node or community with each of its partners.</summary>
/// <param name="times">Of the snapshots.</param>
/// <param name="earlier">How many of them count as before.</param>
/// <param name="directed">Whether direction is watched.</param>
internal sealed class PartnerTally(DateTime[] times, int earlier, bool directed)
{
    private readonly Dictionary<int, Sums> _partners = [];

    /// <summary>Snapshots must come in order.</summary>
    public void Add(int snapshot, int partner, double amount, double sent, double received)
    {
        ref var sums = ref CollectionsMarshal.GetValueRefOrAddDefault(_partners, partner, out _);
        (snapshot < earlier ? ref sums.Before : ref sums.Since) += amount;
        (sums.Sent, sums.Received, sums.Last) = (sums.Sent + sent, sums.Received + received, snapshot);
    }

    public UnitHistory ToHistory(Func<int, string> nameOf, params IEnumerable<(string Measure, double[] Values)> series) => new(
        times, earlier, [.. series.Select(each => MeasureHistory.Of(each.Measure, each.Values, earlier))], _partners.Count,
        (skip, take) =>
        [
            // Only the page that is asked for is sorted, which matters for a hub.
            .. _partners.Keys.OrderBy(partner => (-Math.Max(Before(partner), Since(partner)), partner)).Skip(skip).Take(take)
                .Select(partner => new Partner(
                    nameOf(partner), Before(partner), Since(partner), ShareSent(_partners[partner]),
                    times[_partners[partner].Last])),
        ]);

    private double Before(int partner) => _partners[partner].Before / Math.Max(1, earlier);

    private double Since(int partner) => _partners[partner].Since / Math.Max(1, times.Length - earlier);

    private double? ShareSent(Sums sums) =>
        directed && sums.Sent + sums.Received > 0 ? sums.Sent / (sums.Sent + sums.Received) : null;

    private struct Sums
    {
        public double Before, Since, Sent, Received;
        public int Last;
    }
}
