using MultiRdpg.Sampling;
using MultiRdpg.Streaming.Permutations;

namespace MultiRdpg.Streaming.Tests.Permutations;

public sealed class PermutationScanTests
{
    [Fact]
    public void Test_ExchangeableRows_GivesUniformPValues()
    {
        var values = Enumerable.Range(0, 2000).Select(seed =>
        {
            var random = SeededRandom.For(seed, "rows");
            Gram View(int width) =>
                Gram.Of(
                    [.. Enumerable.Range(0, 20)
                        .Select(_ => Enumerable.Range(0, width).Select(_ => Math.Exp(random.NextGaussian())).ToArray())]);

            return new PermutationScan(View(1 + (seed % 3)).WithoutOutlier().Centred(), longestRun: 10).PValue(999, random);
        }).ToArray();

        // Three standard errors around 20 and 200.
        Assert.InRange(values.Count(p => p <= 0.01), 7, 33);
        Assert.InRange(values.Count(p => p <= 0.1), 160, 240);
    }

    [Fact]
    public void Test_ThreeRowsApartOfTwelve_GivesOneInTheirCombinations()
    {
        var view = Gram.Of([.. Enumerable.Range(0, 12).Select(t => new[] { t >= 9 ? 1.0 : 0 })]).Centred();

        var scan = new PermutationScan(view, 6);

        Assert.Equal(3, scan.Run);
        Assert.InRange(Enumerable.Range(0, 200).Average(seed => 1 / scan.PValue(99_999, new((ulong)seed))), 205, 235);
    }
}
