using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Spectra;

/// <summary>
/// K dense symmetric matrices of one size: the Zᵏ = VᵀAᵏ₊V of a small subspace, or in the exact engine the Aᵏ₊ themselves.
/// Vectors that go with them have the length <see cref="Stride"/>, and are zero past <see cref="Size"/>.
/// </summary>
internal sealed class Projections
{
    private readonly double[][] _matrices;

    public Projections(int count, int capacity)
    {
        Stride = Dense.Padded(capacity);
        _matrices = new double[count][];
        for (var k = 0; k < count; k++)
        {
            _matrices[k] = new double[Stride * Stride];
        }
    }

    public int Count => _matrices.Length;

    public int Stride { get; }

    public int Size { get; set; }

    public void Set(int k, int i, int j, double value) => _matrices[k][(i * Stride) + j] = _matrices[k][(j * Stride) + i] = value;

    public double Diagonal(int k, int i) => _matrices[k][i * (Stride + 1)];

    /// <summary>Sets result, of a padded length, to Zᵏ·vector.</summary>
    public void Multiply(int k, ReadOnlySpan<double> vector, Span<double> result) =>
        Dense.Multiply(_matrices[k], Stride, vector[..Size], result);

    public double SquaredNorm() => _matrices.Sum(matrix => Dense.Dot(matrix, matrix));

    /// <summary>The largest eigenvalues of the mean matrix, and their vectors: the paper's null fit.</summary>
    /// <param name="count">At most this many are returned.</param>
    /// <param name="from">The first matrix of the mean.</param>
    public Eigenpairs Leading(int count, int from = 0)
    {
        if (Size == 0)
        {
            return new([], []);
        }

        var mean = new double[Size * Size];
        foreach (var matrix in _matrices.AsSpan(from))
        {
            for (var i = 0; i < Size; i++)
            {
                Dense.AddTo(mean.AsSpan(i * Size, Size), matrix.AsSpan(i * Stride), 1.0 / (Count - from));
            }
        }

        var evd = new DenseMatrix(Size, Size, mean).Evd(Symmetricity.Symmetric);
        var values = new double[Math.Min(count, Size)];
        var vectors = new double[values.Length][];
        var all = evd.EigenVectors.AsColumnMajorArray();
        for (var j = 0; j < values.Length; j++)
        {
            values[j] = evd.EigenValues[Size - 1 - j].Real;
            all.AsSpan((Size - 1 - j) * Size, Size).CopyTo(vectors[j] = new double[Stride]);
        }

        return new(values, vectors);
    }

    /// <summary>Replaces each Z by YᵀZY.</summary>
    public void Restrict(double[][] y)
    {
        var products = Array.ConvertAll(y, _ => new double[Dense.Padded(Size)]);
        for (var k = 0; k < Count; k++)
        {
            for (var j = 0; j < y.Length; j++)
            {
                Multiply(k, y[j], products[j]);
            }

            Array.Clear(_matrices[k]);
            for (var j = 0; j < y.Length; j++)
            {
                for (var i = 0; i <= j; i++)
                {
                    Set(k, i, j, Dense.Dot(products[j], y[i]));
                }
            }
        }

        Size = y.Length;
    }
}
