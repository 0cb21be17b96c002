using System.Text.Json.Nodes;

namespace MultiRdpg.Monitor.Tests.Operations;

/// <summary>What Helm renders for the release "watch" in the namespace "ops".</summary>
internal sealed record Chart(string Yaml)
{
    public const string Folder = "helm/multirdpg-monitor";

    public static readonly string[] Least = ["--set", "kafka.brokers=kafka:9092"];

    public static readonly string[] Everything = ["--values", $"{Folder}/ci/everything-values.yaml"];

    public JsonNode[] Manifests { get; } = Checkout.ParseYaml(Yaml);

    public JsonNode Pod => this["Deployment"]["spec"]!["template"]!;

    public JsonNode Container => Pod["spec"]!["containers"]![0]!;

    public string Settings => (string)this["ConfigMap"]["data"]!["appsettings.json"]!;

    public JsonNode this[string kind] => Manifests.First(manifest => (string?)manifest["kind"] == kind);

    /// <summary>The container's arguments, with the folder standing in for the mounted ConfigMap.</summary>
    public string[] Arguments(ScratchFolder folder)
    {
        folder.Write("appsettings.json", Settings);
        var mount = (string)Container["volumeMounts"]![0]!["mountPath"]!;
        return [.. Container["args"]!.AsArray().GetValues<string>().Select(argument => argument.Replace(mount, folder.Path))];
    }

    public static async Task<Chart> RenderAsync(params string[] values) =>
        new(await Checkout.PassAsync("helm", Template(values)));

    public static string[] Template(string[] values) => ["template", "watch", Folder, "--namespace", "ops", .. values];
}
