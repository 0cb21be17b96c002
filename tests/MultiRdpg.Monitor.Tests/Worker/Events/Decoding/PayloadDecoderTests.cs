using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Avro.IO;
using Confluent.Kafka;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Events;
using MultiRdpg.Formats.Times;
using MultiRdpg.Monitor.Tests.Operations;
using MultiRdpg.Worker.Events.Decoding;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Tests.Worker.Events.Decoding;

/// <summary>Each message says that ann called bo at noon on 1 May 2024.</summary>
public sealed class PayloadDecoderTests
{
    private const long Noon = 1_714_564_800;
    private const string Call = "2024-05-01 12:00 ann bo 1";

    [Theory]
    [InlineData("""{"type": "bytes", "logicalType": "decimal", "precision": 10, "scale": 2}""", "0407CF")]
    [InlineData("""{"type": "fixed", "name": "Id", "size": 2, "logicalType": "uuid"}""", "0000")]
    [InlineData("""{"type": "long", "logicalType": "timestamp-millis"}""", "FEFFFFFFFFFFFFFFFF01")]
    [InlineData("""{"type": "string", "logicalType": "date"}""", "02FF")]
    [InlineData("""{"type": "int", "logicalType": "not-invented-yet"}""", "02")]
    [InlineData("""{"type": "map", "values": {"type": "array", "items": "double"}}""", "02026B0110000000000000F87F0000")]
    [InlineData("""{"type": "record", "name": "Link", "fields": [{"name": "next", "type": ["null", "Link"]}]}""", "02020200")]
    public void ToJson_AnyValueInAnUnusedField_IsSteppedOver(string type, string bytes) => Assert.Equal(
        Call,
        Read(Schema("\"long\"", $$"""{"name": "other", "type": {{type}}},"""), [.. Convert.FromHexString(bytes), .. Body(Noon)]));

    [Theory]
    [InlineData("timestamp-millis", 1000, "12:00")]
    [InlineData("timestamp-micros", 1_000_000, "12:00")]
    [InlineData("timestamp-nanos", 1_000_000_000, "12:00")]
    [InlineData("local-timestamp-millis", 1000, "10:00")]
    [InlineData("unknown", 1, "12:00")]
    public void ToJson_ATimeInBerlin_IsLocalOnlyIfItsTypeSaysSo(string type, long perSecond, string utc) => Assert.Equal(
        $"2024-05-01 {utc} ann bo 1",
        Read(Schema($$"""{"type": "long", "logicalType": "{{type}}"}"""), Body(Noon * perSecond), "Europe/Berlin"));

    [Theory]
    [InlineData("0407CF", 2, "19.99")]
    [InlineData("0404D2", 3, "1.234")]
    [InlineData("02FF", 0, "-1")]
    public void ToJson_ADecimalWeight_IsItsNumber(string bytes, int scale, string weight) => Assert.Equal(
        $"2024-05-01 12:00 ann bo {weight}",
        Read(
            Schema("\"long\"",
                $$$"""{"name": "weight", "type": {"type": "bytes", "logicalType": "decimal", "scale": {{{scale}}}}},"""),
            [.. Convert.FromHexString(bytes), .. Body(Noon)]));

    [Fact]
    public void ToJson_DamagedBytes_GivesJsonOrSaysSoWithinItsBudget()
    {
        var schema = Schema("\"long\"", """
            {"name": "nothing", "type": {"type": "array", "items": "null"}}, {"name": "next", "type": ["null", "Call"]},
            """);
        var (random, avro, refused) = (new Random(1), new AvroJson(AvroSchemas.Parse([schema]), paths: null), 0);
        for (var trial = 0; trial < 500; trial++)
        {
            byte[] bytes = [0, 0, .. Body(Noon)];
            random.NextBytes(bytes.AsSpan(random.Next(bytes.Length - 2), random.Next(3)));
            var failure = Record.Exception(() => System.Text.Json.JsonElement.Parse(avro.ToJson(bytes)));
            refused += failure is null ? 0 : Assert.IsType<InvalidDataException>(failure).Message.Length > 0 ? 1 : 0;
        }

        Assert.InRange(refused, 100, 400);
    }

    [Fact]
    public async Task Decode_SchemasInAContextThatComeLateOrChangeTheirUnit_AreEachReadAsTheirOwn()
    {
        var schemas = new ConcurrentDictionary<int, (string, string)>
        {
            [1] = ("AVRO", Schema("""{"type": "long", "logicalType": "timestamp-millis"}""", target: "Person")),
            [9] = ("AVRO", """{"type": "enum", "name": "Person", "symbols": ["ann", "bo"]}"""),
        };
        await using var registry = await RegistryStub.StartAsync(schemas);
        (registry.Subject, registry.References) = ("calls-value", [9]);
        using var decoder = new PayloadDecoder(Settings(registry), "calls", clock: new HurriedClock());

        Assert.Equal(Call, Read(decoder, 1, [.. Body(Noon * 1000)[..^3], 2]));
        Assert.Contains("has no schema 2", Read(decoder, 2, Body(Noon * 1_000_000)));
        schemas[2] = ("AVRO", Schema("""{"type": "long", "logicalType": "timestamp-micros"}"""));
        Assert.Equal(Call, Read(decoder, 2, Body(Noon * 1_000_000)));
    }

