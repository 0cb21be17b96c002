using Microsoft.Extensions.Logging.Abstractions;
using MultiRdpg.Worker.Kafka;

namespace MultiRdpg.Monitor.Tests.Worker.Kafka;

public sealed class SenderTests : IDisposable
{
    private readonly TestKafka _kafka = TestKafka.OnMock(partitions: 1);
    private readonly Sender _sender;

    public SenderTests() => _sender = new Clients(_kafka.Settings.Kafka, NullLogger.Instance).Sender(messageBytes: 10_000);

    [Fact]
    public async Task SendAsync_AfterDispose_ThrowsInsteadOfUsingTheHandle()
    {
        await SendAsync(1);

        _sender.Dispose();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => SendAsync(1));
    }

    [Fact]
    public async Task SendAsync_AMessageCannotBeQueued_SendsNoneAfterIt()
    {
        await Assert.ThrowsAnyAsync<Confluent.Kafka.KafkaException>(() => SendAsync(1, 20_000, 1));

        Assert.Equal(1, Assert.Single(await SendAsync(1)));
    }

    public void Dispose()
    {
        _sender.Dispose();
        _kafka.Dispose();
    }

    private Task<long[]> SendAsync(params int[] sizes) =>
        _sender.SendAsync(sizes.Select(size => _kafka.Message("key", new byte[size])), TestContext.Current.CancellationToken);
}
