using System.Runtime.CompilerServices;
using MultiRdpg.Sampling;

namespace MultiRdpg.Streaming.Permutations;

/// <summary>
/// Do the newest m snapshots differ from the rest, for some m? The contrast is the squared length of their sum. The largest
/// standardised contrast is ranked among those of random orderings of whole snapshots.
/// </summary>
internal sealed class PermutationScan
{
    public const int ShortestRun = 2;

    // So many orderings that reach the observed one fix p to within a third (Besag and Clifford, 1991).
    private const int StopAfter = 10;

    // Sums in another order must still tie.
    private const double Rounding = 1e-9;

    private readonly int _count;
    private readonly double[] _cells;

    // For each m, the contrast's exact mean over all orderings, and one over its standard deviation.
    private readonly double[] _means;
    private readonly double[] _scales;

    /// <param name="view">Its rows sum to zero, and some cell is not zero.</param>
    /// <param name="longestRun">The largest m.</param>
    public PermutationScan(Gram view, int longestRun)
    {
        var n = _count = view.Count;
        var unit = Math.Sqrt(view.SumOfSquares());
        _cells = [.. Enumerable.Range(0, n * n).Select(cell => view[cell / n, cell % n] / unit)];
        double[] diagonal = [.. Enumerable.Range(0, n).Select(i => _cells[i * (n + 1)])];
        double trace = diagonal.Sum(), squares = diagonal.Sum(value => value * value);
        (_means, _scales, Scores) = (new double[longestRun + 1], new double[longestRun + 1], new double[longestRun + 1]);
        for (var m = ShortestRun; m <= longestRun; m++)
        {
            // The chances that one, two, three and four given snapshots are all among the m.
            var p1 = (double)m / n;
            var p2 = p1 * (m - 1) / (n - 1);
            var p3 = p2 * (m - 2) / (n - 2);
            var p4 = p3 * (m - 3) / (n - 3);
            var together = p2 - (2 * p3) + p4;
            _means[m] = (p1 - p2) * trace;
            var variance = ((p1 - p2 - (6 * together)) * squares) + (together * (2 + (trace * trace))) - (_means[m] * _means[m]);
            _scales[m] = variance > 1e-6 ? 1 / Math.Sqrt(variance) : 0;
        }

        Score([.. Enumerable.Range(0, n).Reverse()], Scores);
        Run = Enumerable.Range(ShortestRun, longestRun + 1 - ShortestRun).MaxBy(m => Scores[m]);
    }

    /// <summary>For each m, the standardised contrast of the newest m.</summary>
    public double[] Scores { get; }

    /// <summary>The m that parts the snapshots best.</summary>
    public int Run { get; }

    public double PValue(int orderings, SeededRandom random)
    {
        int[] order = [.. Enumerable.Range(0, _count)];
        var (scores, made, reached) = (new double[Scores.Length], 0, 0);
        for (; made < orderings && reached < StopAfter; made++)
        {
            for (var i = 0; i < scores.Length - 1; i++)
            {
                var other = i + random.Next(_count - i);
                (order[i], order[other]) = (order[other], order[i]);
            }

            reached += Score(order, scores) >= Scores[Run] - Rounding ? 1 : 0;
        }

        return reached == StopAfter ? (double)reached / made : (1.0 + reached) / (1.0 + made);
    }

    /// <summary>Writes the standardised contrast of the first m for each m, and gives the largest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Score(int[] order, double[] scores)
    {
        var (best, contrast) = (double.NegativeInfinity, _cells[order[0] * (_count + 1)]);
        for (var m = ShortestRun; m < scores.Length; m++)
        {
            var row = _cells.AsSpan(order[m - 1] * _count, _count);
            var shared = 0.0;
            foreach (var earlier in order.AsSpan(0, m - 1))
            {
                shared += row[earlier];
            }

            contrast += shared + shared + row[order[m - 1]];
            scores[m] = (contrast - _means[m]) * _scales[m];
            best = scores[m] > best ? scores[m] : best;
        }

        return best;
    }
}
