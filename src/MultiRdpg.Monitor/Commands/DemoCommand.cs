using System.CommandLine;
using System.Net.NetworkInformation;
using Microsoft.Extensions.Logging;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Input;
using MultiRdpg.Monitor.Demo;
using MultiRdpg.Monitor.Replay;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;
using MultiRdpg.Worker.Hosting;
using MultiRdpg.Worker.Logging;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Commands;

/// <summary>
/// <c>demo</c>: the real worker on an embedded broker. It reads no settings file, and of the environment only the password
/// and privacy, so it touches no real Kafka.
/// </summary>
internal static class DemoCommand
{
    private const int UsualPort = 9464;

    public static Command Create()
    {
        var file = new Argument<string?>("FILE")
        {
            Description = "Snapshots as JSON lines, or a timed edge list. Without one, raw events of simulated services.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var serve = new Option<bool>("--serve") { Description = "Keep the broker and the pages up until Ctrl+C." };
        var people = new Option<bool>("--people")
        {
            Description = "Simulate a company's chat, in which one team splits and one raids another.",
        };
        var command = new GracefulCommand(
            "demo", "See it all work, with nothing installed: a broker, the worker, and what it finds.")
            .WithExample("multirdpg demo --people --serve")
            .WithExample("multirdpg demo mail.csv --every 7d --serve");
        command.Add(file);
        command.Add(people);
        command.Add(serve);
        var (input, detector) = (new InputFlags(), new DetectorFlags());
        var flags = new SettingFlags(command)
            .With("--http", "Http:Listen", "HOST:PORT", $"Where to serve. [default: a free port; with --serve, {UsualPort}]")
            .WithDetector(detector);
        input.AddTo(command);
        command.SetAction(async (parsed, token) =>
        {
            var (path, options, serving) = (parsed.GetValue(file), input.Read(parsed), parsed.GetValue(serve));
            if (path is null && options != new InputOptions { Zone = options.Zone, Privacy = options.Privacy })
            {
                throw new UsageException(
                    "FILE is missing, and options such as --every say how to read one; give it, or leave them out");
            }

            var story = (path, parsed.GetValue(people)) switch
            {
                (null, var ofPeople) => ofPeople ? DemoPeople.Story : DemoServices.Story,
                (_, false) => null,
                _ => throw new UsageException("--people simulates its own events; leave out either it or FILE"),
            };
            using var broker = new EmbeddedBroker();
            if (story is not null)
            {
                broker.CreateTopic(story.Topic);
            }

            var settings =
                PrivacyFlags.Guarded(new([.. Defaults(broker.Address, serving, story), .. Password(), .. flags.Given(parsed)]));
            using var source = path is null ? null : new ReplayInput(path, options with { DetectorFor = settings.DetectorFor });
            var snapshots = source is null ? [] : Begin(source, token);

            using var logs = LogLines.Factory(LogLevel.Error, LogFormat.Text);
            await using var host = new WorkerHost(settings, logs);
            await host.StartAsync();
            Console.Error.WriteLine($"Kafka: {broker.Address} (librdkafka's mock cluster, inside this process; nothing is kept)");
            Console.Error.WriteLine(
                $"Pages: {host.Url}{(settings.Http.Password is null ? "" : " (with the password; any user name)")}");
            Console.Error.WriteLine($"Publishing {PlainText.Escape(path ?? story!.Description)}.");
            if (story is not null)
            {
                Console.Error.WriteLine($"The worker runs as: multirdpg run {story.Flags}");
            }

            Console.Error.WriteLine("These are the worker's results, read back from Kafka. By default only \"change p\" alerts.");
            return await new DemoShow(host, detector.Compute.Read(parsed).Json, serving).RunAsync(story, snapshots, token);
        });
        return command;
    }

    // Whoever has set one expects the pages to ask for it.
    private static IEnumerable<GivenSetting> Password() => EnvironmentSettings.Read(Environment.GetEnvironmentVariables())
        .Where(setting => setting.Key.Equals(HttpSettings.PasswordKey, StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<GivenSetting> Defaults(string broker, bool serving, DemoStory? story)
    {
        var usual = serving
            && IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().All(listener => listener.Port != UsualPort);
        (string Key, string Value)[] forEvents = story is null ? [] :
        [
            ("Events:Topic", story.Topic),
            ("Events:Every", story.Every.Text),
            ("Events:Grace", "2s"),
            ("Events:Columns", DemoStory.Columns),
            ("Events:PageOnBackfill", "true"),
            ("Detector:Weighted", story.Weighted ? "true" : "false"),
            ("Detector:Directed", "true"),
        ];
        return new (string Key, string Value)[]
        {
            ("Kafka:Brokers", broker),
            ("Http:Listen", $"127.0.0.1:{(usual ? UsualPort : 0)}"),
            ("Kafka:Client:auto.commit.interval.ms", "100"),
            ("Kafka:Client:fetch.wait.max.ms", "20"),
            ("Limits:MaxFuture", "never"),
            ("Worker:ShutdownTimeout", "2s"),
        }.Concat(forEvents).Select(setting => new GivenSetting(setting.Key, setting.Value, "demo"));
    }

    // Reads the first snapshot now, so that a bad file is reported before anything else is said.
    private static IEnumerable<Snapshot> Begin(ReplayInput source, CancellationToken token)
    {
        var reading = source.Read(token).GetEnumerator();
        var any = reading.MoveNext();
        Console.Error.Write(source.TakeNotes());
        return Rest();

        IEnumerable<Snapshot> Rest()
        {
            using (reading)
            {
                for (var more = any; more; more = reading.MoveNext())
                {
                    yield return reading.Current.Item1;
                }
            }

            Console.Error.Write(source.TakeNotes());
        }
    }
}
