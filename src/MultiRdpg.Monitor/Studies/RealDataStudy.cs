namespace MultiRdpg.Monitor.Studies;

/// <summary>
/// Section 4 of the paper: the homogeneity test on two real graphs, down-sampled to equal edges. The paper reports one
/// draw of the edges; repeating the draw shows how much of its statistic is chance.
/// </summary>
internal abstract class RealDataStudy : Study
{
    public const string Statistic = "statistic";

    // The paper does not state d for these data; 2 reproduces its statistics.
    private const int Dimension = 2;

    public override StudyOptions Full => new(Repetitions: 10, Permutations: 1000);

    public override StudyOptions Quick => new(Repetitions: 3, Permutations: 99);

    /// <summary>The statistic that the paper reports for each setting.</summary>
    protected abstract IReadOnlyDictionary<string, double> Published { get; }

    public override IEnumerable<Figure> Figures(IReadOnlyList<Measurement> measurements)
    {
        var panels = measurements.Where(each => each.Measure == Statistic).Select(each =>
        {
            var published = Published[each.Condition.Setting];
            var draws = new Curve("one draw of the edges", [.. each.Values.Select((t, i) => new Mark(i + 1, t))], Joined: false);
            return new Panel(each.Condition.Setting, "Draw", "Statistic T", [draws])
            {
                Guide = new Curve("the paper's draw", [new(0, published), new(each.Values.Length + 1, published)]),
            };
        });
        return [new Figure(Name, "The statistic over draws of the edges", [.. panels])];
    }

    protected static Experiment Tested(string setting, int nodes, Func<long, GraphSet> draw, StudyOptions options) =>
        new(new Condition(setting, nodes, Graphs: 2), (seed, cancellation) =>
        {
            var test = HomogeneityTest.Run(draw(seed), options.Test(Dimension, seed), null, cancellation);
            var pValue = Outcome.PValue(test.PValue);
            return [pValue with { Measure = Statistic, Value = test.Statistic }, pValue, Outcome.Rejected(test.PValue, 0.05)];
        });
}

/// <summary>English against French links, and as a control two samples of the English links against each other.</summary>
internal sealed class WikipediaStudy : RealDataStudy
{
    private const string Languages = "English against French";
    private const string Control = "two samples of English";

    public override string Name => "wikipedia";

    public override string Description =>
        "The test on the English and French Wikipedia graphs, and on two samples of the English one.";

    public override IReadOnlyList<string> Files => ["ENGLISH", "FRENCH"];

    protected override IReadOnlyDictionary<string, double> Published { get; } =
        new Dictionary<string, double> { [Languages] = 93.08, [Control] = 0.08 };

    public override IEnumerable<Experiment> Experiments(StudyOptions options)
    {
        var english = options.Graphs[0];
        var (both, twice) = (GraphSet.Align(options.Graphs), GraphSet.Align(english, english));

        // The paper takes 15,000 of 18,857 links. A smaller graph keeps about the same share.
        var sample = Math.Min(15_000, english.EdgeCount * 4 / 5);
        yield return Tested(Languages, both.NodeCount, both.MatchEdges, options);
        yield return Tested(Control, twice.NodeCount, seed => twice.KeepEdges(sample, seed), options);
    }
}

/// <summary>Chemical against electrical synapses.</summary>
internal sealed class CElegansStudy : RealDataStudy
{
    private const string Synapses = "chemical against electrical";

    public override string Name => "celegans";

    public override string Description => "The test on the chemical and electrical synapses of C. elegans.";

    public override IReadOnlyList<string> Files => ["CHEMICAL", "ELECTRICAL"];

    protected override IReadOnlyDictionary<string, double> Published { get; } =
        new Dictionary<string, double> { [Synapses] = 18.06 };

    public override IEnumerable<Experiment> Experiments(StudyOptions options)
    {
        var both = GraphSet.Align(options.Graphs);
        yield return Tested(Synapses, both.NodeCount, both.MatchEdges, options);
    }
}
