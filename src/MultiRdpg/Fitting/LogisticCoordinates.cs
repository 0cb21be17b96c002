using MathNet.Numerics.LinearAlgebra;

namespace MultiRdpg.Fitting;

/// <summary>
/// Free coordinates for the constrained parameters, so that any step is feasible: U is the Q of the QR decomposition of
/// a free matrix, and each λ is a square. Coordinates are scaled to a curvature near 1 at the point they are made for.
/// </summary>
internal sealed class LogisticCoordinates
{
    private readonly LogisticLoss _loss;
    private readonly int _nodes, _graphs, _dimension, _lambdaRows;
    private readonly double[] _scales;

    /// <param name="loss">What is minimised.</param>
    /// <param name="centre">The point of <see cref="Origin"/>.</param>
    /// <param name="density">The share of pairs that are edges.</param>
    /// <param name="pooled">Whether all graphs share one Λ.</param>
    public LogisticCoordinates(LogisticLoss loss, LogisticParameters centre, double density, bool pooled)
    {
        var (u, lambda, intercept) = centre;
        (_loss, _nodes, _graphs, _dimension) = (loss, u.RowCount, lambda.RowCount, u.ColumnCount);
        _lambdaRows = pooled ? 1 : _graphs;
        var free = lambda.SubMatrix(0, _lambdaRows, 0, _dimension);

        var variance = density * (1 - density);
        var columnNorms = lambda.ColumnNorms(2);
        var curvatures = Flatten(
            u.MapIndexed((_, c, _) => 1 + (variance * columnNorms[c] * columnNorms[c]), Zeros.Include),
            free.Map(value => (1 + (2 * variance * value)) * _graphs / _lambdaRows, Zeros.Include),
            1 + (variance * loss.PairCount));
        _scales = Array.ConvertAll(curvatures, curvature => 1 / Math.Sqrt(curvature));
        Origin = [.. Flatten(u, free.PointwiseSqrt(), intercept).Zip(_scales, (value, scale) => value / scale)];
    }

    public double[] Origin { get; }

    public LogisticParameters Parameters(double[] point) => Unpack(point).Parameters;

    /// <summary>A <see cref="QuasiNewton.Objective"/>.</summary>
    public double Evaluate(double[] point, double[] gradient)
    {
        var (at, r, roots) = Unpack(point);
        var (value, slopes) = _loss.At(at);

        // The chain rule through X = QR: X̄ = (Q̄ − Q·M)·R⁻ᵀ, where M mirrors the upper triangle of QᵀQ̄.
        var along = at.U.TransposeThisAndMultiply(slopes.U);
        var mirrored = along.UpperTriangle() + along.StrictlyUpperTriangle().Transpose();
        var slopeX = (slopes.U - (at.U * mirrored)).TransposeAndMultiply(r.Inverse());
        var slopeLambda = _lambdaRows == _graphs ? slopes.Lambda : slopes.Lambda.ColumnSums().ToRowMatrix();
        var flat = Flatten(slopeX, 2 * roots.PointwiseMultiply(slopeLambda), slopes.Intercept);
        for (var i = 0; i < flat.Length; i++)
        {
            gradient[i] = flat[i] * _scales[i];
        }

        return value;
    }

    private (LogisticParameters Parameters, Matrix<double> R, Matrix<double> Roots) Unpack(double[] point)
    {
        double[] flat = [.. point.Zip(_scales, (value, scale) => value * scale)];
        var x = Matrix<double>.Build.Dense(_nodes, _dimension, flat[..(_nodes * _dimension)]);
        var roots = Matrix<double>.Build.Dense(_lambdaRows, _dimension, flat[(_nodes * _dimension)..^1]);
        var lambda = Matrix<double>.Build.Dense(_graphs, _dimension, (k, c) => Math.Pow(roots[k % _lambdaRows, c], 2));
        var qr = x.GramSchmidt();
        return (new LogisticParameters(qr.Q, lambda, flat[^1]), qr.R, roots);
    }

    private static double[] Flatten(Matrix<double> u, Matrix<double> lambda, double intercept) =>
        [.. u.ToColumnMajorArray(), .. lambda.ToColumnMajorArray(), intercept];
}
