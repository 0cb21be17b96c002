using MultiRdpg.Graphs;
using MultiRdpg.Streaming.Calibrations;
using MultiRdpg.Streaming.Communities;
using MultiRdpg.Streaming.Communities.Kernels;
using MultiRdpg.Streaming.Forecasts;
using MultiRdpg.Streaming.Incidents;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Storage;

/// <summary>Refuses a restored state that no detector could have had, before it can spoil a result.</summary>
internal static class StateChecks
{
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
            state.Expected is { InARow: >= 0 } expected && expected.InARow <= expected.Count && expected.Count <= state.Next
                && expected.Ticks.All(IsTime),
            "the expected snapshots");
        var kept = window.Members.Reverse().Skip(Math.Min(1, state.Expected.InARow)).Select(each => each.Time.UtcTicks).ToArray();
        Require(
            history.Count <= state.NextStep && history.Ticks.All(IsTime)
                && history.Ticks.Zip(history.Ticks.Skip(1)).All(next => next.First > next.Second)
                && history.Ticks.Take(kept.Length).SequenceEqual(kept)
                && history.Series.Values.All(
                    series => series.Length == history.Count
                        && series.All(value => value is not (< 0 or float.PositiveInfinity))),
            "the history");

        bool IsStep(long step) => step >= 0 && step <= state.NextStep;
        Require(
            state.Calibration.Tracks.Values.All(track => track.Values.Length <= Tuning.CalibrationMemory)
                && state.Calibration.Alerts is { Alerts.Length: <= AlertHistory.Most } alerts && IsStep(alerts.Since)
                && alerts.Alerts.All(alert => IsStep(alert.Step) && float.IsFinite(alert.Surprise)),
            "the calibration");
        Require(IsStep(state.Traffic.Since) && IsStep(state.Ignored.Since), "the start of a setting");
        Require(IsPossible(state.Membership.Learnt), "the communities");
        Require(state.Incidents.Occurrences.All(each => IsStep(each.Onset)), "an occurrence");
        Require(state.Incidents.Incidents.All(incident => IsPossible(incident, IsStep, state.NextStep)), "an incident");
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

    private static bool IsTime(long ticks) => ticks >= 0 && ticks <= DateTime.MaxValue.Ticks;

    private static bool IsPossible(LearntCommunities learnt) =>
        learnt.Labels.Length == learnt.Nodes.Length
        && (learnt.U.Length == 0 || learnt.U.Length == learnt.Nodes.Length * Positions.Width)
        && learnt.Identities.Length <= Clustering.Most
        && learnt.Identities.DistinctBy(each => each.Number).Count() == learnt.Identities.Length
        && learnt.Labels.All(label => label >= Partition.None && label < learnt.Identities.Length)
        && learnt.U.All(value => Math.Abs((float)value) <= 2);

    private static bool IsPossible(FollowedUnit unit) => double.IsFinite(unit.Before + unit.During) && Enum.IsDefined(unit.Kind)
        && unit.Source is null == (unit.Kind == UnitKind.Network)
        && unit.Target is not null == unit.Kind is UnitKind.Pair or UnitKind.CommunityPair;

    // The step of a changed setting is known one snapshot before it begins.
    private static bool IsPossible(Incident incident, Func<long, bool> isStep, long next) =>
        isStep(incident.Onset) && isStep(incident.Found + 1) && incident.Found + 1 >= incident.Onset
        && Enum.IsDefined(incident.State)
        && (incident.End is { } end ? end < next && end > incident.Onset : incident.State != IncidentState.Recovered)
        && incident.Course?.Units.All(IsPossible) != false
        && incident.Participants.Nodes.Zip(incident.Participants.Nodes.Skip(1))
            .All(pair => IdOrder.Instance.Compare(pair.First, pair.Second) < 0);
}
