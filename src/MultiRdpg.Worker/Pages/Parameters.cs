using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using MultiRdpg.Formats;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.Pages;

/// <summary>Reads the parameters of a request. One that is empty, as a form sends it, is not given.</summary>
/// <param name="query">The request's.</param>
/// <param name="zone">Of times without an offset.</param>
internal sealed class Parameters(IQueryCollection query, TimeZoneInfo zone)
{
    private static readonly string[] TimeFormats =
    [
        "yyyy-MM-dd", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
    ];

    /// <summary>How a value is spelt in a parameter and in the API: NewNormal is new-normal.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}");

    /// <exception cref="UsageException">Here and below: the value cannot be used. The message names it and says why.</exception>
    public string? Text(string name) => query[name] switch
    {
        [] or [null or ""] => null,
        [var one] => one,
        _ => throw new UsageException($"{name}: it is given twice; give it once"),
    };

    public string Required(string name) =>
        Text(name) ?? throw new UsageException($"{name}: it is missing; give the {name}'s name");

    public int? Whole(string name, int least, int most) => Text(name) is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number
        : throw new UsageException($"{name}: {Excerpt.Of(text)} is not a whole number from {least} to {most}");

    public AlertQuery AlertQuery()
    {
        var asked = new AlertQuery
        {
            Stream = Text("stream"),
            Node = Text("node"),
            Community = Text("community"),
            From = Time("from"),
            To = Time("to"),
            MinScore = Whole("minScore", 0, 100),
            Kind = Choice<AlertKind>("kind"),
            Impact = Choice<Impact>("impact"),
            State = Choice<AlertState>("state"),
            ByScore = Choice<AlertOrder>("sort") == AlertOrder.Score,
        };
        return asked.From >= asked.To ? throw new UsageException("to: it must be after from, and is itself not included") : asked;
    }

    private T? Choice<T>(string name)
        where T : struct, Enum => Text(name) is not { } text ? null
        : Enum.GetValues<T>().Cast<T?>().FirstOrDefault(value => Word(value!.Value) == text)
            ?? throw new UsageException(
                $"{name}: {Excerpt.Of(text)} is not one of {string.Join(", ", Enum.GetValues<T>().Select(Word))}");

    private DateTimeOffset? Time(string name)
    {
        if (Text(name)?.Trim() is not { } text)
        {
            return null;
        }

        // A space may stand for the T, and the plus of an offset arrives as a space unless it was escaped.
        var iso = text.Length > 10 && (text[10] is ' ' or 'T') ? $"{text[..10]}T{text[11..].Replace(' ', '+')}" : text;
        if (!DateTime.TryParseExact(
            iso, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var time))
        {
            throw new UsageException(
                $"{name}: {Excerpt.Of(text)} is not a time; write it like 2024-03-04 or 2024-03-04T09:30:00Z");
        }

        var ticks = time.Ticks - (time.Kind == DateTimeKind.Utc ? 0 : zone.GetUtcOffset(time).Ticks);
        return new(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks), TimeSpan.Zero);
    }
}

/// <summary>What comes first in a list of alerts.</summary>
internal enum AlertOrder
{
    Time,
    Score,
}
