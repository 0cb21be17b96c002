using System.Text.RegularExpressions;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Input;

/// <summary>A file that is being read: its text as UTF-8, and the way to tell the user about it.</summary>
internal sealed partial class InputFile : IDisposable
{
    private const int MaxBytesInMemory = 1 << 30;

    private readonly IEnumerator<FilePart> _parts;
    private readonly List<IDisposable> _owned = [];

    // Null unless the input is one file.
    private readonly Stream? _source;
    private readonly CancellationToken _cancellationToken;
    private readonly HashSet<string> _noted = [];
    private (long Line, string Cause) _firstSkipped;
    private long _skipped;
    private long _valueStart;

    /// <param name="paths">
    /// Files, folders and archives that are read as one, or <c>-</c> for standard input. With <paramref name="source"/>, a name.
    /// </param>
    /// <param name="options">What the user said about the file.</param>
    /// <param name="notes">Is told what was inferred.</param>
    /// <param name="source">The bytes, if they are at hand already.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <exception cref="UsageException">The file cannot be opened, is not text, or is too large.</exception>
    public InputFile(
        IReadOnlyList<string> paths, InputOptions options, TextWriter notes, Stream? source, CancellationToken cancellationToken)
    {
        (Options, Notes, _cancellationToken) = (options, notes, cancellationToken);
        PartName = paths[0] == "-" ? "stdin" : paths[0];
        Name = paths.Count == 1 ? PartName : $"{PartName} and {paths.Count - 1:N0} more";
        BareName = Bare(Directory.Exists(PartName) ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(PartName)) : PartName);
        _parts = new FileSet(this).Open(paths, source).GetEnumerator();
        try
        {
            _parts.MoveNext();
            var first = _parts.Current;
            (_source, Extension) = (first.IsAlone ? first.Source : null, Path.GetExtension(Bare(first.Name)).ToLowerInvariant());
            var isParquet = first.Bytes.Peek(5) is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..];
            var isMail = Mailbox.Starts(first.Bytes);
            Bytes = isParquet ? first.Bytes
                : first.IsAlone ? JoinedText.Of(first, this)
                : new(() => new ChunkStream(JoinedText.Chunks(_parts, isMail, this)), this);
            Lines = new LineReader(Bytes, this);
            Kind = isParquet ? FileKind.Parquet : isMail ? FileKind.JsonEvents : FormatDetection.KindOf(this);
            Options = isMail ? options with { Columns = Mailbox.Columns(options.Columns, Bytes, this) } : options;
            if (Kind is FileKind.Json or FileKind.JsonEvents or FileKind.GraphML)
            {
                Bytes.AfterRead += RequireShortValue;
            }

            if (Kind != FileKind.Json && !isMail)
            {
                RequireSize(_source is { CanSeek: true } ? _source.Length : 0);
                Bytes.AfterRead += () => RequireSize(Bytes.BytesRead);
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The same for one path.</summary>
    public InputFile(string path, InputOptions options, TextWriter notes, Stream? source, CancellationToken cancellationToken)
        : this([path], options, notes, source, cancellationToken)
    {
    }

    /// <summary>What messages call the file.</summary>
    public string Name { get; }

    /// <summary>The file that is being opened or unpacked, which may be ahead of the line that is being read.</summary>
    public string PartName { get; set; }

    public PartLines Parts { get; } = new();

    public InputOptions Options { get; set; }

    public TextWriter Notes { get; set; }

    public FileLimits Limits => Options.Limits;

    public PeekableStream Bytes { get; }

    public LineReader Lines { get; }

    public FileKind Kind { get; }

    /// <summary>A mark overrules <c>--encoding</c>, which is then no way out.</summary>
    public bool HasByteOrderMark { get; set; }

    /// <summary>The file's own name, without its folder and without the ending of its compression.</summary>
    public string BareName { get; }

    /// <summary>The name of a stream that the file's rows or records do not name.</summary>
    public string StreamName => field ??= Options.Stream ?? PlainText.Shorten(
        Path.GetFileNameWithoutExtension(BareName) is { Length: > 0 } stem ? stem : BareName, SnapshotLimits.MaxStreamLength);

    /// <summary>That of the first file.</summary>
    public string Extension { get; }

    /// <summary>The share of the file that is read, or null for a pipe and for several files.</summary>
    public double? Share =>
        _source is { CanSeek: true, Length: > 0 } ? (double)_source.Position / _source.Length * Bytes.UsedShare : null;

    /// <summary>The bytes, for a format that is read from its end. A pipe or a compressed file is copied into memory.</summary>
    public Stream Seekable(Stream source, PeekableStream unpacked)
    {
        if (source.CanSeek && unpacked.Packed is null)
        {
            return source;
        }

        var copy = new MemoryStream();
        while (unpacked.Peek(1).Length > 0)
        {
            copy.Write(copy.Length <= MaxBytesInMemory ? unpacked.Take(unpacked.Unread.Length) : throw FaultInPart(
                $"this must be held in memory, and has over {MaxBytesInMemory:N0} bytes, the limit; unpack it to a file first"));
        }

        return copy;
    }

    /// <summary>Each file in turn, for a format that is not text.</summary>
    /// <param name="rows">How many rows have been read so far.</param>
    public IEnumerable<Stream> SeekableParts(Func<long> rows)
    {
        do
        {
            Parts.Add(_parts.Current.Name, rows() + 1);
            yield return Seekable(_parts.Current.Source, _parts.Current.Bytes);
        }
        while (_parts.MoveNext());
    }

    /// <summary>Has a reader closed with the input.</summary>
    public void Own(IDisposable reader) => _owned.Add(reader);

    /// <summary>The <c>--columns</c> that the user gave, with some roles added or replaced.</summary>
    public string ColumnsWith(string roles) => ColumnChoice.Advice(Options.Columns, roles);

    public void ThrowIfCancelled() => _cancellationToken.ThrowIfCancellationRequested();

    public void Note(string text) => Notes.WriteLine(PlainText.Escape($"{Name}: {text}."));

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

    public UsageException FaultInPart(string text) => new($"{PartName}: {text}.");

    public UsageException Fault(long line, string text) =>
        (Parts.Count == 0 ? (Name, line) : Parts.Locate(line)) is var (name, own) ? new($"{name}:{own}: {text}.") : Fault(text);

    /// <summary>A line as a note names it.</summary>
    public string Line(long line) =>
        _source is null && Parts.Locate(line) is var (name, own) ? $"line {own} of {name}" : $"line {line}";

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
            Note($"skipped {Readable.Count(_skipped, "bad row")}, the first on {Line(line)}: {cause[..cause.LastIndexOf(';')]}");
        }
    }

    public void Dispose()
    {
        _owned.ForEach(reader => reader.Dispose());
        _parts.Dispose();
    }

    private static string Bare(string path) => Path.GetExtension(path).ToLowerInvariant() is ".gz" or ".bz2" or ".zst"
        ? Path.GetFileNameWithoutExtension(path)
        : Path.GetFileName(path);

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
}
