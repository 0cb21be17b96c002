using MultiRdpg.Spectra;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg.Fitting;

/// <summary>
/// The fit without any n × n array. It runs Algorithm 1 inside a small subspace, grows the subspace by the directions
/// in which the objective still falls, and repeats. Only the growing touches the graphs.
/// </summary>
internal sealed class SparseEngine(
    IReadOnlyList<PlacedGraph> graphs, int nodeCount, Effort effort, CancellationToken cancellationToken)
{
    // Columns beyond d in the null fit. They speed it up, and catch a direction that ranks higher in A₊ than in A.
    private const int GuardColumns = 2;

    // A pass that would move T by less than this share is not made.
    private const double StatisticTolerance = 0.005;

    // Without images the next gain cannot be predicted for free. It is taken to be so many times smaller than the last.
    private const int ShrinkingGain = 5;

    // A large refit makes no second pass that would add less than this share to the gain.
    private const double CloseGain = 1e-3;

    /// <summary>The start of a cold fit: the top eigenvectors of the mean A, which no shuffle alters.</summary>
    public double[][] Start(int d) =>
        MeanSpectrum.Leading(graphs, nodeCount, d + GuardColumns, Math.Max(10, effort.Passes), cancellationToken).Vectors;

    /// <summary>Algorithm 1 from the null fit, and the statistic that compares the two.</summary>
    public (Solution Fit, Statistic Statistic) Fit(int d, double[][]? start = null)
    {
        var width = Dense.Padded(d + GuardColumns);
        using var space = NewSpace(capacity: (graphs.Count <= 8 ? 6 : 4) * width, parallel: true);
        space.Grow(Panel.From(
            Orthonormal.Basis((start ?? Start(d)).Concat(Orthonormal.Noise(nodeCount)), Math.Min(nodeCount, width)), nodeCount));
        var (shared, passes) = FitNull(space, d, width);
        var fit = Descend(space, Solve(space, shared.Vectors[..d], steps: 1), effort.Passes, effort.SingleStepPasses);
        return (Expand(space, fit with { Iterations = passes + fit.Iterations }), Statistic.Of(fit, shared.Values.AsSpan(0, d)));
    }

    /// <summary>Algorithm 1 from an earlier U, or from the newest graphs' own directions if that ends better.</summary>
    public Solution Refit(double[][] start)
    {
        var d = start.Length;
        var plan = new RefitPlan(graphs, effort);
        var width = plan.Width(d);
        var parts = plan.PositiveParts(cancellationToken);
        using var space = new Subspace(parts, nodeCount, plan.Capacity(d, width), parallel: true, cancellationToken)
        {
            KeepsImages = plan.KeepsImages,
        };
        space.Grow(Panel.From(
            [.. start, .. LikelyDirections.Of(start, graphs, parts[^1], cancellationToken).Take(width - d)], nodeCount));

        var best = WarmStart.Best(
            space.Projections, [.. Enumerable.Range(0, d).Select(j => Axis(space, j))], columns => Solve(space, columns));
        if (effort.PredictsGain && !plan.KeepsImages && IsClose(space, best))
        {
            return WithLastStep(space, best with { Iterations = 1 });
        }

        var fit = Descend(space, best, plan.FurtherPasses, plainPasses: 0);
        fit = fit with { Iterations = 1 + fit.Iterations };
        return plan.IsLimitedByBudget && !fit.Converged ? WithLastStep(space, fit) : Expand(space, fit);
    }

    /// <summary>T after a fixed number of passes, in which the null fit and the full fit share one subspace.</summary>
    public Statistic QuickStatistic(int d, double[][] start)
    {
        using var space = NewSpace(capacity: start.Length + (2 * d * (effort.Passes - 1)), parallel: false);
        space.Grow(Panel.From(start, nodeCount));
        for (var pass = 1; ; pass++)
        {
            var shared = space.Projections.Leading(d);
            var fit = Solve(space, shared.Vectors);
            var weights = Array.ConvertAll(fit.Lambda, row => (double[])[.. shared.Values, .. row]);
            if (pass == effort.Passes || !space.Grow(space.Images([.. shared.Vectors, .. fit.Columns], weights)))
            {
                return Statistic.Of(fit, shared.Values);
            }
        }
    }

    /// <summary>T from starts that are close already. The null fit and the full fit share one subspace.</summary>
    /// <param name="d">The dimension.</param>
    /// <param name="starts">The columns of a U, and then the top eigenvectors of the mean A.</param>
    public Statistic StatisticFrom(int d, IEnumerable<double[]> starts)
    {
        var width = Dense.Padded(2 * d);
        using var space = NewSpace(capacity: width + (2 * d * (effort.Passes - 1)), parallel: true);
        space.Grow(Panel.From([.. starts.Take(width)], nodeCount));
        d = Math.Min(d, space.Size);
        double[][] columns = [.. Enumerable.Range(0, d).Select(j => Axis(space, j))];
        for (var pass = 1; ; pass++)
        {
            var shared = space.Projections.Leading(d);
            var fit = Refine(columns);
            var nullFit = new Solution(shared.Vectors, Array.ConvertAll(fit.Lambda, _ => shared.Values), pass, Converged: false);
            fit = fit.Gain >= nullFit.Gain ? fit : Refine(shared.Vectors);
            var statistic = Statistic.Of(fit, shared.Values);
            var leastGain = Math.Max(effort.Tolerance * fit.Gain, StatisticTolerance * statistic.Value);
            if (pass == effort.Passes || !space.Grow(Gradients(space, [nullFit, fit], leastGain)))
            {
                return statistic;
            }

            columns = fit.Columns;
        }

        Solution Refine(double[][] start) =>
            AlternatingFit.Run(space.Projections, start, tolerance: 1e-7, effort.InnerSteps, cancellationToken);
    }

    /// <summary>The gradients of those fits that they would raise by more than so much.</summary>
    private static List<Panel> Gradients(Subspace space, Solution[] fits, double leastGain)
    {
        List<Panel> worthAPass = [];
        foreach (var fit in fits)
        {
            var gradient = space.Images(fit.Columns, fit.Lambda);
            if (PredictedGain(fit, space.Outside(gradient)) > leastGain)
            {
                worthAPass.AddRange(gradient);
            }
            else
            {
                Panel.Dispose(gradient);
            }
        }

        return worthAPass;
    }

    private static double[] Axis(Subspace space, int j)
    {
        var axis = new double[space.Projections.Stride];
        axis[j] = 1;
        return axis;
    }

    /// <summary>To first order, what a step along each column's residual would add to the gain.</summary>
    private static double PredictedGain(Solution fit, double[] residuals) =>
        residuals.Select((squared, j) => fit.GainOf(j) > 0 ? 2 * squared / fit.GainOf(j) : 0).Sum();

    private static Solution Expand(Subspace space, Solution fit) =>
        fit with { Columns = Orthonormal.Basis(space.Expand(fit.Columns)) };

    private Subspace NewSpace(int capacity, bool parallel) =>
        new([.. graphs.Select(graph => new PositivePart(graph, effort.LanczosSteps))], nodeCount, capacity, parallel,
            cancellationToken);

    private Solution Solve(Subspace space, double[][] start, int? steps = null) =>
        AlternatingFit.Run(space.Projections, start, effort.Tolerance / 30, steps ?? effort.InnerSteps, cancellationToken);

    private (Eigenpairs Fit, int Passes) FitNull(Subspace space, int d, int width)
    {
        var ones = graphs.Select(_ => Enumerable.Repeat(1.0, width).ToArray()).ToArray();
        var before = double.NegativeInfinity;
        for (var pass = 1; ; pass++)
        {
            var fit = space.Projections.Leading(2 * width);
            var gain = Dense.Dot(fit.Values.AsSpan(0, d), fit.Values);
            if (!space.HasRoomFor(width))
            {
                space.Restart(fit.Vectors);
            }

            if (pass >= effort.Passes || gain - before <= effort.Tolerance * gain
                || !space.Grow(space.Images([.. fit.Vectors.Take(width)], ones)))
            {
                return (fit, pass);
            }

            before = gain;
        }
    }

    /// <summary>Grows the subspace by the gradient Σₖ Aᵏ₊·U·Λᵏ until that no longer helps.</summary>
    private Solution Descend(Subspace space, Solution fit, int passes, int plainPasses)
    {
        var d = fit.Columns.Length;
        var tolerance = effort.Tolerance * (effort.PredictsGain && !space.KeepsImages ? ShrinkingGain : 1);
        double[][] previous = [];
        for (var pass = 0; pass < passes; pass++)
        {
            if (!space.HasRoomFor(d))
            {
                // The previous columns supply the last search direction, as in conjugate gradients.
                space.Restart([.. fit.Columns, .. previous]);
            }

            var gradient = space.Images(fit.Columns, fit.Lambda);
            if (effort.PredictsGain && GainsTooLittle(space, fit, gradient))
            {
                Panel.Dispose(gradient);
                return fit with { Iterations = pass, Converged = true };
            }

            space.Grow(gradient);
            var before = fit.Gain;
            previous = fit.Columns;
            fit = Solve(space, previous, pass < plainPasses ? 2 : null);
            if (fit.Gain - before <= tolerance * fit.Gain)
            {
                if (pass >= plainPasses)
                {
                    return fit with { Iterations = pass + 1, Converged = true };
                }

                plainPasses = 0;
            }
        }

        return fit with { Iterations = passes, Converged = false };
    }

    /// <summary>
    /// Ends a large fit that is close, or has used up its budget, with Algorithm 1's step for U. That takes only the gradient.
    /// The next fit starts from there, so a stream's fit goes on converging from one snapshot to the next.
    /// </summary>
    private Solution WithLastStep(Subspace space, Solution fit)
    {
        var gradient = space.Images(fit.Columns, fit.Lambda);
        var converged = GainsTooLittle(space, fit, gradient);
        var (columns, stepped) = (space.Expand(fit.Columns), Panel.Release(gradient));
        foreach (var (j, step) in stepped.Index())
        {
            // Only the part outside U's span moves a column, so none can fall onto another.
            Array.ForEach(columns, column => Dense.AddTo(step, column, -Dense.Dot(step, column)));
            Dense.Scale(step, fit.GainOf(j) > 0 ? 1 / fit.GainOf(j) : 0);
            Dense.AddTo(step, columns[j], 1);
        }

        return fit with { Columns = Orthonormal.Basis(stepped), Converged = converged };
    }

    private static bool IsClose(Subspace space, Solution fit)
    {
        var gradient = space.Images(fit.Columns, fit.Lambda);
        var isClose = PredictedGain(fit, space.Outside(gradient)) <= CloseGain * fit.Gain;
        Panel.Dispose(gradient);
        return isClose;
    }

    private bool GainsTooLittle(Subspace space, Solution fit, List<Panel> gradient) =>
        PredictedGain(fit, space.Outside(gradient)) <= effort.Tolerance * fit.Gain;
}
