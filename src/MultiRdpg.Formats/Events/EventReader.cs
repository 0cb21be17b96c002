using System.Buffers.Text;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using MultiRdpg.Formats.Selection;
using MultiRdpg.Formats.Times;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Formats.Events;

/// <summary>Decodes messages that each hold one event as a JSON object. Each thread needs its own instance.</summary>
internal sealed class EventReader
{
    public const string ColumnsAdvice = "name the fields with --columns time=FIELD,source=FIELD,target=FIELD";

    private const int MaxCachedStreams = 10_000;

    private readonly EventFields _fields;
    private readonly SnapshotLimits _limits;
    private readonly DateFormat? _dateFormat;
    private readonly TimeZoneInfo? _zone;
    private readonly FieldFinder _finder;
    private readonly EventEnd _sources;
    private readonly EventEnd _targets;
    private readonly Field[] _time;
    private readonly Field? _weight;
    private readonly Field? _stream;
    private readonly (Condition Condition, int[] Place)[] _conditions;
    private readonly List<FieldItem> _items = [];
    private readonly HashSet<string> _streams = new(StringComparer.Ordinal);
    private char[] _characters = new char[256];

    /// <param name="fields">Where an event has its parts, and which events are kept.</param>
    /// <param name="stream">The stream of every event, unless a field names it.</param>
    /// <param name="limits">Null for the defaults.</param>
    /// <param name="dateFormat">For times that their own form does not explain.</param>
    /// <param name="zone">For times without an offset. Null for UTC.</param>
    /// <exception cref="UsageException">Too many fields are named.</exception>
    public EventReader(
        EventFields fields, string stream, SnapshotLimits? limits = null, DateFormat? dateFormat = null,
        TimeZoneInfo? zone = null)
    {
        (_fields, _limits, _dateFormat, _zone) = (fields, limits ?? SnapshotLimits.Default, dateFormat, zone.UnlessUtc());
        _finder = new(fields.Paths);
        _sources = new("source", fields.Source, fields.SourceCommunity, fields.Rules, _finder, _limits.MaxIdLength);
        _targets = new("target", fields.Target, fields.TargetCommunity, fields.Rules, _finder, _limits.MaxIdLength);
        _time = fields.Time == EventFields.RecordTimestamp
            ? []
            : [.. ColumnChoice.Parts(fields.Time).Select(name => Of("time", name))];
        _weight = fields.Weight is { } weight ? Of("weight", weight) : null;
        _stream = fields.Stream is { } streamField ? Of("stream", streamField) : null;
        _conditions = [.. fields.Rules.Where.Select(condition => (condition, new[] { _finder.PlaceOf(condition.Field) }))];
        Event = new() { Stream = stream };

        Field Of(string role, string name) => new(name, _finder.PlaceOf(name), fields.Rules.PatternsFor(role));
    }

    /// <summary>The event that <see cref="Read"/> last accepted.</summary>
    public Event Event { get; }

    /// <summary>
    /// Fills <see cref="Event"/> and gives null, or says why the message gives no edges. That is no fault if the reason
    /// <see cref="Refusal.IsSkip"/>, and then the event has only its time, or 0. It never throws.
    /// </summary>
    /// <param name="message">The record's value.</param>
    /// <param name="timestamp">The record's timestamp in Unix milliseconds; 0 or less if it has none.</param>
    public Refusal? Read(ReadOnlySpan<byte> message, long timestamp = 0)
    {
        message = message.StartsWith("\uFEFF"u8) ? message[3..] : message;
        if (message.IsEmpty)
        {
            return new(Refusal.Empty, "the message has no value; send one JSON object");
        }

        if (!Utf8.IsValid(message))
        {
            return new(Refusal.BadUtf8, "the message is not UTF-8; send JSON, or Avro through a Schema Registry");
        }

        try
        {
            if (!_finder.Find(ref message))
            {
                return new(Refusal.BadJson, "the message is not a JSON object; send one event in each message");
            }

            Event.Time = 0;
            var refusal = Filter(message) ?? ReadEnds(message);
            var badTime = ReadTime(message, timestamp, explains: refusal is null);
            return refusal ?? badTime ?? RequireSource(message) ?? ReadWeight(message) ?? ReadStream(message)
                ?? _limits.OfPairs(Event.Sources.Count, Event.Targets.Count);
        }
        catch (JsonException broken)
        {
            return new(
                Refusal.BadJson,
                $"the JSON is broken, or nested too deep, at byte {broken.BytePositionInLine + 1}; send one object");
        }
        catch (InvalidOperationException)
        {
            return new(Refusal.BadUtf8, "a \\u escape is half of a surrogate pair; send whole characters");
        }
        catch (RegexMatchTimeoutException)
        {
            return new(Refusal.BadField, Extraction.TooSlow);
        }
    }

    private static Refusal Missing(ReadOnlySpan<byte> message, string role, string name, bool isPresent)
    {
        var found = JsonElement.Parse(message);
        return new(
            Refusal.MissingField,
            isPresent ? $"the {role} {Excerpt.Of(name)} is null or empty; give every event one"
            : found.TryGetProperty("edges", out _) ? "this looks like a snapshot, not an event; pass its topic as --topic"
            : $"there is no field {Excerpt.Of(name)}, only {FieldPath.Listed(found)}; {ColumnsAdvice}");
    }

