using MultiRdpg.Sampling;
using MultiRdpg.Spectra;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Incidents;
using MultiRdpg.Streaming.Permutations;
using MultiRdpg.Streaming.Privacy;
using MultiRdpg.Streaming.Signals;
using MultiRdpg.Streaming.Storage;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming;

/// <summary>Watches one stream: a snapshot in, a result out. Not thread-safe.</summary>
public sealed class Detector
{
    // The limit on the edges that are scanned again after an upgrade.
    private const long MostEdgesRelearnt = 8_000_000;

    private readonly DetectorOptions _options;
    private readonly ISource[] _sources;
    private StreamState _state;

    /// <summary>Starts a stream, or carries on from <paramref name="state"/>, also under other options.</summary>
    /// <exception cref="ArgumentException">An option is out of range.</exception>
    /// <exception cref="InvalidDataException">The state is damaged, or comes from a later version.</exception>
    public Detector(DetectorOptions? options = null, DetectorState? state = null)
    {
        _options = options ?? new();
        if (_options.Mistakes().Select(mistake => $"{mistake.Setting}: {mistake.Problem}.").ToList() is [_, ..] mistakes)
        {
            throw new ArgumentException(string.Join(' ', mistakes), nameof(options));
        }

        _sources = [.. AllSignals.List.Concat<ISource>(PermutationTest.All).Where(source => source.IsOn(_options))];
        _state = SettingChanges.Applied(state is null ? new() : StateFormat.Read(state), _options);
    }

    /// <summary>
    /// The communities after the last snapshot, with every member and its row of U. Null while there are none. Each call makes
    /// the map anew.
    /// </summary>
    public CommunityMap? Communities => Redaction.Of(
        _state.Membership.Map(_state.Membership.On(_state.Window, _state.Window.TotalDegrees(), _options), _state.Model),
        _options.SmallestCommunity);

    /// <summary>The state after the last snapshot.</summary>
    public DetectorState Save() => StateFormat.Write(_state);

    /// <summary>Takes the next snapshot. If this throws, the detector is as it was before the call.</summary>
    /// <exception cref="ArgumentException">
    /// The snapshot is of another stream, not after the last, too large for the exact engine, or has a negative weight while
    /// weights are watched.
    /// </exception>
    public Result Observe(Snapshot snapshot, CancellationToken cancellationToken = default)
    {
        RequireNext(snapshot);
        cancellationToken.ThrowIfCancellationRequested();
        var state = _state.IsFromEarlierRelease ? Relearnt(cancellationToken) : _state;
        using var core = Cores.TakeOne();
        var (sequence, step) = (state.Next, state.NextStep);
        var random = SeededRandom.For(_options.Seed, snapshot.Stream, sequence);

        // The window and its model.
        var graph = _options.Watched(snapshot.Graph);
        var window = (state.Expected.InARow > 0 ? state.Window.WithoutNewest() : state.Window)
            .Newest(_options.Window - 1).With(snapshot with { Graph = graph });
        var auto = _options.Dimension is null ? state.Dimension.Next(window, sequence, cancellationToken) : state.Dimension;
        var dimension = _options.Dimension ?? auto.Value;
        var fit = state.Model.Refit(window, dimension, _options.Exact, cancellationToken);
        var homogeneity = WindowHomogeneity.Run(window, fit, dimension, _options, random.NextSeed(), cancellationToken);
        var (membership, partition) = state.Membership.With(window, snapshot.Communities, step, _options, random);

        // What stands out, and how rare that is in this stream.
        var history = state.History.With(snapshot.Time, Records(window, state.Expected), _options.Period);
        var recent = new Recent(partition, history, _options, state.Incidents.Exclusions(step), state.Incidents.Followed)
        {
            Fit = fit,
            Sequence = sequence,
            Expected = state.Expected,
            CountWithTraffic = (int)Math.Min(Recent.Longest, step + 1 - state.Traffic.Since),
            CountWithAllNodes = (int)Math.Min(int.MaxValue, step + 1 - state.Ignored.Since),
        };
        var scan = Scan.Run(recent, _sources, state.Calibration, cancellationToken);

        // What of it is news. A snapshot that the calendar expects, or a partial one, is none, and teaches nothing.
        var expected = snapshot.IsPartial ? "a partial interval"
            : _options.Calendar?.EventDuring(snapshot.Time, End(snapshot.Time, history.Interval), _options.Zone);
        var warming = step < Tuning.WarmUp || Math.Max(step, recent.Cycle.Span) < _options.Period;
        var incidents = state.IsFromEarlierRelease ? Version2.WithLevelsMeasured(state.Incidents, scan) : state.Incidents;
        var triage = expected is null && _options.AlertOn == AlertOn.Change && step >= Tuning.WarmUp
            ? new Triage(scan, incidents, warming)
            : null;
        var next = state with
        {
            Next = sequence + 1,
            Window = window,
            History = expected is null ? history : state.History,
            Expected = state.Expected.After(snapshot.Time, expected is not null),
            Model = RollingModel.Of(window, fit),
            Dimension = auto,
            Membership = membership,
            Calibration = triage?.Calibration
                ?? (expected is null ? scan : scan with { Calibration = state.Calibration }).Calibration,
            Incidents = triage?.Log ?? (_options.AlertOn == AlertOn.Change ? incidents : IncidentLog.Empty),
            HomogeneityRaised = expected is null
                ? HomogeneityAlarm.IsRaised(state.HomogeneityRaised, homogeneity, window.Count, _options)
                : state.HomogeneityRaised,
            IsFromEarlierRelease = false,
        };
        var alert = triage?.Alert;
        if (next.HomogeneityRaised && !state.HomogeneityRaised)
        {
            alert = HomogeneityAlarm.Alert(scan);
            next = next.On(window.Newest(Math.Min(HomogeneityAlarm.Run(fit), HomogeneityAlarm.SnapshotsKept)));
        }

        var tested = _options.AlertOn == AlertOn.Change ? !warming : homogeneity is not null;
        var result = new Result
        {
            Stream = snapshot.Stream,
            Sequence = sequence,
            Time = snapshot.Time,
            Status = alert is not null ? StreamStatus.Change : tested ? StreamStatus.Stable : StreamStatus.Warming,
            Nodes = graph.NodeCount,
            Edges = graph.EdgeCount,
            Weight = _options.Weighted ? window[^1].Graph.TotalWeight : null,
            Window = window.Count,
            Dimension = dimension,
            Lambda = [.. fit.Lambda[^1], .. new double[dimension - fit.Columns.Length]],
            Fit = new(fit.Iterations, fit.Converged),
            Homogeneity = homogeneity,
            Change = warming ? null : Strongest(scan),
            Alert = alert,
            Spike = triage?.Spike,
            OpenIncidents = next.Incidents.Open,
            Suppressed = expected is null ? triage?.Suppressed ?? [] : Triage.Expected(scan, expected),
            Communities = membership.Overview(partition, _options.Directed),
        };
        _state = next;
        return Redaction.Of(result, _options.SmallestCommunity);
    }

