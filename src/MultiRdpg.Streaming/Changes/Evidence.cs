namespace MultiRdpg.Streaming.Changes;

/// <summary>The best case for a change.</summary>
/// <param name="PValue">Allows for all the ways in which the test looked.</param>
/// <param name="Effect">The size of the difference, relative to the network before.</param>
/// <param name="Run">The snapshots from the onset to the newest, both counted.</param>
/// <param name="ByVolume">Whether the amount of traffic is what differs most clearly.</param>
/// <param name="Jump">Set if the graph changed at once.</param>
internal sealed record Evidence(double PValue, double Effect, int Run, bool ByVolume = false, Jump? Jump = null)
{
    public bool Alerts(DetectorOptions options) =>
        PValue <= 1.0 / options.FalseAlarmEvery && Effect >= options.MinEffect && Effect > 0;
}
