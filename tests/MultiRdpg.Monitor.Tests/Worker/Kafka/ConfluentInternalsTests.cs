using MultiRdpg.Worker.Kafka;

namespace MultiRdpg.Monitor.Tests.Worker.Kafka;

public sealed class ConfluentInternalsTests
{
    [Fact]
    public void LookUp_ThePublicWay_GivesTheSameAndLeavesTheClientUsable()
    {
        using var kafka = TestKafka.OnMock(partitions: 3);
        using var reader = kafka.Reader();
        var timeout = TimeSpan.FromMinutes(1);

        var found = ConfluentInternals.LookUpThroughAdmin(reader, kafka.Topics.State, timeout);

        Assert.Equal(3, Assert.Single(found).Partitions.Count);
        Assert.Equal(found[0].ToString(), Assert.Single(reader.LookUp(kafka.Topics.State, timeout)).ToString());
    }
}
