using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Incidents;
using MultiRdpg.Streaming.Privacy;
using MultiRdpg.Streaming.Signals;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Storage;

/// <summary>Brings a restored state into line with the options, so that a changed setting is no change in the network.</summary>
internal static class SettingChanges
{
    public static StreamState Applied(StreamState state, DetectorOptions options) =>
        WithPrivacy(WithIgnored(WithTraffic(state, options), options), options);

    /// <summary>The graphs so far lack what is watched now, and do not count for it.</summary>
    private static StreamState WithTraffic(StreamState state, DetectorOptions options) =>
        (state.Traffic.Weighted, state.Traffic.Directed) == (options.Weighted, options.Directed)
            ? state
            : state with { Traffic = (options.Weighted, options.Directed, state.NextStep) };

    private static StreamState WithPrivacy(StreamState state, DetectorOptions options) => state with
    {
        SmallestCommunity = options.SmallestCommunity,
        Incidents = options.SmallestCommunity > state.SmallestCommunity ? Withheld(state.Incidents, _ => true) : state.Incidents,
    };

    /// <summary>
    /// Nodes that are now ignored leave the state altogether. Those that no longer are cannot be brought back, so their
    /// appearance is noted as an incident without an alert.
    /// </summary>
    private static StreamState WithIgnored(StreamState state, DetectorOptions options)
    {
        long[] patterns = [.. options.Ignore.Select(pattern => Digest.Empty.With(pattern).Value).Distinct().Order()];
        var (before, since) = state.Ignored;
        if (patterns.Except(before ?? []).Any())
        {
            // Totals from before the window can only be estimated now, so no alert may quote them.
            since = state.Window.Ids.Any(options.Ignores) ? Math.Max(since, state.NextStep - state.Window.Count) : since;
            state = Purged(state, options);
        }

        if (state.NextStep > 0 && before?.Except(patterns).Any() == true)
        {
            var step = new Incident { Onset = since = state.NextStep, Found = since - 1 };
            state = state with { Incidents = state.Incidents with { Incidents = [.. state.Incidents.Incidents, step] } };
        }

        return state with { Ignored = (patterns, since) };
    }

    private static StreamState Purged(StreamState state, DetectorOptions options)
    {
        var window = state.Window.Ids.Any(options.Ignores)
            ? Window.Of(state.Window.Snapshots.Select(each =>
                each with { Graph = WatchedGraph.Without(each.Graph, options.Ignore) }))
            : state.Window;
        var stillTold = state.Membership.Told.RemoveRange(state.Membership.Told.Keys.Where(options.Ignores));
        var membership = state.Membership with { Told = stillTold };
        string[] Others(string[] ids) => Array.FindAll(ids, id => !options.Ignores(id));

        // An incident that was only about ignored nodes is none.
        var incidents =
            from incident in state.Incidents.Incidents
            let units = incident.Course?.Units.Where(unit => !unit.Nodes.Any(options.Ignores)).ToArray()
            where units is not [] || incident.Course?.Units is []
            select incident with
            {
                Participants = incident.Participants with { Nodes = Others(incident.Participants.Nodes) },
                Actors = Others(incident.Actors),
                Course = incident.Course is { } course ? course with { Units = units ?? [] } : null,
            };
        var log = new IncidentLog([.. incidents], Array.FindAll(state.Incidents.Occurrences, each => !options.Ignores(each.Id)));
        var participants = state.Incidents.Incidents.SelectMany(each => each.Participants.Nodes);
        string[] named = [.. state.Window.Ids.Concat(participants).Where(options.Ignores), .. options.Ignore];
        return (state with
        {
            History = Recounted(state, window),
            Membership = membership,
            Incidents = Withheld(log, summary => named.Any(id => Redaction.Mentions(summary, id))),
        }).On(window);
    }

    /// <summary>The window's totals are counted again. Older ones lose the share that the window has lost.</summary>
    private static History Recounted(StreamState state, Window window)
    {
        var (history, kept) = (state.History, window.Count - Math.Min(1, state.Expected.InARow));
        foreach (var signal in AllSignals.List.OfType<TotalSignal>()
            .Where(each => window != state.Window && history.Series.ContainsKey(each.Name)))
        {
            var share = window.Members.Sum(each => signal.Total(each.Graph))
                / Math.Max(double.Epsilon, state.Window.Members.Sum(each => signal.Total(each.Graph)));
            history = history.WithSeries(signal.Name, [.. history.Series[signal.Name].Select((total, age) =>
                (float)Math.Min(
                    float.MaxValue,
                    age < kept && !float.IsNaN(total) ? signal.Total(window[kept - 1 - age].Graph) : total * share))]);
        }

        return history;
    }

    private static IncidentLog Withheld(IncidentLog log, Func<string, bool> names) => log with
    {
        Incidents = Array.ConvertAll(log.Incidents, incident => incident.Alert is { } alert && names(alert.Summary)
            ? incident with { Alert = alert with { Summary = Redaction.WithheldSummary } }
            : incident),
    };
}
