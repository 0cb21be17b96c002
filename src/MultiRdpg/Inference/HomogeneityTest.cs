using MultiRdpg.Fitting;
using MultiRdpg.Inference;
using MultiRdpg.Spectra.Kernels;

namespace MultiRdpg;

/// <summary>The paper's Algorithm 2: were these K graphs drawn from one distribution? It assumes independent edges.</summary>
public static class HomogeneityTest
{
    /// <summary>Runs the test on all cores.</summary>
    /// <param name="graphs">Two or more graphs.</param>
    /// <param name="options">Null takes the defaults.</param>
    /// <param name="progress">Receives the number of shuffles done, from any thread.</param>
    /// <param name="cancellationToken">Stops the test.</param>
    /// <exception cref="ArgumentException">
    /// There is one graph, a two-sample method is given more than two, an option is out of range, or the graphs are too
    /// large for a dense method.
    /// </exception>
    public static TestResult Run(GraphSet graphs, TestOptions? options = null, IProgress<int>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(graphs);
        options ??= new();
        if (graphs.Count < 2)
        {
            throw new ArgumentException("The test compares graphs, so it needs at least two.");
        }

        if (options.Permutations < 0)
        {
            throw new ArgumentException($"The number of permutations must be 0 or more, not {options.Permutations}.");
        }

        if (options.Method != TestMethod.MultiRdpg)
        {
            SemiparametricTest.Require(graphs, options.Method);
        }

        var d = DimensionChoice.Resolve(graphs, options.Dimension, cancellationToken);
        var loop = new PermutationLoop(options.Permutations, options.Seed)
        {
            StopAfter = options.StopAfter,
            Progress = progress,
            CancellationToken = cancellationToken,
        };
        return options switch
        {
            { Method: not TestMethod.MultiRdpg } => SemiparametricTest.Run(graphs, d, options, loop),
            { Exact: true } => RunExact(graphs, d, loop),
            _ => RunSparse(graphs, d, loop, Effort.Full, Effort.Shuffle),
        };
    }

    internal static TestResult RunExact(GraphSet graphs, int d, PermutationLoop loop)
    {
        Statistic Of(GraphSet set) => new ExactEngine(set, loop.CancellationToken).Statistic(d);

        var observed = Of(graphs);
        var shuffle = new EdgeShuffle(graphs);
        var (p, made) = loop.Run(() => random => Reaches(Of(shuffle.Draw(random)), observed, rounding: 1e-10));
        return new(observed.Value, p, made, d, graphs.NodeCount);
    }

    /// <summary>
    /// The reported T is fitted to convergence. The p-value compares a quicker T, and is exact all the same, because
    /// the observed and the shuffled graphs get the same procedure from the same start.
    /// </summary>
    internal static TestResult RunSparse(GraphSet graphs, int d, PermutationLoop loop, Effort reported, Effort compared)
    {
        var placed = PlacedGraph.All(graphs);
        var engine = new SparseEngine(placed, graphs.NodeCount, reported, loop.CancellationToken);
        var start = engine.Start(d);
        Statistic Quick(PlacedGraph[] set) =>
            new SparseEngine(set, graphs.NodeCount, compared, loop.CancellationToken).QuickStatistic(d, start);

        var observed = Quick(placed);
        var shuffle = new EdgeShuffle(graphs);
        var (p, made) = loop.Run(() =>
        {
            var edges = new long[shuffle.EdgeCount];
            var starts = new int[graphs.Count + 1];
            var matrices = Array.ConvertAll(placed, _ => new Adjacency());
            return random =>
            {
                shuffle.Draw(random, edges, starts);
                for (var k = 0; k < matrices.Length; k++)
                {
                    matrices[k].Load(edges.AsSpan(starts[k]..starts[k + 1]), graphs.NodeCount);
                }

                return Reaches(Quick(Array.ConvertAll(matrices, matrix => new PlacedGraph(matrix))), observed, rounding: 1e-7);
            };
        });
        return new(engine.Fit(d, start).Statistic.Value, p, made, d, graphs.NodeCount);
    }

    // A tie counts as reaching the statistic, so allow for rounding error.
    private static bool Reaches(Statistic shuffled, Statistic observed, double rounding) =>
        shuffled.Value >= observed.Value - (rounding * observed.Gain);
}
