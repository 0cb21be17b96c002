using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Streaming.Permutations;

/// <summary>One view of the window: a vector for each snapshot, known by the inner products.</summary>
internal sealed class Gram(double[][] cells)
{
    public int Count => cells.Length;

    public double this[int i, int j] => cells[i][j];

    public static Gram Of(IReadOnlyList<double[]> rows) => Of(rows.Count, (i, j) => Dense.Dot(rows[i], rows[j]));

    public static Gram Of(int count, Func<int, int, double> product)
    {
        var cells = new double[count][];
        for (var i = 0; i < count; i++)
        {
            cells[i] = new double[count];
            for (var j = 0; j <= i; j++)
            {
                cells[i][j] = cells[j][i] = product(i, j);
            }
        }

        return new(cells);
    }

    /// <summary>The same vectors less their mean.</summary>
    public Gram Centred() => From(Array.ConvertAll(cells, _ => 1.0 / Count));

    /// <summary>
    /// Clips the largest outlier to the distance of the second largest, so that one odd snapshot cannot hide a shift.
    /// </summary>
    public Gram WithoutOutlier()
    {
        var centred = Centred();
        var spike = Enumerable.Range(0, Count).MaxBy(i => centred[i, i]);
        var others = centred.From([.. Enumerable.Range(0, Count).Select(i => i == spike ? 0 : 1.0 / (Count - 1))]);
        var next = Enumerable.Range(0, Count).Where(i => i != spike).Max(i => others[i, i]);
        var pull = next > 0 && next < others[spike, spike] ? Math.Sqrt(next / others[spike, spike]) : next > 0 ? 1 : 0;
        return Of(Count, (i, j) => others[i, j] * (i == spike ? pull : 1) * (j == spike ? pull : 1));
    }

    public double SumOfSquares() => cells.Sum(row => Dense.Dot(row, row));

    private Gram From(double[] centre)
    {
        var toCentre = Array.ConvertAll(cells, row => Dense.Dot(row, centre));
        var own = Dense.Dot(toCentre, centre);
        return Of(Count, (i, j) => cells[i][j] - toCentre[i] - toCentre[j] + own);
    }
}
