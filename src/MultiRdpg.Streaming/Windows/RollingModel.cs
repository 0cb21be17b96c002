using MultiRdpg.Fitting;
using MultiRdpg.Spectra;

namespace MultiRdpg.Streaming.Windows;

/// <summary>The U that one snapshot hands to the next. It is rounded to single precision, as it is stored.</summary>
/// <param name="Ids">The nodes of its rows.</param>
/// <param name="Columns">At most d; fewer while the window has fewer nodes than that.</param>
internal sealed record RollingModel(string[] Ids, double[][] Columns)
{
    public static RollingModel Empty { get; } = new([], []);

    public static RollingModel Of(Window window, Solution fit) =>
        new(window.Ids, Array.ConvertAll(fit.Columns, column => Array.ConvertAll(column, value => (double)(float)value)));

    /// <summary>The same U on another window's nodes.</summary>
    public RollingModel On(Window window) =>
        ReferenceEquals(Ids, window.Ids) ? this : new(window.Ids, WarmStart.Carry(Columns, Ids, window.Ids));

    /// <summary>Fits the window from this U. Each column keeps its place and its sign.</summary>
    public Solution Refit(Window window, int dimension, bool exact, CancellationToken cancellationToken)
    {
        var n = window.NodeCount;
        if (n == 0)
        {
            return new([], [.. Enumerable.Repeat<double[]>([], window.Count)], Iterations: 0, Converged: true);
        }

        var previous = On(window).Columns;
        var start = WarmStart.Complete(previous, n, Math.Min(n, dimension));
        if (exact)
        {
            return new ExactEngine(window.Count, n, k => (window[k].Graph.PositivePart, window[k].Places), cancellationToken)
                .Refit(start).Arranged(previous);
        }

        using var layout = new Layout([.. window.Members.Select(each => (each.Graph.Pairs, each.Places))]);
        return new SparseEngine(layout.Graphs, n, Effort.Rolling, cancellationToken).Refit(start).Arranged(previous);
    }
}
