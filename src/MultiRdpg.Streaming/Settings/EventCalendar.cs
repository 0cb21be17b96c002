using Ical.Net;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;

namespace MultiRdpg.Streaming;

/// <summary>The events of an iCalendar file (RFC 5545), also recurring ones: holidays and routines that are no news.</summary>
public sealed class EventCalendar
{
    // No zone is further from UTC.
    private static readonly TimeSpan LargestOffset = TimeSpan.FromHours(14);

    private readonly CalendarEvent[] _events;

    // Streams share a calendar, and the library does not promise that its objects can be read side by side.
    private readonly Lock _lock = new();
    private readonly Dictionary<(DateOnly Day, string Zone), Expected[]> _days = [];

    private EventCalendar(CalendarEvent[] events) => _events = events;

    /// <summary>Reads the text of an <c>.ics</c> file. Cancelled events are left out.</summary>
    /// <exception cref="FormatException">It is no calendar, or has no event, or an event cannot be dated.</exception>
    public static EventCalendar Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        text = text.TrimStart('\uFEFF', ' ', '\t', '\r', '\n');
        if (!text.StartsWith("BEGIN:VCALENDAR", StringComparison.OrdinalIgnoreCase))
        {
            throw new FormatException("it does not begin with BEGIN:VCALENDAR, so it is no iCalendar file");
        }

        CalendarEvent[] events = Checked("it cannot be read", () => CollectionOf(text));
        foreach (var each in events)
        {
            var name = $"the event \"{each.Summary}\"";
            var start = each.Start ?? throw new FormatException($"{name} has no DTSTART");
            Checked($"{name} cannot be dated", () => (start.AsUtc, each.GetOccurrences(start).FirstOrDefault()));
        }

        return events.Length > 0 ? new(events) : throw new FormatException("it has no event (BEGIN:VEVENT)");
    }

    /// <summary>The title of an event that overlaps this time; null if none does.</summary>
    /// <param name="from">The start.</param>
    /// <param name="to">The end, which is not included.</param>
    /// <param name="zone">Of whole days, and of times without a zone.</param>
    internal string? EventDuring(DateTimeOffset from, DateTimeOffset to, TimeZoneInfo zone)
    {
        lock (_lock)
        {
            for (var day = from.UtcDateTime.Date; day < to.UtcDateTime && day.Year is > 1 and < 9999; day = day.AddDays(1))
            {
                if (Array.Find(On(day, zone), each => each.Start < to && (each.End > from || each.Start >= from)) is { } found)
                {
                    return found.Title;
                }
            }

            return null;
        }
    }

    private static CalendarEvent[] CollectionOf(string text) =>
        [.. CalendarCollection.Load(text).SelectMany(calendar => calendar.Events).Where(each => each.IsActive)];

    private static T Checked<T>(string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            throw new FormatException($"{what}: {exception.GetBaseException().Message}", exception);
        }
    }

    private static DateTimeOffset Instant(CalDateTime time, TimeZoneInfo zone) => time.IsFloating || !time.HasTime
        ? new(DateTime.SpecifyKind(time.Value, DateTimeKind.Unspecified), zone.GetUtcOffset(time.Value))
        : new(time.AsUtc, TimeSpan.Zero);

    /// <summary>
    /// The occurrences that may touch one day of UTC. They are kept, since a stream of minutes asks 1,440 times.
    /// </summary>
    private Expected[] On(DateTime day, TimeZoneInfo zone)
    {
        var key = (DateOnly.FromDateTime(day), zone.Id);
        if (!_days.TryGetValue(key, out var found))
        {
            CalDateTime from = new(day - LargestOffset, "UTC"), to = new(day.AddDays(1) + LargestOffset, "UTC");
            _days[key] = found = [.. _events.Select(each => each.Calendar).OfType<Calendar>().Distinct()
                .SelectMany(calendar => calendar.GetOccurrences<CalendarEvent>(from).TakeWhileBefore(to))
                .Where(each => each.Source is CalendarEvent { IsActive: true })
                .Select(each => new Expected(
                    Instant(each.Period.StartTime, zone), Instant(each.Period.EffectiveEndTime ?? each.Period.StartTime, zone),
                    (each.Source as CalendarEvent)?.Summary ?? "an event"))];
        }

        return found;
    }

    private sealed record Expected(DateTimeOffset Start, DateTimeOffset End, string Title);
}
