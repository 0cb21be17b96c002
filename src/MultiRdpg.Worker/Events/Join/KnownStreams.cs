using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Events.Join;

/// <summary>The streams of a join partition that get an empty snapshot for an interval without their events.</summary>
internal sealed class KnownStreams
{
    /// <summary>So many streams with events in one interval only, and few others, are a field that names no networks.</summary>
    public const int MaxOneOffs = 16;

    /// <summary>The empty snapshots that such streams then get.</summary>
    public const int OneOffEmpties = 4;

    private const int OneOffsPerOtherStream = 4;

    // A stream is young until it has had events in this many intervals.
    private const int YoungUntil = 4;

    // For each stream how many empty snapshots it has just had, and for the young ones how many with events.
    private readonly Dictionary<string, int> _emptyRuns = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> _young = new(StringComparer.Ordinal);

    public IReadOnlyCollection<string> Names => _emptyRuns.Keys;

    /// <summary>Whether nearly all streams have had events in one interval only.</summary>
    public bool IsFlooded { get; private set; }

    public static KnownStreams Read(BinaryReader reader)
    {
        var streams = new KnownStreams();
        ReadCounts(reader, streams._emptyRuns);
        return streams;
    }

    /// <summary>Adds a stream that is expected, although it has had no event.</summary>
    public void Expect(string stream) => _emptyRuns[stream] = 0;

    /// <summary>Counts the stream's snapshot of one interval.</summary>
    public void Count(string stream, bool isEmpty, JoinRules rules)
    {
        var wasKnown = _emptyRuns.Remove(stream, out var emptyRun);
        var busy = (_young.Remove(stream, out var young) ? young : wasKnown ? YoungUntil : 0) + (isEmpty ? 0 : 1);
        emptyRun = isEmpty ? emptyRun + 1 : 0;
        if (emptyRun < rules.MaxEmpty && _emptyRuns.Count < rules.MaxStreams)
        {
            _emptyRuns[stream] = emptyRun;
            if (busy < YoungUntil)
            {
                _young[stream] = busy;
            }
        }
    }

    /// <summary>Forgets the young streams until their next event, and says whether there were any.</summary>
    public bool ForgetYoung()
    {
        var young = _young.Keys.ToList();
        young.ForEach(Forget);
        return young.Count > 0;
    }

    /// <summary>Keeps the work in proportion to the events if each event has a stream of its own.</summary>
    public void ForgetOneOffsIfFlooded()
    {
        var oneOffs = _young.Where(stream => stream.Value == 1).Select(stream => stream.Key).ToList();
        var (over, others) = (oneOffs.FindAll(stream => _emptyRuns[stream] >= OneOffEmpties), _emptyRuns.Count - oneOffs.Count);
        IsFlooded = IsFlooded
            ? others == 0 || oneOffs.Count > OneOffsPerOtherStream * others
            : over.Count > MaxOneOffs + (OneOffsPerOtherStream * others);
        if (IsFlooded)
        {
            over.ForEach(Forget);
        }
    }

    public void Write(BinaryWriter writer) => WriteCounts(writer, _emptyRuns);

    /// <summary>What release 0.2.0 does not know, for the end of a checkpoint.</summary>
    public void WriteAges(BinaryWriter writer)
    {
        writer.Write(IsFlooded);
        WriteCounts(writer, _young);
    }

    public void ReadAges(BinaryReader reader)
    {
        IsFlooded = reader.ReadBoolean();
        ReadCounts(reader, _young);
        Payload.Require(_young.Keys.All(_emptyRuns.ContainsKey));
    }

    private static void WriteCounts(BinaryWriter writer, Dictionary<string, int> counts)
    {
        writer.Write(counts.Count);
        foreach (var (stream, count) in counts)
        {
            writer.Write(stream);
            writer.Write(count);
        }
    }

    private static void ReadCounts(BinaryReader reader, Dictionary<string, int> counts)
    {
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var (stream, count) = (reader.ReadString(), reader.ReadInt32());
            Payload.Require(stream.Length > 0 && count >= 0 && counts.TryAdd(stream, count));
        }
    }

    private void Forget(string stream)
    {
        _emptyRuns.Remove(stream);
        _young.Remove(stream);
    }
}
