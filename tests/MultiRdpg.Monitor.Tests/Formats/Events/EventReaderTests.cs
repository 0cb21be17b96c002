using System.Text;
using MultiRdpg.Formats.Events;
using MultiRdpg.Formats.Times;
using MultiRdpg.Monitor.Tests.Operations;

namespace MultiRdpg.Monitor.Tests.Formats.Events;

public sealed class EventReaderTests
{
    private static readonly long Noon = new DateTime(2024, 5, 1, 12, 0, 0).Ticks;

    [Theory]
    [InlineData("1714564800", 0)]
    [InlineData("1714564800.25", 250)]
    [InlineData("1714564800250", 250)]
    [InlineData("\"1714564800250\"", 250)]
    [InlineData("1714564800250000", 250)]
    [InlineData("1714564800250000000", 250)]
    [InlineData("\"2024-05-01T12:00:00Z\"", 0)]
    [InlineData("\"2024-05-01T12:00:00.25Z\"", 250)]
    [InlineData("\"2024-05-01T12:00:00.250000000Z\"", 250)]
    [InlineData("\"2024-05-01T14:00:00\\u002B02:00\"", 0)]
    [InlineData("\"2024-05-01 12:00:00\"", 0)]
    [InlineData("\"Wed, 01 May 2024 12:00:00 GMT\"", 0)]
    public void Read_AnyFormOfTime_GivesTheSameMoment(string time, int milliseconds) =>
        Assert.Equal(Noon + (milliseconds * 10_000), Accepted($$"""{"time": {{time}}, "source": 1, "target": 2}""").Time);

    [Fact]
    public void Read_TimeFromTheRecordTwoFieldsOrAFormat_GivesTheSameMoment()
    {
        const string Json = """{"day": "2024-05-01", "clock": "12:00", "time": "01/05/2024 12:00", "source": 1, "target": 2}""";

        Assert.Equal(Noon, Accepted(Json, new(Time: "@kafka"), timestamp: 1714564800000).Time);
        Assert.Equal(Noon, Accepted(Json, new(Time: "day+clock")).Time);
        Assert.Equal(Noon, Accepted(Json, format: DateFormat.Parse("day-first")).Time);
        Assert.Equal("bad-time", new EventReader(new(Time: "@kafka"), "calls").Read(Encoding.UTF8.GetBytes(Json), -1)?.Reason);
    }

    [Theory]
    [InlineData("""{"id": {"from": "nested"}}""", "nested")]
    [InlineData("""{"id.from": "whole", "id": {"from": "nested"}}""", "whole")]
    [InlineData("""{"id": {"from": "nested"}, "id.from": "whole"}""", "whole")]
    [InlineData("""{"from": "no", "other": {"id": {"from": "no"}}, "i\u0064": {"x": [{"from": "no"}], "from": "\u00e9"}}""", "é")]
    [InlineData("""{"id": {"from": 12345678901234567890123}}""", "12345678901234567890123")]
    public void Read_ADottedName_IsTriedWholeAndThenAsAPath(string json, string source) =>
        Assert.Equal([source], Accepted("""{"time": 1, "target": 2, """ + json[1..], new(Source: "id.from")).Sources.ToStrings());

    [Fact]
    public void Read_AListOfTargetsAWeightAndAStream_GivesThemAll()
    {
        var mail = Accepted(
            """{"time": 1, "source": "a", "target": ["b", 7], "kb": "2.5", "org": 42}""", new(Weight: "kb", Stream: "org"));

        Assert.Equal(["b", "7"], mail.Targets.ToStrings());
        Assert.Equal((2.5, "42"), (mail.Weight, mail.Stream));
    }

