using System.Text;
using MultiRdpg.Formats.Events;
using MultiRdpg.Worker.Events.Records;

namespace MultiRdpg.Worker.Events.Cut;

/// <summary>An event whose time is off by more than the grace: ahead if the ticks are positive, and otherwise late.</summary>
internal readonly record struct SkewedEvent(string Source, long Offset, long Ticks);

/// <summary>
/// Picks out a partition's events whose time is off. One that is ahead of the others but not of the clock may also be the first
/// after a pause, so it counts only once a later event is back at the others' time. It changes no outcome.
/// </summary>
/// <param name="grace">In ticks.</param>
internal sealed class SkewWatch(long grace)
{
    // So many events in a row away from the usual time are the new usual time.
    private const int LongestRun = 256;
    private const int UsualStepInEvents = 16;

    private readonly List<SkewedEvent> _suspects = [];
    private long _usual;
    private int _run;

    public void See(Event read, long offset, Timing timing, EventClock clock, Batch batch)
    {
        var (time, tolerance) = (read.Time, Math.Max(grace, TimeSpan.TicksPerSecond));
        if (timing == Timing.Late)
        {
            batch.NoteSkew(new(SourceOf(read), offset, Math.Min(-1, time - clock.Reached)));
        }
        else if (time - clock.Now > tolerance + PartitionCutter.MaxBatchAge)
        {
            batch.NoteSkew(new(SourceOf(read), offset, time - clock.Now));
        }
        else if (_usual == Grid.None || _run >= LongestRun)
        {
            (_usual, _run) = (clock.Majority.Count < VoteState.RecentLength ? Grid.None : clock.Majority.Median, 0);
            _suspects.Clear();
        }
        else if (Math.Abs(time - _usual) > Math.Max(tolerance, (double)UsualStepInEvents * clock.Majority.Spacing))
        {
            _run++;
            if (time > _usual)
            {
                _suspects.Add(new(SourceOf(read), offset, time));
            }
        }
        else
        {
            (_usual, _run) = (Math.Max(_usual, time), 0);
            ConfirmSuspects(time, tolerance, batch);
        }
    }

    private static string SourceOf(Event read) => read.Sources.Count == 0 ? "" : Encoding.UTF8.GetString(read.Sources[0]);

    private void ConfirmSuspects(long time, long tolerance, Batch batch)
    {
        foreach (var suspect in _suspects)
        {
            if (suspect.Ticks - time > tolerance)
            {
                batch.NoteSkew(suspect with { Ticks = suspect.Ticks - time });
            }
        }

        _suspects.Clear();
    }
}
