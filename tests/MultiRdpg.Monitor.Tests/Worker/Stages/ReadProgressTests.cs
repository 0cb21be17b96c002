using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Monitor.Tests.Worker.Stages;

public sealed class ReadProgressTests
{
    private readonly ReadProgress _progress = new(committed: 10);

    [Fact]
    public void Proof_ABusyPartition_IsWhenTheEndThatItHasPassedWasAskedFor()
    {
        for (var second = 0; second <= 20; second++)
        {
            _progress.Received(10 + second, isEnd: false);
            _progress.Watermarks(At(second), 0, 12 + second, isPaused: false);
        }

        Assert.Equal((At(19), null), (_progress.Proof!.AskedAt, _progress.Failure));
    }

    [Theory]
    [InlineData(true, null)]
    [InlineData(false, "it has messages, but none arrive")]
    public void Proof_AMessageLiesUnread_StandsStill(bool paused, string? failure)
    {
        _progress.Received(9, isEnd: false);
        for (var second = 0; second < 60; second++)
        {
            _progress.Watermarks(At(second), 0, second < 9 ? 10 : 11, paused);
        }

        Assert.Equal((At(8), failure), (_progress.Proof!.AskedAt, _progress.Failure));
    }

    [Fact]
    public void Proof_AfterAnOutage_SaysSinceWhenThePartitionIsReadable()
    {
        _progress.Received(10, isEnd: true);
        _progress.Watermarks(At(0), 0, 10, false);
        _progress.NoWatermarks(At(1), "no leader");
        _progress.Watermarks(At(100), 0, 10, false);
        _progress.Watermarks(At(104), 0, 10, false);

        Assert.Equal(new(At(104), 10, At(100).Uptime), _progress.Proof);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(14, 4)]
    [InlineData(99, 7)]
    public void Watermarks_AGap_IsLossOnlyBelowTheLowWatermarkAndOnlyOnce(long low, long lost)
    {
        _progress.Received(17, isEnd: false);

        Assert.Equal((lost, 0), (_progress.Watermarks(At(0), low, 100, false), _progress.Watermarks(At(1), low, 100, false)));
    }

    private static Moment At(int second) => new(second * TimeSpan.TicksPerSecond, second * TimeSpan.TicksPerSecond);
}
