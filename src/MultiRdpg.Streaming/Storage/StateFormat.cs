using Google.Protobuf;
using MultiRdpg.Streaming.Windows;

namespace MultiRdpg.Streaming.Storage;

/// <summary>A detector's memory as bytes: a version, and then that version's form. Every released version opens.</summary>
internal static class StateFormat
{
    private const byte Version = 3;

    public static DetectorState Write(StreamState state)
    {
        var stored = StoredForm.Write(state);
        var memory = new byte[1 + stored.CalculateSize()];
        memory[0] = Version;
        stored.WriteTo(memory.AsSpan(1));
        return new(state.Next, state.Window.Snapshots, memory);
    }

    /// <exception cref="InvalidDataException">The state is damaged, or comes from a later version.</exception>
    public static StreamState Read(DetectorState state)
    {
        var snapshots = state.Window;
        StateChecks.Require(
            state.NextSequence >= snapshots.Count && snapshots.Count <= DetectorOptions.LargestWindow, "the number of snapshots");
        StateChecks.Require(snapshots.Zip(snapshots.Skip(1)).All(
            pair => pair.First.Stream == pair.Second.Stream && pair.First.Time < pair.Second.Time), "the order of the snapshots");
        StateChecks.Require(state.Memory.Length > 0, "its length");
        try
        {
            var start = new StreamState { Next = state.NextSequence, Window = Window.Of(snapshots) };
            return StateChecks.Checked(state.Memory.Span[0] switch
            {
                1 => Version1.Read(start, state.Memory[1..]),
                2 => Version2.Upgraded(StoredForm.Read(start, StoredState.Parser.ParseFrom(state.Memory.Span[1..]))),
                Version => StoredForm.Read(start, StoredState.Parser.ParseFrom(state.Memory.Span[1..])),
                var later => throw new InvalidDataException(
                    $"The detector's state has version {later}, and this release reads up to version {Version}."),
            });
        }
        catch (Exception exception) when (exception is EndOfStreamException or InvalidProtocolBufferException)
        {
            throw new InvalidDataException("The detector's state is cut short or damaged.", exception);
        }
    }
}
