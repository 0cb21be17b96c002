using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Tables;
using MultiRdpg.Formats.Times;
using MultiRdpg.Graphs;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Cutting;

/// <summary>
/// Cuts a timed edge list into snapshots [t, t + every). A counting sort by snapshot keeps it linear in the rows.
/// </summary>
internal sealed class Cutter
{
    private readonly EdgeList _list;
    private readonly string _stream;
    private readonly Timeline _timeline;
    private readonly RowGraphs _graphs;
    private readonly bool _endsPartial;

    // The rows' numbers in the order of their snapshots, and where each snapshot's rows start among them.
    private readonly int[] _rows;
    private readonly int[] _starts;

    public Cutter(EdgeList list, InputFile file)
    {
        (_list, _stream, _timeline, _graphs) = (list, file.StreamName, Timeline.Of(list, file), new(list.Edges, file));
        var times = list.Times!.Ticks;
        _starts = new int[_timeline.Count + 2];
        for (var row = 0; row < times.Count; row++)
        {
            if (FirstSnapshotOf(row) is { } index)
            {
                _starts[index + 2]++;
            }
        }

        var empty = list.Ends is null ? _starts.AsSpan(2).Count(0) : 0;
        for (var index = 1; index < _starts.Length; index++)
        {
            _starts[index] += _starts[index - 1];
        }

        _rows = GC.AllocateUninitializedArray<int>(_starts[^1]);
        var (arcs, present) = (list.Edges.Arcs, new bool[list.Edges.Nodes.Count]);
        for (var row = 0; row < times.Count; row++)
        {
            if (FirstSnapshotOf(row) is { } index)
            {
                _rows[_starts[index + 1]++] = row;
                present[Arc.Source(arcs[row])] = present[Arc.Target(arcs[row])] = true;
            }
        }

        StreamCount.Check(list, _timeline, file);
        SimilarNames.Note(list.StreamNames, "streams", file);
        var outside = times.Count - _rows.Length - list.Ends.AsSpan().Count(EdgeList.NoEdge);
        file.Note(
            $"{Readable.Count(_rows.Length, "row")}, {Readable.Count(present.AsSpan().Count(true), "node")}, "
            + (list.StreamNames.Count is > 0 and var streams ? $"{Readable.Count(streams, "stream")} with up to " : "")
            + $"{Readable.Count(_timeline.Count, "snapshot")} of {file.Options.Every} "
            + $"from {TimeRange.Show(_timeline.StartOf(0), file.Options.Zone)}"
            + (empty > 0 ? $", {empty:N0} of them empty" : "")
            + (outside > 0 ? $"; left out {Readable.Count(outside, "row")} {list.Range.Outside}" : "")
            + (_timeline.Count == 1 && list.Times.Form.IsCounter
                ? "; a bare number, as in --every 1, counts the file's own steps"
                : ""));
        _endsPartial = _timeline.Count > Tuning.WarmUp && CutShort.IsLastPartial(list, _timeline);
        if (_endsPartial)
        {
            file.Note($"the rows stop inside the last interval, so it raises no alert; if it is whole, "
                + $"pass --to {new DateTime(_timeline.StartOf(_timeline.Count)):yyyy-MM-dd'T'HH:mm:ss.FFF}Z");
        }
    }

    /// <summary>
    /// The snapshots by time and then by stream, each with the share of the time that it completes. A stream that a column
    /// names starts with its first edge.
    /// </summary>
    public IEnumerable<(Snapshot Snapshot, double Share)> Snapshots()
    {
        var started = new SortedSet<string>(_list.Streams is null ? [_stream] : [], StringComparer.Ordinal);
        var (count, lasting) = (_timeline.Count, Array.Empty<int>());
        string[] ids = _list.Communities is null
            ? []
            : [.. Enumerable.Range(0, _list.Edges.Nodes.Count).Select(node => _list.Edges.Nodes[node])];
        for (var index = 0; index < count; index++)
        {
            // Samoa had no 30 December 2011.
            if (index + 1 < count && _timeline.StartOf(index) == _timeline.StartOf(index + 1))
            {
                continue;
            }

            int[] rows = [.. lasting, .. _rows.AsSpan(_starts[index].._starts[index + 1])];
            lasting = _list.Ends is null ? []
                : Array.FindAll(rows, row => _timeline.IndexOf(_list.SpanOf(row)!.Value.Last) > index);
            var byStream = _list.Streams is { } streams ? rows.ToLookup(row => streams[row]) : null;
            started.UnionWith(byStream?.Select(stream => stream.Key) ?? []);
            var time = new DateTimeOffset(_timeline.StartOf(index), TimeSpan.Zero);
            foreach (var stream in started)
            {
                var own = byStream?[stream].ToArray() ?? rows;
                var communities = _list.Communities?.Of(own, _list.Edges.Arcs, _list.Times!.Ticks, ids);
                var snapshot = new Snapshot(stream, time, _graphs.Of(own))
                {
                    Communities = communities,
                    IsPartial = _endsPartial && index == count - 1,
                };
                yield return (snapshot, (index + 1.0) / count);
            }
        }
    }

    private long? FirstSnapshotOf(int row) =>
        _list.SpanOf(row) is var (first, _) && _list.IsEdge(row) ? _timeline.IndexOf(first) : null;
}
