using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Incidents;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Storage;

/// <summary>Refuses a restored state that no detector could have had, before it can spoil a result.</summary>
internal static class StateChecks
{
    // Far beyond any residual, and still safe to square.
    private const float LargestStatistic = 1e12f;

    /// <exception cref="InvalidDataException">Something in it cannot be right.</exception>
    public static StreamState Checked(StreamState state)
    {
        var (window, history) = (state.Window, state.History);
        Require(
            state.Dimension.Votes.Length <= AutoDimension.VotesKept
                && state.Dimension.Votes.Append(state.Dimension.Value)
                    .All(d => d is >= 1 and <= DetectorOptions.LargestDimension),
            "the dimension");
        Require(
            state.Model.Columns.Length <= DetectorOptions.LargestDimension && state.Model.Columns.All(
                column => column.Length == window.NodeCount && column.All(value => Math.Abs(value) <= 1.001)),
            "the model");
        Require(
            history.Count <= state.Next && history.Ticks.Zip(history.Ticks.Skip(1)).All(next => next.First > next.Second)
                && history.Ticks.Take(window.Count).SequenceEqual(window.Members.Reverse().Select(each => each.Time.UtcTicks))
                && history.Series.Values.All(
                    series => series.Length == history.Count
                        && series.All(value => value is not (< 0 or float.PositiveInfinity))),
            "the history");
        Require(
            state.Calibration.Tracks.Values.All(track => track is { Count: >= 0 and <= Tuning.CalibrationMemory, Variance: >= 0 }
                && track.Pending.Where(value => !float.IsNaN(value)).Append(track.Centre).Append(MathF.Sqrt(track.Variance))
                    .All(value => Math.Abs(value) < LargestStatistic)),
            "the calibration");
        Require(
            state.Drifts.All(drift => drift.Count is >= 0 and <= DetectorOptions.LargestWindow && float.IsFinite(drift.Mean)),
            "the drift");
        Require(state.Traffic.Since >= 0 && state.Traffic.Since <= state.Next, "the start of weights and direction");

        bool IsPast(long sequence) => sequence < state.Next && sequence >= state.Next - history.Count;
        Require(state.Incidents.Sightings.All(sighting => IsPast(sighting.Onset)), "a sighting");
        Require(state.Incidents.Incidents.All(incident => IsPossible(incident, IsPast)), "an incident");
        return state;
    }

    /// <exception cref="InvalidDataException">It does not hold.</exception>
    public static void Require(bool holds, string what)
    {
        if (!holds)
        {
            throw new InvalidDataException($"The detector's state is damaged: {what} cannot be right.");
        }
    }

    private static bool IsPossible(Incident incident, Func<long, bool> isPast) =>
        isPast(incident.Onset) && isPast(incident.Found) && incident.Found >= incident.Onset
        && (incident.End is not { } end || (isPast(end) && end > incident.Onset))
        && incident.Nodes.Zip(incident.Nodes.Skip(1)).All(next => IdOrder.Instance.Compare(next.First, next.Second) < 0);
}
