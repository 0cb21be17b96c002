using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Fitting;

/// <summary>What a refit spends on graphs of some size. It depends on the graphs alone, never on the machine.</summary>
internal sealed class RefitPlan
{
    // The images of a refit have a row for each node of each graph. If those are many, and there are fewer edges than this for
    // each, leaves are folded.
    private const int FewestEdgesForARow = 4;

    private readonly IReadOnlyList<PlacedGraph> _graphs;
    private readonly bool _isLarge;
    private readonly bool _isThin;
    private readonly int _steps;

    public RefitPlan(IReadOnlyList<PlacedGraph> graphs, Effort effort)
    {
        var (rows, edges) = (graphs.Sum(graph => (long)graph.Matrix.RowCount), graphs.Sum(graph => (long)graph.Matrix.EdgeCount));
        _graphs = graphs;
        _isLarge = rows > Subspace.ManyRows;
        _isThin = _isLarge && edges < FewestEdgesForARow * rows;
        KeepsImages = !(effort.PredictsGain ? _isLarge : _isThin);
        _steps = _isLarge ? effort.LanczosStepsOfALargeFit ?? effort.LanczosSteps : effort.LanczosSteps;
        FurtherPasses = (int)Math.Min(effort.Passes, effort.EdgeBudget / Math.Max(1, edges));
        IsLimitedByBudget = FurtherPasses < effort.Passes;
    }

    /// <summary>The limit on passes after the first.</summary>
    public int FurtherPasses { get; }

    /// <summary>Whether it is the budget of edges that sets that limit.</summary>
    public bool IsLimitedByBudget { get; }

    /// <summary>Whether the subspace keeps its images. Only a tight tolerance needs them enough to keep many.</summary>
    public bool KeepsImages { get; }

    /// <summary>
    /// The columns of the first pass: U and its <see cref="LikelyDirections"/>. A large refit often makes no second pass. So it
    /// takes the newest graph's gradient on all but the spare columns, or that graph would be fitted worse than the others.
    /// </summary>
    public int Width(int d) => Dense.Padded(Math.Max(d + LikelyDirections.MostNew + 1, _isLarge ? 2 * d : 0));

    /// <summary>The columns of the subspace, for a fit of d that starts with so many.</summary>
    public int Capacity(int d, int width) => _isLarge ? Math.Max(width, 2 * d) + d : 4 * Dense.Padded(d);

    /// <summary>A₊ of each graph.</summary>
    public IOperator[] PositiveParts(CancellationToken cancellationToken)
    {
        var parts = new IOperator[_graphs.Count];
        Cores.For(
            parts.Length, _isThin,
            k => parts[k] = _isThin ? FoldedPositivePart.IfWorthIt(_graphs[k], _steps) : new PositivePart(_graphs[k], _steps),
            cancellationToken);
        return parts;
    }
}
