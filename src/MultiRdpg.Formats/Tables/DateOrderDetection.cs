using System.Globalization;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Times;
using MultiRdpg.Graphs;

namespace MultiRdpg.Formats.Tables;

/// <summary>Infers from a file's dates how to read 03/04/2021. Ambiguous dates are kept until one order is left.</summary>
internal sealed class DateOrderDetection(InputFile file)
{
    private static readonly string[] Names = ["day-first", "month-first", "year-first"];

    private readonly List<DateOrder> _possible = [DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst];
    private readonly Chunks<(int Row, long DayFirst, long MonthFirst, long YearFirst)> _waiting = new();

    // The first waiting date for each way in which its three readings can agree.
    private readonly Dictionary<(bool, bool, bool), (long Line, string Text, int Index)> _examples = [];
    private (long Line, string Text)? _decider;

    /// <summary>Rules out the orders in which there is no such date. Says so if the date contradicts an earlier one.</summary>
    public string? Add(scoped in DateText date, ReadOnlySpan<char> text, long line, int row, out long? ticks)
    {
        var zone = file.Options.Zone;
        var yearFirst = date.HasShortYear ? date.Ticks(DateOrder.YearFirst, zone) : null;
        Span<long?> readings = [date.Ticks(DateOrder.DayFirst, zone), date.Ticks(DateOrder.MonthFirst, zone), yearFirst];
        ticks = null;
        foreach (var order in _possible)
        {
            ticks ??= readings[(int)order];
        }

        if (ticks is null)
        {
            return (readings[0] ?? readings[1] ?? readings[2]) is null ? null
                : $"{Excerpt.Of(text)} cannot be {Names[(int)_possible[0]]}, "
                    + $"as {Excerpt.Of(_decider?.Text)} on line {_decider?.Line} is; "
                    + "write all dates in one order";
        }

        for (var place = _possible.Count - 1; place >= 0; place--)
        {
            if (readings[(int)_possible[place]] is null)
            {
                _decider = _possible[place] == DateOrder.YearFirst && _decider is not null ? _decider : (line, text.ToString());
                _possible.RemoveAt(place);
            }
        }

        if (_possible.Count > 1)
        {
            var agreement = (readings[0] == readings[1], readings[0] == readings[2], readings[1] == readings[2]);
            _examples[agreement] = _examples.TryGetValue(agreement, out var first) ? first : (line, new(text), _waiting.Count);
            _waiting.Add((row, readings[0] ?? 0, readings[1] ?? 0, readings[2] ?? 0));
        }

        return null;
    }

    /// <summary>Gives the waiting dates their times, and says what settled it. Null if no date needed an order.</summary>
    public string? Finish(Chunks<long> times)
    {
        var reason = $"as line {_decider?.Line} shows";
        if (_possible is [.., _, DateOrder.YearFirst] && _waiting.Count > 0)
        {
            // Nearly any 13/04/21 is also a date with the year first, but the wrong reading turns days into years.
            var (asYear, asDay) = (Spread(DateOrder.YearFirst), _possible.SkipLast(1).Min(Spread));
            var removed = _possible.RemoveAll(order => order == DateOrder.YearFirst ? asYear > 5 * asDay : asDay > 5 * asYear);
            reason = removed > 0 ? "which keeps them closest together" : reason;
        }

        foreach (var (line, text, index) in _examples.Values)
        {
            if (_possible.DistinctBy(order => Reading(index, order)).ToArray() is [var one, var other, ..])
            {
                throw file.Fault(
                    line,
                    $"{Excerpt.Of(text)} is {Day(index, one)} or {Day(index, other)}, and no other row settles which; "
                    + $"pass --date-format {Names[(int)one]} or --date-format {Names[(int)other]}");
            }
        }

        for (var index = 0; index < _waiting.Count; index++)
        {
            times[_waiting[index].Row] = Reading(index, _possible[0]);
        }

        return _possible is [var only] ? $"{Names[(int)only]} dates, {reason}" : null;
    }

    private long Reading(int index, DateOrder order) => order switch
    {
        DateOrder.DayFirst => _waiting[index].DayFirst,
        DateOrder.MonthFirst => _waiting[index].MonthFirst,
        _ => _waiting[index].YearFirst,
    };

    private long Spread(DateOrder order)
    {
        var times = Enumerable.Range(0, _waiting.Count).Select(index => Reading(index, order));
        return Math.Max(times.Max() - times.Min(), TimeSpan.TicksPerDay);
    }

    private string Day(int index, DateOrder order) =>
        new DateTime(file.Options.Zone.ToClock(Reading(index, order))).ToString("d MMMM yyyy", CultureInfo.InvariantCulture);
}
