using MathNet.Numerics.LinearAlgebra;
using MultiRdpg.Graphs;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Fitting;

/// <summary>
/// Minus the log-likelihood of P(Aᵏᵢⱼ = 1) = σ(b + (UΛᵏUᵀ)ᵢⱼ), plus ½ Σₖ trace Λᵏ, which is a standard normal prior on the
/// latent positions, plus half an edge and half a non-edge of probability σ(b). Without the two penalties an isolated
/// node, a clique or an empty graph would send the estimate to infinity. Time is O(Kn²d) and memory O(nd).
/// </summary>
internal sealed class LogisticLoss(GraphSet graphs, CancellationToken cancellation)
{
    private readonly bool _loops = EdgeSums.HasLoops(graphs);
    private readonly double[] _ones = [.. Enumerable.Repeat(1.0, graphs.NodeCount)];
    private int _passes;

    /// <summary>Receives the number of evaluations so far.</summary>
    public IProgress<int>? Progress { get; init; }

    /// <summary>The number of pairs that could be an edge, over all graphs.</summary>
    public double PairCount => graphs.Count * (double)graphs.NodeCount * (graphs.NodeCount + (_loops ? 1 : -1)) / 2;

    /// <summary>The loss and its gradient.</summary>
    public (double Value, LogisticParameters Slopes) At(LogisticParameters at)
    {
        var (u, lambda, b) = at;
        var slopeU = Matrix<double>.Build.SameAs(u);
        var slopeLambda = Matrix<double>.Build.Dense(lambda.RowCount, lambda.ColumnCount, 0.5);
        var slopeB = Logistic.Of(b) - 0.5;
        var value = (lambda.Enumerate().Sum() / 2) + Math.Log(2 * Math.Cosh(b / 2));
        var columns = u.ToColumnArrays();
        for (var k = 0; k < graphs.Count; k++)
        {
            // Products with P − A. A pair is met from both ends, so the diagonal is doubled and every sum is halved.
            var (normaliser, expectedEdges, products) = Expected(columns, lambda.Row(k).ToArray(), b);
            var pairs = graphs.Pairs[k];
            value += normaliser - (b * pairs.Length);
            slopeB += expectedEdges - pairs.Length;
            for (var c = 0; c < columns.Length; c++)
            {
                var observed = Observed(pairs, columns[c]);
                value -= lambda[k, c] * Dense.Dot(observed, columns[c]) / 2;
                Dense.AddTo(products[c], observed, -1);
                slopeLambda[k, c] += Dense.Dot(products[c], columns[c]) / 2;
                slopeU.SetColumn(c, slopeU.Column(c) + (lambda[k, c] * Vector<double>.Build.Dense(products[c])));
            }
        }

        Progress?.Report(++_passes);
        return (value, new LogisticParameters(slopeU, slopeLambda, slopeB));
    }

    private static double[] Observed(long[] pairs, double[] column)
    {
        var product = new double[column.Length];
        foreach (var pair in pairs)
        {
            product[Pair.Low(pair)] += column[Pair.High(pair)];
            product[Pair.High(pair)] += column[Pair.Low(pair)];
        }

        return product;
    }

    // Σ log(1 + e^w) and Σ σ(w) over the pairs, and P·U. Rows are summed in order, so threads do not change the result.
    private (double Normaliser, double Edges, double[][] Products) Expected(double[][] columns, double[] lambda, double b)
    {
        var n = graphs.NodeCount;
        var (normalisers, degrees) = (new double[n], new double[n]);
        var products = Array.ConvertAll(columns, _ => new double[n]);
        Cores.For(n, parallel: n >= 300, i =>
        {
            var buffer = Buffers<double>.Rent(n);
            var row = buffer.AsSpan(0, n);
            row.Fill(b);
            for (var c = 0; c < columns.Length; c++)
            {
                Dense.AddTo(row, columns[c], lambda[c] * columns[c][i]);
            }

            var own = Logistic.Softplus(row[i]);
            normalisers[i] = Logistic.Apply(row) + (_loops ? own : -own);
            row[i] *= _loops ? 2 : 0;
            degrees[i] = Dense.Dot(row, _ones);
            for (var c = 0; c < columns.Length; c++)
            {
                products[c][i] = Dense.Dot(row, columns[c]);
            }

            Buffers<double>.Return(buffer);
        }, cancellation);
        return (normalisers.Sum() / 2, degrees.Sum() / 2, products);
    }
}
