using System.Formats.Tar;
using System.IO.Compression;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Files;
using MultiRdpg.Monitor.Tests.Operations;
using ParquetSharp;
using ZstdSharp;
using Encoding = System.Text.Encoding;

namespace MultiRdpg.Monitor.Tests.Formats.Input;

/// <summary>In each input ann writes to bo on 4 March 2021, and bo to cy on the 6th.</summary>
public sealed class FileSetTests : IDisposable
{
    private const string Expected = "ann-bo||bo-cy";
    private const string First = "time,from,to\r\n2021-03-04,ann,bo", Second = "time,from,to\n2021-03-06,bo,cy\n";

    private readonly ScratchFolder _scratch = new();

    private string Folder => Path.Combine(_scratch.Path, "export");

    [Theory]
    [InlineData("folder")]
    [InlineData("zip")]
    [InlineData("tar")]
    [InlineData("list")]
    public void Read_SparksPartsInAnyContainer_GivesTheRowsOfAll(string container)
    {
        string[] parts = [Write("part-2.csv", Encoding.Unicode.GetBytes($"\uFEFF{First}")),
            Write("day=6/part-10.csv.gz", Saved.Gzip(Encoding.UTF8.GetBytes(Second)))];
        Array.ForEach(["_SUCCESS", ".part-2.csv.crc", "README.txt", "logo.png", "_temporary/part-3.csv"], name =>
            Write(name, "junk"u8.ToArray()));

        Assert.Equal(Expected, Read(container == "list" ? parts : [Packed(container)]));
    }

    [Theory]
    [InlineData("time,from,to\n2021-03-06,bo,cy\nsoon,cy,ann\n", "export.zip/b.csv:3: \"soon\" is not a time")]
    [InlineData("time,to,from\n2021-03-06,bo,cy\n", "export.zip/b.csv:1: this file's columns are not those of the first")]
    [InlineData("PK\u0003\u0004...", "export.zip/b.csv: this is an archive inside")]
    public void Read_AFaultInALaterFile_NamesThatFileAndItsLine(string text, string message)
    {
        Write("a.csv", Encoding.UTF8.GetBytes(First));
        Write("b.csv", Encoding.UTF8.GetBytes(text));

        Assert.Contains(message, Assert.Throws<UsageException>(() => Read([Packed("zip")])).Message);
    }

