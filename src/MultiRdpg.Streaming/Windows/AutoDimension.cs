using MultiRdpg.Fitting;
using MultiRdpg.Spectra;

namespace MultiRdpg.Streaming.Windows;

/// <summary>
/// The d of a stream: the eigenvalues that stand out, and room for what has not appeared yet. It moves reluctantly.
/// </summary>
/// <param name="Value">d.</param>
/// <param name="Votes">What the latest looks at the spectrum asked for, oldest first.</param>
internal sealed record AutoDimension(int Value, int[] Votes)
{
    public const int VotesKept = 8;
    private const int VotesToGrow = 2;
    private const int SnapshotsPerVote = 8;
    private const int Spare = 2;
    private const int Smallest = 4;

    public static AutoDimension Initial { get; } = new(Smallest, []);

    public AutoDimension Next(Window window, long sequence, CancellationToken cancellationToken)
    {
        if ((sequence + 1) % SnapshotsPerVote != 0 || window.Count < Math.Min(SnapshotsPerVote, Smallest)
            || window.NodeCount == 0)
        {
            return this;
        }

        // Past the fit's budget, only the snapshots since the last vote are looked at. The noise in their mean is still below
        // the weakest column that the change test would use.
        var graphs = window.EdgeCount > Effort.Rolling.EdgeBudget ? [.. window.Graphs.TakeLast(SnapshotsPerVote)] : window.Graphs;
        using var spectrum = new BlockLanczos(graphs, window.NodeCount, DimensionChoice.Eigenvalues, cancellationToken);
        int[] votes = [.. Votes.TakeLast(VotesKept - 1), Math.Max(Smallest, DimensionChoice.Signal(spectrum.Values) + Spare)];

        // Too few columns hide changes and too many only cost time, so d grows sooner than it shrinks.
        var least = votes.Length >= VotesToGrow ? votes[^VotesToGrow..].Min() : 0;
        var most = votes.Length == VotesKept ? votes.Max() : Value;
        return new(least > Value ? least : most < Value - 1 ? most : Value, votes);
    }
}
