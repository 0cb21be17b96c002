using MultiRdpg.Reports.Drawing;
using MultiRdpg.Reports.History;
using MultiRdpg.Streaming;

namespace MultiRdpg.Worker.Pages;

/// <summary>How much of the alerts and results topics a worker has read, and so what its answers may lack.</summary>
internal sealed record TopicReach
{
    public const string NotYetRead = "This worker has not yet read all of the alerts topic, so it may lack some alerts.";

    /// <summary>Whether it is still reading what was there at its start.</summary>
    public bool IsLoading { get; init; } = true;

    /// <summary>What it may not read, in words.</summary>
    public string? Refusal { get; init; }

    /// <summary>If retention has deleted alerts, the time from which all that were written are left.</summary>
    public DateTimeOffset? CompleteFrom { get; init; }

    /// <summary>Whether an alert that is not known yet may still be read.</summary>
    public bool MayBringMore => IsLoading && Refusal is null;

    /// <summary>What every page says; null if there is nothing to say.</summary>
    public string? Notice => Refusal ?? (IsLoading ? NotYetRead : null);

    /// <summary>What the answer to a question cannot know.</summary>
    public IEnumerable<string> Gaps(AlertQuery query, AlertLog log, PageContext context)
    {
        if (query.Kind == AlertKind.Spike)
        {
            yield return "Spikes are not in the alerts topic. These are the newest since this worker started, and those of the "
                + $"{AlertFollower.Tail:N0} results of each partition before that.";
            yield break;
        }

        if (CompleteFrom is { } from && !(query.From >= from))
        {
            yield return $"Alerts written before {context.Time(from)} may be missing: the alerts topic has deleted them.";
        }

        if (log.DroppedUntil is { } until && !(query.From > until))
        {
            yield return $"Alerts up to {context.Time(until)} may be missing: this worker has no room to list more.";
        }

        if (query.MinScore is not null)
        {
            yield return "Alerts of earlier releases have no score, and are left out.";
        }
    }
}
