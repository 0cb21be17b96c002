using System.Text;
using System.Text.Json;
using Confluent.Kafka;
using MultiRdpg.Monitor.Tests.Worker.Kafka;
using MultiRdpg.Worker.Records;

namespace MultiRdpg.Monitor.Tests.Worker.Events;

/// <summary>A mock cluster with a topic of events in four partitions.</summary>
internal sealed class EventsKafka : IDisposable
{
    public const string Topic = "calls";
    public const int Partitions = 4;

    // Child processes inherit the mock's open connections, so a broker that goes down leaves some silent instead of closed.
    // On a busy machine the mock can time out a member that waits to join, without answering it. The client then waits for
    // max.poll.interval.ms.
    public const string ClientSettings = "socket.timeout.ms=4000,max.poll.interval.ms=10000";

    public EventsKafka(int brokers = 1)
    {
        Kafka = TestKafka.OnMock(Partitions, brokers, ClientSettings);
        Kafka.Mock.CreateTopic(Topic, Partitions);
    }

    public TestKafka Kafka { get; }

    public JsonElement[] Results => [.. Kafka.Results.Values.Distinct().Select(result => JsonElement.Parse(result))];

    /// <summary>What <c>replay --json</c> makes of events in a file.</summary>
    public static async Task<string[]> ReplayAsync(IEnumerable<string> events, params string[] options)
    {
        var replay = await Cli.RunAsync(["replay", "-", "--json", "--stream", Topic, .. options], string.Join('\n', events));
        Assert.True(replay.ExitCode == 0, replay.Error);
        return replay.OutputLines;
    }

    public Task<WorkerProcess> StartWorkerAsync(params string[] options) =>
        WorkerProcess.StartAsync(["--events", Topic, .. options], Kafka.EnvironmentWith());

    public Task SendAsync(int partition, IEnumerable<string> events) =>
        SendAsync(partition, events.Select(Encoding.UTF8.GetBytes));

    public Task SendAsync(int partition, IEnumerable<byte[]?> events) =>
        Kafka.SendAsync(events.Select(value => new Outgoing(new TopicPartition(Topic, partition), null, value)));

    public async Task<JsonElement[]> DeadLettersAsync() =>
        [.. (await Kafka.Tail(Kafka.Topics.DeadLetters).CatchUpAsync()).Values.Select(letter => JsonElement.Parse(letter))];

    /// <summary>The sum of the group's committed offsets in the events topic.</summary>
    public long Committed()
    {
        var config = new ConsumerConfig { BootstrapServers = Kafka.Mock.Brokers, GroupId = Kafka.Settings.Kafka.Group };
        using var reader = new ConsumerBuilder<Ignore, Ignore>(config).SetLogHandler((_, _) => { }).Build();
        return reader.Committed(
            Enumerable.Range(0, Partitions).Select(number => new TopicPartition(Topic, number)), TimeSpan.FromMinutes(1))
            .Sum(offset => Math.Max(0, offset.Offset));
    }

    public void Dispose() => Kafka.Dispose();
}
