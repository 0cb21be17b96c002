namespace MultiRdpg.Worker.Pipeline;

/// <summary>
/// Hands out permits, first come, first served. Thread-safe. The framework's limiter allocates after it has taken the permits,
/// and so loses them for good if memory runs out just then.
/// </summary>
internal sealed class PermitQueue(int count)
{
    private readonly Lock _gate = new();
    private readonly LinkedList<(int Permits, TaskCompletionSource Granted)> _waiting = [];
    private int _free = count;

    /// <summary>Runs the work while it holds the permits, and gives them back whatever fails.</summary>
    public async Task<T> RunAsync<T>(int permits, Func<T> work, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var granted = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var place = new LinkedListNode<(int, TaskCompletionSource)>((permits, granted));
        try
        {
            lock (_gate)
            {
                _waiting.AddLast(place);
                Grant();
            }

            await granted.Task.WaitAsync(cancellationToken);
            return work();
        }
        finally
        {
            lock (_gate)
            {
                if (place.List is null)
                {
                    _free += permits;
                }
                else
                {
                    _waiting.Remove(place);
                }

                Grant();
            }
        }
    }

    private void Grant()
    {
        while (_waiting.First?.Value is var (permits, granted) && permits <= _free)
        {
            _waiting.RemoveFirst();
            _free -= permits;
            granted.SetResult();
        }
    }
}
