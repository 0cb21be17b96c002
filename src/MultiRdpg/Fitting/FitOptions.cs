namespace MultiRdpg;

/// <summary>The settings of <see cref="MultiRdpgModel.Fit"/>.</summary>
public sealed record FitOptions
{
    /// <summary>The number of columns of U, from 1 to n. The default, null, takes the start's, or chooses from the spectrum.</summary>
    public int? Dimension { get; init; }

    /// <summary>Uses dense eigendecompositions, for at most 3,000 nodes, and gives the objective. Default false.</summary>
    public bool Exact { get; init; }

    /// <summary>An earlier model to go on from. Nodes are matched by id, and the columns keep their places and signs.</summary>
    public MultiRdpgModel? Start { get; init; }
}
