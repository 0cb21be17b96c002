namespace MultiRdpg.Formats.Times;

/// <summary>A time in a record or an option, where no column of other times helps to read it.</summary>
internal static class LoneTime
{
    /// <summary>Null if the text is no time, or could be two. Without an offset it is in the zone.</summary>
    public static long? Ticks(ReadOnlySpan<char> text, TimeZoneInfo? zone = null)
    {
        text = text.Trim();
        if (TimeUnit.Number(text) is not null)
        {
            return zone.ToUtc(DateText.Compact(text)) ?? TimeUnit.UnixTicks(text);
        }

        // 13/04/2021 is certain, but taking it would hide from a producer that 12/04/2021 will be refused.
        return DateText.Parse(text) is { NeedsOrder: false } date ? date.Ticks(DateOrder.YearFirst, zone) : null;
    }
}
