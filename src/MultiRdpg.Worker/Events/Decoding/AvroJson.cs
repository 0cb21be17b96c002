using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using Avro;
using MultiRdpg.Formats.Values;

namespace MultiRdpg.Worker.Events.Decoding;

/// <summary>
/// Writes the fields in use of one schema's records as plain JSON, so that one set of rules reads both. All other fields are
/// stepped over, whatever they hold. A union is just its value. Not thread-safe.
/// </summary>
internal sealed class AvroJson
{
    // Deeper than JSON may be, since a field that is not read may be a linked list.
    private const int MaxDepth = 1000;

    private static readonly JsonWriterOptions Options =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true, MaxDepth = MaxDepth + 1 };

    private readonly Schema _schema;
    private readonly Wanted _wanted;
    private readonly ArrayBufferWriter<byte> _buffer = new();
    private readonly Dictionary<Schema, string?> _logicalTypes = new(ReferenceEqualityComparer.Instance);

    /// <param name="schema">The writer's.</param>
    /// <param name="paths">The fields that are read. Null for all.</param>
    public AvroJson(Schema schema, string[]? paths) => (_schema, _wanted) = (schema, new(paths ?? [""]));

    /// <summary>Valid until the next call.</summary>
    /// <exception cref="InvalidDataException">The bytes are not a value of the schema.</exception>
    public ReadOnlySpan<byte> ToJson(ReadOnlySpan<byte> bytes)
    {
        _buffer.ResetWrittenCount();
        var avro = new AvroCursor(bytes);
        using (var json = new Utf8JsonWriter(_buffer, Options))
        {
            Value(ref avro, _schema, json, _wanted, depth: 0);
        }

        return _buffer.WrittenSpan;
    }

    private static void Fraction(Utf8JsonWriter? json, double number)
    {
        if (double.IsFinite(number))
        {
            json?.WriteNumberValue(number);
        }
        else
        {
            json?.WriteStringValue(double.IsNaN(number) ? "NaN" : "Infinity");
        }
    }

    private static string? Time(long count, string? logicalType) => logicalType?.Split('-') switch
    {
        ["date"] => StoredValues.Date(count),
        ["time", var unit] when PerSecond(unit) is { } steps => StoredValues.TimeOfDay(count, steps),
        ["timestamp", var unit] when PerSecond(unit) is { } steps => StoredValues.Timestamp(count, steps, isUtc: true),
        ["local", "timestamp", var unit] when PerSecond(unit) is { } steps => StoredValues.Timestamp(count, steps, isUtc: false),
        _ => null,
    };

    private static long? PerSecond(string unit) =>
        unit switch { "millis" => 1000, "micros" => 1_000_000, "nanos" => 1_000_000_000, _ => null };

    // Without a writer, the value is stepped over.
    private void Value(ref AvroCursor avro, Schema schema, Utf8JsonWriter? json, Wanted? wanted, int depth)
    {
        avro.CountValue();
        switch (depth > MaxDepth ? throw new InvalidDataException("it is nested too deep") : schema)
        {
            case UnionSchema union:
                Value(ref avro, union[avro.Choice(union.Count)], json, wanted, depth + 1);
                break;
            case RecordSchema record:
                Record(ref avro, record, json, wanted, depth);
                break;
            case MapSchema map:
                json?.WriteStartObject();
                for (var left = avro.Block(); left > 0; left = left > 1 ? left - 1 : avro.Block())
                {
                    var key = avro.Bytes();
                    Member(ref avro, json is null ? "" : Encoding.UTF8.GetString(key), map.ValueSchema, json, wanted, depth);
                }

                json?.WriteEndObject();
                break;
            case ArraySchema array:
                json?.WriteStartArray();
                for (var left = avro.Block(); left > 0; left = left > 1 ? left - 1 : avro.Block())
                {
                    Value(ref avro, array.ItemSchema, json, wanted, depth + 1);
                }

                json?.WriteEndArray();
                break;
            default:
                Plain(ref avro, schema, json);
                break;
        }
    }

    private void Record(ref AvroCursor avro, RecordSchema record, Utf8JsonWriter? json, Wanted? wanted, int depth)
    {
        json?.WriteStartObject();
        foreach (var field in record.Fields)
        {
            // The names of the other fields are kept, for the message that says which there are.
            if (json is not null && wanted!.Inside(field.Name) is null)
            {
                json.WriteNull(field.Name);
            }

            Member(ref avro, field.Name, field.Schema, json, wanted, depth);
        }

        json?.WriteEndObject();
    }

    private void Member(ref AvroCursor avro, string name, Schema schema, Utf8JsonWriter? json, Wanted? wanted, int depth)
    {
        wanted = json is null ? null : wanted!.Inside(name);
        json = wanted is null ? null : json;
        json?.WritePropertyName(name);
        Value(ref avro, schema, json, wanted, depth + 1);
    }

    private void Plain(ref AvroCursor avro, Schema schema, Utf8JsonWriter? json)
    {
        switch (schema.Tag)
        {
            case Schema.Type.Null:
                json?.WriteNullValue();
                break;
            case Schema.Type.Boolean:
                var truth = avro.Take(1)[0] != 0;
                json?.WriteBooleanValue(truth);
                break;
            case Schema.Type.Int or Schema.Type.Long:
                var number = avro.Whole();
                if (json is not null && Time(number, LogicalTypeOf(schema)) is { } time)
                {
                    json.WriteStringValue(time);
                    break;
                }

                json?.WriteNumberValue(number);
                break;
            case Schema.Type.Float:
                Fraction(json, BinaryPrimitives.ReadSingleLittleEndian(avro.Take(4)));
                break;
            case Schema.Type.Double:
                Fraction(json, BinaryPrimitives.ReadDoubleLittleEndian(avro.Take(8)));
                break;
            case Schema.Type.Enumeration:
                var symbols = ((EnumSchema)schema).Symbols;
                var symbol = symbols[avro.Choice(symbols.Count)];
                json?.WriteStringValue(symbol);
                break;
            default:
                var bytes = schema is FixedSchema exact ? avro.Take(exact.Size) : avro.Bytes();
                if (json is not null)
                {
                    Bytes(bytes, schema, json);
                }

                break;
        }
    }

    private void Bytes(ReadOnlySpan<byte> bytes, Schema schema, Utf8JsonWriter json)
    {
        if (schema.Tag == Schema.Type.String)
        {
            json.WriteStringValue(Utf8.IsValid(bytes) ? bytes : throw new InvalidDataException("a string is not UTF-8"));
        }
        else if (LogicalTypeOf(schema) == "decimal")
        {
            json.WriteRawValue(StoredValues.Decimal(bytes, AvroSchemas.ScaleOf(schema)), skipInputValidation: true);
        }
        else
        {
            json.WriteStringValue(LogicalTypeOf(schema) == "uuid" ? StoredValues.Uuid(bytes) : Convert.ToHexStringLower(bytes));
        }
    }

    private string? LogicalTypeOf(Schema schema) =>
        _logicalTypes.TryGetValue(schema, out var known) ? known : _logicalTypes[schema] = AvroSchemas.LogicalTypeOf(schema);

    /// <summary>What is left of the paths at one place in a record. An empty one wants all below it.</summary>
    private sealed class Wanted(string[] paths)
    {
        private const int MaxCachedNames = 1000;

        private readonly bool _wantsAll = paths.Contains("");
        private readonly Dictionary<string, Wanted?> _inside = [];

        public Wanted? Inside(string name)
        {
            var inner = this;
            if (_wantsAll || _inside.TryGetValue(name, out inner))
            {
                return inner;
            }

            string[] rests = [.. paths.Where(path => path == name || path.StartsWith($"{name}.", StringComparison.Ordinal))
                .Select(path => path[Math.Min(path.Length, name.Length + 1)..])];
            inner = rests.Length == 0 ? null : new(rests);
            return _inside.Count < MaxCachedNames ? _inside[name] = inner : inner;
        }
    }
}
