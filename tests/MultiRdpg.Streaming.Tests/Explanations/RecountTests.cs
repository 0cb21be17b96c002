using System.Collections.Concurrent;
using CsCheck;
using MultiRdpg.Sampling;

namespace MultiRdpg.Streaming.Tests.Explanations;

public sealed class RecountTests
{
    private static readonly DateTimeOffset Start = new(2026, 1, 5, 0, 0, 0, TimeSpan.Zero);

    private static readonly EventCalendar Routine = EventCalendar.Parse(
        "BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:1\nDTSTART:20260120T000000Z\nDURATION:P2D\n"
        + "RRULE:FREQ=DAILY;INTERVAL=17\nEND:VEVENT\nEND:VCALENDAR");

    [Fact]
    public void Summaries_RandomStreamsWithOverlappingIncidents_AreWhatTheGraphsOfTheStatedPeriodsShow()
    {
        var streams = int.Parse(Environment.GetEnvironmentVariable("MULTIRDPG_TEST_STREAMS") ?? "24", null);
        var told = new ConcurrentBag<string>();

        // Each stream has a seed of its own, which a failure prints.
        Parallel.For(0, streams, seed => Gen.Const(seed).Sample(each => Check(each, told), iter: 1, threads: 1));

        Assert.Empty(Recount.Sentences.Except(told));
    }

    private static void Check(int seed, ConcurrentBag<string> told)
    {
        var random = SeededRandom.For(seed, "recount");
        var options = Teams.Learnt with
        {
            Period = ((int[])[1, 1, 1, 3, 7, 40])[random.Next(6)],
            Weighted = random.Next(2) == 0,
            Directed = random.Next(2) == 0,
            NewEdges = true,
            Dimension = 3,
            FalseAlarmEvery = 30,
            Calendar = random.Next(3) == 0 ? Routine : null,
            CommunityTable = random.Next(2) == 0 ? Teams.Table : null,
        };
        var (detector, day, steady) = (new Detector(options), 0, random.Next(3) == 0);
        var (incidents, snapshots, raised) =
            (new List<(int End, Func<Call[], Call[]> Change)>(),
                new SortedList<DateTimeOffset, Call[]>(),
                new Dictionary<string, Alert>());
        for (var t = 0; t < 90; t++, day += random.Next(25) == 0 ? 3 : 1)
        {
            if (t > 14 && random.Next(7) == 0)
            {
                incidents.Add((t + 1 + random.Next(12), Incident(random)));
            }

            if (random.Next(50) == 0)
            {
                options = random.Next(3) switch
                {
                    0 => options with { Weighted = !options.Weighted },
                    1 => options with { Directed = !options.Directed },
                    _ => options with { Ignore = options.Ignore.Count == 0 ? ["sales-0"] : [] },
                };
                detector = new(options, detector.Save());
            }

            var share = options.Period > 1 && day % options.Period >= 0.7 * options.Period ? 0.3 : 1;
            var calls = incidents.Where(each => t < each.End)
                .Aggregate(Chat(steady ? SeededRandom.For(seed, "steady") : random, share), (all, each) => each.Change(all));
            snapshots[Start.AddDays(day)] = calls;

            // What has once been ignored stays out of the snapshots that had come by then.
            foreach (var time in options.Ignore.Count > 0 ? snapshots.Keys.ToArray() : [])
            {
                snapshots[time] = Array.FindAll(snapshots[time], call => call.Source != "sales-0" && call.Target != "sales-0");
            }

            var result = detector.Observe(
                new("s", Start.AddDays(day), Services.Graphs([calls])[0]), TestContext.Current.CancellationToken);
            foreach (var alert in new[] { result.Alert, result.Spike }.OfType<Alert>())
            {
                raised[alert.Id] = alert;
                told.Add(new Recount(alert, snapshots, detector.Communities, raised).Check());
            }
        }
    }

    private static Call[] Chat(SeededRandom random, double share) =>
    [
        .. Enumerable.Range(0, (int)(300 * share)).Select(_ => Teams.Names[random.Next(4)]).Select(team => new Call(
            random.Someone(team), random.Someone(random.Next(10) == 0 ? Teams.Names[random.Next(4)] : team), 1 + random.Next(4))),
    ];

    private static Func<Call[], Call[]> Incident(SeededRandom random)
    {
        var (team, factor) = (Teams.Names[random.Next(4)], random.Next(2) == 0 ? 12 : 0.05);
        var (busy, other, fresh) =
            ($"{team}-0", $"{Teams.Names[random.Next(4)]}-{20 + random.Next(20)}", $"new-{random.Next(1000)}");
        string[] group = [.. Enumerable.Range(0, 9).Select(k => $"{Teams.Names[k % 4]}-{20 + random.Next(20)}").Distinct()];
        Call Renamed(Call call, Func<string, string> name) => new(name(call.Source), name(call.Target), call.Weight);
        bool Touches(Call call) => call.Source == busy || call.Target == busy;
        IEnumerable<string> Crowd() => Enumerable.Range(0, 30).Select(_ => random.Someone(Teams.Names[random.Next(4)]));
        Func<Call[], IEnumerable<Call>>[] changes =
        [
            _ => [],
            calls => calls.Take(calls.Length / 3),
            calls => calls.Select(call => call with { Weight = call.Weight * factor }),
            calls => calls.Select(call => Touches(call) ? call with { Weight = call.Weight * factor } : call),
            calls => calls.Select(call => Teams.TeamOf(call.Source) == team ? call with { Weight = call.Weight * factor } : call),
            calls => calls.Where(call => !Touches(call)),
            calls => calls.Select(call => Renamed(call, id => id == busy ? fresh : id)),
            calls => calls.Select(call => Renamed(call, id => id == "sales-1" ? "legal-1" : id == "legal-1" ? "sales-1" : id)),
            calls => calls.Select(call => Renamed(call, id => $"{id}-b")),
            calls => calls.Select(call => call.Target == busy ? new(call.Target, call.Source, call.Weight) : call),
            calls => calls.Concat(Crowd().Select(id => new Call(other, id, 1))),
            calls => calls.Concat(Crowd().Select(id => factor > 1 ? new Call(id, fresh, 1) : new Call(id, other, 1))),
            calls => calls.Concat(group.SelectMany((a, k) => group.Take(k).Select(b => new Call(a, b, 1)))),
            calls => calls.Append(new(other, busy, 3)),
            calls => Teams.Raid(calls, random),
            calls => Teams.Merge(calls, random),
            calls => Teams.Split(calls, random),
            calls => Teams.Dark(calls, random),
            calls => Teams.Bots(calls, random),
        ];
        var change = changes[random.Next(changes.Length)];
        return calls => [.. change(calls)];
    }
}
