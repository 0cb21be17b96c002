using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace MultiRdpg.Monitor.Tests.Operations;

/// <summary>The files that the project ships, and the outside programs that check them.</summary>
internal static class Checkout
{
    public static string PathOf(string file) => Path.Combine(Outside.Repository, file);

    public static string Read(string file) => File.ReadAllText(PathOf(file)).ReplaceLineEndings("\n");

    public static JsonNode ReadJson(string file) =>
        JsonNode.Parse(Read(file), documentOptions: new() { CommentHandling = JsonCommentHandling.Skip })!;

    /// <summary>The first group of each match in a file.</summary>
    public static string[] Find(string file, string pattern) =>
        [.. Regex.Matches(Read(file), pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value)];

    public static string[] CodeBlocks(string page, string language) => Find(page, $"^```{language}\n([^`]*)```");

    /// <summary>Each document of a YAML text.</summary>
    public static JsonNode[] ParseYaml(string text)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(text));
        return [.. stream.Documents.Select(document => ToJson(document.RootNode)!)];
    }

    /// <summary>Runs a program from PATH in the root of the checkout.</summary>
    public static async Task<CliResult> RunAsync(string program, IEnumerable<string> arguments, string input = "")
    {
        using var process = Cli.StartProgram(Outside.Program(program), arguments, folder: Outside.Repository);
        await process.Input.WriteAsync(input);
        process.Input.Close();
        return await process.WaitForExitAsync();
    }

    /// <summary>The standard output of a program that must succeed.</summary>
    public static async Task<string> PassAsync(string program, IEnumerable<string> arguments, string input = "")
    {
        var result = await RunAsync(program, arguments, input);
        Assert.True(result.ExitCode == 0, $"{program} exited with {result.ExitCode}:\n{result.Output}\n{result.Error}");
        return result.Output;
    }

    /// <summary>Checks <c>manifests</c> or a <c>dashboard</c> against the types that their makers publish.</summary>
    public static Task<CliResult> CheckSchemasAsync(string what, string text)
    {
        Outside.Program("ts-json-schema-generator");
        return RunAsync("node", [".ci/check-schemas.mjs", what], text);
    }

    private static JsonNode? ToJson(YamlNode node) => node switch
    {
        YamlMappingNode map => new JsonObject(map.Select(pair => KeyValuePair.Create(pair.Key.ToString(), ToJson(pair.Value)))),
        YamlSequenceNode items => new JsonArray([.. items.Select(ToJson)]),
        YamlScalarNode { Style: ScalarStyle.Plain, Value: "true" or "false" } flag => flag.Value == "true",
        YamlScalarNode { Style: ScalarStyle.Plain } plain when long.TryParse(
            plain.Value, CultureInfo.InvariantCulture, out var number) =>
            number,
        _ => node.ToString(),
    };
}
