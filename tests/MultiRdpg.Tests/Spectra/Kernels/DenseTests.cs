using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Tests.Spectra.Kernels;

public sealed class DenseTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(23)]
    public void DotAddToAndRotate_AnyLength_MatchPlainLoops(int length)
    {
        var columns = Orthonormal.Noise(length).Take(2).ToArray();
        double[] a = columns[0], b = columns[1], sum = [.. a], x = [.. a], y = [.. b];

        Dense.AddTo(sum, b, 3);
        Dense.Rotate(x, y, 0.6, 0.8);

        Assert.Equal(a.Zip(b, (p, q) => p * q).Sum(), Dense.Dot(a, b), 1e-13);
        Assert.Equal(a.Zip(b, (p, q) => p + (q * 3)), sum);
        Assert.Equal(a.Zip(b, (p, q) => (p * 0.6) + (q * 0.8)), x);
        Assert.Equal(a.Zip(b, (p, q) => (q * 0.6) - (p * 0.8)), y);
    }

    [Fact]
    public void Multiply_RowsLongerThanTheResult_MatchesAPlainLoop()
    {
        const int Stride = 24;
        double[] matrix = Orthonormal.Noise(11 * Stride).First(), vector = Orthonormal.Noise(11).ElementAt(1),
        result = new double[16];

        Dense.Multiply(matrix, Stride, vector, result);

        Assert.All(result,
            (value, j) => Assert.Equal(vector.Select((factor, i) => factor * matrix[(i * Stride) + j]).Sum(), value, 1e-13));
    }
}
