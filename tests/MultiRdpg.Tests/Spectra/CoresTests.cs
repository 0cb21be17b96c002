using MultiRdpg.Spectra;

namespace MultiRdpg.Tests.Spectra;

public sealed class CoresTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void For_AFaultBesideShortMemory_ThrowsTheFault(int faulty)
    {
        var token = TestContext.Current.CancellationToken;
        using var bothRun = new Barrier(2);

        Assert.Throws<InvalidOperationException>(() => Cores.For(2, threads: 2, part =>
        {
            bothRun.SignalAndWait(token);
            throw part == faulty ? new InvalidOperationException() : new InsufficientMemoryException();
        }, token));
    }
}
