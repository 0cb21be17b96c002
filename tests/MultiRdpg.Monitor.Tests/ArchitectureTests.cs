using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace MultiRdpg.Monitor.Tests;

public sealed class ArchitectureTests
{
    // What each project may refer to, and through those what they may.
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["MultiRdpg"] = ["MathNet.Numerics", "System.Numerics.Tensors"],
        ["MultiRdpg.Streaming"] = ["MultiRdpg", "Google.Protobuf", "Grpc.Tools", "Ical.Net"],
        ["MultiRdpg.Formats"] = ["MultiRdpg.Streaming"],
        ["MultiRdpg.Reports"] = ["MultiRdpg.Streaming"],
        ["MultiRdpg.Worker"] = ["MultiRdpg.Formats", "MultiRdpg.Reports"],
        ["MultiRdpg.Monitor"] = ["MultiRdpg.Worker"],
    };

    private static readonly Dictionary<string, string[]> MayNotUse = new()
    {
        ["MultiRdpg.Formats"] = ["Confluent.", "Spectre.", "System.CommandLine", "Microsoft.AspNetCore."],
        ["MultiRdpg.Reports"] = ["Confluent.", "Spectre.", "System.CommandLine", "Microsoft.AspNetCore."],
        ["MultiRdpg.Worker"] = ["Spectre.", "System.CommandLine"],
    };

    private static readonly string Source = Path.Combine(Outside.Repository, "src");

    public static TheoryData<string> Projects => [.. Directory.GetDirectories(Source).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void Project_References_AreOnlyThoseItMayUse(string project)
    {
        var file = XDocument.Load(Path.Combine(Source, project, $"{project}.csproj"));
        var packages = Included("PackageReference").Concat(Included("FrameworkReference"));

        Assert.Empty(Included("ProjectReference").Select(Path.GetFileNameWithoutExtension).Except(MayUse[project]));
        Assert.DoesNotContain(packages, package => project is "MultiRdpg" or "MultiRdpg.Streaming"
            ? !MayUse[project].Contains(package)
            : MayNotUse.GetValueOrDefault(project, []).Any(prefix => package.StartsWith(prefix, StringComparison.Ordinal)));

        IEnumerable<string> Included(string item) =>
            file.Descendants(item).Select(element => (string)element.Attribute("Include")!);
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Project_Folders_FormNoCircle(string project) =>
        AssertNoCircle(
            FilesOf(project).ToDictionary(path => Path.GetRelativePath(Path.Combine(Source, project), path), File.ReadAllText));

    [Fact]
    public void Folders_InACircleThroughAConstantAndAnExtensionMethod_AreFound()
    {
        var failure = Record.Exception(() => AssertNoCircle(new()
        {
            ["A/One.cs"] = "static class One { public const int N = 1; static int M() => N.Twice(); }",
            ["B/Two.cs"] = "static class Two { public static int Twice(this int n) => n * One.N; }",
        }));

        Assert.Contains("A uses B (Twice in A/One.cs)", failure?.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Projects_Each_HoldAtMost35PercentOfTheSource()
    {
        var lines =
            MayUse.Keys.ToDictionary(project => project, project => FilesOf(project).Sum(path => File.ReadLines(path).Count()));

        Assert.All(lines, project => Assert.InRange((double)project.Value / lines.Values.Sum(), 0, 0.35));
    }

    private static IEnumerable<string> FilesOf(string project) =>
        Directory.GetFiles(Path.Combine(Source, project), "*.cs", SearchOption.AllDirectories)
            .Where(path => Path.GetRelativePath(Path.Combine(Source, project), path)
                .Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj"));

    // A file at a project's root stands for itself, since the root has both the entry points and the types that all folders
    // share.
    private static string FolderOf(SyntaxTree file) =>
        Path.GetDirectoryName(file.FilePath) is { Length: > 0 } folder ? folder : file.FilePath;

    private static void AssertNoCircle(Dictionary<string, string> files)
    {
        var uses = Uses(files).DistinctBy(use => (use.From, use.To)).ToLookup(use => use.From);
        foreach (var start in uses.Select(from => from.Key).Where(folder => !folder.EndsWith(".cs", StringComparison.Ordinal)))
        {
            var (paths, seen) = (new Queue<(string At, string Way)>([(start, "")]), new HashSet<string>());
            while (paths.TryDequeue(out var path))
            {
                foreach (var use in uses[path.At].Where(use => seen.Add(use.To)))
                {
                    var way = $"{path.Way}\n{use.From} uses {use.To} ({use.Example})";
                    Assert.True(use.To != start, $"These form a circle:{way}");
                    paths.Enqueue((use.To, way));
                }
            }
        }
    }

    private static IEnumerable<(string From, string To, string Example)> Uses(Dictionary<string, string> files)
    {
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key)).ToList();
        var compilation = CSharpCompilation.Create(
            "folders", [.. trees, CSharpSyntaxTree.ParseText("global using System; global using System.Collections.Generic;")],
            [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]);

        // Binding every name would be slow, so only those of another folder's types and extension methods are bound.
        var declared = trees.SelectMany(tree => tree.GetRoot().DescendantNodes()).Select(node => (Name: node switch
        {
            BaseTypeDeclarationSyntax type => type.Identifier.Text,
            DelegateDeclarationSyntax type => type.Identifier.Text,
            MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method when first.Modifiers.Any(
                SyntaxKind.ThisKeyword) =>
                method.Identifier.Text,
            _ => "",
        }, Folder: FolderOf(node.SyntaxTree))).Distinct().ToLookup(found => found.Name, found => found.Folder);
        return
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where declared[name.Identifier.Text].Any(folder => folder != FolderOf(tree))
            from location in model.GetSymbolInfo(name).Symbol is (INamedTypeSymbol or IMethodSymbol) and var symbol
                ? symbol.Locations : []
            where location.IsInSource && FolderOf(location.SourceTree!) != FolderOf(tree)
            select (FolderOf(tree), FolderOf(location.SourceTree!), $"{name.Identifier.Text} in {tree.FilePath}");
    }
}
