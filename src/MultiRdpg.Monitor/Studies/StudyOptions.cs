namespace MultiRdpg.Monitor.Studies;

/// <summary>How to run a study.</summary>
/// <param name="Repetitions">The data sets for each condition.</param>
/// <param name="Permutations">The shuffles or bootstrap samples for each p-value.</param>
internal sealed record StudyOptions(int Repetitions, int Permutations)
{
    /// <summary>Every trial's values are kept, to be written out.</summary>
    public const int MostRepetitions = 100_000;

    /// <summary>If there are any, only the conditions with these numbers of nodes are run.</summary>
    public IReadOnlyList<int> Nodes { get; init; } = [];

    /// <summary>The dimension to fit, or null for the one in the paper.</summary>
    public int? Dimension { get; init; }

    /// <summary>The one test that the power study runs, or null for all three.</summary>
    public TestMethod? Method { get; init; }

    public bool Exact { get; init; }

    public long Seed { get; init; }

    /// <summary>Whether simulated graphs have self-loops, as the paper's do.</summary>
    public bool SelfLoops { get; init; } = true;

    /// <summary>The graphs that a study of real data is about.</summary>
    public IReadOnlyList<Graph> Graphs { get; init; } = [];

    public TestOptions Test(int paperDimension, long seed) =>
        new() { Dimension = Dimension ?? paperDimension, Exact = Exact, Permutations = Permutations, Seed = seed };
}
