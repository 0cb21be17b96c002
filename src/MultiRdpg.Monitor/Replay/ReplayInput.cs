using System.Text;
using MultiRdpg.Formats.Files;
using MultiRdpg.Formats.Input;
using MultiRdpg.Streaming;

namespace MultiRdpg.Monitor.Replay;

/// <summary>
/// What a replay reads. Reading runs ahead of the output, so its notes are buffered until the caller prints them.
/// </summary>
/// <param name="read">Gives the snapshots, and writes its notes to the writer.</param>
internal sealed class ReplayInput(Func<TextWriter, CancellationToken, IEnumerable<(Snapshot, double?)>> read) : TextWriter
{
    private readonly StringBuilder _notes = new();

    public ReplayInput(string path, InputOptions options)
        : this([path], options)
    {
    }

    /// <summary>Files, folders and archives, as one input.</summary>
    public ReplayInput(IReadOnlyList<string> paths, InputOptions options)
        : this((notes, cancellationToken) =>
        {
            double? share = null;
            return SnapshotFile.Read(paths, options, notes, done => share = done, cancellationToken)
                .Select(snapshot => (snapshot, share));
        })
    {
    }

    public override Encoding Encoding => Encoding.Unicode;

    /// <summary>Each snapshot, with the share of the input that it completes, if that is known.</summary>
    public IEnumerable<(Snapshot, double?)> Read(CancellationToken cancellationToken) => read(this, cancellationToken);

    public override void Write(char value)
    {
        lock (_notes)
        {
            _notes.Append(value);
        }
    }

    /// <summary>The whole lines noted since the last call.</summary>
    public string TakeNotes()
    {
        lock (_notes)
        {
            var text = _notes.ToString();
            var lines = text[..(text.LastIndexOf('\n') + 1)];
            _notes.Remove(0, lines.Length);
            return lines;
        }
    }
}