    [Theory]
    [InlineData("", "empty", "no value")]
    [InlineData("[1]", "bad-json", "not a JSON object")]
    [InlineData("""{"time": 1, "source": 1, "target": 2} {}""", "bad-json", "one object")]
    [InlineData("""{"ts": 1, "a": {"b": 2}}""", "missing-field", "only \"ts\", \"a.b\"; name the fields with --columns")]
    [InlineData("""{"time": 1, "edges": []}""", "missing-field", "--topic")]
    [InlineData("""{"time": 1, "source": null, "target": 2}""", "missing-field", "null or empty")]
    [InlineData("""{"time": 1, "source": 1, "target": []}""", "no-contact", "no target")]
    [InlineData("""{"time": 1, "source": 1, "target": ["b", {}]}""", "bad-field", "not a node's id")]
    [InlineData("""{"time": 1, "source": "-", "target": 2}""", "bad-field", "not a node's id")]
    [InlineData("""{"time": 1, "source": 1.5, "target": 2}""", "bad-field", "not a node's id")]
    [InlineData("""{"time": 1, "source": "\ud800", "target": 2}""", "bad-utf8", "surrogate")]
    [InlineData("""{"time": 1, "source": 1, "target": 2, "weight": 1e999}""", "bad-field", "finite")]
    [InlineData("""{"time": "2024-02-30T00:00:00Z", "source": 1, "target": 2}""", "bad-time", "not a time")]
    [InlineData("""{"time": "0001-01-01T00:00:00Z", "source": 1, "target": 2}""", "bad-time", "not a time")]
    public void Read_ABadEvent_NamesTheCause(string json, string reason, string detail)
    {
        var refusal = new EventReader(new(), "calls").Read(Encoding.UTF8.GetBytes(json));

        Assert.Equal(reason, refusal?.Reason);
        Assert.Contains(detail, refusal!.Detail, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true, """{"time": "2024-05-01T12:00:00Z", "source": "a", "target": ["b", 7], "weight": 2.5, "other": {}}""")]
    [InlineData(true, """{"time": 1714564800, "source": 1, "target": 2, "weight": null}""")]
    [InlineData(false, """{"source": 1, "target": 2}""")]
    [InlineData(false, """{"time": 1, "source": "", "target": 2}""")]
    [InlineData(true, """{"time": 1, "source": 1, "target": []}""")]
    [InlineData(true, """{"time": 1, "source": 1}""")]
    [InlineData(false, """{"time": 1, "source": 1, "target": 2, "weight": [1, 2]}""")]
    public void Schema_OnAnyForm_AgreesWithTheReader(bool valid, string json) => Assert.Equal(
        (valid, valid),
            (RecordSchema.Event.Accepts(json),
                new EventReader(new(), "calls").Read(Encoding.UTF8.GetBytes(json))?.IsSkip ?? true));

    [Fact]
    public void Read_DamagedBytes_GivesTheSameWithAndWithoutAKnownShape()
    {
        var (random, fields, accepted) = (new Random(1), new EventFields(Source: "a.b", Stream: "org"), 0);
        var whole = """{"time": "2024-05-01T12:00:00.5Z", "a": {"b": "xé"}, "target": 70, "c": [true, -0.5], "weight": 20.5, "org": "o"}"""u8;
        for (var trial = 0; trial < 10_000; trial++)
        {
            var damaged = whole.ToArray();
            damaged[random.Next(damaged.Length)] = trial % 2 == 0 ? (byte)random.Next(256) : whole[random.Next(whole.Length)];
            var (fresh, trained) = (new EventReader(fields, "calls"), new EventReader(fields, "calls"));
            Assert.Null(trained.Read(whole));

            var outcome = Outcome(fresh, damaged);

            Assert.Equal(outcome, Outcome(trained, damaged));
            accepted += outcome.StartsWith("Refusal", StringComparison.Ordinal) ? 0 : 1;
        }

        Assert.InRange(accepted, 500, 5000);

        static string Outcome(EventReader reader, byte[] message) => reader.Read(message)?.ToString()
            ?? $"{reader.Event.Time} {reader.Event.Stream} {reader.Event.Weight} "
            + string.Join(' ', [.. reader.Event.Sources.ToStrings(), .. reader.Event.Targets.ToStrings()]);
    }

    private static Event Accepted(string json, EventFields? fields = null, DateFormat? format = null, long timestamp = 0)
    {
        var reader = new EventReader(fields ?? new(), "calls", dateFormat: format);
        Assert.Null(reader.Read(Encoding.UTF8.GetBytes(json), timestamp));
        return reader.Event;
    }
}
