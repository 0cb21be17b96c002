using System.Globalization;
using System.Text;

namespace MultiRdpg.Worker.State;

internal enum RecordKind
{
    /// <summary>A worker takes the partition. The record's number is that worker's epoch.</summary>
    Claim,

    /// <summary>One snapshot of a window.</summary>
    Graph,

    /// <summary>The rest of a stream's state, and which graphs belong to it.</summary>
    Head,

    /// <summary>A stream is being created or deleted, so for now it may have graphs but no head.</summary>
    Pending,
}

/// <summary>One value of the state, however many records it is cut into.</summary>
/// <param name="Kind">What it holds.</param>
/// <param name="Epoch">The epoch of its writer; 0 for a claim.</param>
/// <param name="Number">Counts the writer's values, so no two ever share a key; for a claim, the epoch.</param>
/// <param name="Stream">For a claim, the input topic; release 0.2.0 left it empty.</param>
/// <param name="Chunks">How many records hold it.</param>
internal sealed record StateEntry(RecordKind Kind, long Epoch, long Number, string Stream, int Chunks)
{
    /// <summary>Epochs are drawn at random from here up. Release 0.1.0 used the offset of the claim, which is below.</summary>
    public const long MinRandomEpoch = 1L << 48;

    public IEnumerable<StateKey> Keys => Enumerable.Range(0, Chunks).Select(chunk => new StateKey(this, chunk));
}

/// <summary>A record's key: <c>multirdpg/KIND/EPOCH/NUMBER/CHUNK/CHUNKS/STREAM</c>.</summary>
internal sealed record StateKey(StateEntry Entry, int Chunk)
{
    public const int MostChunks = 1 << 20;

    public static ReadOnlySpan<byte> Prefix => "multirdpg/"u8;

    public static StateKey? Parse(ReadOnlySpan<byte> utf8)
    {
        if (Encoding.UTF8.GetString(utf8)
            .Split('/', 7) is not [_, var kind, var epoch, var number, var chunk, var chunks, var stream]
            || !Enum.TryParse<RecordKind>(kind, ignoreCase: true, out var known) || !Enum.IsDefined(known))
        {
            return null;
        }

        var key = new StateKey(new(known, Whole(epoch), Whole(number), stream, (int)Whole(chunks)), (int)Whole(chunk));

        // Only the one spelling is ours, for a tombstone must have the very same bytes.
        return key.Chunk >= 0 && key.Chunk < key.Entry.Chunks && key.Entry.Chunks <= MostChunks
            && utf8.SequenceEqual(key.ToBytes())
            ? key
            : null;
    }

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(ToString());

    public override string ToString() =>
        $"multirdpg/{Entry.Kind.ToString().ToLowerInvariant()}/{Entry.Epoch}/{Entry.Number}/"
        + $"{Chunk}/{Entry.Chunks}/{Entry.Stream}";

    private static long Whole(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;
}
