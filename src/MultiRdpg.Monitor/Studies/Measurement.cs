using MathNet.Numerics.Statistics;

namespace MultiRdpg.Monitor.Studies;

/// <summary>One point of a study's grid. <paramref name="R"/> is how far apart the graphs of the power study are.</summary>
internal sealed record Condition(string Setting, int Nodes, int Graphs, double? R = null);

/// <summary>One number that one data set gave.</summary>
internal sealed record Outcome(string Method, string Measure, double Value)
{
    public const string PValueMeasure = "p-value";

    /// <summary>The p-value of the homogeneity test.</summary>
    public static Outcome PValue(double p) => new("multi-rdpg", PValueMeasure, p);

    /// <summary>1 if the homogeneity test rejects at a level, so that the mean is its rejection rate.</summary>
    public static Outcome Rejected(double p, double level) => new("multi-rdpg", $"rejected at {level}", p <= level ? 1 : 0);
}

/// <summary>A condition, and how to draw and score one data set of it from a seed.</summary>
internal sealed record Experiment(Condition Condition, Func<long, CancellationToken, IEnumerable<Outcome>> Trial);

/// <summary>What one method scored on one measure in each data set of a condition.</summary>
internal sealed record Measurement(Condition Condition, string Method, string Measure, double[] Values)
{
    public double Mean => Values.Average();

    public double? StandardError => Values.Length > 1 ? Values.StandardDeviation() / Math.Sqrt(Values.Length) : null;
}
