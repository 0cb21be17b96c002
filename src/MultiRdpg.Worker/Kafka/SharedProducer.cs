using Confluent.Kafka;
using MultiRdpg.Worker.Probes;
using MultiRdpg.Worker.Records;

namespace MultiRdpg.Worker.Kafka;

/// <summary>
/// A producer that any thread may use or dispose at any time. Confluent.Kafka's own writes to freed memory once it is disposed,
/// and its thread for delivery reports ends without a word if memory runs out.
/// </summary>
internal sealed class SharedProducer : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    private readonly Lock _gate = new();
    private readonly IProducer<byte[]?, byte[]?> _producer;
    private readonly Thread _polling;
    private volatile bool _isDisposed;
    private int _users;
    private int _lostReports;

    /// <param name="build">Makes a producer without background polling, which calls its argument after losing a report.</param>
    public SharedProducer(Func<Action, IProducer<byte[]?, byte[]?>> build)
    {
        _producer = build(() => Interlocked.Increment(ref _lostReports));
        _polling = new(() => MemoryRetry.Run(Poll, CancellationToken.None)) { IsBackground = true, Name = "Kafka reports" };
        _polling.Start();
    }

    /// <summary>Rises whenever there was no memory for a delivery report. That write's task never ends.</summary>
    public int LostReports => Volatile.Read(ref _lostReports);

    public Task<DeliveryResult<byte[]?, byte[]?>> ProduceAsync(Outgoing message) => Use(
        message,
        static (producer, message) => producer.ProduceAsync(
            message.Target, new() { Key = message.Key, Value = message.Value, Headers = message.Headers }));

    /// <summary>Updates <see cref="LostReports"/>. Here only a flush passes on a callback's failure.</summary>
    public void CheckReports() => Use(TimeSpan.Zero, static (producer, timeout) => producer.Flush(timeout));

    public List<TopicMetadata> LookUp(string? topic, TimeSpan timeout) =>
        Use(topic, (producer, name) => producer.LookUp(name, timeout));

    /// <summary>Waits for the calls that are under way. Later ones throw <see cref="ObjectDisposedException"/>.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
        }

        _polling.Join();
        while (Volatile.Read(ref _users) > 0)
        {
            Thread.Sleep(Tick);
        }

        _producer.Dispose();
    }

    private void Poll()
    {
        while (!_isDisposed)
        {
            _producer.Poll(Tick);
        }
    }

    private TResult Use<T, TResult>(T argument, Func<IProducer<byte[]?, byte[]?>, T, TResult> call)
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            Interlocked.Increment(ref _users);
        }

        try
        {
            return call(_producer, argument);
        }
        finally
        {
            Interlocked.Decrement(ref _users);
        }
    }
}
