using System.Buffers.Binary;
using MultiRdpg.Formats;
using MultiRdpg.Worker.Records;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Events.Decoding;

/// <summary>
/// Turns a message's value into JSON. A value is plain JSON, or is in Confluent's framing: a zero byte, a schema's id in four
/// bytes, and then Avro or JSON. It blocks, and is not thread-safe.
/// </summary>
/// <param name="settings">Null without a registry.</param>
/// <param name="topic">The messages' topic.</param>
/// <param name="paths">The fields that are read. Null for all.</param>
/// <param name="clock">Null for the system's.</param>
internal sealed class PayloadDecoder(RegistrySettings? settings, string topic, string[]? paths = null, TimeProvider? clock = null)
    : IDisposable
{
    private const int FrameBytes = 5;
    private const int MaxCachedSchemas = 1000;

    // A registry's replica may learn of a schema after its first message. Waiting is rare, so that bad ids cannot stall a topic.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(6), BetweenWaits = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan BetweenRequests = TimeSpan.FromMilliseconds(250);

    private readonly SchemaRegistry? _registry = settings is null ? null : new(settings, topic);
    private readonly TimeProvider _clock = clock ?? TimeProvider.System;
    private readonly Dictionary<int, Known> _schemas = [];
    private long? _waitedAt;

    /// <summary>Gives the JSON, which is valid until the next call, or says why there is none.</summary>
    /// <exception cref="RegistryUnavailableException">Try again.</exception>
    public Refusal? Decode(byte[]? value, out ReadOnlySpan<byte> json)
    {
        json = value;
        if (value is not [0, _, _, _, _, ..])
        {
            return null;
        }

        json = value.AsSpan(FrameBytes);
        if (_registry is null)
        {
            return json is [(byte)'{', ..] ? null : new(
                Reasons.BadSchema,
                "the message looks like Avro or Protobuf from a Schema Registry; for Avro, pass --schema-registry URL");
        }

        var id = BinaryPrimitives.ReadInt32BigEndian(value.AsSpan(1));
        var schema = SchemaOf(id);
        try
        {
            json = schema.Avro is { } avro ? avro.ToJson(json) : json;
            return schema.Refusal;
        }
        catch (InvalidDataException damage)
        {
            return new(
                Reasons.BadSchema, $"the message is not a record of Avro schema {id} ({damage.Message}); check its producer");
        }
    }

    public void Dispose() => _registry?.Dispose();

    private Known SchemaOf(int id)
    {
        var wasMissed = _schemas.TryGetValue(id, out var known);
        if (known is not null && (known.MissedAt is not { } missed || _clock.GetElapsedTime(missed) < BetweenRequests))
        {
            return known;
        }

        var found = _registry!.Find(id);
        if (found is null && !wasMissed && (_waitedAt is not { } waited || _clock.GetElapsedTime(waited) > BetweenWaits))
        {
            for (var start = _clock.GetTimestamp(); found is null && _clock.GetElapsedTime(start) < Patience;)
            {
                Task.Delay(BetweenRequests, _clock).Wait();
                found = _registry.Find(id);
            }

            _waitedAt = found is null ? _clock.GetTimestamp() : null;
        }

        if (_schemas.Count == MaxCachedSchemas)
        {
            _schemas.Clear();
        }

        return _schemas[id] = Understand(found, id);
    }

    private Known Understand(RegisteredSchema? schema, int id)
    {
        try
        {
            return schema?.Type switch
            {
                "JSON" => new(null, null),
                "AVRO" => new(new(AvroSchemas.Parse(schema.Texts), paths), null),
                null => Refused($"the Schema Registry has no schema {id}; check that producers use the same one") with
                {
                    MissedAt = _clock.GetTimestamp(),
                },
                "PROTOBUF" => Refused($"schema {id} is Protobuf, which is not read; send Avro or JSON"),
                var other => Refused($"schema {id} is {Excerpt.Of(other)}, which is not read; send Avro or JSON"),
            };
        }
        catch (InvalidDataException invalid)
        {
            return Refused($"schema {id} is not valid Avro ({Excerpt.Of(invalid.Message)}); register a valid one");
        }

        static Known Refused(string detail) => new(null, new(Reasons.BadSchema, detail));
    }

    private sealed record Known(AvroJson? Avro, Refusal? Refusal, long? MissedAt = null);
}
