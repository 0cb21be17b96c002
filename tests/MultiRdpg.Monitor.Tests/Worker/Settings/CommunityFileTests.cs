using MultiRdpg.Formats;
using MultiRdpg.Monitor.Tests.Operations;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Tests.Worker.Settings;

public sealed class CommunityFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("Ann Lee,Human Resources\nbo,legal\n")]
    [InlineData("node,community\r\nAnn Lee,Human Resources\r\n\r\nbo,legal\r\nbo,legal\r\n")]
    [InlineData("\uFEFFE-mail;Team;Floor\n\"Ann Lee\";\"Human Resources\";2\nbo;legal;\n")]
    [InlineData("# from the directory\nAnn Lee\tHuman Resources\nbo\tlegal")]
    public void Table_AsPeopleSaveIt_GivesEachNodesCommunity(string text) =>
        Assert.Equal(new Dictionary<string, string> { ["Ann Lee"] = "Human Resources", ["bo"] = "legal" }, Read(text));

    [Theory]
    [InlineData("ann,sales\nbo\ncy,legal\n", "teams.csv:2: \"bo\" has no community")]
    [InlineData("node,team\nann,sales\n,legal\n", "teams.csv:3: the node is missing")]
    [InlineData("ann,sales\nbo,legal\nann,legal\n", "teams.csv:3: \"ann\" is in \"legal\" here and in \"sales\" above")]
    [InlineData("node,community\n", "only a header")]
    [InlineData("""{"ann": "sales"}""", "this is no table")]
    public void Table_WithAMistake_IsRefusedByLine(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<UsageException>(() => Read(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void Streams_WithTheirOwnTableZoneAndSpacing_InheritTheRest()
    {
        var settings = TestStreams.WorkerWith(
            $"Detector:Communities={_folder.Write("teams.csv", "ann,sales\n")}", "Detector:MajorEvery=30d", "Zone=Europe/Berlin",
            "Streams:0:Match=chat", "Streams:0:Communities=off", "Streams:0:Zone=Asia/Tokyo",
            "Streams:1:Match=mail", "Streams:1:MajorEvery=200");

        var (chat, mail) = (settings.DetectorFor("chat"), settings.DetectorFor("mail"));

        Assert.Equal(
            (CommunityMode.Off, null, "Asia/Tokyo", Spacing.Of(TimeSpan.FromDays(30))),
            (chat.Communities, chat.CommunityTable, chat.Zone.Id, chat.MajorEvery));
        Assert.Equal(
            ("sales", "Europe/Berlin", Spacing.OfSnapshots(200)), (mail.CommunityTable!["ann"], mail.Zone.Id, mail.MajorEvery));
    }

    public void Dispose() => _folder.Dispose();

    private IReadOnlyDictionary<string, string> Read(string text) =>
        TestStreams.WorkerWith($"Detector:Communities={_folder.Write("teams.csv", text)}").Detector.CommunityTable!;
}
