using MultiRdpg.Formats;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Privacy;
using MultiRdpg.Worker.Settings;
using MultiRdpg.Worker.State;

namespace MultiRdpg.Worker.Privacy;

/// <summary>Takes the erased and the ignored out of a stream's stored state, without waiting for its next snapshot.</summary>
internal static class Erasure
{
    /// <summary>The state to store in place of the loaded one, or the very same object if nothing in it has to go.</summary>
    public static Checkpoint Apply(Checkpoint state, WorkerSettings settings)
    {
        var (options, privacy) = (settings.DetectorFor(state.Stream), settings.Privacy);
        if (options.Ignore.Count == 0 && !privacy.HidesInput)
        {
            return state;
        }

        var (detector, last) = (new Detector(options, state.Detector).Save(), privacy.Shown(state.Last));
        if (privacy.SmallestCommunity > WorkerSettings.SmallestCommunityIn(state.Settings))
        {
            last = last with
            {
                OpenIncidents = [.. last.OpenIncidents.Select(open => open with { Summary = Redaction.WithheldSummary })],
            };
        }

        var isSame = detector.Memory.Span.SequenceEqual(state.Detector.Memory.Span)
            && Sizes(detector).SequenceEqual(Sizes(state.Detector))
            && ResultJson.Write(last).SequenceEqual(ResultJson.Write(state.Last))
            && state.Settings == settings.Describe(state.Stream);
        return isSame ? state : state with { Detector = detector, Last = last, Settings = settings.Describe(state.Stream) };
    }

    private static IEnumerable<int> Sizes(DetectorState state) => state.Window.Select(snapshot => snapshot.Graph.NodeCount);
}
