using System.Text.Json;
using MultiRdpg.Worker.Events;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>
/// The processor time for cutting and joining events in memory, with a key against without.
/// </summary>
internal static class PseudonymCost
{
    private const int Events = 1_000_000, EventsPerMinute = 100_000, PartnersEach = 5, Repeats = 7;

    public static void Run()
    {
        foreach (var people in new[] { 1000, 10_000 })
        {
            var events = Mails(people);
            var times = Enumerable.Range(0, Repeats)
                .Select(_ => (Plain: Cut(events, key: ""), Keyed: Cut(events, "0123456789abcdef0123456789abcdef"))).ToList();
            var (plain, keyed) = (times.Min(time => time.Plain), times.Min(time => time.Keyed));
            Console.WriteLine($"{people,7:N0} people: {plain.TotalSeconds:0.00} s, with a key {keyed / plain:0.00} times that");
        }
    }

    private static byte[][] Mails(int people)
    {
        var (random, start) = (new Random(1), new DateTime(2024, 5, 1, 0, 0, 0, DateTimeKind.Utc));
        return
        [
            .. from sent in Enumerable.Range(0, Events)
               let sender = random.Next(people)
               select JsonSerializer.SerializeToUtf8Bytes(new
               {
                   time = start.AddMinutes((double)sent / EventsPerMinute),
                   source = $"person{sender}@example.com",
                   target = $"person{(sender + 1 + random.Next(PartnersEach)) % people}@example.com",
               }),
        ];
    }

    private static TimeSpan Cut(byte[][] events, string key)
    {
        var settings = WorkerSettings.Offline(
            [new("Events:Topic", "mail", ""), new("Events:Every", "1m", ""), new(PrivacySettings.Key, key, "")]);
        using var cutter = new BacklogCutter(settings, partitions: 1, TimeProvider.System);
        var started = Environment.CpuUsage.TotalTime;
        for (var offset = 0; offset < events.Length; offset++)
        {
            _ = cutter.Take(0, new(offset, 0, null, events[offset])).Count();
        }

        _ = cutter.Finish().Count();
        return Environment.CpuUsage.TotalTime - started;
    }
}
