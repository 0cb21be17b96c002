using MultiRdpg.Sampling;
using MultiRdpg.Spectra;
using MultiRdpg.Streaming.Explanations;
using MultiRdpg.Streaming.Incidents;
using MultiRdpg.Streaming.Permutations;
using MultiRdpg.Streaming.Privacy;
using MultiRdpg.Streaming.Scanning;
using MultiRdpg.Streaming.Signals;
using MultiRdpg.Streaming.Storage;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming;

/// <summary>Watches one stream: a snapshot in, a result out. Not thread-safe.</summary>
public sealed class Detector
{
    // On a larger window the fit and the test each keep all cores busy, and side by side their memory would add up.
    private const long MostEdgesSideBySide = 1_000_000;

    private readonly DetectorOptions _options;
    private readonly ISignal[] _signals;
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

        _signals = AllSignals.For(_options);
        _state = (state is null ? new() : StateFormat.Read(state)).Watching(_options.Weighted, _options.Directed);
    }

    /// <summary>The communities after the last snapshot, with every member and its row of U. Null while there are none.</summary>
    public CommunityMap? Communities { get; private set; }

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
        using var core = Cores.TakeOne();
        var sequence = _state.Next;
        var random = SeededRandom.For(_options.Seed, snapshot.Stream, sequence);
        var graph = _options.Watched(snapshot.Graph);
        var window = _state.Window.Newest(_options.Window - 1).With(snapshot with { Graph = graph });
        var auto = _options.Dimension is null ? _state.Dimension.Next(window, sequence, cancellationToken) : _state.Dimension;
        var dimension = _options.Dimension ?? auto.Value;

        // The paper's test of the window, beside the evidence of a change. Neither needs the other.
        var seed = random.NextSeed();
        var (homogeneity, (recent, test, shift, scan)) = Cores.Both(
            parallel: _options.Permutations != 0 && window.EdgeCount <= MostEdgesSideBySide,
            () => WindowHomogeneity.Run(window, dimension, _options, seed, cancellationToken),
            () => Examine(window, dimension, random, cancellationToken));
        var (fit, history) = (recent.Fit, recent.History);

        // What of it is news.
        var warming = sequence < Tuning.WarmUp || Math.Max(sequence, recent.Cycle.Span) < _options.Period;
        var triage = new Triage(recent, scan, shift, test.Model, sequence, _state.Incidents, warming);
        var (alert, spike) = _options.AlertOn == AlertOn.Change && sequence >= Tuning.WarmUp
            ? (triage.FindAlert(), triage.FindSpike())
            : (null, null);

        var next = _state with
        {
            Next = sequence + 1,
            Window = window,
            History = history,
            Model = RollingModel.Of(window, fit),
            Dimension = auto,
            Calibration = triage.Calibration,
            Drifts = test.Drifts,
            Incidents = triage.Log.Trimmed(sequence, history.Count, _options.Period),
            HomogeneityRaised = HomogeneityAlarm.IsRaised(_state.HomogeneityRaised, homogeneity, window.Count, _options),
        };
        if (next.HomogeneityRaised && !_state.HomogeneityRaised)
        {
            var run = HomogeneityAlarm.Run(fit);
            alert = Explanation.Of(new(recent, scan, shift, test.Model, run), sequence, AlertKind.Change);
            next = next.KeepingNewest(Math.Min(run, HomogeneityAlarm.SnapshotsKept));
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
            Weight = _options.Weighted ? graph.WeightedEdges.Sum(edge => edge.Weight) : null,
            Window = window.Count,
            Dimension = dimension,
            Lambda = [.. fit.Lambda[^1], .. new double[dimension - fit.Columns.Length]],
            Fit = new(fit.Iterations, fit.Converged),
            Homogeneity = homogeneity,
            Change = warming ? null : Strongest(scan, shift),
            Alert = alert,
            Spike = spike,
            OpenIncidents = next.Incidents.Open(sequence, _options),
        };
        _state = next;
        return Redaction.Of(result, _options.SmallestCommunity);
    }

    private static ChangeOutcome Strongest(Scan scan, Shift shift) =>
        Array.Find(scan.Findings, finding => finding.Run > 1) is { } finding && finding.PValue < shift.PValue
            ? new(finding.PValue, finding.Effect())
            : new(shift.PValue, shift.Effect);

    /// <summary>Fits the window, and runs the permutation test for the whole network and the signals for its parts.</summary>
    private (Recent Recent, ChangeTest Test, Shift Shift, Scan Scan) Examine(
        Window window, int dimension, SeededRandom random, CancellationToken cancellationToken)
    {
        var sequence = _state.Next;
        var fit = _state.Model.Refit(window, dimension, _options.Exact, cancellationToken);
        var records = _signals.OfType<INetworkSignal>().Select(signal => (signal.Name, signal.Record(window)));
        var history = _state.History.With(window[^1].Time, records, _options.Period);
        var recent = new Recent(
            window, history, fit, _options, _state.Incidents.Restarts(sequence), sequence + 1 - _state.Traffic.Since)
        {
            EdgesDrift = _state.Drifts[(int)View.Edges].Matters,
        };
        var test = new ChangeTest(recent, _state.Drifts);
        var shift = test.Run(random, cancellationToken);
        var scan = Scan.Run(
            recent, _signals, _state.Calibration, test.OrderMatters, _state.Incidents.Margin(sequence), cancellationToken);
        return (recent, test, shift, scan);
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
