using MultiRdpg.Streaming.Wording;

namespace MultiRdpg.Formats.Times;

/// <summary><c>--from</c> and <c>--to</c>, in ticks.</summary>
internal sealed record TimeRange(long? From, long? To)
{
    /// <summary>Where the times are that it leaves out, for a message.</summary>
    public string Outside => From is null ? "at or after --to" : To is null ? "before --from" : "outside --from and --to";

    /// <summary>Reads the two options. A number counts <paramref name="counterUnit"/>s, or else is a Unix time.</summary>
    public static TimeRange Of(string? from, string? to, TimeUnit? counterUnit, TimeZoneInfo? zone = null)
    {
        var range = new TimeRange(Read("--from", from), Read("--to", to));
        return range.From >= range.To
            ? throw new UsageException("--to: this is not after --from; swap them, or move one.")
            : range;

        long? Read(string option, string? text) => text is null ? null : TimeUnit.Number(text) switch
        {
            { } count when counterUnit is not null => counterUnit.TicksOf(count, zone),
            _ => zone.ToUtc(DateText.YearOrMonth(text)) ?? LoneTime.Ticks(text, zone),
        } ?? throw new UsageException(
            $"{option}: {Excerpt.Of(text)} is not a time; write it as 2001-12-03, or as the file does.");
    }

    public static string Show(long ticks) => Readable.Time(new DateTimeOffset(ticks, TimeSpan.Zero));

    /// <summary>As the zone's clock shows it, with the zone's name unless that is UTC.</summary>
    public static string Show(long ticks, TimeZoneInfo? zone) =>
        zone.UnlessUtc() is null ? Show(ticks) : $"{Show(zone.ToClock(ticks))} in {zone!.Id}";

    public bool Contains(long ticks) => !(ticks < From) && !(ticks >= To);

    public override string ToString() => (From, To) switch
    {
        ({ } from, { } to) => $"between --from {Show(from)} and --to {Show(to)}",
        ({ } from, _) => $"at or after --from {Show(from)}",
        (_, { } to) => $"before --to {Show(to)}",
        _ => "at any time",
    };
}
