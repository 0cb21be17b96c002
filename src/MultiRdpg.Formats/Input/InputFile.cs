using System.Text.RegularExpressions;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Input;

/// <summary>A file that is being read: its text as UTF-8, and the way to tell the user about it.</summary>
internal sealed partial class InputFile : IDisposable
{
    private readonly Stream _source;
    private readonly TextWriter _notes;
    private readonly CancellationToken _cancellationToken;
    private readonly HashSet<string> _noted = [];
    private (long Line, string Cause) _firstSkipped;
    private long _skipped;
    private long _valueStart;

    /// <param name="path">A file, or <c>-</c> for standard input. With <paramref name="source"/>, only a name.</param>
    /// <param name="options">What the user said about the file.</param>
    /// <param name="notes">Is told what was inferred.</param>
    /// <param name="source">The bytes, if they are at hand already.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="UsageException">The file cannot be opened, is not text, or is too large.</exception>
    public InputFile(string path, InputOptions options, TextWriter notes, Stream? source, CancellationToken cancellationToken)
    {
        (Options, _notes, _cancellationToken) = (options, notes, cancellationToken);
        Name = path == "-" ? "stdin" : path;
        _source = source ?? (path == "-" ? Console.OpenStandardInput() : OpenPath(path));
        try
        {
            var unpacked = Decompression.Open(_source, this);
            var isParquet = unpacked.Peek(5) is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..];
            Bytes = isParquet ? unpacked : Decoding.ToUtf8(unpacked, this);
            Lines = new LineReader(Bytes, this);
            Kind = isParquet ? FileKind.Parquet : FormatDetection.KindOf(this);
            if (Kind is FileKind.Json or FileKind.JsonEvents or FileKind.GraphML)
            {
                Bytes.AfterRead += RequireShortValue;
            }

            if (Kind != FileKind.Json)
            {
                RequireSize(_source.CanSeek ? _source.Length : 0);
                Bytes.AfterRead += () => RequireSize(Bytes.BytesRead);
            }
        }
        catch
        {
            _source.Dispose();
            throw;
        }
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    public InputOptions Options { get; }

    public FileLimits Limits => Options.Limits;

    public PeekableStream Bytes { get; }

    public LineReader Lines { get; }

    public FileKind Kind { get; }

    /// <summary>A mark overrules <c>--encoding</c>, which is then no way out.</summary>
    public bool HasByteOrderMark { get; set; }

    /// <summary>The file's own name, without its folder and without the ending of its compression.</summary>
    public string BareName => Path.GetExtension(Name).ToLowerInvariant() is ".gz" or ".bz2" or ".zst"
        ? Path.GetFileNameWithoutExtension(Name)
        : Path.GetFileName(Name);

    /// <summary>The name of a stream that the file's rows or records do not name.</summary>
    public string StreamName => field ??= Options.Stream ?? PlainText.Shorten(
        Path.GetFileNameWithoutExtension(BareName) is { Length: > 0 } stem ? stem : BareName, SnapshotLimits.MaxStreamLength);

    public string Extension => Path.GetExtension(BareName).ToLowerInvariant();

    /// <summary>The share of the file that is read, or null for a pipe.</summary>
    public double? Share =>
        _source.CanSeek && _source.Length > 0 ? (double)_source.Position / _source.Length * Bytes.UsedShare : null;

    /// <summary>The bytes, for a format that is read from its end. A pipe or a compressed file is copied into memory.</summary>
    public Stream Seekable()
    {
        if (_source.CanSeek && _source.Position == Bytes.BytesRead)
        {
            return _source;
        }

        var copy = new MemoryStream();
        Bytes.CopyTo(copy);
        return copy;
    }

    /// <summary>The <c>--columns</c> that the user gave, with some roles added or replaced.</summary>
    public string ColumnsWith(string roles) => ColumnChoice.Advice(Options.Columns, roles);

    public void ThrowIfCancelled() => _cancellationToken.ThrowIfCancellationRequested();

    public void Note(string text) => _notes.WriteLine(PlainText.Escape($"{Name}: {text}."));

    public void NoteOnce(string text)
    {
        if (_noted.Add(text))
        {
            Note(text);
        }
    }

    public bool WatchesWeights(string stream) => Options.DetectorFor?.Invoke(stream).Weighted == true;

    /// <summary>Tells a user who watches direction that the file declares itself undirected.</summary>
    public void NoteUndirected(string stream)
    {
        if (Options.DetectorFor?.Invoke(stream).Directed == true)
        {
            NoteOnce("the file says that its edges have no direction, so --directed takes each as going from its lesser id");
        }
    }

    public UsageException Fault(string text) => new($"{Name}: {text}.");

    public UsageException Fault(long line, string text) => new($"{Name}:{line}: {text}.");

    /// <summary>Stops the reading, or counts the row if the user asked for that.</summary>
    /// <param name="line">Where the row starts.</param>
    /// <param name="cause">What is wrong, a semicolon, and how to put it right.</param>
    /// <param name="othersAreGood">False if skipping might leave nothing, and so is not to be offered.</param>
    public void BadRow(long line, string cause, bool othersAreGood = true)
    {
        if (!Options.SkipBadRows)
        {
            throw Fault(line, othersAreGood ? $"{cause}, or pass --skip-bad-rows" : WithOr(cause));
        }

        _firstSkipped = _skipped++ == 0 ? (line, cause) : _firstSkipped;
    }

    /// <summary>Says how many rows were skipped. Fails if nothing else was there.</summary>
    public void ReportSkipped(bool anyRead)
    {
        var (line, cause) = _firstSkipped;
        if (_skipped > 0 && !anyRead)
        {
            throw Fault(line, $"no row can be read; in this one, {WithOr(cause)}");
        }

        if (_skipped > 0)
        {
            Note($"skipped {Readable.Count(_skipped, "bad row")}, the first on line {line}: {cause[..cause.LastIndexOf(';')]}");
        }
    }

    public void Dispose() => _source.Dispose();

    private static string WithOr(string cause) => LastWayOut().Replace(cause, ", or ");

    [GeneratedRegex(", (?=(pass|ignore|leave) (?!.*, (pass|ignore|leave) )[^;]*$)")]
    private static partial Regex LastWayOut();

    // Parsers hold a whole value before they show it, so its length is checked as the bytes come.
    private void RequireShortValue()
    {
        var end = Bytes.Unread[Math.Max(0, Bytes.Unread.Length - PeekableStream.Block)..];
        var last = end.LastIndexOfAny(Kind == FileKind.GraphML ? "<"u8 : "\","u8);
        _valueStart = last < 0 ? _valueStart : Bytes.BytesRead - end.Length + last;
        if (Bytes.BytesRead - _valueStart > Limits.MaxRowBytes)
        {
            throw Fault($"the value at byte {_valueStart + 1:N0} has over {Limits.MaxRowBytes:N0} bytes, the limit; "
                + $"shorten it (an id may have {Limits.Snapshot.MaxIdLength:N0} characters)");
        }
    }

    private void RequireSize(long bytes)
    {
        if (bytes > Limits.MaxBytes)
        {
            throw Fault($"the file has over {Limits.MaxBytes:N0} bytes, the limit; split it, or write it as snapshot records");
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
            throw Fault(error switch
            {
                _ when Directory.Exists(path) => "this is a folder; name a file in it",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
                    "there is no such file; check the path, or give - for standard input",
                UnauthorizedAccessException => "reading is not allowed; check the file's permissions",
                _ => $"the file cannot be opened: {error.Message.TrimEnd('.')}",
            });
        }
    }
}
