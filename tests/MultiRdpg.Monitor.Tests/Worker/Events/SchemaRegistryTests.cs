using System.Text;
using System.Text.Json;
using Avro;
using Avro.Generic;
using Avro.IO;
using MultiRdpg.Monitor.Tests.Worker.Kafka;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

public sealed class SchemaRegistryTests : IDisposable
{
    private const string Mail = """
        {"type": "record", "name": "Mail", "fields": [
          {"name": "at", "type": {"type": "long", "logicalType": "timestamp-micros"}},
          {"name": "head", "type": {"type": "record", "name": "Head", "fields": [
            {"name": "from", "type": ["null", "long"]}, {"name": "to", "type": {"type": "array", "items": "string"}}]}},
          {"name": "size", "type": ["null", "double"]},
          {"name": "kind", "type": {"type": "enum", "name": "Kind", "symbols": ["PLAIN"]}},
          {"name": "tags", "type": {"type": "map", "values": "bytes"}}]}
        """;

    private static readonly DateTime Start = new(2024, 3, 1, 0, 0, 0, DateTimeKind.Utc);
    private static readonly RecordSchema MailSchema = (RecordSchema)Schema.Parse(Mail);

    private static readonly string[] Options =
        ["--every", "1h", "--columns", "time=at,source=head.from,target=head.to,weight=size", "--weighted",
            "--permutations", "0"];

    private readonly EventsKafka _events = new();

    [Fact]
    public async Task Worker_AvroAndFramedJsonWhileTheRegistryIsDown_WaitsAndThenGivesTheResultsOfReplay()
    {
        await using var registry =
            await RegistryStub.StartAsync(new Dictionary<int, (string, string)>
            {
                [7] = ("AVRO", Mail),
                [8] = ("JSON", "{}"),
                [9] = ("PROTOBUF", ""),
            });
        var minutes = Enumerable.Range(0, 12 * 60).ToList();
        for (var partition = 0; partition < EventsKafka.Partitions; partition++)
        {
            await _events.SendAsync(partition, minutes.Where(minute => minute % 4 == partition)
                .Select(minute => minute % 3 == 0 ? Framed(8, Encoding.UTF8.GetBytes(Json(minute))) : Framed(7, Avro(minute))));
        }

        await _events.SendAsync(0, [Framed(7, Avro(1)[..5]), Framed(9, [1, 2]), Framed(404, [1, 2])]);
        registry.IsDown = true;
        using var worker =
            await _events.StartWorkerAsync([.. Options, "--schema-registry", registry.Url, "--log-level", "debug"]);
        await Wait.UntilAsync(async () => (await worker.GetAsync("readyz"))
            .Body.Contains("Schema Registry", StringComparison.Ordinal), () => worker.Log);
        Assert.Empty(await _events.DeadLettersAsync());
        registry.IsDown = false;

        var expected = await EventsKafka.ReplayAsync(minutes.Select(Json), [.. Options, "--to", "2024-03-01T11:00:00Z"]);
        await _events.Kafka.ExpectResultsAsync(expected, () => worker.Log);
        await worker.UntilMetricsAsync(metrics => metrics["rejected_total{reason=\"bad-schema\"}"] == 3);
        Assert.Equal([180, 181, 182], (await _events.DeadLettersAsync()).Select(letter => letter.GetProperty("offset").GetInt32())
            .Order());
        await worker.UntilReadyAsync();

        var inspected = await Cli.RunAsync(
            "inspect", "--brokers", _events.Kafka.Mock.Brokers, "--events", EventsKafka.Topic, "--schema-registry", registry.Url);
        Assert.Contains("--columns time=at,source=head.from,target=head.to", inspected.Output, StringComparison.Ordinal);
        Assert.DoesNotContain(RegistryStub.Password, worker.Log + inspected.Output + inspected.Error, StringComparison.Ordinal);
    }

    public void Dispose() => _events.Dispose();

    private static byte[] Framed(int schema, byte[] payload) => [0, 0, 0, (byte)(schema >> 8), (byte)schema, .. payload];

    private static string Json(int minute) => JsonSerializer.Serialize(new
    {
        at = Start.AddMinutes(minute),
        head = new { from = minute % 7, to = new[] { $"u{minute % 5}", "é" } },
        size = minute % 9 == 1 ? (double?)null : minute + 0.5,
    });

    private static byte[] Avro(int minute)
    {
        var (mail, head) = (new GenericRecord(MailSchema), new GenericRecord((RecordSchema)MailSchema["head"].Schema));
        head.Add("from", (long)(minute % 7));
        head.Add("to", new[] { $"u{minute % 5}", "é" });
        mail.Add("at", Start.AddMinutes(minute));
        mail.Add("head", head);
        mail.Add("size", minute % 9 == 1 ? null : minute + 0.5);
        mail.Add("kind", new GenericEnum((EnumSchema)MailSchema["kind"].Schema, "PLAIN"));
        mail.Add("tags", new Dictionary<string, object> { ["trace"] = new byte[] { 1, 2 } });
        using var bytes = new MemoryStream();
        new GenericDatumWriter<GenericRecord>(MailSchema).Write(mail, new BinaryEncoder(bytes));
        return bytes.ToArray();
    }
}
