using System.Buffers.Text;
using MultiRdpg.Formats.Times;

namespace MultiRdpg.Formats.Events;

/// <summary>Reads an event's time, where no column of other times helps to read it.</summary>
internal static class EventTimes
{
    // An interval is at most 100 years long, and both its ends must be dates.
    private static readonly long Earliest = new DateTime(200, 1, 1).Ticks;
    private static readonly long Latest = new DateTime(9800, 1, 1).Ticks;

    /// <summary>UTC ticks, or null if the text is no time, or could be two.</summary>
    public static long? Parse(ReadOnlySpan<char> text, DateFormat? format, TimeZoneInfo? zone) => Usable(
        format is null ? LoneTime.Ticks(text, zone)
        : format.ByPattern(text, zone) is { } patterned ? patterned
        : TimeUnit.Number(text) is { } number ? format.Unit?.TicksOf(number, zone)
        : format is { Pattern: not null, Order: null } ? null
        : DateText.Parse(text) is var date && date.NeedsOrder && format.Order is null ? null
        : date.Ticks(format.Order ?? DateOrder.YearFirst, zone));

    public static long? OfUnixMilliseconds(long milliseconds) =>
        milliseconds is > 0 and < 100_000_000_000_000 ? DateTime.UnixEpoch.Ticks + (milliseconds * 10_000) : null;

    /// <summary>A shortcut for Unix milliseconds and for 2024-05-01T12:00:00.123Z. Null for all other forms.</summary>
    public static long? ParseCommon(ReadOnlySpan<byte> text)
    {
        if (text is [>= (byte)'1' and <= (byte)'9', ..] && text.Length == 13)
        {
            return Utf8Parser.TryParse(text, out long milliseconds, out var used) && used == 13
                ? OfUnixMilliseconds(milliseconds)
                : null;
        }

        if (text.Length is < 20 or 21 or > 28 || text[^1] != 'Z')
        {
            return null;
        }

        // The framework's parser wants exactly seven decimals.
        Span<byte> padded = stackalloc byte[28];
        "0000-00-00T00:00:00.0000000Z"u8.CopyTo(padded);
        text[..^1].CopyTo(padded);
        return Utf8Parser.TryParse(padded, out DateTimeOffset time, out _, 'O') ? Usable(time.UtcTicks) : null;
    }

    private static long? Usable(long? ticks) => ticks >= Earliest && ticks < Latest ? ticks : null;
}
