using System.CommandLine;
using System.Text;
using MultiRdpg.Monitor.Replay;
using MultiRdpg.Monitor.Terminal;
using MultiRdpg.Reports;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Monitor.Commands;

/// <summary><c>replay</c>: the worker's detector on a file.</summary>
internal static class ReplayCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "Timed edges or events, or snapshots as JSON lines; - reads standard input.",
        };
        var reportFile = new Option<string>("--report")
        {
            Description = "Also write one self-contained page with charts, and each alert explained.",
            HelpName = "FILE.html",
        };
        var tables = new Option<string>("--communities-out")
        {
            Description = "Also write members.csv and positions.csv: each node's community and its row of U, at the end.",
            HelpName = "FOLDER",
        };
        var config = new Option<string>("--config")
        {
            Description = "A worker's settings file, whose Detector and Streams sections are used.",
            HelpName = "FILE",
        };
        var (input, detector) = (new InputFlags(), new DetectorFlags());
        var command = new Command("replay", "Find the changes in a file, with the worker's detector and without Kafka.")
            .WithExample("multirdpg replay mail.csv --every 1d --period 7 --report mail.html")
            .WithExample("multirdpg replay snapshots.jsonl --json");
        command.Add(file);
        command.Add(reportFile);
        command.Add(tables);
        command.Add(config);
        input.AddTo(command);
        detector.AddTo(command);
        command.SetAction((parsed, token) =>
        {
            // Unlike a worker, a replay reads no file that was not named, so that its command line repeats it.
            var (path, settings) = (parsed.GetRequiredValue(file), detector.Settings(parsed, parsed.GetValue(config)));
            using var source = new ReplayInput(path, input.Read(parsed) with { DetectorFor = settings.DetectorFor });
            var target = parsed.GetValue(reportFile);
            if (target is not null)
            {
                OutputFile.Check(reportFile.Name, target, path);
            }

            var folder = parsed.GetValue(tables) is { } name ? new OutputFolder(tables.Name, name) : null;
            var report = target is null
                ? null
                : new Report(path == "-" ? "standard input" : Path.GetFileName(path), settings.DetectorFor);
            var replay = new ReplayRun(settings.DetectorFor);
            using (var output =
                new ReplayOutput(detector.Compute.Read(parsed).Json, outliveReader: report is not null || folder is not null))
            {
                replay.Run(source, output, report, token);
            }

            if (report is not null)
            {
                var page = Encoding.UTF8.GetBytes(report.Render(replay.NetworkOf));
                using var written = OutputFile.Open(reportFile.Name, target!);
                written.Write(page);
                Console.Error.WriteLine($"Wrote {PlainText.Escape(target!)}.");
            }

            if (folder is not null)
            {
                CommunityFiles.Write(folder, replay.Communities);
            }

            return Task.CompletedTask;
        });
        return command;
    }
}
