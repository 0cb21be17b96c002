using System.Runtime.InteropServices;
using MultiRdpg.Formats.Input;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Json;

/// <summary>Holds a file's records to the worker's rules: each stream's times rise, and an exact repeat is passed over.</summary>
internal sealed class StreamOrder(InputFile file)
{
    private const int RecentSnapshots = 64;

    private readonly Dictionary<string, List<(DateTimeOffset Time, int Digest, long Line)>> _recent = [];

    public long Repeats { get; private set; }

    public IReadOnlyCollection<string> Streams => _recent.Keys;

    /// <summary>Whether a snapshot of this stream and time was let through a short while ago.</summary>
    public bool HasRecently(FileRecord record) =>
        _recent.GetValueOrDefault(record.Stream)?.Exists(seen => seen.Time == record.Time) == true;

    public bool Accept(FileRecord record)
    {
        if (record.Time is not { } time)
        {
            file.BadRow(
                record.Line, "\"time\" is missing; give each snapshot one (test and fit need none)", _recent.Count > 0);
            return false;
        }

        var recent = CollectionsMarshal.GetValueRefOrAddDefault(_recent, record.Stream, out _) ??= [];
        var digest = Digest(record);
        if (recent is [.., var last] && time <= last.Time)
        {
            if (recent.Exists(seen => seen.Time == time && seen.Digest == digest))
            {
                Repeats++;
                return false;
            }

            file.BadRow(
                record.Line,
                $"the time {Readable.Time(time)} is not after {Readable.Time(last.Time)}, "
                + $"which stream {Excerpt.Of(record.Stream)} "
                + $"has on {file.Line(last.Line)}; put each stream's records in the order of time");
            return false;
        }

        recent.Add((time, digest, record.Line));
        recent.RemoveRange(0, Math.Max(0, recent.Count - RecentSnapshots));
        return true;
    }

    private int Digest(FileRecord record)
    {
        // Weights and directions that are not watched do not make a repeat differ.
        var graph = (file.Options.DetectorFor?.Invoke(record.Stream) ?? new()).Watched(record.Graph);
        var digest = new HashCode();
        digest.AddBytes(MemoryMarshal.AsBytes(graph.Pairs.AsSpan()));
        graph.Traffic?.AddTo(ref digest);
        foreach (var id in graph.Ids)
        {
            digest.Add(id);
        }

        return digest.ToHashCode();
    }
}