    private static ChangeOutcome Strongest(Scan scan) =>
        Array.Find(scan.Findings, finding => !finding.IsSpike && !finding.IsMuted) is { } finding
            ? new(finding.PValue, finding.Effect())
            : new(1, 0);

    private static DateTimeOffset End(DateTimeOffset time, TimeSpan interval) =>
        time.AddTicks(Math.Min(Math.Max(1, interval.Ticks), (DateTimeOffset.MaxValue - time).Ticks));

    /// <summary>What the history keeps of the window's newest snapshot.</summary>
    private IEnumerable<(string Name, float Value)> Records(Window window, ExpectedSnapshots expected) =>
        _sources.OfType<NetworkSignal>().Select(signal => (signal.Name, signal.Record(window)))
            .Concat(expected.Count > 0 ? [(ExpectedSnapshots.Series, expected.InARow)] : []);

    /// <summary>
    /// An earlier release stored no communities, and no calibration of these statistics. Both are learnt from its window, so the
    /// stream does not warm up again.
    /// </summary>
    private StreamState Relearnt(CancellationToken cancellationToken)
    {
        var (learner, edges) = (new Detector(_options with { Permutations = 0, AlertOn = AlertOn.Change, Calendar = null }), 0L);
        var relearnt = _state.Window.Snapshots.Reverse().TakeWhile(each => (edges += each.Graph.EdgeCount) <= MostEdgesRelearnt);
        foreach (var snapshot in relearnt.Reverse())
        {
            learner.Observe(snapshot, cancellationToken);
        }

        return _state with
        {
            Calibration = learner._state.Calibration with { Alerts = new(_state.NextStep, []) },
            Membership = learner._state.Membership,
        };
    }

    private void RequireNext(Snapshot snapshot)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        var last = _state.Window.Count > 0 ? _state.Window[^1] : null;
        if (last is not null && last.Stream != snapshot.Stream)
        {
            throw new ArgumentException("The snapshot is of another stream; use one detector for each stream.");
        }

        if (_options.Weighted && snapshot.Graph.HasNegativeWeight)
        {
            throw new ArgumentException("An edge has a negative weight, which cannot be watched.");
        }

        if (snapshot.Time <= last?.Time)
        {
            throw new ArgumentException(
                $"The snapshot's time, {snapshot.Time:O}, is not after the stream's last, {last.Time:O}.");
        }
    }
}