    [Fact]
    public void Read_AnArchiveOfManyFilesThatEachUnpackALittle_StopsAtTheLimitForAll()
    {
        var rows = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat("2021-03-04,ann,bo\n", 20_000)));
        Enumerable.Range(0, 8).ToList().ForEach(part => Write($"{part}.csv", rows));
        var options = Saved.Options(
            "--every 1d") with
        { Limits = new() { RatioCheckedFromBytes = 2 * rows.Length, MaxCompressionRatio = 50 } };

        var refusal = Assert.Throws<UsageException>(
            () =>
                SnapshotFile.Read(Packed("zip"), options, TextWriter.Null, null, TestContext.Current.CancellationToken).ToList());

        Assert.Contains("unpacks to over 50 times", refusal.Message);
    }

    [Fact]
    public void Read_ZstandardWithALongWindowAfterAFrameToSkip_IsRead()
    {
        using var packed = new MemoryStream();
        packed.Write([0x5E, 0x2A, 0x4D, 0x18, 2, 0, 0, 0, 7, 7]);
        using (var zstd = new CompressionStream(packed))
        {
            zstd.Write(Encoding.UTF8.GetBytes($"{First}\n{Second}"));
            zstd.Flush();
        }

        // The frame's header now asks for a window of 2^31 bytes.
        var bytes = packed.ToArray();
        bytes[10 + 5] = (31 - 10) << 3;

        Assert.Equal(Expected, Read([Write("calls.zst", bytes)]));
    }

    [Fact]
    public void Read_AListsArchiveWithoutRecipients_LinksTheReplies()
    {
        var mbox = Write("list.txt", Encoding.Latin1.GetBytes("""
            From bo at x  Thu Mar  4 09:00:00 2021
            From: bo at example.org (Bø Müller)
            Message-ID: <1@example.org>

            From the start, äöü.

            From ann at x  Thu Mar  4 10:00:00 2021
            From: Ann at example.org (Ann)
            Date: no date at all
            In-Reply-To: <1@example.org> (Bo's message)

            From MAILER-DAEMON
            From: bo at example.org (Bo)
            Date: Sat, 6 Mar 2021 10:00:00 -0800 (PST)
            References: <1@example.org>
             <2@example.org>

            From cy at x  Sat Mar  6 09:00:00 2021
            From: cy at example.org
            Message-ID: <2@example.org>
            """.ReplaceLineEndings("\r\n")));

        Assert.Equal(Expected, Read([mbox]).Replace("@example.org", "", StringComparison.Ordinal));
    }

    [Fact]
    public void Read_AMaildir_TakesEachFileForOneMail()
    {
        Write("cur/1614852000.M1.host_2,S",
            "Received: by x\nDate: 4 Mar 2021 10:00 +0000\nFrom: ann@x\nTo: team: bo@x;\n\nFrom x\n"u8.ToArray());
        Write("cur/1615024800.M2.host_2,S",
            "From: bo@x\nDate: 6 Mar 2021 10:00 +0000\nTo: undisclosed-recipients:;\nBcc: cy@x\n"u8.ToArray());
        Write("dovecot-uidlist", "3 V1 N3"u8.ToArray());

        Assert.Equal(Expected, Read([Folder]).Replace("@x", "", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", Expected)]
    [InlineData("--zone Pacific/Auckland", Expected)]
    [InlineData("--where tags=b", "bo-cy")]
    public void Read_ParquetPartsWithLocalDeltaTimesAndAnOddUnusedValue_GivesTheirRows(string options, string expected)
    {
        WriteParquet("part-0.parquet", [], [], [], []);
        WriteParquet("part-1.parquet", [1614900600_000_000], ["ann"], [["bo"]], [["a"]]);
        WriteParquet("part-2.parquet", [1614990600_000_000, 1614990600_000_000], ["bo", "dee"], [["cy"], []], [["a", "b"], null]);

        Assert.Equal(expected, Read([Folder], options));
    }

    public void Dispose() => _scratch.Dispose();

    private static string Read(string[] paths, string options = "") => string.Join('|', SnapshotFile
        .Read(paths, Saved.Options($"--every 1d {options}"), TextWriter.Null, null, TestContext.Current.CancellationToken)
        .Select(snapshot => Saved.Show(snapshot.Graph)));

    private void WriteParquet(string name, long[] times, string[] sources, string[][] targets, string[]?[] tags)
    {
        using var local = LogicalType.Timestamp(isAdjustedToUtc: false, TimeUnit.Micros);
        using var builder = new WriterPropertiesBuilder();
        using var properties = builder.DisableDictionary().Encoding("time", ParquetSharp.Encoding.DeltaBinaryPacked).Build();
        Column[] columns =
        [
            new Column<DateTime>("time", local), new Column<string>("from"), new Column<string[]>("to"), new Column<string[]>(
                "tags"),
            new Column<DateTime>("expires", local),
        ];
        using var file = new ParquetFileWriter(Write(name, []), columns, properties);
        using var group = file.AppendRowGroup();
        ((ColumnWriter<long>)group.NextColumn()).WriteBatch(times);
        group.NextColumn().LogicalWriter<string>().WriteBatch(sources);
        group.NextColumn().LogicalWriter<string[]>().WriteBatch(targets);
        group.NextColumn().LogicalWriter<string[]?>().WriteBatch(tags);
        ((ColumnWriter<long>)group.NextColumn()).WriteBatch(Array.ConvertAll(times, _ => long.MaxValue));
        file.Close();
    }

    private string Write(string name, byte[] bytes)
    {
        var path = Path.Combine(Folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    private string Packed(string container)
    {
        var path = container == "folder" ? Folder : $"{Folder}.{container}";
        if (container == "zip")
        {
            ZipFile.CreateFromDirectory(Folder, path);
        }
        else if (container == "tar")
        {
            using var gzip = new GZipStream(File.Create(path), CompressionLevel.Fastest);
            TarFile.CreateFromDirectory(Folder, gzip, includeBaseDirectory: true);
        }

        return path;
    }
}
