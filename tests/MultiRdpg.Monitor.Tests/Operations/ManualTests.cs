using System.Text.RegularExpressions;

namespace MultiRdpg.Monitor.Tests.Operations;

public sealed class ManualTests
{
    internal static readonly string[] Pages =
    [
        .. Directory.GetFiles(Checkout.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Outside.Repository, path).Replace('\\', '/')).Order(),
    ];

    [Fact]
    public void Readme_Table_ListsEveryPage() =>
        Assert.Equal(Pages, Checkout.Find("README.md", @"^\| \[.+?\]\((docs/.+?)\)").Order());

    [Fact]
    public void Links_InEveryPage_LeadToAFileAndHeading()
    {
        var links = Pages.Append("README.md")
            .SelectMany(page => Checkout.Find(page, @"\]\((?!https?:)([^)\s]+)\)").Select(link => (Page: page, Link: link)));

        Assert.All(links, link =>
        {
            var parts = link.Link.Split('#');
            var target = parts[0] == "" ? link.Page : Path.Combine(Path.GetDirectoryName(link.Page)!, parts[0]);
            Assert.True(Path.Exists(Checkout.PathOf(target)), $"{target} does not exist.");
            if (parts is [_, var anchor])
            {
                Assert.Contains(anchor, Checkout.Find(target, "^#+ (.+)").Select(Anchor));
            }
        });
    }

    [Fact]
    public void Map_OfTheCode_NamesEveryFolder()
    {
        var folders = Directory.GetDirectories(Checkout.PathOf("src")).SelectMany(Directory.GetDirectories)
            .Select(Path.GetFileName);

        Assert.Equal(folders.Except(["bin", "obj"]).Order(),
            Checkout.Find("docs/internals/development.md", @"^\| `([A-Z]\w+)/` ").Distinct().Order());
    }

    [Fact]
    public void Manual_WithTheReadme_StaysShort()
    {
        var words = Pages.Append("README.md").Sum(page => Regex.Count(Checkout.Read(page), @"\S+"));

        Assert.InRange(Pages.Length, 1, 26);
        Assert.InRange(words, 1, 29_000);
    }

    private static string Anchor(string heading) => Regex.Replace(heading.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');
}
