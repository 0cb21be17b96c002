using System.CommandLine;
using MultiRdpg.Monitor.Formats;
using MultiRdpg.Monitor.Replay;
using MultiRdpg.Monitor.Terminal;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Commands;

/// <summary><c>replay</c>: the worker's detector on a file.</summary>
internal static class ReplayCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "Snapshots as JSON lines, or a timed edge list; - reads standard input." };
        var (input, detector) = (new InputFlags(), new DetectorFlags());
        var command = new Command("replay", "Find the changes in a file, with the worker's detector and without Kafka.") { file }
            .WithExample("multirdpg replay snapshots.jsonl --json");
        input.AddTo(command);
        detector.AddTo(command);
        command.SetAction((parsed, token) =>
        {
            using var source = new ReplayInput(parsed.GetRequiredValue(file), input.Read(parsed));
            Run(source, detector.Read(parsed), detector.Compute.Read(parsed).Json, token);
            return Task.CompletedTask;
        });
        return command;
    }

    private static void Run(ReplayInput input, DetectorOptions options, bool json, CancellationToken token)
    {
        using var output = new StandardOutput();
        var printer = json ? null : ResultPrinter.ForConsole();
        var replay = new ParallelReplay(() => new Detector(options).Observe, Environment.ProcessorCount);
        using var bar = new ProgressBar("Replaying");
        var done = 0L;
        foreach (var (result, share) in replay.Run(input.Read(token), token))
        {
            if (done++ == 0)
            {
                Console.Error.Write(input.TakeNotes());
            }

            bar.Above(printer is null ? () => output.Write([.. ResultJson.Write(result), (byte)'\n']) : () => printer.Print(result));
            bar.Report(done, share);
        }

        bar.Above(() => Console.Error.Write(input.TakeNotes()));
        printer?.PrintSummary();
    }
}
