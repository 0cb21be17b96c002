using System.CommandLine;
using System.CommandLine.Parsing;
using Microsoft.Extensions.Logging.Abstractions;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Input;
using MultiRdpg.Monitor.Inspection;
using MultiRdpg.Worker.Kafka;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Commands;

/// <summary><c>inspect</c>: a look at events before running on them.</summary>
internal static class InspectCommand
{
    private const int UsualTopicSample = 100_000, UsualFileSample = 1_000_000;

    // The suggested command sets these itself, or has no use for them.
    private static readonly string[] NotPassedOn = ["--every", "--columns", "--sample", "--json"];

    public static Command Create()
    {
        var file = new Argument<string[]>("FILE")
        {
            Description = "Files, folders or archives of events or timed edges; - reads standard input.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var events = new Option<string>("--events") { HelpName = "TOPIC", Description = "A topic of events, instead of a file." };
        var size = new Option<int?>("--sample")
        {
            HelpName = "N",
            Description = "How many events to look at. [default: a topic's newest 100,000, or a file's first million]",
        };
        var json = new Option<bool>("--json") { Description = "Write the findings as one line of JSON." };
        var command =
            new Command("inspect", "Look at events in a file or a topic, and get a command tried on them.") { file, events }
            .WithExample("multirdpg inspect calls.jsonl")
            .WithExample("multirdpg inspect --brokers localhost:9092 --events calls");
        var flags = new SettingFlags(command).WithKafka("Only passed on to the suggested command.").WithRegistry();
        var input = new InputFlags();
        input.AddTo(command);
        command.Add(size);
        command.Add(json);
        command.SetAction((parsed, token) =>
        {
            var (paths, topic, options) = (parsed.GetValue(file) ?? [], parsed.GetValue(events), input.Read(parsed));
            if ((paths is []) == (topic is null) || parsed.GetValue(size) < 1)
            {
                throw new UsageException(parsed.GetValue(size) < 1
                    ? "--sample: give a number of events from 1 up"
                    : "give either a FILE, or --brokers HOST:PORT and --events TOPIC");
            }

            var settings = PrivacyFlags.Guarded(topic is null ? flags.ReadOffline(parsed) : flags.Read(parsed));
            options = options with
            {
                Privacy = settings.Privacy,
                Zone = topic is not null && parsed.GetValue<string>("--zone") is null ? settings.Zone : options.Zone,
            };
            var sample = topic is null
                ? FileSampler.Read(paths, options, parsed.GetValue(size) ?? UsualFileSample, token)
                : FromTopic(settings, topic, options, parsed.GetValue(size) ?? UsualTopicSample, token);
            Show(sample, parsed, paths, options, parsed.GetValue(json), token);
            return Task.CompletedTask;
        });
        return command;
    }

    private static Sample FromTopic(
        WorkerSettings settings, string topic, InputOptions options, int size, CancellationToken token) =>
        new TopicSampler(new Clients(settings.Kafka, NullLogger.Instance), settings, topic, options).Read(size, token);

    private static void Show(
        Sample sample, ParseResult parsed, string[] paths, InputOptions options, bool json, CancellationToken token)
    {
        var printer = new InspectionPrinter(json ? Console.Error : Console.Out, sample, options);
        if (!json || sample.Edges.Count == 0)
        {
            printer.PrintFields();
        }

        if (sample.Edges.Count == 0)
        {
            throw new UsageException(sample.Problem ?? "no event could be read; see above for why");
        }

        var suggestion = new Suggestion(sample, options, isLive: paths is [], token);
        var command = InspectionPrinter.CommandLine(
        [
            "multirdpg", paths is [] ? "run" : "replay", .. paths, .. PassedOn(parsed), "--every", $"{suggestion.Trial.Every}",
            .. ColumnChoice.Advice(options.Columns, sample.Columns!).Split(' ', 2), .. suggestion.Words,
        ]);
        if (json)
        {
            new InspectionPrinter(Console.Out, sample, options).PrintJson(suggestion, command);
        }
        else
        {
            printer.Print(suggestion, command);
        }
    }

    /// <summary>The options that the user gave, with secrets masked.</summary>
    private static IEnumerable<string> PassedOn(ParseResult parsed) =>
        from given in parsed.CommandResult.Children.OfType<OptionResult>()
        where !given.Implicit && !NotPassedOn.Contains(given.Option.Name)
        from words in given.Tokens.Select(token => new[] { given.Option.Name, Masked(given.Option.Name, token.Value) })
            .DefaultIfEmpty([given.Option.Name])
        from word in words
        select word;

    private static string Masked(string option, string value) => option switch
    {
        "-X" when value.Split('=')[0] is var key
            && Secrets.IsSecret(key.ToLowerInvariant().Replace('_', '.')) => $"{key}={Secrets.Mask}",
        "--schema-registry" when value.LastIndexOf('@') is > 0 and var at =>
            $"{value.Split("//")[0]}//{Secrets.Mask}{value[at..]}",
        _ => value,
    };
}
