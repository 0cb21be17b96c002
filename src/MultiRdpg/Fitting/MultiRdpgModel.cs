using MultiRdpg.Fitting;
using MultiRdpg.Spectra;

namespace MultiRdpg;

/// <summary>Nielsen and Witten's model of K graphs: graph k has the edge probabilities U·Λᵏ·Uᵀ.</summary>
public sealed class MultiRdpgModel
{
    private readonly string[] _ids;
    private readonly Solution _fit;

    internal MultiRdpgModel(string[] ids, Solution fit, double? objective)
    {
        _ids = ids;
        _fit = fit;
        Objective = objective;
        U = [.. ids.Select((_, node) => Array.ConvertAll(fit.Columns, column => column[node]))];
    }

    /// <summary>The node of each row of <see cref="U"/>.</summary>
    public IReadOnlyList<string> Ids => _ids.AsReadOnly();

    /// <summary>A row of d numbers for each node. The columns are orthonormal.</summary>
    public IReadOnlyList<IReadOnlyList<double>> U { get; }

    /// <summary>For each graph, the diagonal of its Λ: d numbers, none negative.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Lambda => _fit.Lambda;

    /// <summary>The number of columns, d.</summary>
    public int Dimension => _fit.Columns.Length;

    /// <summary>The steps of Algorithm 1 in the exact engine; the passes over the graphs in the sparse one.</summary>
    public int Iterations => _fit.Iterations;

    /// <summary>Whether the fit stopped because it no longer improved.</summary>
    public bool Converged => _fit.Converged;

    /// <summary>Σₖ‖Aᵏ₊ − UΛᵏUᵀ‖², which only the exact engine knows.</summary>
    public double? Objective { get; }

    /// <summary>Fits the model by the paper's Algorithm 1.</summary>
    /// <exception cref="ArgumentException">The dimension is not from 1 to n, or the graphs are too large for the exact engine.</exception>
    public static MultiRdpgModel Fit(GraphSet graphs, FitOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(graphs);
        options ??= new();
        var d = DimensionChoice.Resolve(graphs, options.Dimension ?? options.Start?.Dimension, cancellationToken);
        var carried = options.Start is { } earlier ? WarmStart.Carry(earlier._fit.Columns, earlier._ids, graphs.IdArray) : [];
        var start = carried.Length > 0 ? WarmStart.Complete(carried, graphs.NodeCount, d) : null;

        if (options.Exact)
        {
            var exact = new ExactEngine(graphs, cancellationToken);
            var fit = start is null ? exact.Fit(d) : exact.Refit(start);
            return new(graphs.IdArray, fit.Arranged(carried), exact.Objective(fit));
        }

        var sparse = new SparseEngine(PlacedGraph.All(graphs), graphs.NodeCount, Effort.Full, cancellationToken);
        return new(graphs.IdArray, (start is null ? sparse.Fit(d).Fit : sparse.Refit(start)).Arranged(carried), null);
    }
}
