using MultiRdpg.Formats;
using MultiRdpg.Formats.Events;
using MultiRdpg.Formats.Privacy;
using MultiRdpg.Worker.Events.Records;
using MultiRdpg.Worker.Stages;

namespace MultiRdpg.Worker.Events.Cut;

/// <summary>The output of one round, while it is collected.</summary>
internal sealed class Batch
{
    public const string Tombstone = "tombstone";

    // Rough sizes in memory, to bound a batch.
    private const int BytesPerPair = 64, BytesPerLabel = 160, BytesPerInterval = 2048, BytesPerDeadLetter = 1024;
    private const int MaxSkewedSources = 64, MaxExamples = 20;

    private readonly Dictionary<(string Stream, long Interval), PairSums> _sums = [];
    private readonly Dictionary<(string Stream, long Interval), CommunityNames> _communities = [];
    private (string? Stream, long Interval, PairSums? Sums) _last;

    public List<(FetchedMessage Message, Refusal Refusal)> Refused { get; } = [];

    /// <summary>The sound messages that give no edges, by reason.</summary>
    public Dictionary<string, int> Skipped { get; } = [];

    /// <summary>A few messages without a target.</summary>
    public List<byte[]?> NoContacts { get; } = [];

    /// <summary>For some of the sources whose time is off: the latest such event, and how many there were.</summary>
    public Dictionary<string, (SkewedEvent Latest, int Count)> Skewed { get; } = new(StringComparer.Ordinal);

    /// <summary>How many events were dated ahead, of any source.</summary>
    public int Ahead { get; private set; }

    /// <summary>All messages, refused ones included.</summary>
    public int Messages { get; set; }

    /// <summary>The events that were left out for being before <c>--from</c>.</summary>
    public int BeforeFrom { get; set; }

    public int Accepted => Messages - Refused.Count - BeforeFrom - Skipped.Values.Sum();

    /// <summary>About how much memory it takes.</summary>
    public long Bytes { get; private set; }

    /// <summary>Takes real ids. Each gets its stored one when the pieces are written, and so not for every event.</summary>
    public void Add(Event accepted, long interval, PrivacyPolicy privacy)
    {
        if (!ReferenceEquals(accepted.Stream, _last.Stream) || interval != _last.Interval)
        {
            if (!_sums.TryGetValue((accepted.Stream, interval), out var found))
            {
                _sums[(accepted.Stream, interval)] = found = new() { Stored = StoredIn(accepted.Stream, privacy) };
                Bytes += BytesPerInterval;
            }

            _last = (accepted.Stream, interval, found);
        }

        // A negative weight gets here only where weights are not watched. There it is an edge, and must cancel no other.
        var (sums, before) = (_last.Sums!, _last.Sums!.Count);
        sums.Add(accepted.Sources, accepted.Targets, Math.Abs(accepted.Weight));
        Bytes += (sums.Count - before) * BytesPerPair;
        if (accepted.Communities.Count > 0)
        {
            AddCommunities(accepted, interval, sums.Stored);
        }
    }

    public void Refuse(FetchedMessage message, Refusal refusal)
    {
        Refused.Add((message, refusal));
        Bytes += BytesPerDeadLetter + (message.Key?.Length ?? 0) + (message.Value?.Length ?? 0);
    }

    public void Skip(FetchedMessage message, string reason)
    {
        Skipped[reason] = Skipped.GetValueOrDefault(reason) + 1;
        if (reason == Refusal.NoContact.Reason && NoContacts.Count < MaxExamples)
        {
            NoContacts.Add(message.Value);
        }
    }

    public void NoteSkew(SkewedEvent skewed)
    {
        Ahead += skewed.Ticks > 0 ? 1 : 0;
        if (Skewed.TryGetValue(skewed.Source, out var known) || Skewed.Count < MaxSkewedSources)
        {
            Skewed[skewed.Source] = (skewed, known.Count + 1);
        }
    }

    public IEnumerable<StreamRecord> Pieces(int partition, long round, int chunkBytes) => _sums
        .SelectMany(entry => entry.Value.Write(chunkBytes).Select(
            StreamRecord (pairs, chunk) => new Piece(entry.Key.Stream, entry.Key.Interval, partition, round, chunk, pairs)))
        .Concat(_communities.SelectMany(entry =>
            PieceLabels.Write(entry.Value, chunkBytes).Select(bytes => new Labels(entry.Key.Stream, entry.Key.Interval, bytes))));

    private static Func<string, string?>? StoredIn(string stream, PrivacyPolicy privacy)
    {
        var patterns = privacy.PatternsFor(stream);
        return privacy.ChangesInput ? id => privacy.Admit(id, patterns) : null;
    }

    private void AddCommunities(Event accepted, long interval, Func<string, string?>? stored)
    {
        var key = (accepted.Stream, interval);
        var names = _communities.GetValueOrDefault(key) ?? (_communities[key] = new());
        var before = names.Count;
        foreach (var (node, community) in accepted.Communities)
        {
            if ((stored is null ? node : stored(node)) is { } id)
            {
                names.Assign(id, community, accepted.Time);
            }
        }

        Bytes += (names.Count - before) * BytesPerLabel;
    }
}
