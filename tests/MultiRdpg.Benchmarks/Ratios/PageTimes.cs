using System.Diagnostics;
using Microsoft.Extensions.Logging.Abstractions;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;
using MultiRdpg.Worker.Hosting;
using MultiRdpg.Worker.Pages;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Benchmarks.Ratios;

/// <summary>How long pages and the API take over HTTP, in a large stream and among many alerts.</summary>
internal static class PageTimes
{
    private const int Nodes = 200_000, Edges = 1_000_000, Teams = 100, Snapshots = 32;
    private const int Alerts = 100_000, Streams = 200, Requests = 5;

    private static readonly DateTimeOffset Start = new(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static async Task RunAsync()
    {
        (string Key, string Value)[] given = [("Http:Listen", "127.0.0.1:0"), ("Detector:Weighted", "true"),
            ("Detector:Directed", "true"), ("Detector:Permutations", "0")];
        using var broker = new Monitor.Demo.EmbeddedBroker();
        var settings = new WorkerSettings(
            [.. given.Append(("Kafka:Brokers", broker.Address)).Select(each => new GivenSetting(each.Item1, each.Item2, ""))]);
        await using var host = new WorkerHost(settings, NullLoggerFactory.Instance);
        await host.StartAsync();
        using var stop = new CancellationTokenSource();
        var (running, board) = (host.RunAsync(stop.Token), host.Get<StatusBoard>());
        var last = ShowLargeStream(board, settings.Detector);
        var before = GC.GetTotalMemory(forceFullCollection: true);
        AddAlerts(board.Alerts, last);
        var mebibytes = (GC.GetTotalMemory(forceFullCollection: true) - before) >> 20;
        Console.WriteLine($"{new AlertQuery().Run(board.Alerts).Length:N0} alerts are listed, in {mebibytes} MiB.");

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(host.Url) };
        string[] addresses =
        [
            "?stream=large&node=n199999", "?stream=large&node=n0", "?stream=large&community=team7", "?stream=large",
            "?find=n1234", "",
            "alerts?from=2024-02-01&to=2024-02-08&sort=score", "api/alerts?sort=score", "api/alerts?node=n42",
        ];
        Console.WriteLine($"{"first ms",9} {"median ms",10} {"mean CPU ms",12}  address");
        foreach (var address in addresses)
        {
            var (times, used) = (new List<double>(), Environment.CpuUsage.TotalTime);
            while (times.Count < Requests)
            {
                var clock = Stopwatch.StartNew();
                await http.GetStringAsync(address);
                times.Add(clock.Elapsed.TotalMilliseconds);
            }

            var cpu = (Environment.CpuUsage.TotalTime - used).TotalMilliseconds / Requests;
            Console.WriteLine($"{times[0],9:0} {times.Order().ElementAt(Requests / 2),10:0} {cpu,12:0}  /{address}");
        }

        await stop.CancelAsync();
        await running;
    }

    // Each snapshot has a million edges, and n0 is a hub with a twentieth of them.
    private static Result ShowLargeStream(StatusBoard board, DetectorOptions options)
    {
        var (random, ids) = (new Random(1), Enumerable.Range(0, Nodes).Select(node => $"n{node}").ToArray());
        var teams = ids.Index().ToDictionary(node => node.Item, node => $"team{node.Index % Teams}");
        var edges = Enumerable.Range(0, Edges)
            .Select(edge => (ids[edge % 20 == 0 ? 0 : random.Next(Nodes)], ids[random.Next(Nodes)], 1.0 + (edge % 5)));
        var detector = new Detector(options with { Dimension = 2 });
        var last = Enumerable.Range(0, Snapshots)
            .Select(hour => new Snapshot("large", Start.AddHours(hour), Graph.FromWeightedEdges(edges)))
            .Select((snapshot, hour) => detector.Observe(snapshot with { Communities = hour == 0 ? teams : null })).ToList()[^1];
        board.Show(new Checkpoint(detector.Save(), 0, [], last, Start, null, ""));
        return last;
    }

    private static void AddAlerts(AlertLog log, Result like)
    {
        var random = new Random(2);
        for (var number = 0; number < Alerts; number++)
        {
            var time = Start.AddMinutes(5 * number);
            NodeChange[] nodes = [.. Enumerable.Range(0, 10).Select(_ => new NodeChange($"n{random.Next(20_000)}", 3, 30))];
            var summary = $"{nodes[0].Id}, {nodes[1].Id} and 8 more wrote to each other 48 times an hour, against 3 usually.";
            var alert = new Alert($"{number:x32}", number, time, summary, nodes) { Score = random.Next(101) };
            log.Add(
                like with { Stream = $"stream{number % Streams}", Time = time, Alert = alert }, time, new("alerts", 0, number));
        }
    }
}
