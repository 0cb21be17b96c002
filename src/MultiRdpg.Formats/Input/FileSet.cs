using System.Formats.Tar;
using System.IO.Compression;
using System.IO.Enumeration;

namespace MultiRdpg.Formats.Input;

/// <summary>One file of an input, unpacked.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Source">Its bytes as they are stored.</param>
/// <param name="Bytes">The same, unpacked.</param>
/// <param name="IsAlone">Whether it is the one file that the user named.</param>
internal sealed record FilePart(string Name, Stream Source, PeekableStream Bytes, bool IsAlone);

/// <summary>Opens the files that paths stand for, one after the other. Nothing is written to disk.</summary>
internal sealed class FileSet(InputFile file)
{
    /// <summary>Each part is closed when the next is asked for.</summary>
    /// <param name="paths">Files, folders, and zip or tar archives.</param>
    /// <param name="source">The bytes of the only path, if they are at hand already.</param>
    public IEnumerable<FilePart> Open(IReadOnlyList<string> paths, Stream? source) => paths.SelectMany(path =>
        source is null && path != "-" && Directory.Exists(path)
            ? InFolder(path)
            : InFile(path, source, isAlone: paths.Count == 1));

    private IEnumerable<FilePart> InFile(string path, Stream? given, bool isAlone)
    {
        var name = file.PartName = path == "-" ? "stdin" : path;
        using var source = given ?? (path == "-" ? Console.OpenStandardInput() : OpenPath(path));
        var bytes = Decompression.Open(source, file);

        var start = bytes.Peek(4);
        var parts = start is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] ? InZip(name, file.Seekable(source, bytes))
            : start.Length > 262 && start[257..].StartsWith("ustar"u8) && start[..257].Contains((byte)0) ? InTar(name, bytes)
            : [new(name, source, bytes, isAlone)];
        foreach (var part in parts)
        {
            yield return part;
        }
    }

    private IEnumerable<FilePart> InFolder(string folder)
    {
        // A link to a folder could lead in a circle.
        var found = Guarded(() => new FileSystemEnumerable<(string Path, long Bytes)>(
            folder, (ref entry) => (Path.GetRelativePath(folder, entry.ToFullPath()), entry.Length),
            new() { RecurseSubdirectories = true, IgnoreInaccessible = false })
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        }.ToList());
        foreach (var (path, _) in DataFiles.Choose(found, entry => entry, folder, file))
        {
            var name = file.PartName = Path.Join(folder, path);
            using var source = OpenPath(name);
            yield return new(name, source, Decompression.Open(source, file), IsAlone: false);
        }
    }

    private IEnumerable<FilePart> InZip(string name, Stream packed)
    {
        using var zip = Guarded(() => new ZipArchive(packed, ZipArchiveMode.Read, leaveOpen: true));
        var entries = Guarded(() => zip.Entries.Where(entry => entry.Name.Length > 0).ToList());
        if (entries.Exists(entry => entry.FullName is "[Content_Types].xml" or "mimetype"))
        {
            throw file.FaultInPart("this is a workbook; save the sheet as CSV");
        }

        var limit = new UnpackingLimit(() => packed.Length, file);
        foreach (var entry in DataFiles.Choose(entries, entry => (entry.FullName, entry.Length), name, file))
        {
            file.PartName = $"{name}/{entry.FullName}";
            using var source =
                entry.IsEncrypted ? throw file.FaultInPart("this is encrypted; unpack it first") : Guarded(entry.Open);
            yield return new(file.PartName, source, limit.Watch(Decompression.Open(source, file)), IsAlone: false);
        }
    }

    // A tar archive has no index, so its first data file decides which others are read.
    private IEnumerable<FilePart> InTar(string name, PeekableStream packed)
    {
        using var tar = new TarReader(packed, leaveOpen: true);
        var (limit, others) = (new UnpackingLimit(() => packed.StoredBytesRead, file), new List<string>());
        string? kind = null;
        while (Guarded(() => tar.GetNextEntry()) is { } entry)
        {
            if (entry.DataStream is not { } source || DataFiles.IsHidden(entry.Name))
            {
                continue;
            }

            if (DataFiles.KindOf(entry.Name) is not { } own || own != (kind ??= own))
            {
                others.Add(entry.Name);
                continue;
            }

            file.PartName = $"{name}/{entry.Name}";
            yield return new(file.PartName, source, limit.Watch(Decompression.Open(source, file)), IsAlone: false);
        }

        DataFiles.Report(anyRead: kind is not null, others, name, file);
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is InvalidDataException or EndOfStreamException or FormatException or OverflowException
            or NotSupportedException)
        {
            throw file.FaultInPart("the archive is damaged, cut off, or packed by a rare method; fetch it again, or unpack it");
        }
        catch (UnauthorizedAccessException)
        {
            throw file.FaultInPart("reading is not allowed; check the folder's permissions");
        }
    }

    private FileStream OpenPath(string path)
    {
        try
        {
            // A spreadsheet on Windows keeps the file that it shows open for writing.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw file.FaultInPart(error switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
                    "there is no such file; check the path, or give - for standard input",
                UnauthorizedAccessException => "reading is not allowed; check the file's permissions",
                _ => $"the file cannot be opened: {error.Message.TrimEnd('.')}",
            });
        }
    }
}
