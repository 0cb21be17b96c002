using System.CommandLine;
using System.Text.Json;
using Microsoft.Extensions.Logging;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Privacy;
using MultiRdpg.Monitor.Publishing;
using MultiRdpg.Monitor.Replay;
using MultiRdpg.Monitor.Terminal;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Commands;

/// <summary><c>publish</c>: a file into the input topic.</summary>
internal static class PublishCommand
{
    public static Command Create()
    {
        var file = new Argument<string[]>("FILE")
        {
            Description = "Files, folders or archives of events, edges or snapshots; - reads standard input.",
            Arity = ArgumentArity.OneOrMore,
        };
        var json = new Option<bool>("--json") { Description = "Write the counts as one line of JSON." };
        var command = new Command("publish", "Send a file to Kafka as snapshots, large ones in parts.") { file }
            .WithExample("multirdpg publish mail.csv --every 1d --stream mail --brokers localhost:9092");
        var flags = new SettingFlags(command).WithKafka("On the mock cluster, which keeps little, the group to wait for.");
        var input = new InputFlags();
        input.AddTo(command);
        command.Add(json);

        // So that a command line tried with replay works here too.
        var watch = new DetectorFlags();
        watch[nameof(DetectorOptions.Weighted)].Description =
            "Refuse negative weights. Weights are always sent; the worker's own flag watches them.";
        watch[nameof(DetectorOptions.Directed)].Description = "Direction is always sent; the worker's own flag watches it.";
        watch[nameof(DetectorOptions.NewEdges)].Description = "Changes nothing that is sent; pass it to the worker.";
        string[] taken =
        [
            nameof(DetectorOptions.Weighted), nameof(DetectorOptions.Directed), nameof(DetectorOptions.NewEdges),
            nameof(DetectorOptions.Ignore),
        ];
        Array.ForEach(taken, name => command.Add(watch[name]));
        command.SetAction(async (parsed, token) =>
        {
            var settings = PrivacyFlags.Guarded(flags.Read(parsed));
            var watched = watch.Read(parsed);

            // --ignore takes real ids, so pseudonyms come after it.
            var (options, ignore) = (input.Read(parsed), parsed.GetValue<string[]>("--ignore") ?? []);
            using var source = new ReplayInput(parsed.GetRequiredValue(file), options with
            {
                DetectorFor = watched.Weighted ? _ => watched : null,
                Zone = parsed.GetValue<string>("--zone") is null ? settings.Zone : options.Zone,
                Privacy = PrivacyPolicy.None,
            });
            var (snapshots, messages, streams) = await PublishAsync(source, ignore, settings, token);
            var topic = settings.Topics.Snapshots;
            Console.WriteLine(parsed.GetValue(json)
                ? JsonSerializer.Serialize(new { topic, snapshots, streams, messages })
                : $"Sent {Readable.Count(snapshots, "snapshot")} of {Readable.Count(streams, "stream")} to {topic}"
                    + (messages > snapshots ? $", in {messages:N0} messages." : "."));
        });
        return command;
    }

    private static async Task<(long Snapshots, long Messages, int Streams)> PublishAsync(
        ReplayInput source, IReadOnlyList<string> ignore, WorkerSettings settings, CancellationToken token)
    {
        // The first snapshot is read now, so that an error in the file is reported before one about the brokers.
        using var snapshots = source.Read(token).GetEnumerator();
        var more = snapshots.MoveNext();
        Console.Error.Write(source.TakeNotes());

        using var logs =
            LogLines.Factory(
                settings.LogLevel == LogLevel.Information ? LogLevel.Warning : settings.LogLevel, settings.LogFormat);
        using var bar = new ProgressBar("Publishing");
        using var publisher = new Publisher(
            settings, logs.CreateLogger(LogLines.Category), () => bar.Above(() => Console.Error.WriteLine(
            "This is the mock cluster, which keeps 5 MiB a partition; "
            + $"waiting for the group {PlainText.Escape(settings.Kafka.Group)} to read.")));
        var streams = new HashSet<string>(StringComparer.Ordinal);
        try
        {
            for (; more; more = snapshots.MoveNext())
            {
                var (snapshot, share) = snapshots.Current;
                streams.Add(snapshot.Stream);
                var kept = WatchedGraph.Of(snapshot.Graph, ignore, weighted: true, directed: true);
                var communities =
                    snapshot.Communities?.Where(member => !ignore.Any(pattern => Wildcard.Matches(pattern, member.Key)));
                var sent = settings.Privacy.Admit(snapshot with { Graph = kept, Communities = communities?.ToDictionary() });
                await publisher.SendAsync(sent, token);
                bar.Report(publisher.Delivered, share);
            }
        }
        catch (UsageException mistake)
        {
            await publisher.FlushAsync(token);
            throw new UsageException(
                $"{mistake.Message} ({Readable.Count(publisher.Delivered, "snapshot")} had been sent.)", mistake);
        }

        await publisher.FlushAsync(token);
        bar.Above(() => Console.Error.Write(source.TakeNotes()));
        return (publisher.Delivered, publisher.Messages, streams.Count);
    }
}
