using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Tests.Spectra.Kernels;

public sealed class LogisticTests
{
    [Theory]
    [InlineData(3, 5)]
    [InlineData(101, 600)]
    [InlineData(7001, 0.01)]
    public void Apply_AnyLength_AgreesWithAPlainLoop(int length, double largest)
    {
        double[] x = [.. Enumerable.Range(0, length).Select(i => largest * Math.Sin(i))];
        double[] values = [.. x];

        var sum = Logistic.Apply(values);

        Assert.Equal(x.Sum(each => Math.Log(1 + Math.Exp(each))), sum, 1e-8);
        Assert.Equal(x.Select(each => Math.Exp(each) / (1 + Math.Exp(each))), values, (a, b) => Math.Abs(a - b) < 1e-14);
    }
}
