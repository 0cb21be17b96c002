namespace MultiRdpg.Monitor.Tests.Formats.Recipes;

/// <summary>One person writing to another, for a platform's format to spell out.</summary>
internal sealed record Contact(int Number, DateTimeOffset Time, int From, int To)
{
    /// <summary>Four contacts among nine people in each of six intervals.</summary>
    public static Contact[] Sample(TimeSpan interval)
    {
        var (random, start) = (new Random(3), new DateTimeOffset(2024, 3, 4, 0, 0, 0, TimeSpan.Zero));
        return [.. Enumerable.Range(0, 24).Select(number => random.Next(9) is var from
            ? new Contact(number + 100, start + (interval * (number + 0.5) / 4), from, (from + random.Next(1, 9)) % 9)
            : null!)];
    }

    public long Seconds => Time.ToUnixTimeSeconds();

    public string Iso => $"{Time.UtcDateTime:s}Z";
}
