using System.Collections.Concurrent;
using MultiRdpg.Formats;
using MultiRdpg.Monitor.Terminal;
using MultiRdpg.Reports;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Queries;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Monitor.Replay;

/// <summary>
/// Runs a detector for each stream of an input, with the options that its name selects, and prints the results.
/// </summary>
internal sealed class ReplayRun(Func<string, DetectorOptions> optionsFor)
{
    private readonly ConcurrentDictionary<string, Detector> _detectors = new(StringComparer.Ordinal);

    /// <summary>The streams that have communities at the end, by name.</summary>
    public List<(string Stream, CommunityMap Map)> Communities =>
    [
        .. from stream in _detectors.OrderBy(each => each.Key, StringComparer.Ordinal)
           let map = stream.Value.Communities
           where map is not null
           select (stream.Key, map),
    ];

    /// <summary>A stream's last snapshots.</summary>
    public KeptNetwork NetworkOf(string stream) =>
        new(_detectors[stream].Save(), optionsFor(stream), _detectors[stream].Communities);

    /// <exception cref="UsageException">The input is bad, or a detector refuses a snapshot.</exception>
    public void Run(ReplayInput input, ReplayOutput output, Report? report, CancellationToken token)
    {
        var cycles = new CycleNotes(optionsFor);
        var replay = new ParallelReplay<Result>(() => Observe, Environment.ProcessorCount);
        using (var bar = new ProgressBar("Replaying"))
        {
            var done = 0L;
            foreach (var (result, share) in replay.Run(input.Read(token), token))
            {
                if (done++ == 0)
                {
                    Console.Error.Write(input.TakeNotes());
                }

                bar.Above(() => output.Print(result));
                bar.Report(done, share);
                report?.Add(result);
                cycles.Add(result);
            }
        }

        Console.Error.Write(input.TakeNotes());
        output.PrintSummary();
        foreach (var line in cycles.Lines())
        {
            Console.Error.WriteLine(line);
        }
    }

    private Result Observe(Snapshot snapshot, CancellationToken cancellationToken)
    {
        try
        {
            return _detectors.GetOrAdd(snapshot.Stream, stream => new(optionsFor(stream))).Observe(snapshot, cancellationToken);
        }
        catch (ArgumentException refusal) when (refusal.GetType() == typeof(ArgumentException))
        {
            var cause = refusal.Message.Replace($" (Parameter '{refusal.ParamName}')", "", StringComparison.Ordinal);
            throw new UsageException(
                $"stream \"{PlainText.Escape(snapshot.Stream)}\" at {Readable.Time(snapshot.Time)}: {cause}", refusal);
        }
    }
}
