using System.Collections.Concurrent;
using MultiRdpg.Sampling;
using MultiRdpg.Spectra;

namespace MultiRdpg.Inference;

/// <summary>
/// Runs the trials of a Monte Carlo test on all cores. Trial b's random numbers depend on the seed and b alone.
/// </summary>
/// <param name="Trials">B.</param>
/// <param name="Seed">Fixes all trials.</param>
internal sealed record PermutationLoop(int Trials, long Seed)
{
    /// <summary>Stops once this many trials have reached the observed statistic (Besag and Clifford, 1991).</summary>
    public int StopAfter { get; init; } = int.MaxValue;

    /// <summary>Receives the number of trials done, from any thread.</summary>
    public IProgress<int>? Progress { get; init; }

    public CancellationToken CancellationToken { get; init; }

    /// <param name="newTrial">
    /// Creates a trial function, which one thread uses at a time. It returns whether the trial reached the statistic.
    /// </param>
    /// <returns>(1 + b)/(1 + B), and B, the trials that were made.</returns>
    public (double PValue, int Trials) Run(Func<Func<SeededRandom, bool>> newTrial)
    {
        var threads = new ParallelOptions { CancellationToken = CancellationToken };
        var idle = new ConcurrentQueue<Func<SeededRandom, bool>>();
        int made = 0, done = 0, reached = 0;
        while (made < Trials && reached < StopAfter)
        {
            // A batch ends before early stopping can, so the number of trials does not depend on the threads.
            var end = made + Math.Min(Trials - made, StopAfter - reached);
            threads.MaxDegreeOfParallelism = Cores.Free;
            Parallel.For(made, end, threads, () => idle.TryDequeue(out var trial) ? trial : newTrial(), RunTrial, idle.Enqueue);
            made = end;
        }

        return ((1.0 + reached) / (1.0 + made), made);

        Func<SeededRandom, bool> RunTrial(int index, ParallelLoopState loop, Func<SeededRandom, bool> trial)
        {
            if (trial(SeededRandom.For(Seed, "trial", index)))
            {
                Interlocked.Increment(ref reached);
            }

            Progress?.Report(Interlocked.Increment(ref done));
            return trial;
        }
    }

    /// <summary>The same result on this thread, for trials that take less time than waking another.</summary>
    public (double PValue, int Trials) RunInTurn(Func<SeededRandom, bool> trial)
    {
        int made = 0, reached = 0;
        for (; made < Trials && reached < StopAfter; made++)
        {
            CancellationToken.ThrowIfCancellationRequested();
            reached += trial(SeededRandom.For(Seed, "trial", made)) ? 1 : 0;
        }

        return ((1.0 + reached) / (1.0 + made), made);
    }
}
