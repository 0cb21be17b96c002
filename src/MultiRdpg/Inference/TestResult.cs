namespace MultiRdpg;

/// <summary>The outcome of a test of whether graphs were drawn from one distribution.</summary>
/// <param name="Statistic">The statistic of the observed graphs.</param>
/// <param name="PValue">(1 + b)/(1 + B), where b of the B shuffles reached the statistic. Never 0.</param>
/// <param name="Permutations">B.</param>
/// <param name="Dimension">The dimension that was used.</param>
/// <param name="Nodes">The number of nodes.</param>
public sealed record TestResult(double Statistic, double PValue, int Permutations, int Dimension, int Nodes);
