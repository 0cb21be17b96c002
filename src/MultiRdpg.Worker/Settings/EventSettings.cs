using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Events;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Times;

namespace MultiRdpg.Worker.Settings;

/// <summary>How a topic of raw events is read and cut into snapshots.</summary>
/// <param name="Topic">The events.</param>
/// <param name="Every">The length of a snapshot.</param>
/// <param name="From">The start of the first, in UTC ticks.</param>
/// <param name="Grace">How late an event may be.</param>
/// <param name="Stream">The stream of all events, unless a field names it.</param>
/// <param name="Fields">Where an event has its parts.</param>
/// <param name="DateFormat">For times that their own form does not explain.</param>
/// <param name="MaxEmpty">How many empty snapshots a silent stream gets.</param>
/// <param name="PageOnBackfill">Whether changes from before the group first started count as news.</param>
internal sealed partial record EventSettings(
    string Topic, Interval Every, long? From, TimeSpan Grace, string Stream, EventFields Fields, DateFormat? DateFormat,
    int MaxEmpty, bool PageOnBackfill)
{
    /// <summary>Days and times without an offset follow it.</summary>
    public TimeZoneInfo Zone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>The intervals, which are those of a replay.</summary>
    public IntervalGrid Intervals => new(Every, Zone, From);

    /// <summary>Half the interval, from 2 seconds to 5 minutes.</summary>
    public static TimeSpan DefaultGrace(Interval every) =>
        TimeSpan.FromSeconds(Math.Clamp(Math.Ceiling(every.Length.TotalSeconds / 2), 2, 300));

    /// <summary>Null if no events are to be read.</summary>
    public static EventSettings? Read(SettingReader reader, TopicSettings topics)
    {
        var zone = Deployment.Zone(reader);
        var topic = reader.Text("Events:Topic", "", name => name == "" ? null
            : topics.All.Contains(name) ? $"{name} already has another job; name the topic of your events"
            : TopicSettings.ProblemWithName(name));
        var every = Optional("Events:Every", ParseInterval);
        var from = Optional("Events:From", text => TimeRange.Of(text, null, null, zone));
        var grace = Optional("Events:Grace", ParseGrace);
        var stream = reader.Text("Events:Stream", "", name => name.Length > SnapshotLimits.MaxStreamLength
            ? $"a stream's name has at most {SnapshotLimits.MaxStreamLength} characters; shorten it"
            : null);
        var fields = (Optional("Events:Columns", text => EventFields.Of(ColumnChoice.Parse(text))) ?? new()) with
        {
            Rules = new(Each("Events:Where", text => new Condition(text)), Each("Events:Extract", text => new Extraction(text))),
        };
        if (fields.Paths.Distinct().Count() > FieldFinder.MaxNames)
        {
            reader.Refuse("Events:Columns", $"with --where, this names over {FieldFinder.MaxNames} fields; name fewer");
        }

        var dateFormat = Optional("Events:DateFormat", DateFormat.Parse);
        var maxEmpty = reader.Count("Events:MaxEmpty", 10_000);
        var pageOnBackfill = reader.Switch("Events:PageOnBackfill", false);
        if (topic != "" && !reader.IsGiven("Events:Every"))
        {
            reader.Refuse("Events:Topic", "say how long a snapshot is, as in --every 1m; multirdpg inspect suggests a length");
        }

        return topic == "" || every is null ? null : new(
            topic, every, from?.From, grace?.Value ?? DefaultGrace(every), stream == "" ? topic : stream, fields, dateFormat,
            maxEmpty, pageOnBackfill)
        { Zone = zone };

        T? Optional<T>(string key, Func<string, T> parse)
            where T : class
        {
            T? value = null;
            reader.Text(key, "", text => text == "" ? null : ProblemWith(() => value = parse(text)));
            return value;
        }

        List<T> Each<T>(string key, Func<string, T> parse)
        {
            var values = new List<T>();
            foreach (var text in Repeated(reader, key))
            {
                if (ProblemWith(() => values.Add(parse(text))) is { } problem)
                {
                    reader.Refuse(key, problem);
                }
            }

            return values;
        }

        string? ProblemWith(Action parse)
        {
            try
            {
                parse();
                return reader.IsGiven("Events:Topic") ? null : "this says how to read events; name their topic with --events";
            }
            catch (UsageException mistake)
            {
                // The reader names the place, which may be a file or a variable instead of the flag.
                return (mistake.Message.StartsWith('-') ? mistake.Message.Split(": ", 2)[1] : mistake.Message).TrimEnd('.');
            }
        }
    }

    // Values and patterns have commas of their own, so one text is split only where the next rule starts.
    private static string[] Repeated(SettingReader reader, string key)
    {
        var (text, items) = (reader.Text(key, "", _ => null), reader.List(key));
        string[] rules = items.SequenceEqual(text.Split(',', StringSplitOptions.TrimEntries))
            ? (key == "Events:Where" ? NextCondition() : NextPattern()).Split(text)
            : [.. items];
        reader.Show(key, new JsonArray([.. rules.Select(rule => JsonValue.Create(rule))]));
        return rules;
    }

    [GeneratedRegex(",(?=[^,=]+=)")]
    private static partial Regex NextCondition();

    [GeneratedRegex(@",(?=\s*(?:time|source|target|weight|stream)(?:-community)?=)")]
    private static partial Regex NextPattern();

    private static Interval ParseInterval(string text) => Interval.Parse(text) is { IsBare: false } every
        ? every
        : throw new UsageException($"give the unit too, as in {text}s or {text}m");

    private static StrongBox<TimeSpan> ParseGrace(string text) =>
        (text is "0" or "0s" ? TimeSpan.Zero : Duration.Parse(text)) is { TotalDays: <= 366 } grace
            ? new(grace)
            : throw new UsageException(
                $"{Excerpt.Of(text)} is not a length of time of up to a year; write one such as 30s or 10m");
}
