namespace MultiRdpg.Streaming.Privacy;

/// <summary>Takes nodes, and communities that are too small, out of the records.</summary>
internal sealed class Redaction
{
    public const string WithheldSummary = "The summary is withheld, because it named a person.";

    // A sentence cuts a long id short, so only the start of one is sought.
    private const int SoughtLength = 16;

    private readonly Func<string, bool> _hides;
    private readonly int _smallest;

    // Null if the sentences are known to name nobody.
    private readonly string[]? _named;

    private Redaction(Func<string, bool> hides, int smallest, string[]? named) =>
        (_hides, _smallest, _named) = (hides, smallest, named);

    /// <summary>A detector's new result, whose sentences and names already follow <paramref name="smallest"/>.</summary>
    public static Result Of(Result result, int smallest) =>
        smallest == 0 ? result : new Redaction(_ => true, smallest, named: null).Apply(result);

    /// <summary>The same for its communities.</summary>
    public static CommunityMap? Of(CommunityMap? map, int smallest) => map is null || smallest == 0 ? map : map with
    {
        Communities = new Redaction(_ => true, smallest, named: null).Apply(map.Communities),
        Positions = new Dictionary<string, IReadOnlyList<double>>(),
    };

    /// <summary>A result whose sentences may name the hidden nodes. Such a sentence is withheld.</summary>
    /// <param name="result">The result.</param>
    /// <param name="hides">Whether a node is hidden.</param>
    /// <param name="smallest">Smaller communities are hidden.</param>
    /// <param name="sought">Hidden nodes that an open incident may name, though the result does not list them.</param>
    public static Result OfStored(Result result, Func<string, bool> hides, int smallest, IEnumerable<string>? sought = null)
    {
        var listed = new[] { result.Alert, result.Spike }.OfType<Alert>().SelectMany(NodesOf)
            .Concat(result.Communities?.Largest.SelectMany(community => community.Members) ?? []);
        string[] named = [.. listed.Where(hides).Concat(sought ?? []).Distinct()];
        return new Redaction(hides, smallest, named).Apply(result);
    }

    private static IEnumerable<string> NodesOf(Alert alert) => alert.TopNodes.Select(node => node.Id)
        .Concat(alert.Subjects.Select(subject => subject.Id))
        .Concat(alert.Communities.SelectMany(community => community.Members))
        .Concat(alert.TopEdges.Concat(alert.Evidence?.Neighbourhood ?? []).SelectMany(edge => new[] { edge.Source, edge.Target }))
        .Concat(alert.Evidence?.Series.Select(series => series.Node).OfType<string>() ?? []);

    public static bool Mentions(string text, string id)
    {
        var start = id[..Math.Min(id.Length, SoughtLength)];
        for (var at = 0; start != "" && (at = text.IndexOf(start, at, StringComparison.Ordinal)) >= 0; at++)
        {
            if (IsBoundary(at - 1) && (start != id || IsBoundary(at + id.Length)))
            {
                return true;
            }
        }

        return false;

        bool IsBoundary(int place) => place < 0 || place >= text.Length || !char.IsLetterOrDigit(text[place]);
    }

    private static IReadOnlyList<IReadOnlyList<double>> Among(IReadOnlyList<IReadOnlyList<double>> flows, int[] kept) =>
        [.. kept.Select(row => (IReadOnlyList<double>)[.. kept.Select(column => flows[row][column])])];

    private Result Apply(Result result) => result with
    {
        Alert = Apply(result.Alert),
        Spike = Apply(result.Spike),
        OpenIncidents = [.. result.OpenIncidents.Select(open => open with { Summary = Sentence(open.Summary, []) })],
        Suppressed = [.. result.Suppressed.Select(finding => finding with { Nodes = [.. finding.Nodes.Where(Shows)] })],
        Communities = Apply(result.Communities),
    };

    private Alert? Apply(Alert? alert) => alert is null ? null : alert with
    {
        Summary = Sentence(alert.Summary, alert.Communities),
        TopNodes = [.. alert.TopNodes.Where(node => Shows(node.Id))],
        TopEdges = [.. alert.TopEdges.Where(Shows)],
        Subjects = [.. alert.Subjects.Where(subject => Shows(subject.Id))],
        Communities = Apply(alert.Communities),
        Evidence = alert.Evidence is not { } evidence ? null : evidence with
        {
            Series = [.. evidence.Series.Where(series => series.Node is null || Shows(series.Node))],
            Neighbourhood = [.. evidence.Neighbourhood.Where(Shows)],
            Flows = Apply(evidence.Flows),
        },
    };

    private Community[] Apply(IEnumerable<Community> communities) =>
    [
        .. communities.Where(community => community.Size >= _smallest).Select(community => community with
        {
            Name = Name(community.Name, community.Id),
            Members = [.. community.Members.Where(Shows)],
        }),
    ];

    private CommunityOverview? Apply(CommunityOverview? overview) => overview is null ? null : overview with
    {
        Largest = Apply(overview.Largest),
        Flows = Among(overview.Flows, LargeEnough(overview.Largest.Select(community => community.Size))),
    };

    private FlowComparison? Apply(FlowComparison? flows) => flows is not null && LargeEnough(flows.Sizes) is var kept
        ? new(
            [.. kept.Select(place => Name(flows.Names[place], id: null))], [.. kept.Select(place => flows.Sizes[place])],
            Among(flows.Before, kept), Among(flows.After, kept))
        : null;

    private int[] LargeEnough(IEnumerable<int> sizes) =>
        [.. sizes.Index().Where(size => size.Item >= _smallest).Select(size => size.Index)];

    private string Sentence(string text, IEnumerable<Community> communities) =>
        NamesSomeone(text) || (_named is not null && communities.Any(community => community.Size < _smallest))
            ? WithheldSummary
            : text;

    // A learnt community is called after a member, who need not be among those that the record lists.
    private string Name(string name, string? id) =>
        NamesSomeone(name) || (_named is not null && name.Split("'s community") is [var member, _] && _hides(member))
            ? id ?? "a community"
            : name;

    private bool NamesSomeone(string text) => _named is not null && Array.Exists(_named, id => Mentions(text, id));

    private bool Shows(string id) => !_hides(id);

    private bool Shows(EdgeChange edge) => Shows(edge.Source) && Shows(edge.Target);
}
