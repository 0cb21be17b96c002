namespace MultiRdpg.Fitting;

/// <summary>How hard the sparse engine works.</summary>
/// <param name="LanczosSteps">Sparse products for each product with A₊.</param>
/// <param name="Passes">The most passes over the graphs in each stage of a fit.</param>
/// <param name="Tolerance">A stage ends when a pass adds less than this share to the gain.</param>
internal sealed record Effort(int LanczosSteps, int Passes, double Tolerance)
{
    /// <summary>For a fit or a statistic that is reported on its own.</summary>
    public static Effort Full { get; } = new(LanczosSteps: 48, Passes: 300, Tolerance: 1e-8) { PlainPasses = 40 };

    /// <summary>For each snapshot of a stream.</summary>
    public static Effort Rolling { get; } = new(LanczosSteps: 8, Passes: 20, Tolerance: 1e-4) { InnerSteps = 6, Foresees = true };

    /// <summary>For the statistic that is reported with each snapshot of a stream.</summary>
    public static Effort WindowTest { get; } = new(LanczosSteps: 20, Passes: 30, Tolerance: 2e-6) { InnerSteps = 10 };

    /// <summary>For shuffled graphs, and for the observed ones that they are compared with.</summary>
    public static Effort Shuffle { get; } = new(LanczosSteps: 8, Passes: 3, Tolerance: 1e-5);

    /// <summary>The same for a stream's window, which has many graphs and is tested with every snapshot.</summary>
    public static Effort WindowShuffle { get; } = new(LanczosSteps: 6, Passes: 2, Tolerance: 1e-5) { InnerSteps = 2 };

    /// <summary>
    /// Whether to skip a pass that the gradient shows would gain too little. Rounding allows that at a loose tolerance only.
    /// </summary>
    public bool Foresees { get; init; }

    /// <summary>The most steps of Algorithm 1 inside the subspace, between two passes.</summary>
    public int InnerSteps { get; init; } = 500;

    /// <summary>
    /// So many passes of a cold fit take just one step of Algorithm 1 each. Columns that only fit noise have many local
    /// optima, and this leads to the one that the exact engine reaches.
    /// </summary>
    public int PlainPasses { get; init; }
}
