using MultiRdpg.Worker.Pipeline;

namespace MultiRdpg.Monitor.Tests.Worker.Pipeline;

public sealed class PermitQueueTests
{
    private readonly PermitQueue _permits = new(2);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task RunAsync_ALargeRequestWaits_HoldsBackASmallOneUntilItIsCancelled()
    {
        using var giveUp = new CancellationTokenSource();

        var (large, small, waited) = await _permits.RunAsync(1, () =>
        {
            var (large, small) = (_permits.RunAsync(2, () => 2, giveUp.Token), _permits.RunAsync(1, () => 1, Token));
            var waited = !large.IsCompleted && !small.IsCompleted;
            giveUp.Cancel();
            SpinWait.SpinUntil(() => small.IsCompleted, TimeSpan.FromMinutes(1));
            return (large, small, waited);
        }, Token);

        Assert.True(waited && large.IsCanceled && small.IsCompletedSuccessfully);
    }

    [Fact]
    public async Task RunAsync_TheWorkThrows_GivesThePermitsBack()
    {
        await Assert.ThrowsAsync<InsufficientMemoryException>(
            () => _permits.RunAsync<int>(2, () => throw new InsufficientMemoryException(), Token));

        Assert.True(_permits.RunAsync(2, () => 0, Token).IsCompletedSuccessfully);
    }
}
