using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Tables;

namespace MultiRdpg.Formats.Cutting;

/// <summary>
/// Notices a stream column that names requests or messages, so that each event would start a stream of its own.
/// </summary>
internal static class StreamCount
{
    private const int MostShortStreams = 16;

    public const string WayOut = "a stream is a whole network, so leave stream= out of --columns unless that is meant";

    public static bool AreMostlyShort(int brief, int streams) => brief > Math.Max(MostShortStreams, streams / 2);

    public static void Check(EdgeList list, Timeline timeline, InputFile file)
    {
        if (list.Streams is not { } streams || list.StreamNames.Count <= MostShortStreams)
        {
            return;
        }

        var spans = new Dictionary<string, (long First, long Last)>();
        for (var row = 0; row < streams.Count; row++)
        {
            if (list.SpanOf(row) is var (start, end))
            {
                var (first, last) = spans.GetValueOrDefault(streams[row], (long.MaxValue, 0));
                spans[streams[row]] = (Math.Min(first, timeline.IndexOf(start)), Math.Max(last, timeline.IndexOf(end)));
            }
        }

        var brief = spans.Values.Count(span => span.First == span.Last);
        var snapshots = spans.Values.Sum(span => timeline.Count - span.First);
        if (!AreMostlyShort(brief, spans.Count) || timeline.Count < 4)
        {
            return;
        }

        var cause =
            $"{brief:N0} of the {spans.Count:N0} streams in column {list.Roles.Stream} have events in one interval only, and "
            + $"each runs on to the end, which makes {snapshots:N0} snapshots "
            + $"(the limit for such a file is {file.Limits.MaxSnapshots:N0}); "
            + WayOut;
        file.Note(snapshots <= file.Limits.MaxSnapshots ? cause : throw file.Fault(cause));
    }
}
