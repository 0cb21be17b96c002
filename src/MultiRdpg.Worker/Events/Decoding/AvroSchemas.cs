using System.Text.Json;
using System.Text.Json.Nodes;
using Avro;

namespace MultiRdpg.Worker.Events.Decoding;

/// <summary>
/// Parses Avro schemas down to their base types. The specification says to ignore a logical type that is unknown or invalid,
/// and the library refuses it, so logical types are kept as plain properties.
/// </summary>
internal static class AvroSchemas
{
    private const string LogicalType = "multirdpg.logicalType";

    // Kafka Connect, and with it Debezium, name the meaning of a number in a property of their own.
    private static readonly Dictionary<string, string> ConnectTypes = new()
    {
        ["io.debezium.time.Date"] = "date",
        ["io.debezium.time.Timestamp"] = "local-timestamp-millis",
        ["io.debezium.time.MicroTimestamp"] = "local-timestamp-micros",
        ["io.debezium.time.NanoTimestamp"] = "local-timestamp-nanos",
    };

    /// <summary>The last of these schemas, which may use the names that the others define.</summary>
    /// <exception cref="InvalidDataException">One of them is not valid.</exception>
    public static Schema Parse(List<string> texts)
    {
        try
        {
            var names = new SchemaNames();
            return texts.Distinct().Select(text => Schema.Parse(WithoutLogicalTypes(text), names)).ToList()[^1];
        }
        catch (Exception invalid) when (invalid is not OutOfMemoryException)
        {
            throw new InvalidDataException(invalid.Message, invalid);
        }
    }

    public static string? LogicalTypeOf(Schema schema) =>
        Property(schema, LogicalType) ?? ConnectTypes.GetValueOrDefault(Property(schema, "connect.name") ?? "");

    public static int ScaleOf(Schema schema) => int.TryParse(Property(schema, "scale"), out var scale) ? scale : 0;

    private static string? Property(Schema schema, string name) => schema.GetProperty(name)?.Trim('"');

    private static string WithoutLogicalTypes(string text)
    {
        var root = JsonNode.Parse(text, documentOptions: new JsonDocumentOptions { MaxDepth = 256 })!;
        Rename(root);
        return root.ToJsonString(new() { MaxDepth = 256 });

        static void Rename(JsonNode? node)
        {
            if (node is JsonObject schema && schema.Remove("logicalType", out var logical))
            {
                schema[LogicalType] = logical;
            }

            foreach (var inner in (node as JsonObject)?.Select(property => property.Value) ?? (node as JsonArray) ?? [])
            {
                Rename(inner);
            }
        }
    }
}
