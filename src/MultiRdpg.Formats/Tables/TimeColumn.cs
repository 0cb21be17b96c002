using System.Globalization;
using MultiRdpg.Formats.Input;
using MultiRdpg.Formats.Times;
using MultiRdpg.Graphs;

namespace MultiRdpg.Formats.Tables;

/// <summary>
/// The times of an edge list, row by row. Whether the day or the month comes first may be known only at the end.
/// </summary>
internal sealed class TimeColumn(TimeForm form, InputFile file)
{
    private readonly DateFormat? _format = file.Options.DateFormat;
    private readonly TimeZoneInfo? _zone = file.Options.Zone;
    private readonly DateOrderDetection _order = new(file);

    private readonly bool _isClock = form == TimeForm.Clock;

    // Most times are whole numbers in the years to 8000, which need no decimal arithmetic.
    private readonly long _ticksPerStep =
        form.UnitsMayDiffer || form.Unit == TimeUnit.SpreadsheetDays ? 0 : (long)(form.Unit?.Ticks ?? 0);
    private readonly long _plainSteps = (long)(6000m * 365 * TimeSpan.TicksPerDay / Math.Max(form.Unit?.Ticks ?? 1, 1));

    /// <summary>Final after <see cref="Finish"/>.</summary>
    public Chunks<long> Ticks { get; set; } = new();

    public TimeForm Form => form;

    /// <summary>Adds a time and gives null, or says why the text is none.</summary>
    public string? Add(ReadOnlySpan<char> text, long line)
    {
        if (_ticksPerStep > 0 && long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var steps)
            && steps < _plainSteps)
        {
            return Add(form.Unit!.Origin + (steps * _ticksPerStep), text);
        }

        if (_format?.ByPattern(text, _zone) is { } patterned)
        {
            return Add(patterned, text);
        }

        if (TimeUnit.Number(text) is { } number)
        {
            return Add(form.TicksOf(number, text, _zone), text);
        }

        var date = _format is { Pattern: not null, Order: null } ? default
            : DateText.Parse(_isClock ? $"1970-01-01 {text}" : text);
        if (!date.NeedsOrder || _format?.Order is not null)
        {
            return Add(date.Ticks(_format?.Order ?? DateOrder.YearFirst, _zone), text);
        }

        return _order.Add(date, text, line, Ticks.Count, out var ticks) ?? Add(ticks, text);
    }

    /// <summary>Fills in the dates that waited for their order, and says how the times were read.</summary>
    public string Finish() =>
        _isClock && PassMidnights() ? $"{form.Description} and after" : _order.Finish(Ticks) ?? form.Description;

    // Rows in no order go back often, and a log of less than a day goes back once, to before its start.
    private bool PassMidnights()
    {
        var stepsBack = Enumerable.Range(1, Math.Max(0, Ticks.Count - 1))
            .Where(row => Ticks[row] < Ticks[row - 1] - TimeSpan.TicksPerHour).ToHashSet();
        var wraps = _format?.ClockWraps ?? (stepsBack.Count > 0 && stepsBack.Count <= Math.Max(1, Ticks.Count / 5));
        if (wraps && _format?.ClockWraps is null && (stepsBack.Count > 1 || Ticks[^1] >= Ticks[0]
            || stepsBack.Any(row => Ticks[row - 1] - Ticks[row] < TimeSpan.TicksPerDay / 2)))
        {
            throw file.Fault("the times of day go back, either at midnight or because the rows are not in order; "
                + "pass --date-format clock-days to start a new day there, or --date-format clock for one day");
        }

        for (int row = 0, day = 0; wraps && row < Ticks.Count; row++)
        {
            day += stepsBack.Contains(row) ? 1 : 0;
            Ticks[row] += day * TimeSpan.TicksPerDay;
        }

        return wraps;
    }

    private string? Add(long? ticks, ReadOnlySpan<char> text)
    {
        if (ticks is null)
        {
            return text.IsEmpty
                ? "the time is empty; fill it in"
                : $"{Excerpt.Of(text)} is not a time, in a column of {form.Description}; mend it, pass a --date-format";
        }

        Ticks.Add(ticks.Value);
        return null;
    }
}
