using System.CommandLine;
using System.Text;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Times;
using MultiRdpg.Monitor.Replay;
using MultiRdpg.Monitor.Terminal;
using MultiRdpg.Reports;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Commands;

/// <summary><c>replay</c>: the worker's detector on files, or on a topic's history.</summary>
internal static class ReplayCommand
{
    public static Command Create()
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "Files, folders or archives of events, edges or snapshots; - reads standard input.",
            Arity = ArgumentArity.ZeroOrMore,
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
            Description =
                "A worker's settings file, whose Detector and Streams sections are used; without FILE, also its events.",
            HelpName = "FILE",
        };
        var (input, detector) = (new InputFlags(), new DetectorFlags());
        var command = new Command("replay", "Find the changes in files or in a topic's history, with the worker's detector.")
            .WithExample("multirdpg replay mail.csv --every 1d --period 7 --report mail.html")
            .WithExample("multirdpg replay snapshots.jsonl --json")
            .WithExample("multirdpg replay --brokers localhost:9092 --events chat --every 1d --from 2025-01-06");
        command.Add(files);
        command.Add(reportFile);
        command.Add(tables);
        command.Add(config);
        input.AddTo(command);
        ReplayTopicFlags.AddTo(command);
        detector.AddTo(command);
        command.SetAction((parsed, token) =>
        {
            // Unlike a worker, a replay reads no file that was not named, so that its command line repeats it.
            var paths = parsed.GetValue(files) ?? [];
            var settings = paths is []
                ? ReplayTopicFlags.Settings(parsed, parsed.GetValue(config), detector)
                : detector.Settings(parsed, parsed.GetValue(config));
            using var source = Open(paths, settings, input.Read(parsed), parsed);
            var target = parsed.GetValue(reportFile);
            foreach (var path in target is null ? [] : paths.DefaultIfEmpty())
            {
                OutputFile.Check(reportFile.Name, target!, path);
            }

            var folder = parsed.GetValue(tables) is { } name ? new OutputFolder(tables.Name, name) : null;
            var report = target is null ? null : new Report(Title(paths, settings), settings.DetectorFor);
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

    private static ReplayInput Open(string[] paths, WorkerSettings settings, InputOptions options, ParseResult parsed)
    {
        if (paths is [])
        {
            return new(new ReplayedTopic(settings, TimeRange.Of(options.From, options.To, null, settings.Zone).To).Read);
        }

        ReplayTopicFlags.RefuseForFiles(parsed);
        return new(paths, options with { DetectorFor = settings.DetectorFor, Zone = settings.Zone, Privacy = settings.Privacy });
    }

    private static string Title(string[] paths, WorkerSettings settings) => paths switch
    {
        [] => settings.Events!.Topic,
        ["-"] => "standard input",
        [var first, .. var more] => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(first)))
            + (more is [] ? "" : $" and {more.Length:N0} more"),
    };
}
