namespace MultiRdpg.Worker.Stages;

/// <summary>The three steps by which a partition's work is ended. Each implies those before it.</summary>
/// <param name="Intake">Begin no further snapshot.</param>
/// <param name="Compute">Drop those that are being computed.</param>
/// <param name="Write">Wait for no more acknowledgements.</param>
internal sealed record StopTokens(CancellationToken Intake, CancellationToken Compute, CancellationToken Write);

/// <summary>The source of <see cref="StopTokens"/>, which also fire when those of <c>outer</c> do.</summary>
internal sealed class StopSource : IDisposable
{
    private readonly CancellationTokenSource _write;
    private readonly CancellationTokenSource _compute;
    private readonly CancellationTokenSource _intake;

    public StopSource(StopTokens? outer = null)
    {
        _write = CancellationTokenSource.CreateLinkedTokenSource(outer?.Write ?? default);
        _compute = CancellationTokenSource.CreateLinkedTokenSource(_write.Token, outer?.Compute ?? default);
        _intake = CancellationTokenSource.CreateLinkedTokenSource(_compute.Token, outer?.Intake ?? default);
        Tokens = new(_intake.Token, _compute.Token, _write.Token);
    }

    public StopTokens Tokens { get; }

    /// <summary>What is cancelled carries on in the pool, never on the calling thread.</summary>
    public void Stop(TimeSpan computeFor, TimeSpan writeFor)
    {
        _intake.CancelAfter(TimeSpan.Zero);
        _compute.CancelAfter(computeFor);
        _write.CancelAfter(writeFor);
    }

    public void Dispose()
    {
        _intake.Dispose();
        _compute.Dispose();
        _write.Dispose();
    }
}
