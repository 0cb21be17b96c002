using MultiRdpg.Formats;
using MultiRdpg.Formats.Files;
using MultiRdpg.Formats.Input;

namespace MultiRdpg.Monitor.Tests.Formats.Input;

public class FileLimitsTests
{
    private const string Path = "1 2\n2 3\n3 4\n4 5\n";

    [Fact]
    public void Read_PastALimit_NamesIt()
    {
        Assert.Contains("over 10 bytes, the limit", Fault(new() { MaxBytes = 10 }));
        Assert.Contains(":4: there are over 3 rows, the limit", Fault(new() { MaxRows = 3 }));
        Assert.Contains(":3: there are over 3 nodes, the limit", Fault(new() { Snapshot = new() { MaxNodes = 3 } }));
        Assert.Contains("has 4 edges, and the limit is 3", Fault(new() { Snapshot = new() { MaxEdges = 3 } }));
        Assert.Contains(":1: the line has over 2 bytes, the limit", Fault(new() { MaxRowBytes = 2 }));

        static string Fault(FileLimits limits) => new Saved(Path) { Limits = limits }.GraphFault();
    }

    [Fact]
    public void Read_ExactlyAtTheLimits_IsRead()
    {
        var limits = new FileLimits { MaxBytes = 16, MaxRows = 4, Snapshot = new() { MaxNodes = 5, MaxEdges = 4 } };

        Assert.Equal("1-2 2-3 3-4 4-5", new Saved(Path) { Limits = limits }.Graph());
    }

    [Fact]
    public void Read_AnIdOfAbsurdLength_IsABadRow() =>
        Assert.Contains("over 1,024 characters long", new Saved($"from,to\na,{new string('x', 1025)}\n").GraphFault());

    [Theory]
    [InlineData("1 2\n", "", "unpacks to over 200 times its size")]
    [InlineData("\n", "1 2\n", "unpacks to over 200 times its size")]
    [InlineData(" ", "{\"edges\": [", "unpacks to over 200 times its size")]
    [InlineData("<a/>", "<graphml>", "unpacks to over 200 times its size")]
    [InlineData("\0", "", "this is not text")]
    public void Read_AFileThatUnpacksWithoutEnd_IsRefusedEarly(string unit, string start, string message)
    {
        var bytes = System.Text.Encoding.UTF8.GetBytes(start + string.Concat(Enumerable.Repeat(unit, (4 << 20) / unit.Length)));
        var file = new Saved(Saved.Gzip(bytes)) { Limits = new() { RatioCheckedFromBytes = 1 << 18 } };

        Assert.Contains(message, file.GraphFault());
    }

    [Theory]
    [InlineData("no such file.csv", "there is no such file")]
    [InlineData("no/such/folder/", "there is no such file")]
    public void Read_APathThatIsNoFile_SaysSo(string path, string message) => Assert.StartsWith(
        $"{path}: {message}",
        Assert.Throws<UsageException>(() => GraphFile.Read(path, new(), TextWriter.Null, TestContext.Current.CancellationToken))
            .Message);
}
