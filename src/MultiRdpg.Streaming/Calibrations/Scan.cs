using MultiRdpg.Spectra;
using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;

namespace MultiRdpg.Streaming.Calibrations;

/// <summary>What every source shows of the newest snapshots, held against what it usually shows in this stream.</summary>
/// <param name="Recent">The snapshots.</param>
/// <param name="Forecasts">Of each source that is on, by its name.</param>
/// <param name="Findings">The most surprising first.</param>
/// <param name="Calibration">With this snapshot added.</param>
internal sealed record Scan(
    Recent Recent, IReadOnlyDictionary<string, Forecast> Forecasts, Finding[] Findings, Calibration Calibration)
{
    public double Threshold => Calibration.Threshold(Recent.Options);

    /// <summary>The strongest finding of each source and sign, among the spikes or among the others.</summary>
    public IEnumerable<Finding> Strongest(bool spikes) =>
        Findings.Where(each => each.IsSpike == spikes).DistinctBy(each => (each.Source, each.Sign, each.IsMuted));

    public static Scan Run(Recent recent, ISource[] sources, Calibration usual, CancellationToken cancellationToken)
    {
        var scanned = new (Finding[] Findings, Forecast Forecast)[sources.Length];
        Cores.For(sources.Length, recent.IsLarge, i => scanned[i] = sources[i].Scan(recent), cancellationToken);
        Finding[] findings = [.. scanned.SelectMany(each => each.Findings)];
        return new(
            recent, sources.Zip(scanned).ToDictionary(each => each.First.Name, each => each.Second.Forecast),
            usual.Score(findings), usual.With(findings));
    }

    /// <summary>Whether a finding is within the false-alarm budget.</summary>
    public bool Reaches(Finding finding) => finding.Surprise >= Threshold;

    /// <inheritdoc cref="AlertHistory.SnapshotsBetween"/>
    public double SnapshotsBetween(double surprise) => Calibration.Alerts.SnapshotsBetween(surprise, Threshold, Recent.Step);
}
