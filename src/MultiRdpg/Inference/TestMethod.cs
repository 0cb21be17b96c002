namespace MultiRdpg;

/// <summary>Which test decides whether graphs were drawn from one distribution.</summary>
public enum TestMethod
{
    /// <summary>Nielsen and Witten's Algorithm 2, for any number of graphs.</summary>
    MultiRdpg,

    /// <summary>Tang et al.'s test of two graphs, with their parametric bootstrap. It takes at most 5,000 nodes.</summary>
    Semiparametric,

    /// <summary>Tang et al.'s statistic of two graphs, with the shuffles of Algorithm 2.</summary>
    SemiparametricSwap,
}
