using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Streaming.Changes;

/// <summary>A run of snapshots parted at an onset: how much each weighs in the mean before it, and in the mean since.</summary>
internal sealed record Split(double[] Before, double[] After)
{
    /// <summary>The variance of the difference between the two means, if each snapshot has variance 1.</summary>
    public double Noise => Dense.Dot(Before, Before) + Dense.Dot(After, After);

    /// <summary>The newest snapshots against the others. With a cycle, each is set against those of its own phase.</summary>
    public static Split Of(int count, int run, int period)
    {
        double[] before = new double[count], after = new double[count];
        var onset = count - run;
        var matched = Enumerable.Range(onset, run).Where(t => t % period < onset).ToArray();
        if (matched.Length == 0)
        {
            return Of(count, run, 1);
        }

        foreach (var t in matched)
        {
            after[t] = 1.0 / matched.Length;
            var peers = ((onset - 1 - (t % period)) / period) + 1;
            for (var s = t % period; s < onset; s += period)
            {
                before[s] += after[t] / peers;
            }
        }

        return new(before, after);
    }

    public (double Before, double After) Means(double[] values) => (Dense.Dot(Before, values), Dense.Dot(After, values));

    /// <summary>The standard error of the difference between the two means, going by the scatter before the onset.</summary>
    public double Error(double[] values)
    {
        var mean = Dense.Dot(Before, values);
        return Math.Sqrt(Noise * Dense.Dot(Before, Array.ConvertAll(values, value => (value - mean) * (value - mean))));
    }

    public (double[] Before, double[] After) Means(Func<int, double[]> row)
    {
        double[]? before = null, after = null;
        for (var k = 0; k < Before.Length; k++)
        {
            var values = row(k);
            Dense.AddTo(before ??= new double[values.Length], values, Before[k]);
            Dense.AddTo(after ??= new double[values.Length], values, After[k]);
        }

        return (before ?? [], after ?? []);
    }

    /// <summary>How far the mean row moved, relative to its length before; 1 if it had none.</summary>
    public double Effect(IReadOnlyList<double[]> rows)
    {
        var (before, moved) = Means(k => rows[k]);
        Dense.AddTo(moved, before, -1);
        double distance = Dense.Dot(moved, moved), length = Dense.Dot(before, before);
        return length > 1e-12 ? Math.Sqrt(distance / length) : distance > 1e-12 ? 1 : 0;
    }
}