    private Refusal Missing(ReadOnlySpan<byte> message, string role, Field field) =>
        Missing(message, role, field.Name, _finder[field.Place].Type != JsonTokenType.None);

    private Refusal? Filter(ReadOnlySpan<byte> message)
    {
        foreach (var (condition, place) in _conditions)
        {
            if (!(_finder[place[0]] is { IsPlain: true } value
                ? condition.Holds(Characters(message[value.Range]))
                : condition.Holds(_finder.Select(message, place, _items))))
            {
                return Refusal.FilteredOut;
            }
        }

        return null;
    }

    // A message with neither end is refused, because that is how wrong --columns show.
    private Refusal? ReadEnds(ReadOnlySpan<byte> message)
    {
        Event.Communities.Clear();
        return _targets.Read(message, Event.Targets, Event.Communities)
            ?? (Event.Targets.Count == 0 && (_sources.IsPresent || _targets.IsPresent) ? Refusal.NoContact : null)
            ?? _sources.Read(message, Event.Sources, Event.Communities);
    }

    private Refusal? RequireSource(ReadOnlySpan<byte> message) => Event.Sources.Count > 0
        ? null
        : _sources.Placeholder ?? Missing(message, "source", _fields.Source, _sources.IsPresent);

    private Refusal? ReadTime(ReadOnlySpan<byte> message, long timestamp, bool explains)
    {
        if (_time.Length == 0)
        {
            Event.Time = EventTimes.OfUnixMilliseconds(timestamp) ?? 0;
            return Event.Time > 0 ? null : new(Refusal.BadTime, "the record has no timestamp; pass --columns time=FIELD");
        }

        if (_time is [var only] && _dateFormat is null && EventTimes.ParseCommon(Text(message, only, out _)) is { } common)
        {
            Event.Time = common;
            return null;
        }

        ReadOnlySpan<char> text = [];
        foreach (var field in _time)
        {
            var part = Text(message, field, out var type);
            if (type == JsonTokenType.Null)
            {
                return explains ? Missing(message, "time", field) : null;
            }

            text = _time.Length == 1 ? Characters(part) : $"{text} {Encoding.UTF8.GetString(part)}";
        }

        Event.Time = EventTimes.Parse(text.Trim(), _dateFormat, _zone) ?? 0;
        return Event.Time > 0 ? null : new(
            Refusal.BadTime,
            $"{Excerpt.Of(text.Trim())} is not a time, or could be two; write it as 2024-05-01T12:00:00Z, or pass --date-format");
    }

    private Refusal? ReadWeight(ReadOnlySpan<byte> message)
    {
        var text = _weight is null ? [] : Text(message, _weight, out _);
        Event.Weight = text.IsEmpty ? 1
            : Utf8Parser.TryParse(text, out long whole, out var used) && used == text.Length ? whole
            : Cell.IsMissing(Characters(text)) ? 1
            : Weight.Parse(Characters(text)) ?? double.NaN;
        return double.IsFinite(Event.Weight) ? null : new(
            Refusal.BadField, $"the weight {Excerpt.Of(Characters(text))} is not a finite number; send one, or leave it out");
    }

    private Refusal? ReadStream(ReadOnlySpan<byte> message)
    {
        if (_stream is null)
        {
            return null;
        }

        var name = Characters(Text(message, _stream, out var type));
        if (type == JsonTokenType.Null)
        {
            return Missing(message, "stream", _stream);
        }

        if (!FieldItem.IsName(name, type))
        {
            return new(
                Refusal.BadField,
                $"the stream {Excerpt.Of(name)} is not a name; send a whole number, or text of up to "
                + $"{SnapshotLimits.MaxStreamLength} characters");
        }

        if (!_streams.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var stream))
        {
            if (_streams.Count == MaxCachedStreams)
            {
                _streams.Clear();
            }

            _streams.Add(stream = name.ToString());
        }

        Event.Stream = stream;
        return null;
    }

    /// <summary>The value of a role that has one. Its type is Null if there is none.</summary>
    private ReadOnlySpan<byte> Text(ReadOnlySpan<byte> message, Field field, out JsonTokenType type)
    {
        var value = _finder[field.Place];
        if (value.IsAbsent || (value.IsPlain && field.Patterns.Length == 0))
        {
            type = value.IsAbsent ? JsonTokenType.Null : value.Type;
            return value.IsAbsent ? [] : message[value.Range];
        }

        (var text, type) = FieldItem.Single(_finder.Select(message, [field.Place], _items), field.Patterns);
        return Encoding.UTF8.GetBytes(text);
    }

    /// <summary>Valid until the next call.</summary>
    private ReadOnlySpan<char> Characters(ReadOnlySpan<byte> utf8)
    {
        _characters = utf8.Length > _characters.Length ? new char[utf8.Length] : _characters;
        return _characters.AsSpan(0, Encoding.UTF8.GetChars(utf8, _characters));
    }

    private sealed record Field(string Name, int Place, Extraction[] Patterns);
}
