using Microsoft.Extensions.Logging;
using MultiRdpg.Formats;
using MultiRdpg.Worker.Logging;
using Prometheus;

namespace MultiRdpg.Worker.Metrics;

/// <summary>
/// Notices when most of a topic's recent messages are refused, which nearly always means a wrong option. It says so in the log,
/// in a metric and on the status page. Thread-safe.
/// </summary>
internal sealed partial class RefusalWatch(IMetricFactory make, TimeProvider clock, ILogger log)
{
    // Older messages fade out over about this many newer ones.
    private const double Memory = 200;
    private const int MinRefused = 5;

    private readonly Gauge _gauge = make.CreateGauge(
        "multirdpg_mostly_refused", "1 while most of a topic's recent messages are refused, else 0.", ["topic"]);

    private readonly Dictionary<string, (double Accepted, double Refused, string? Notice)> _topics = [];
    private readonly Throttle _throttle = new(clock);

    /// <summary>A sentence for each topic whose messages are mostly refused. They quote the user's text.</summary>
    public IReadOnlyList<string> Notices
    {
        get
        {
            lock (_topics)
            {
                return [.. _topics.Values.Select(topic => topic.Notice).OfType<string>()];
            }
        }
    }

    /// <param name="topic">Where the messages came from.</param>
    /// <param name="accepted">How many were not refused.</param>
    /// <param name="refused">How many were.</param>
    /// <param name="typical">Gives a typical refusal. It is called only if one is needed.</param>
    public void Count(string topic, int accepted, int refused, Func<Refusal> typical)
    {
        lock (_topics)
        {
            var (recent, kept) = (_topics.GetValueOrDefault(topic), Math.Exp(-(accepted + refused) / Memory));
            (recent.Accepted, recent.Refused) = ((recent.Accepted * kept) + accepted, (recent.Refused * kept) + refused);
            var isMostlyRefused = recent.Refused > recent.Accepted && Math.Ceiling(recent.Refused) >= MinRefused;
            if (isMostlyRefused && refused > 0 && (_throttle.Allows(topic) || recent.Notice is null))
            {
                var (reason, detail) = typical();
                recent.Notice = $"Most messages of {topic} are refused ({reason}): {detail}.";
                MostlyRefused(log, recent.Notice);
            }

            _topics[topic] = recent with { Notice = isMostlyRefused ? recent.Notice : null };
            _gauge.WithLabels(topic).Set(isMostlyRefused ? 1 : 0);
        }
    }

    [LoggerMessage(LogLevel.Error, "{Notice}")]
    private static partial void MostlyRefused(ILogger log, string notice);
}
