using System.CommandLine;
using MultiRdpg.Formats;
using MultiRdpg.Monitor.Replay;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Hosting;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Pipeline;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Commands;

/// <summary><c>run</c>: the worker.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var command = new GracefulCommand("run", "Watch events or snapshots in Kafka, and write results, alerts and metrics.")
            .WithExample(
                "multirdpg run --brokers localhost:9092 --events calls --every 1m --columns time=ts,source=from,target=to")
            .WithExample("multirdpg run --brokers localhost:9092")
            .WithExample("multirdpg run --config monitor.json -X security.protocol=ssl --period 7");
        var show = new Option<bool>("--show-settings", "--check")
        {
            Description = "Check the settings, print them with secrets masked, and exit.",
        };
        var reset = new Option<bool>("--reset-damaged-state")
        {
            Description = "Start afresh the streams whose state cannot be read, instead of holding their partitions.",
        };
        var detector = new DetectorFlags();
        var flags = new SettingFlags(command)
            .WithKafka("The consumer group, whose workers share the partitions.")
            .WithEvents()
            .With("--zone", Deployment.ZoneKey, "ZONE",
                "Days, cycles, the calendar, the pages and times without an offset follow it, as in Europe/Berlin. "
                + "[default: UTC]")
            .With("--http", "Http:Listen", "HOST:PORT",
                "Where to serve the status page, metrics and probes. [default: 127.0.0.1:9464]")
            .With("--log-level", "Logging:Level", "LEVEL", "debug, information, warning or error. [default: information]")
            .With("--log-format", "Logging:Format", "text|json", "How the log on standard error is written. [default: text]")
            .With(reset, "Worker:ResetDamagedState")
            .WithDetector(detector);
        command.Add(show);
        command.SetAction((parsed, token) =>
        {
            var (settings, json) = (flags.Read(parsed), detector.Compute.Read(parsed).Json);
            if (parsed.GetValue(show))
            {
                Console.WriteLine(settings.ToJson(indented: !json));
                return Task.FromResult(0);
            }

            return RunAsync(settings, json, token);
        });
        return command;
    }

    private static async Task<int> RunAsync(WorkerSettings settings, bool json, CancellationToken stop)
    {
        using var logs = LogLines.Factory(settings.LogLevel, settings.LogFormat);
        using var output = new ReplayOutput(json: true, outliveReader: true);
        await using var host = new WorkerHost(settings, logs);
        host.Get<PartitionReporter>().OnResult = json ? Print : null;
        try
        {
            await host.StartAsync();
            await host.RunAsync(stop);
            return 0;
        }
        catch (Exception failure) when (settings.LogFormat == LogFormat.Json)
        {
            // Whatever collects a JSON log would drop the plain line with which a command otherwise ends.
            host.Log.Failed(failure.Message);
            return failure is UsageException ? 2 : 1;
        }

        void Print(Result result)
        {
            lock (output)
            {
                output.Print(result);
            }
        }
    }
}
