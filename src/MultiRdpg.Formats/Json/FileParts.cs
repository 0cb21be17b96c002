using MultiRdpg.Formats.Input;

namespace MultiRdpg.Formats.Json;

/// <summary>Joins a file's parts as the worker joins a topic's. What would be a dead letter there is a bad row.</summary>
internal sealed class FileParts(InputFile file, StreamOrder order)
{
    private readonly Dictionary<string, WaitingParts<FileRecord>> _streams = [];

    /// <summary>The whole snapshot, if this part completes it.</summary>
    public FileRecord? Add(FileRecord record, int part, int parts)
    {
        if (!_streams.TryGetValue(record.Stream, out var waiting))
        {
            _streams[record.Stream] = waiting =
                new(file.Limits.Snapshot, file.Options.DetectorFor?.Invoke(record.Stream) ?? new());
        }

        // A file is not limited by the size of messages.
        var parsed = new ParsedSnapshot(record.ToSnapshot(), null) { Part = part, Parts = parts };
        switch (waiting.Add(record, bytes: 0, parsed, now: default, hasRoom: true))
        {
            case ([var first, ..], { Snapshot: { } whole }):
                return record with { Line = first.Line, Graph = whole.Graph, Communities = whole.Communities };
            case (_, { Refusal: { } refusal }):
                file.BadRow(record.Line, refusal.Detail);
                return null;
            default:
                Refuse(waiting.GiveUpSurplus());
                return null;
        }
    }

    /// <summary>Gives up the unfinished snapshots that this one has overtaken.</summary>
    public void Accepted(FileRecord record) =>
        Refuse(_streams.GetValueOrDefault(record.Stream)?.GiveUpThrough(record.Time.GetValueOrDefault()) ?? []);

    public void RequireNoneOpen() =>
        Refuse(_streams.Values.SelectMany(waiting => waiting.GiveUp(_ => true, "by the end of the file")));

    // A part of a snapshot that was accepted is a repeat.
    private void Refuse(IEnumerable<Abandoned<FileRecord>> abandoned)
    {
        foreach (var snapshot in abandoned.Where(snapshot => !order.HasRecently(snapshot.Messages[0])))
        {
            file.BadRow(snapshot.Messages[0].Line, snapshot.Refusal.Detail);
        }
    }
}
