using MultiRdpg.Worker.Metrics;
using MultiRdpg.Worker.Probes;

namespace MultiRdpg.Worker.Pages;

/// <summary>Why changes may be going unseen. Every page starts with them, so that a quiet one does not mislead.</summary>
internal sealed class Warnings(Health health, RefusalWatch refusals)
{
    public IEnumerable<string> Now() => health.NotReadyReason is { } reason
        ? refusals.Notices.Append($"This worker is not ready: {reason}. What it shows may be out of date.")
        : refusals.Notices;
}
