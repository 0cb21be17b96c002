using MultiRdpg.Graphs;
using MultiRdpg.Streaming;
using MultiRdpg.Streaming.Privacy;

namespace MultiRdpg.Formats.Privacy;

/// <summary>
/// What may be kept and shown of the people in a network. A class and not a record, whose text would name them.
/// </summary>
internal sealed class PrivacyPolicy
{
    /// <summary>Ids are kept and shown as they are.</summary>
    public static PrivacyPolicy None { get; } = new();

    /// <summary>Null without a key.</summary>
    public Pseudonyms? Pseudonyms { get; init; }

    /// <summary>Above 0, no output names a node, or a community with fewer members.</summary>
    public int SmallestCommunity { get; init; }

    /// <summary>Those who are kept out of every stream, as <see cref="Stored"/> gives their ids.</summary>
    public IReadOnlySet<string> Erased { get; init; } = new HashSet<string>();

    /// <summary>
    /// A stream's ignored patterns that have a <c>*</c>. They must be matched before the ids become pseudonyms.
    /// </summary>
    public Func<string, IReadOnlyList<string>> PatternsFor { get; init; } = _ => [];

    /// <summary>Whether nobody's real id may be shown.</summary>
    public bool HidesIds => Pseudonyms is not null || SmallestCommunity > 0;

    /// <summary>Whether ids are renamed or dropped as they are read.</summary>
    public bool ChangesInput => Pseudonyms is not null || Erased.Count > 0;

    /// <summary>Whether messages must not quote the input.</summary>
    public bool HidesInput => HidesIds || Erased.Count > 0;

    /// <summary>The id under which a node is kept.</summary>
    public string Stored(string id) => Pseudonyms?.Of(id) ?? id;

    /// <summary>Whether a page or the API may name this node, which is given by its stored id.</summary>
    public bool MayName(string stored) => SmallestCommunity == 0 && !Erased.Contains(stored);

    /// <summary>The snapshot with stored ids, and without the erased. A second call changes nothing more.</summary>
    public Snapshot Admit(Snapshot snapshot)
    {
        if (!ChangesInput)
        {
            return snapshot;
        }

        var patterns = PatternsFor(snapshot.Stream);
        return snapshot with
        {
            Graph = Admit(snapshot.Graph, patterns),
            Communities = snapshot.Communities is { } given ? Admit(given, patterns) : null,
        };
    }

    /// <summary>A node that had edges only to dropped ones goes too, as with <see cref="DetectorOptions.Ignore"/>.</summary>
    public Graph Admit(Graph graph, IReadOnlyList<string> patterns)
    {
        var ids = ChangesInput ? Array.ConvertAll(graph.Ids, id => Admit(id, patterns)) : graph.Ids;
        if (ids.SequenceEqual(graph.Ids))
        {
            return graph;
        }

        var (builder, hasEdge) = (new GraphBuilder(), new bool[ids.Length]);
        var places = new int?[ids.Length];
        foreach (var (source, target, weight) in graph.Arcs)
        {
            hasEdge[source] = hasEdge[target] = true;
            if (ids[source] is { } from && ids[target] is { } to)
            {
                builder.AddEdge(places[source] ??= builder.AddNode(from), places[target] ??= builder.AddNode(to));
                builder.SetWeight(weight);
            }
        }

        foreach (var alone in ids.Where((_, node) => !hasEdge[node]).OfType<string>())
        {
            builder.AddNode(alone);
        }

        return builder.Build();
    }

    /// <summary>Each node's community, by its stored id.</summary>
    public Dictionary<string, string> Admit(IReadOnlyDictionary<string, string> communities, IReadOnlyList<string> patterns)
    {
        var admitted = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (var (id, community) in communities)
        {
            if (Admit(id, patterns) is { } stored)
            {
                admitted[stored] = community;
            }
        }

        return admitted;
    }

    /// <summary>The stored id, or null if the node is dropped.</summary>
    public string? Admit(string id, IReadOnlyList<string> patterns)
    {
        var stored = Stored(id);
        return Erased.Contains(stored) || (stored != id && patterns.Any(pattern => Wildcard.Matches(pattern, id)))
            ? null
            : stored;
    }

    /// <summary>A result that was written earlier, perhaps under another policy, as it may be shown now.</summary>
    public Result Shown(Result result) =>
        SmallestCommunity > 0 ? Redaction.OfStored(result, _ => true, SmallestCommunity)
        : ChangesInput ? Redaction.OfStored(result, id => Erased.Contains(id) || Stored(id) != id, smallest: 0, Erased)
        : result;

    /// <summary>A message about the input, without what it quotes.</summary>
    public string Shown(string message) => HidesInput ? Quotations.Remove(message) : message;

    /// <summary>
    /// A refusal for a dead letter, a log or a page. Parsers quote their input in many ways, so none of their words is kept.
    /// </summary>
    public Refusal Shown(Refusal refusal) => !HidesInput ? refusal : refusal with
    {
        Detail = refusal.Reason is "late" or "future-time" or "out-of-order" or "incomplete" or "too-many-streams"
            ? Quotations.Remove(refusal.Detail)
            : "the details are withheld, since they may name a person; "
                + "to see them, run multirdpg inspect without Privacy settings",
    };
}
