using MultiRdpg.Formats;
using MultiRdpg.Simulation;

namespace MultiRdpg.Monitor.Studies;

/// <summary>Section 3.2.2 of the paper: how often three tests reject as two graphs move apart. All see the same graphs.</summary>
internal sealed class PowerStudy : Study
{
    private const double Level = 0.05;

    public override string Name => "power";

    public override string Description =>
        "Power of the homogeneity test and of both semiparametric tests under two alternatives.";

    public override StudyOptions Full => new(Repetitions: 1000, Permutations: 99);

    public override StudyOptions Quick => new(Repetitions: 5, Permutations: 19);

    // The paper's text has n = 20, 50 and 100, and its figure 10, 20 and 50.
    public override IEnumerable<Experiment> Experiments(StudyOptions options) =>
        from dimension in (int[])[2, 3]
        from n in (int[])[10, 20, 50, 100]
        from r in (double[])[0, 0.1, 0.2, 0.4, 0.6, 0.8, 1]
        let truth = PaperModels.Alternative(dimension, n, r)
        select new Experiment(new Condition($"{dimension} dimensions", n, Graphs: 2, r), (seed, cancellation) =>
        {
            var graphs = truth.Draw(seed, options.SelfLoops);

            // Once so many trials have reached the statistic the test cannot reject, and the rest need not be made.
            var settings = options.Test(dimension, seed) with
            {
                StopAfter = Math.Max(1, (int)(Level * (options.Permutations + 1.0))),
            };
            return Enum.GetValues<TestMethod>().Where(method => method == (options.Method ?? method)).Select(method =>
            {
                var test = HomogeneityTest.Run(graphs, settings with { Method = method }, null, cancellation);
                return new Outcome(KebabCase.Of(method), $"power at {Level}", test.PValue <= Level ? 1 : 0);
            });
        });

    public override IEnumerable<Figure> Figures(IReadOnlyList<Measurement> measurements)
    {
        var panels = measurements
            .GroupBy(each => $"{each.Condition.Setting}, n = {each.Condition.Nodes}", (title, same) =>
                Panel.OfMeans(title, "Difference between the graphs, r", same, condition => condition.R ?? 0) with
                {
                    Guide = new Curve($"level {Level}", [new(0, Level), new(1, Level)]),
                    Top = 1,
                });
        var sizes = measurements.DistinctBy(each => each.Condition.Nodes).Count();
        return [new Figure(Name, "Power against two alternatives", [.. panels]) { Across = sizes }];
    }
}
