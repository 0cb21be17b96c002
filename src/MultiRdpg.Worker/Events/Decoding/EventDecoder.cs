using Confluent.Kafka;
using MultiRdpg.Formats;
using MultiRdpg.Formats.Events;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Events.Decoding;

/// <summary>Reads the messages of the events topic, whatever their encoding. Each thread needs its own instance.</summary>
internal sealed class EventDecoder : IDisposable
{
    private readonly PayloadDecoder _payloads;
    private readonly EventReader _reader;

    public EventDecoder(WorkerSettings settings)
    {
        var events = settings.Events ?? throw new ArgumentException("No topic of events is named.", nameof(settings));
        var dates = events.DateFormat;
        _payloads = new(settings.Registry, events.Topic, [.. events.Fields.Paths]);
        _reader = new(events.Fields, events.Stream, settings.Limits.Snapshot, dates, events.Zone);
        Settings =
            $"{events.Fields} {dates?.Unit?.Name}{dates?.Order}{dates?.Pattern} {settings.Registry?.Url}{events.Fields.Rules}";
    }

    /// <inheritdoc cref="EventReader.Event"/>
    public Event Event => _reader.Event;

    /// <summary>Text that changes with the settings of the decoding.</summary>
    public string Settings { get; }

    /// <summary>Fills <see cref="Event"/> and gives null, or says why the message gives no edges.</summary>
    /// <param name="value">The record's value.</param>
    /// <param name="timestamp">The record's timestamp in Unix milliseconds.</param>
    /// <param name="headers">They only explain a refusal.</param>
    /// <exception cref="RegistryUnavailableException">Try again.</exception>
    public Refusal? Read(byte[]? value, long timestamp, Headers? headers = null) =>
        (_payloads.Decode(value, out var json) ?? _reader.Read(json, timestamp)) is { } refusal
            ? UnreadFramings.Explain(refusal, value, headers)
            : null;

    public void Dispose() => _payloads.Dispose();
}
