using System.Runtime.CompilerServices;
using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Fitting;

/// <summary>
/// The paper's Algorithm 1 on dense matrices. It converges slowly when the columns must rotate in their span, so
/// each step begins with a Jacobi sweep of joint diagonalisation there. Neither part can raise the objective.
/// </summary>
internal sealed class AlternatingFit
{
    private readonly Projections _z;
    private readonly int _d;
    private readonly int _length;
    private readonly double[][] _u;
    private readonly double[][] _lambda;

    // For each column j, the products Zᵏ·uⱼ of all graphs, end to end.
    private readonly double[][] _products;
    private readonly double[][] _gradient;
    private readonly double[][] _turns;

    /// <summary>An instance can run again and again without allocating, while the matrices' values change.</summary>
    public AlternatingFit(Projections z, int dimension)
    {
        _z = z;
        _d = dimension;
        _length = Dense.Padded(z.Size);
        _u = Matrix(_d, z.Stride);
        _lambda = Matrix(z.Count, _d);
        _products = Matrix(_d, z.Count * _length);
        _gradient = Matrix(_d, _length);
        _turns = Matrix(_d, _d);
    }

    /// <param name="z">Positive semi-definite matrices.</param>
    /// <param name="start">Orthonormal columns.</param>
    /// <param name="tolerance">Stops when a step adds less than this share to the gain.</param>
    /// <param name="limit">Stops after this many steps.</param>
    /// <param name="cancellationToken">Checked at each step.</param>
    public static Solution Run(
        Projections z, double[][] start, double tolerance, int limit, CancellationToken cancellationToken = default)
    {
        var fit = new AlternatingFit(z, start.Length);
        var (_, steps, converged) = fit.Run(start, tolerance, limit, cancellationToken);
        return new Solution(fit._u, fit._lambda, steps, converged);
    }

    /// <summary>The same, for a caller that needs only <see cref="Solution.Gain"/>.</summary>
    public (double Gain, int Steps, bool Converged) Run(
        double[][] start, double tolerance, int limit, CancellationToken cancellationToken)
    {
        for (var j = 0; j < _d; j++)
        {
            start[j].CopyTo(_u[j], 0);
        }

        var before = double.NegativeInfinity;
        for (var step = 1; ; step++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Multiply();
            DiagonaliseJointly();
            var gain = UpdateLambda();
            var converged = gain == 0 || gain - before <= tolerance * gain;
            if (converged || step >= limit)
            {
                return (gain, step, converged);
            }

            before = gain;
            UpdateU(gain);
        }
    }

    private static double[][] Matrix(int rows, int columns)
    {
        var matrix = new double[rows][];
        for (var i = 0; i < rows; i++)
        {
            matrix[i] = new double[columns];
        }

        return matrix;
    }

    /// <summary>The cosine and sine of half the angle of (x, y). Square roots round alike everywhere; atan2 does not.</summary>
    private static (double Cos, double Sin) HalfAngle(double x, double y)
    {
        var radius = Math.Sqrt((x * x) + (y * y));
        (x, y) = x >= 0 ? (x + radius, y) : (Math.Abs(y), Math.CopySign(radius - x, y));
        radius = Math.Sqrt((x * x) + (y * y));
        return radius > 0 ? (x / radius, y / radius) : (1, 0);
    }

    private Span<double> U(int j) => _u[j].AsSpan(0, _length);

    private Span<double> Product(int k, int j) => _products[j].AsSpan(k * _length, _length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply()
    {
        for (var k = 0; k < _z.Count; k++)
        {
            for (var j = 0; j < _d; j++)
            {
                _z.Multiply(k, _u[j], Product(k, j));
                _lambda[k][j] = Dense.Dot(U(j), Product(k, j));
            }
        }
    }

    /// <summary>Rotates each pair of columns by Cardoso and Souloumiac's angle, which gains most in their plane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DiagonaliseJointly()
    {
        Span<double> offs = _z.Count <= 256 ? stackalloc double[_z.Count] : new double[_z.Count];
        for (var p = 0; p < _d; p++)
        {
            for (var q = p + 1; q < _d; q++)
            {
                double x = 0, y = 0;
                for (var k = 0; k < _z.Count; k++)
                {
                    var gap = _lambda[k][p] - _lambda[k][q];
                    var off = offs[k] = 2 * Dense.Dot(U(p), Product(k, q));
                    x += (gap * gap) - (off * off);
                    y += 2 * gap * off;
                }

                var twice = HalfAngle(x, y);
                var (cos, sin) = HalfAngle(twice.Cos, twice.Sin);
                Dense.Rotate(U(p), U(q), cos, sin);
                Dense.Rotate(_products[p], _products[q], cos, sin);
                for (var k = 0; k < _z.Count; k++)
                {
                    var moved = sin * ((cos * offs[k]) - (sin * (_lambda[k][p] - _lambda[k][q])));
                    _lambda[k][p] += moved;
                    _lambda[k][q] -= moved;
                }
            }
        }
    }

    /// <summary>Λᵏⱼⱼ = max(0, Zᵏⱼⱼ). Returns the gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double UpdateLambda()
    {
        var gain = 0.0;
        foreach (var row in _lambda)
        {
            foreach (ref var value in row.AsSpan())
            {
                value = Math.Max(0, value);
                gain += value * value;
            }
        }

        return gain;
    }

    /// <summary>U = BCᵀ, from the singular vectors of Σₖ Zᵏ·U·Λᵏ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateU(double gain)
    {
        for (var j = 0; j < _d; j++)
        {
            // Adding a tiny multiple of the old column keeps it in place when all its weights are zero.
            Array.Clear(_gradient[j]);
            Dense.AddTo(_gradient[j], U(j), 1e-9 * gain);
            for (var k = 0; k < _z.Count; k++)
            {
                Dense.AddTo(_gradient[j], Product(k, j), _lambda[k][j]);
            }

            Array.Clear(_turns[j]);
            _turns[j][j] = 1;
            U(j).Clear();
        }

        SeparateGradient();
        for (var s = 0; s < _d; s++)
        {
            var singularValue = Math.Sqrt(Dense.Dot(_gradient[s], _gradient[s]));
            for (var j = 0; j < _d; j++)
            {
                Dense.AddTo(U(j), _gradient[s], _turns[s][j] / singularValue);
            }
        }
    }

    /// <summary>Hestenes' thin SVD: rotates the gradient's columns until they are orthogonal, and records how.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SeparateGradient()
    {
        var turned = true;
        for (var sweep = 0; turned && sweep < 30; sweep++)
        {
            turned = false;
            for (var p = 0; p < _d; p++)
            {
                for (var q = p + 1; q < _d; q++)
                {
                    double a = Dense.Dot(_gradient[p], _gradient[p]), b = Dense.Dot(_gradient[q], _gradient[q]);
                    var overlap = Dense.Dot(_gradient[p], _gradient[q]);
                    if (overlap * overlap > 1e-28 * a * b)
                    {
                        var (cos, sin) = HalfAngle(Math.Abs(a - b), a >= b ? 2 * overlap : -2 * overlap);
                        Dense.Rotate(_gradient[p], _gradient[q], cos, sin);
                        Dense.Rotate(_turns[p], _turns[q], cos, sin);
                        turned = true;
                    }
                }
            }
        }
    }
}
