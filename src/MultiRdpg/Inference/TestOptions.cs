namespace MultiRdpg;

/// <summary>The settings of <see cref="HomogeneityTest.Run"/>.</summary>
public sealed record TestOptions
{
    /// <summary>The test. Default <see cref="TestMethod.MultiRdpg"/>.</summary>
    public TestMethod Method { get; init; }

    /// <summary>The number of columns of U, from 1 to n. The default, null, chooses it from the spectrum.</summary>
    public int? Dimension { get; init; }

    /// <summary>Uses dense eigendecompositions, for at most 3,000 nodes. Default false.</summary>
    public bool Exact { get; init; }

    /// <summary>
    /// The number of shuffles or bootstrap samples, B. Default 1,000; with 0 only the statistic is computed, and p is 1.
    /// </summary>
    public int Permutations { get; init; } = 1000;

    /// <summary>Fixes the shuffles, at any number of threads. Default 0.</summary>
    public long Seed { get; init; }

    /// <summary>For a caller that only asks whether p is small: see <see cref="Inference.PermutationLoop.StopAfter"/>.</summary>
    internal int StopAfter { get; init; } = int.MaxValue;
}
