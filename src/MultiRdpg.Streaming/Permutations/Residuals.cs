using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Streaming.Permutations;

/// <summary>
/// Takes the persistence, the cycle and the steps of known incidents out of a view, so that under no further change any
/// order of its rows is as likely as any other. Each row that is left is a weighted sum of the snapshots' rows.
/// </summary>
internal sealed class Residuals
{
    private readonly double[][] _weights;
    private readonly double[] _levels;

    /// <param name="edges">The edges of each snapshot, oldest first.</param>
    /// <param name="phases">The phase of each, or null without a cycle. The first snapshot of a phase gives no row.</param>
    /// <param name="rho">The persistence.</param>
    /// <param name="steps">The snapshots with which a known step begins.</param>
    public Residuals(double[] edges, int[]? phases, double rho, int[] steps)
    {
        var first = rho > 0 ? 1 : 0;
        int[] Earlier(int t) => phases is null ? [] : [.. Enumerable.Range(first, t - first).Where(s => phases[s] == phases[t])];
        var kept = Enumerable.Range(0, edges.Length).Skip(first).Where(t => phases is null || Earlier(t).Length > 0).ToArray();
        _weights = Array.ConvertAll(kept, t => Weights(t, Earlier(t), edges.Length, first, rho));
        RemoveSteps(steps, edges.Length);
        _levels = Array.ConvertAll(
            kept, t => phases is null ? 0 : Math.Log(1 + edges.Where((_, s) => phases[s] == phases[t]).Average()));
        var mean = _levels.DefaultIfEmpty().Average();
        _levels = Array.ConvertAll(_levels, level => level - mean);
    }

    public int Count => _weights.Length;

    /// <summary>Of a vector for each snapshot, oldest first.</summary>
    public Gram Of(double[][] rows)
    {
        double[][] columns = [.. rows[0].Select((_, j) => Array.ConvertAll(rows, row => row[j]))];
        return Levelled(Gram.Of(Array.ConvertAll(
            _weights, weights => Array.ConvertAll(columns, column => Dense.Dot(weights, column)))));
    }

    /// <summary>
    /// xₜ − ρxₜ₋₁, less the mean of the earlier ones of its phase (Helmert's contrasts). Subtracting the mean of all of
    /// them would tie the rows together, and make p too small.
    /// </summary>
    private static double[] Weights(int t, int[] earlier, int count, int first, double rho)
    {
        var row = new double[count];
        var own = earlier.Length == 0 ? 1 : Math.Sqrt(earlier.Length / (earlier.Length + 1.0));
        foreach (var (s, weight) in earlier.Select(s => (s, -own / earlier.Length)).Append((t, own)))
        {
            row[s] += weight;
            row[s - first] -= rho * weight;
        }

        return row;
    }

    /// <summary>Regresses the rows on a constant and on what each step leaves in them, and keeps what remains.</summary>
    private void RemoveSteps(int[] steps, int count)
    {
        List<double[]> patterns = [.. steps.Select(step => Array.ConvertAll(_weights, row => row[step..].Sum()))];
        patterns.InsertRange(0, steps.Length > 0 ? [Array.ConvertAll(_weights, _ => 1.0)] : []);
        foreach (var (index, pattern) in patterns.Index())
        {
            if (Dense.Dot(pattern, pattern) is > 1e-9 and var length)
            {
                var along = new double[count];
                for (var i = 0; i < Count; i++)
                {
                    Dense.AddTo(along, _weights[i], pattern[i] / length);
                }

                for (var i = 0; i < Count; i++)
                {
                    Dense.AddTo(_weights[i], along, -pattern[i]);
                }

                patterns[(index + 1)..].ForEach(later => Dense.AddTo(later, pattern, -Dense.Dot(later, pattern) / length));
            }
        }
    }

    /// <summary>
    /// Quiet phases are noisier, and come in runs. Scales each row by the power of its phase's traffic that evens that out best.
    /// </summary>
    private Gram Levelled(Gram view)
    {
        var power = Enumerable.Range(0, 7).Select(step => step / 8.0)
            .MinBy(candidate => _levels.Select((level, i) => view[i, i] * Math.Exp(2 * candidate * level)).Sum());
        var scales = Array.ConvertAll(_levels, level => Math.Exp(power * level));
        return power == 0 ? view : Gram.Of(view.Count, (i, j) => view[i, j] * scales[i] * scales[j]);
    }
}