    [Theory]
    [InlineData("127.0.0.1", false, true)]
    [InlineData("127.0.0.1", true, true)]
    [InlineData("127.0.0.2", true, false)]
    public async Task Decode_WithAnAuthorityOfItsOwn_TrustsOnlyACertificateForThisHost(
        string host, bool sendsRoot, bool isTrusted)
    {
        using var folder = new ScratchFolder();
        using var root = Certificate(null, null);
        using var own = Certificate(root, host);
        await using var registry =
            await RegistryStub.StartAsync(
                new Dictionary<int, (string, string)> { [1] = ("AVRO", Schema("\"long\"")) }, own, sendsRoot ? [root] : null);
        using var decoder = new PayloadDecoder(Settings(registry, folder.Write("ca.pem", root.ExportCertificatePem())), "calls");

        var failure = Record.Exception(() => Assert.Equal(Call, Read(decoder, 1, Body(Noon))));

        Assert.Equal(isTrusted ? null : typeof(RegistryUnavailableException), failure?.GetType());
    }

    [Theory]
    [InlineData("0300000102030405060708090A0B0C0D0E0F06616E6E", null, "AWS Glue")]
    [InlineData("01000102030405060708090A0B0C0D0E0F06616E6E", null, "GUID")]
    [InlineData("08C0D5C8B1061203616E6E1A02626F", null, "Protobuf")]
    [InlineData("06616E6E04626F", "__value_schema_id", "the header __value_schema_id")]
    [InlineData("06616E6E04626F", "apicurio.value.globalId", "the header apicurio.value.globalId")]
    [InlineData("6E6F74204A534F4E", "trace", "broken")]
    public void Explain_AnEncodingThatIsNotRead_NamesIt(string bytes, string? header, string name) => Assert.Contains(
        name,
        UnreadFramings.Explain(
            new(Refusal.BadJson, "broken"), Convert.FromHexString(bytes), header is null
                ? null
                : [new Header(header, [1])]).Detail);

    private static string Schema(string time, string before = "", string target = "string") => $$"""
        {"type": "record", "name": "Call", "fields": [{{before}}
          {"name": "time", "type": {{time}}}, {"name": "source", "type": "string"}, {"name": "target", "type": "{{target}}"}]}
        """;

    private static byte[] Body(long time)
    {
        using var bytes = new MemoryStream();
        var avro = new BinaryEncoder(bytes);
        avro.WriteLong(time);
        avro.WriteString("ann");
        avro.WriteString("bo");
        return bytes.ToArray();
    }

    private static RegistrySettings Settings(RegistryStub registry, string? authority = null) => new()
    {
        Url = new Uri(registry.Url).GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped),
        UserInfo = new Uri(registry.Url).UserInfo,
        CaLocation = authority,
    };

    private static string Read(string schema, byte[] body, string zone = "UTC") =>
        Shown(new AvroJson(AvroSchemas.Parse([schema]), [.. new EventFields().Paths]).ToJson(body), zone);

    private static string Read(PayloadDecoder decoder, byte id, byte[] body) =>
        decoder.Decode([0, 0, 0, 0, id, .. body], out var json)?.Detail ?? Shown(json, "UTC");

    private static string Shown(ReadOnlySpan<byte> json, string zone)
    {
        var reader = new EventReader(new(), "calls", zone: Zones.Parse(zone));
        var read = reader.Event;
        return reader.Read(json)?.Detail
            ?? $"{TimeRange.Show(read.Time)} {Encoding.UTF8.GetString(read.Sources[0])} "
                + $"{Encoding.UTF8.GetString(read.Targets[0])} {read.Weight}";
    }

    private static X509Certificate2 Certificate(X509Certificate2? issuer, string? host)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, now) =
            (new CertificateRequest($"CN={host ?? "root"}", key, HashAlgorithmName.SHA256), DateTimeOffset.UtcNow);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(issuer is null, false, 0, true));
        if (issuer is null)
        {
            return request.CreateSelfSigned(now.AddDays(-2), now.AddDays(2));
        }

        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Parse(host!));
        request.CertificateExtensions.Add(names.Build());
        using var signed = request.Create(issuer, now.AddDays(-1), now.AddDays(1), [1]);
        return signed.CopyWithPrivateKey(key);
    }

    /// <summary>Each reading is ten seconds after the last.</summary>
    private sealed class HurriedClock : TimeProvider
    {
        private long _now;

        public override long GetTimestamp() => _now += 10 * TimestampFrequency;
    }
}
