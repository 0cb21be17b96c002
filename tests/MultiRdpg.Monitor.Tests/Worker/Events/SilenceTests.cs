using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Worker.Events;
using MultiRdpg.Worker.Hosting;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>
/// A whole worker on live events in one partition of four, with intervals of a second, the default grace, and a clock that moves
/// when the test says so.
/// </summary>
public sealed class SilenceTests : IDisposable
{
    private const int EventsPerSecond = 100, Busy = 2;

    private static readonly DateTimeOffset Start = SimulatedCluster.Start;

    private readonly EventsKafka _events = new();
    private readonly ManualClock _clock = new();
    private readonly Random _random = new(2);
    private DateTimeOffset _sentUntil = Start.AddSeconds(-30);
    private long _sent;

    [Fact]
    public async Task Worker_BrokersStopAndThenTheProducer_AlertsOnlyOnTheProducersSilence()
    {
        var settings = new WorkerSettings([.. EnvironmentSettings.Read(_events.Kafka.EnvironmentWith(
            "Events:Topic=calls", "Events:Every=1s", "Detector:Permutations=0", "Http:Listen=127.0.0.1:0"))]);
        await using var worker = new WorkerHost(settings, NullLoggerFactory.Instance, _clock);
        using var stop = new CancellationTokenSource();
        await SendUpToNowAsync();
        await worker.StartAsync();
        var (running, cut) = (worker.RunAsync(stop.Token), worker.Get<CutStage>());
        try
        {
            await Wait.UntilAsync(() => cut.Partitions.Count(partition => partition.Status.IsRunning) == 4, () => "no start");
            await LiveUntilResultAsync(cut, Start);

            // The outage is several times the grace, and the producer holds its events until well after it.
            _events.Kafka.Mock.SetUp(false);
            _clock.Advance(10);
            _events.Kafka.Mock.SetUp(true);
            for (var second = 0; second < 5; second++)
            {
                await PassASecondAsync(cut);
            }

            await LiveUntilResultAsync(cut, _clock.GetUtcNow());
            Assert.DoesNotContain(_events.Results, result => IsEmpty(result) || IsAlert(result));

            var stopped = _sentUntil;
            while (!HasResult(stopped.AddSeconds(6)))
            {
                await PassASecondAsync(cut);
            }

            Assert.InRange(TimeOf(_events.Results.First(IsAlert)), stopped, stopped.AddSeconds(5));
            Assert.All(_events.Results, result => Assert.Equal(TimeOf(result) >= stopped, IsEmpty(result)));
            Assert.Empty(await _events.DeadLettersAsync());
        }
        finally
        {
            await stop.CancelAsync();
            await running;
        }
    }

    public void Dispose() => _events.Dispose();

    private static DateTimeOffset TimeOf(JsonElement result) => result.GetProperty("time").GetDateTimeOffset();

    private static bool IsEmpty(JsonElement result) => result.GetProperty("edges").GetInt32() == 0;

    private static bool IsAlert(JsonElement result) => result.GetProperty("status").GetString() == "change";

    private bool HasResult(DateTimeOffset time)
    {
        Assert.True(_clock.GetUtcNow() < Start.AddMinutes(30), $"There is no result for {time}.");
        return _events.Results.Any(result => TimeOf(result) >= time);
    }

    private async Task LiveUntilResultAsync(CutStage cut, DateTimeOffset time)
    {
        while (!HasResult(time))
        {
            await SendUpToNowAsync();
            await Wait.UntilAsync(
                () => cut.Partitions.Any(partition => partition.Inbox.Reached == _sent), () => "The events were not fetched.");
            await PassASecondAsync(cut);
        }
    }

    /// <summary>
    /// Returns once the worker has proof of that second. A question that failed is asked again only as time passes.
    /// </summary>
    private async Task PassASecondAsync(CutStage cut)
    {
        _clock.Advance(1);
        var (passed, polls) = (Moment.Of(_clock).Uptime, 0);
        await Wait.UntilAsync(
            () =>
            {
                _clock.Advance(++polls % 50 == 0 ? 0.25 : 0);
                return cut.Partitions.Count(partition => partition.Progress.Proof?.AskedAt.Uptime >= passed) == 4;
            },
            () => "There is no proof of the end.");
    }

    // Whole intervals only, so that no snapshot depends on when the producer stops.
    private async Task SendUpToNowAsync()
    {
        var events = new List<string>();
        for (; _sentUntil.AddSeconds(1) <= _clock.GetUtcNow(); _sentUntil = _sentUntil.AddSeconds(1))
        {
            events.AddRange(
                from step in Enumerable.Range(0, EventsPerSecond)
                let source = _random.Next(20)
                let time = _sentUntil.AddMilliseconds(step * 1000 / EventsPerSecond)
                select JsonSerializer.Serialize(new { time, source, target = (source + _random.Next(1, 4)) % 20 }));
        }

        await _events.SendAsync(Busy, events);
        _sent += events.Count;
    }

    private sealed class ManualClock : TimeProvider
    {
        private long _ticks;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public void Advance(double seconds) => Interlocked.Add(ref _ticks, TimeSpan.FromSeconds(seconds).Ticks);

        public override long GetTimestamp() => TimeSpan.TicksPerHour + Volatile.Read(ref _ticks);

        public override DateTimeOffset GetUtcNow() => Start.AddTicks(Volatile.Read(ref _ticks));
    }
}
