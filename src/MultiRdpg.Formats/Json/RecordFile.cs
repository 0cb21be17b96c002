using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Times;
using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Json;

/// <summary>Reads the records of a JSON file, as they are asked for.</summary>
internal static class RecordFile
{
    /// <param name="file">The file, at its first record.</param>
    /// <param name="asStreams">Whether each record needs a time after that of its stream's last.</param>
    public static IEnumerable<FileRecord> Read(InputFile file, bool asStreams)
    {
        var range = TimeRange.Of(file.Options.From, file.Options.To, counterUnit: null, file.Options.Zone);
        var order = new StreamOrder(file);
        var parts = new FileParts(file, order);
        if (file.Options.Every is not null)
        {
            file.Note("--every is for edge lists, and is ignored: these records are snapshots already");
        }

        if (file.Options.Rules is not { Where: [], Extract: [] })
        {
            throw file.Fault("these records are snapshots already, and --where and --extract are for events; leave them out");
        }

        long outside = 0, kept = 0, edges = 0;
        var mostNodes = 0;
        foreach (var record in Whole(file, parts))
        {
            // The range comes first, so that --to can leave out a record from the far future.
            if (record.Time is { } time && !range.Contains(time.UtcTicks))
            {
                outside++;
            }
            else if (!asStreams || order.Accept(record))
            {
                parts.Accepted(record);
                SimilarNames.Note(kept++ == 0 ? record.Graph.Ids : [], "nodes", file);
                (edges, mostNodes) = (edges + record.Graph.EdgeCount, Math.Max(mostNodes, record.Graph.NodeCount));
                yield return record;
            }
        }

        file.ReportSkipped(anyRead: kept + outside > 0);
        if (kept == 0)
        {
            throw file.Fault(
                outside == 0 ? "there are no records; check the program that wrote it" : $"no record lies {range}; widen it");
        }

        SimilarNames.Note(order.Streams, "streams", file);
        file.Note(
            (kept == 1 ? "1 record with " : $"{kept:N0} snapshots with up to ") + $"{Readable.Count(mostNodes, "node")} and "
            + Readable.Count(edges, "edge") + (kept == 1 ? "" : " in all")
            + (outside > 0 ? $"; left out {outside:N0} {range.Outside}" : "")
            + (order.Repeats > 0 ? $"; skipped {Readable.Count(order.Repeats, "exact repeat")}" : ""));
    }

    private static IEnumerable<FileRecord> Whole(InputFile file, FileParts parts)
    {
        var splitter = new RecordSplitter(file);
        for (var anyRead = false; Next(file, splitter, anyRead) is var (line, parsed); anyRead = true)
        {
            var record = new FileRecord(line, parsed.Stream ?? file.StreamName, parsed.Time, parsed.Graph, file.Share)
            {
                Communities = parsed.Communities,
                IsPartial = parsed.IsPartial,
            };
            if (parsed.EndsArePositions)
            {
                file.NoteOnce(ParsedSnapshot.PositionsNote);
            }

            if (parsed.IsUndirected)
            {
                file.NoteUndirected(record.Stream);
            }

            if (Refusal.OfNegativeWeight(record.Graph) is { } negative && file.WatchesWeights(record.Stream))
            {
                file.BadRow(line, negative.Detail, othersAreGood: anyRead);
            }
            else if (parsed is not { Part: { } part, Parts: { } count })
            {
                yield return record;
            }
            else if (parts.Add(record, part, count) is { } whole)
            {
                yield return whole;
            }
        }

        parts.RequireNoneOpen();
    }

    private static (long Line, GraphRecord Record)? Next(InputFile file, RecordSplitter splitter, bool anyRead)
    {
        while (splitter.Next(out var utf8, out var line))
        {
            try
            {
                return (line, GraphRecord.Read(utf8, file.Limits.Snapshot, file.Options.Zone));
            }
            catch (RefusalException refused)
            {
                file.BadRow(line + refused.LinesBefore, refused.Message, othersAreGood: anyRead);
            }
        }

        return null;
    }
}
