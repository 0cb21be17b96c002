using System.Text;
using MultiRdpg.Formats.Input;

namespace MultiRdpg.Monitor.Tests.Formats.Input;

public class DecodingTests
{
    private const string Western = "source,target\r\nZoë,José\r\nJosé,Œil\r\n";

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void Read_AnyUsualEncoding_PackedOrNot_GivesTheSameIds(string name, bool marked)
    {
        var encoding = Decoding.Find(name)!;
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Western)];

        Assert.Equal("José-Zoë José-Œil", new Saved(bytes).Graph());
        Assert.Equal("José-Zoë José-Œil", new Saved(Saved.Gzip(bytes), name: "calls.csv.gz").Graph());
    }

    [Fact]
    public void Read_OneStrayByteInUtf8_GivesOneNodeAndANote()
    {
        var file = new Saved([.. "source,target\nJosé,ann\nJos"u8, 0xE9, .. ",bo\n"u8]);

        Assert.Equal("José-ann José-bo", file.Graph());
        Assert.Contains(
            "line 3 is not UTF-8, and is read as windows-1252: \"José\"; if that is wrong, pass --encoding", file.Notes);
    }

    [Theory]
    [InlineData("windows-1251", "Анна")]
    [InlineData("gbk", "张伟")]
    [InlineData("shift_jis", "さくら")]
    [InlineData("cp949", "민준")]
    public void Read_ACodePageOfAnotherScript_AsksWhichAndShowsTheChoices(string name, string id)
    {
        var bytes = Decoding.Find(name)!.GetBytes($"source,target\nann,bo\nbo,{id}\n");

        var fault = new Saved(bytes).GraphFault();

        Assert.StartsWith("calls.csv:3: the text is not UTF-8", fault);
        Assert.Contains($"{name} gives \"{id}\"", fault);
        Assert.Equal($"ann-bo bo-{id}", new Saved(bytes, $"--encoding {name}").Graph());
    }

    [Fact]
    public void Read_BytesThatTheNamedEncodingLacks_AreRefused() =>
        Assert.Contains("do not fit the encoding", new Saved(Encoding.UTF8.GetBytes(Western), "--encoding ascii").GraphFault());

    [Fact]
    public void Read_SeveralGzipMembers_ReadsThemAll() =>
        Assert.Equal("1-2 2-3", new Saved([.. Saved.Gzip([.. "1 2\n"u8]), .. Saved.Gzip([.. "2 3\n"u8])]).Graph());

    [Fact]
    public void Read_GzipThatIsCutOff_IsNotTakenForAShorterFile()
    {
        var packed =
            Saved.Gzip(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 5000).Select(node => $"{node} {node + 1}\n"))));

        Assert.Contains("damaged or cut off", new Saved(packed[..(packed.Length / 2)]).GraphFault());
    }

    [Theory]
    [InlineData("PK\u0003\u0004....", "the archive is damaged")]
    [InlineData("BZh91AY&SY", "damaged or cut off")]
    [InlineData("\u007FELF\u0002\u0001\u0001\0\0\0\0\0\0\0\0\0", "this is not text")]
    [InlineData("*Vertices 3\n1 \"a\"\n", "Pajek, GML and DOT are not read")]
    [InlineData("<!DOCTYPE html><html><body>Not found</body></html>", "starts with \"html\", not GraphML")]
    public void Read_AFileOfAnotherKind_SaysWhatItIs(string text, string message) =>
        Assert.Contains(message, new Saved(text).GraphFault());
}
