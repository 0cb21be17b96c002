using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Monitor.Tests.Operations;

/// <summary>Holds every file that lists or gives settings to what the worker accepts.</summary>
public sealed class ShippedSettingsTests
{
    private const string Reference = "config/appsettings.reference.json";

    private static readonly Dictionary<string, string> Defaults =
        Flatten(new WorkerSettings([new("Kafka:Brokers", "127.0.0.1:9092", "test")]).ToJson(indented: false));

    [Fact]
    public void ReferenceConfiguration_AsShipped_HasEverySettingAtItsDefault() =>
        Assert.Equal(Defaults, Flatten(Checkout.ReadJson(Reference).ToJsonString()));

    [Fact]
    public async Task ReferenceConfiguration_GivenToTheWorker_IsAccepted() =>
        Assert.Equal(Defaults, await ShownAsync(["run", "--config", Checkout.PathOf(Reference)]));

    [Fact]
    public async Task Manual_Tables_HaveEverySettingWithItsDefaultAndFlag()
    {
        var rows = Checkout.Find("docs/settings.md", @"^\| (`[A-Z][\w:]+`.*)")
            .Select(row => row.Replace("`", "").Split('|', StringSplitOptions.TrimEntries));
        var expected = new Dictionary<string, string>(Defaults) { ["kafka:brokers"] = "required", ["kafka:client"] = "" };
        expected.Remove("streams");
        var help = (await Cli.RunAsync("run", "--help")).Output;

        Assert.Equal(expected, rows.ToDictionary(row => row[0].ToLowerInvariant(), row => row[1]));
        Assert.All(rows, row => Assert.Contains(row[2].Split(' ')[0], help));
    }

    [Fact]
    public async Task Manual_SecuritySetUps_AreAcceptedAndTheirSecretsMasked()
    {
        var setUps = Checkout.CodeBlocks("docs/kafka.md", "sh").Where(block => block.Contains("security.protocol")).ToList();
        Assert.Equal(4, setUps.Count);
        foreach (var setUp in setUps)
        {
            var variables = Regex.Matches(setUp, @"export (\w+)=").ToDictionary(match => match.Groups[1].Value, _ => "hunter2");
            var flags = Regex.Matches(setUp, @"-X (\S+)").SelectMany(match => new[] { "-X", match.Groups[1].Value });

            var shown = await ShownAsync(["run", "--brokers", "127.0.0.1:9092", .. flags], variables);

            Assert.Contains("kafka:client:security.protocol", shown);
            Assert.DoesNotContain("hunter2", shown.Values);
        }
    }

    [Fact]
    public async Task ComposeFile_AsShipped_HasItsFilesAndArgumentsThatTheWorkerAccepts()
    {
        var services = Checkout.ParseYaml(Checkout.Read("config/compose.yaml"))[0]["services"]!;

        var shown = await ShownAsync(Strings(services["worker"]!["command"]));

        Assert.Contains(
            $"CONTAINERS://{shown["kafka:brokers"]},", (string?)services["kafka"]!["environment"]!["KAFKA_ADVERTISED_LISTENERS"]);
        Assert.All(
            Strings(services["prometheus"]!["volumes"]).Concat(Strings(services["grafana"]!["volumes"])),
            volume => Assert.True(File.Exists(Checkout.PathOf($"config/{volume.Split(':')[0]}"))));
    }

    [Fact]
    public async Task Chart_GivenEverySetting_RendersThemAndKnowsNoOther()
    {
        var settings = Checkout.ReadJson(Reference).AsObject();
        settings.Remove("Http");
        using var folder = new ScratchFolder();
        var values = Regex.Replace(settings.ToJsonString(), "\"[A-Z](?=[a-z])", match => match.Value.ToLowerInvariant());
        var schema = Checkout.ReadJson($"{Chart.Folder}/values.schema.json")["properties"]!;

        var chart = await Chart.RenderAsync("--values", folder.Write("values.json", values));

        var expected = new Dictionary<string, string>(Defaults)
        {
            ["http:listen"] = "0.0.0.0:9464",
            ["http:publicurl"] = "http://watch-multirdpg.ops.svc:9464",
        };
        expected.Remove("http:password");
        Assert.Equal(expected, Flatten(chart.Settings));
        Assert.All(settings.Where(section => section.Value is JsonObject), section => Assert.Equal(
            section.Value!.AsObject().Count,
            schema[section.Key.ToLowerInvariant()]!["properties"]!.AsObject()
                .Count(key => !key.Key.Contains("FromSecret", StringComparison.Ordinal))));
    }

    [Fact]
    public async Task Chart_WithEverythingOn_GivesTheWorkerExactlyItsValuesAndSecrets()
    {
        using var folder = new ScratchFolder();
        var chart = await Chart.RenderAsync(Chart.Everything);
        var secrets = chart.Container["env"]!.AsArray()
            .ToDictionary(entry => (string)entry!["name"]!, entry => (string?)entry!["value"] ?? "hunter2-hunter2-hunter2");
        var expected = new Dictionary<string, string>(Defaults.Select(setting => KeyValuePair.Create(
            setting.Key, setting.Value.Replace("graph.", "networks.", StringComparison.Ordinal))))
        {
            ["kafka:client:sasl.username"] = "***",
            ["kafka:client:sasl.password"] = "***",
            ["http:password"] = "***",
            ["privacy:key"] = "***",
            ["events:schemaregistry:password"] = "***",
        };
        foreach (var (key, value) in Flatten(chart.Settings))
        {
            expected[key] = value;
        }

        Assert.Equal(expected, await ShownAsync(chart.Arguments(folder), secrets));
        Assert.Equal("20000000", expected["limits:maxedges"]);
    }

    [Fact]
    public async Task Chart_WithTheManualsValues_MountsTheAuthorityWhereTheyLookForIt()
    {
        using var folder = new ScratchFolder();

        var chart = await Chart.RenderAsync(
            "--values", folder.Write("values.yaml", Checkout.CodeBlocks("docs/operations.md", "yaml")[0]));

        var mount = chart.Container["volumeMounts"]![1]!["mountPath"];
        Assert.Equal($"{mount}/ca.crt", Flatten(chart.Settings)["kafka:client:ssl.ca.location"]);
    }

    private static string[] Strings(JsonNode? array) => [.. array!.AsArray().GetValues<string>()];

    private static async Task<Dictionary<string, string>> ShownAsync(
        string[] arguments, Dictionary<string, string>? variables = null)
    {
        var result = await Cli.RunAsync([.. arguments, "--show-settings"], input: "", variables);
        Assert.True(result.ExitCode == 0, result.Error);
        return Flatten(result.Output);
    }

    private static Dictionary<string, string> Flatten(string json)
    {
        return Leaves("", JsonNode.Parse(json)!).ToDictionary();

        static IEnumerable<(string, string)> Leaves(string key, JsonNode node) => node is JsonObject section
            ? section.SelectMany(pair => Leaves($"{key}:{pair.Key}", pair.Value!))
            : [(key[1..].ToLowerInvariant(), node.ToString())];
    }
}
