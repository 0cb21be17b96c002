using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// The nodes among which a new group is sought: those whose fresh edges rose most. That keeps the work linear in the edges.
/// </summary>
internal sealed class GroupCandidates
{
    public const int Most = 512;

    // For each candidate, its degrees in the baseline together.
    private readonly double[] _usual = new double[Most];

    /// <param name="freshRows">Each node's fresh edges in each snapshot of a run.</param>
    /// <param name="baseline">Each node's degree in a few snapshots before those.</param>
    public GroupCandidates(float[][] freshRows, float[][] baseline)
    {
        var (fresh, usual) = (Sum(freshRows), Sum(baseline));
        Slots = new int[fresh.Length];
        Array.Fill(Slots, -1);
        foreach (var node in Enumerable.Range(0, fresh.Length).Where(node => fresh[node] >= Tuning.SharedPartners)
            .OrderByDescending(node => fresh[node] / MathF.Sqrt(baseline.Length + usual[node])).Take(Most))
        {
            _usual[Count] = 1 + usual[node];
            Slots[node] = Count++;
        }
    }

    public int Count { get; }

    /// <summary>Each node's place among the candidates, or -1.</summary>
    public int[] Slots { get; }

    /// <summary>
    /// For each candidate, a number whose product with another's is the partners that they share by chance. Where candidates had
    /// to be picked, they are the hubs of a large graph, which meet each other far more often than two nodes do on average.
    /// </summary>
    /// <param name="freshPairs">How many there are among the candidates.</param>
    public double[] Popularity(int freshPairs)
    {
        // As in Chung and Lu's model, a candidate gets fresh pairs in proportion to its usual degree.
        var total = _usual.Sum();
        var scale = Count == Most ? 2 * freshPairs * Math.Sqrt(Dense.Dot(_usual, _usual)) / (total * total) : 0;
        return Array.ConvertAll(_usual, usual => usual * scale);
    }

    private static float[] Sum(float[][] rows)
    {
        var sums = new float[rows[0].Length];
        foreach (var row in rows)
        {
            for (var node = 0; node < sums.Length; node++)
            {
                sums[node] += row[node];
            }
        }

        return sums;
    }
}
