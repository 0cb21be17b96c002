using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Settings;

namespace MultiRdpg.Worker.Events.Cut;

/// <summary>What the cutters of all partitions share.</summary>
/// <param name="Grid">The intervals and the grace.</param>
/// <param name="MaxFuture">How far an event may leap ahead of the clock, in ticks.</param>
/// <param name="Decoding">Text that changes with the settings of the decoding.</param>
/// <param name="Writer">What each round says of this deployment.</param>
internal sealed record CutRules(Grid Grid, long MaxFuture, string Decoding, RoundWriter Writer)
{
    public static CutRules Of(WorkerSettings settings)
    {
        using var sorter = new EventSorter(settings);
        return new(new(settings.Events!), settings.Limits.MaxFuture.Ticks, sorter.Decoding, RoundWriter.Of(settings));
    }
}
