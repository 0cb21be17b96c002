using MultiRdpg.Streaming.Baselines;
using MultiRdpg.Streaming.Comparisons;
using MultiRdpg.Streaming.Findings;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Signals;

/// <summary>
/// One number for each node, pair, community or the whole network in each snapshot. A signal forecasts that number, and says in
/// words what it saw. The scan, the calibration, the incidents and the stored state are the same for all. Most signals derive
/// from <see cref="NodeCountSignal"/>, <see cref="NodeMeanSignal"/>, <see cref="TotalSignal"/> or <see cref="CommunitySignal"/>.
/// </summary>
internal abstract class Signal : ISource
{
    public abstract string Name { get; }

    public virtual SourceFamily Family => SourceFamily.Nodes;

    /// <summary>Which way the number must move to be news.</summary>
    public abstract Moves Watches { get; }

    /// <summary>What its sentences compare with.</summary>
    public virtual Past Past => Past.Latest;

    /// <summary>The lengths of the runs that are scanned.</summary>
    protected virtual int[] Runs => Tuning.Runs;

    /// <summary>The numbers of worst units that are added up. Communities are judged one by one.</summary>
    protected virtual int[] SetSizes => Family == SourceFamily.Nodes ? Tuning.GroupSizes : [1];

    public virtual bool IsOn(DetectorOptions options) => true;

    public abstract Forecast Forecast(Recent recent);

    /// <summary>What happened to these units. Null if the graphs do not bear it out, or it is too small to matter.</summary>
    public abstract Account? Describe(Comparison change, Outliers outliers);

    public (Finding[] Findings, Forecast Forecast) Scan(Recent recent)
    {
        var forecast = Forecast(recent);
        int[] signs = Watches switch { Moves.Rises => [1], Moves.Falls => [-1], _ => [1, -1] };
        return ([.. ForecastScan.Of(this, forecast, signs, Runs, SetSizes, recent)], forecast);
    }
}

/// <summary>A signal with one number for the whole network, which it keeps in the history under its name.</summary>
internal abstract class NetworkSignal : Signal
{
    public override SourceFamily Family => SourceFamily.Network;

    /// <summary>The number of the window's newest snapshot; NaN if it has none.</summary>
    public abstract float Record(Window window);

    /// <summary>Whether most nodes took part in the change, and not just a few large ones.</summary>
    public abstract bool IsBroad(Comparison change);
}

/// <summary>The ways in which a number can move.</summary>
internal enum Moves
{
    Rises,
    Falls,
    Both,
}
