using MultiRdpg.Simulation;

namespace MultiRdpg.Monitor.Studies;

/// <summary>Section 3.2.1 of the paper: are the p-values uniform when the two graphs have one distribution?</summary>
internal sealed class TypeIErrorStudy : Study
{
    public override string Name => "type-i-error";

    public override string Description =>
        "Rejection rates and QQ plots of the homogeneity test's p-values under two null models.";

    // With 99 shuffles p is a whole number of hundredths, so each level can be met exactly.
    public override StudyOptions Full => new(Repetitions: 1000, Permutations: 99);

    public override StudyOptions Quick => Full with { Repetitions = 20 };

    public override IEnumerable<Experiment> Experiments(StudyOptions options) =>
        from setting in new[] { (Name: "Λ = (n/4, n/5)", Dimension: 2), (Name: "Λ = (n/2, n/4, n/400)", Dimension: 3) }
        from n in (int[])[20, 50, 100]
        let truth = PaperModels.Null(setting.Dimension, n)
        select new Experiment(new Condition(setting.Name, n, Graphs: 2), (seed, cancellation) =>
        {
            var graphs = truth.Draw(seed, options.SelfLoops);
            var p = HomogeneityTest.Run(graphs, options.Test(setting.Dimension, seed), null, cancellation).PValue;
            return [Outcome.PValue(p), Outcome.Rejected(p, 0.01), Outcome.Rejected(p, 0.05), Outcome.Rejected(p, 0.1)];
        });

    public override IEnumerable<Figure> Figures(IReadOnlyList<Measurement> measurements)
    {
        var panels = measurements
            .Where(each => each.Measure == Outcome.PValueMeasure)
            .GroupBy(each => each.Condition.Setting, (setting, same) => new Panel(
                setting, "Quantile of the uniform distribution", "Quantile of the p-values", [.. same.Select(Quantiles)])
            {
                Guide = new Curve("uniform", [new(0, 0), new(1, 1)]),
            });
        return [new Figure(Name, "p-values when the two graphs have one distribution", [.. panels])];
    }

    private static Curve Quantiles(Measurement pValues)
    {
        double[] sorted = [.. pValues.Values.Order()];
        var count = Math.Min(sorted.Length, 50);
        var ranks = Enumerable.Range(0, count).Select(i => ((2 * i) + 1) * sorted.Length / (2 * count));
        return new Curve($"n = {pValues.Condition.Nodes}",
            [.. ranks.Select(rank => new Mark((rank + 1.0) / (sorted.Length + 1), sorted[rank]))]);
    }
}
