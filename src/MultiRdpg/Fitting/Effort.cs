namespace MultiRdpg.Fitting;

/// <summary>The accuracy and iteration limits of the sparse engine.</summary>
/// <param name="LanczosSteps">Sparse products for each product with A₊.</param>
/// <param name="Passes">The limit on passes over the graphs in each stage of a fit.</param>
/// <param name="Tolerance">A stage ends when a pass adds less than this share to the gain.</param>
internal sealed record Effort(int LanczosSteps, int Passes, double Tolerance)
{
    /// <summary>For a fit or a statistic that is reported on its own.</summary>
    public static Effort Full { get; } = new(LanczosSteps: 48, Passes: 300, Tolerance: 1e-8) { SingleStepPasses = 40 };

    /// <summary>For each snapshot of a stream.</summary>
    public static Effort Rolling { get; } = new(LanczosSteps: 8, Passes: 20, Tolerance: 1e-4)
    {
        InnerSteps = 6,
        PredictsGain = true,
        LanczosStepsOfALargeFit = 6,
        EdgeBudget = 128_000_000,
    };

    /// <summary>For the T that a stream reports by default, which starts from the stream's fit.</summary>
    public static Effort RollingTest { get; } = new(LanczosSteps: 6, Passes: 3, Tolerance: 2e-5) { InnerSteps = 10 };

    /// <summary>For the T that a stream reports when it shuffles whole graphs.</summary>
    public static Effort WindowTest { get; } = new(LanczosSteps: 12, Passes: 30, Tolerance: 2e-6) { InnerSteps = 10 };

    /// <summary>For shuffled graphs, and for the observed ones that they are compared with.</summary>
    public static Effort Shuffle { get; } = new(LanczosSteps: 8, Passes: 3, Tolerance: 1e-5);

    /// <summary>The same for a stream's window, which has many graphs and is tested with every snapshot.</summary>
    public static Effort WindowShuffle { get; } = new(LanczosSteps: 6, Passes: 2, Tolerance: 1e-5) { InnerSteps = 2 };

    /// <summary>
    /// Whether to skip a pass that the gradient shows would gain too little. Rounding allows that at a loose tolerance only.
    /// </summary>
    public bool PredictsGain { get; init; }

    /// <summary>
    /// Fewer steps for a refit of large graphs. There each is a vector of working memory for each core, and most of the time is
    /// spent waiting for those.
    /// </summary>
    public int? LanczosStepsOfALargeFit { get; init; }

    /// <summary>A refit's passes after the first may together move so many edges.</summary>
    public long EdgeBudget { get; init; } = long.MaxValue;

    /// <summary>The limit on steps of Algorithm 1 inside the subspace, between two passes.</summary>
    public int InnerSteps { get; init; } = 500;

    /// <summary>
    /// How many first passes of a cold fit take a single step of Algorithm 1. Columns that fit noise have many local
    /// optima, and single steps lead to the same one as the exact engine.
    /// </summary>
    public int SingleStepPasses { get; init; }
}
