using System.Text.RegularExpressions;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Times;
using MultiRdpg.Formats.Values;
using MultiRdpg.Graphs;

namespace MultiRdpg.Formats.Tables;

/// <summary>
/// Reads when edges start and end, from two columns or from Gephi's <c>&lt;[2001, 2003]; [2005, 2006]&gt;</c>. Starts and ends
/// share one <see cref="TimeColumn"/>, so that any of them can settle the order of day and month.
/// </summary>
internal sealed partial class Lifetimes(Roles roles, TimeColumn times, InputFile file)
{
    private const int Open = -1;

    // Databases write "never" as 9999-12-31 or 2099-12-31.
    private static readonly long Never = new DateTime(2099, 1, 1).Ticks;

    // Gephi writes a list of instants as it writes an interval, but seldom always two.
    private readonly bool _hasIntervals = roles.Time[0].Values.SelectMany(Groups).All(group => group.Length == 2);

    // Positions in the column of times.
    private readonly List<(int Start, int End, bool IsDate)> _row = [];
    private readonly Chunks<(int Start, int End, bool IsDate)> _edges = new();

    /// <summary>How many lifetimes the last row has.</summary>
    public int Count => _row.Count;

    public static bool AreInBrackets(Column time) => time.Mostly(value => value is ['<' or '[', .., '>' or ']' or ')']);

    /// <summary>The times within each pair of brackets.</summary>
    public static IEnumerable<string[]> Groups(string cell) =>
        Group().Matches(cell).Select(group => group.Groups[1].Value.Split(',', StringSplitOptions.TrimEntries));

    /// <summary>Reads a row's times, or says what is wrong with them.</summary>
    public string? Read(string start, string end, long line)
    {
        _row.Clear();
        IEnumerable<string[]> lifetimes = roles.End.Length > 0 ? [[start, end]]
            : !Group().IsMatch(start) ? [[start]]
            : _hasIntervals ? Groups(start)
            : Groups(start).SelectMany(group => group).Select(instant => new[] { instant });
        return lifetimes.Select(lifetime => ReadOne(lifetime, line)).FirstOrDefault(fault => fault is not null);
    }

    /// <summary>Says that the next edge has one of the last row's lifetimes.</summary>
    public void Add(int lifetime) => _edges.Add(_row[lifetime]);

    /// <summary>Leaves each edge's start in the column of times, and gives its end.</summary>
    public long[] Ends(EdgeList list)
    {
        var (all, ends) = (times.Ticks, new long[_edges.Count]);
        times.Ticks = new();
        for (var edge = 0; edge < ends.Length; edge++)
        {
            var (start, end, isDate) = _edges[edge];
            times.Ticks.Add(all[start]);
            ends[edge] = end == Open || all[end] >= Never ? EdgeList.StillOpen
                : isDate ? DayAfter(all[end]) : all[end];
            if (ends[edge] < all[start])
            {
                file.BadRow(list.LineOf(edge), $"the edge ends before it starts; mend it, pass {file.ColumnsWith("end=none")}");
                ends[edge] = EdgeList.NoEdge;
            }
        }

        return ends;
    }

    private long DayAfter(long midnight) => file.Options.Zone.ToUtc(file.Options.Zone.ToClock(midnight) + TimeSpan.TicksPerDay);

    private string? ReadOne(string[] lifetime, long line)
    {
        var (start, end) = (times.Ticks.Count, lifetime is [_, var text] ? text : null);
        var isOpen = end is not null && (Cell.IsMissing(end) || end is "NaT" or "-1" or ['I' or 'i', 'n', 'f', ..]);
        var fault = times.Add(lifetime[0], line) ?? (end is null || isOpen ? null : times.Add(end, line));
        var isDate = fault is null && end?.Contains(':') == false
            && file.Options.Zone.ToClock(times.Ticks[^1]) % TimeSpan.TicksPerDay == 0
            && (times.Form.Unit is null || times.Form.Unit == TimeUnit.SpreadsheetDays);
        _row.Add((start, isOpen ? Open : times.Ticks.Count - 1, isDate));
        return fault;
    }

    [GeneratedRegex(@"[\[(]([^\[\]()]*)[\])]")]
    private static partial Regex Group();
}
